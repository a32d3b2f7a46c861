"""Write the test images with other people's encoders: pillow, tifffile and imagecodecs.

The images are committed, so the tests do not need this. `pattern` has a twin in ../support.rs.
"""

from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from PIL import Image

HERE = Path(__file__).parent
WIDTH, HEIGHT = 19, 18


def pattern(levels: int, channels: int = 1, dtype: str = "u1") -> Any:
    y, x, c = np.mgrid[:HEIGHT, :WIDTH, :channels]
    return np.squeeze((37 * x + 101 * y + 53 * c + 7 * x * y) % 4001 % levels).astype(dtype)


def palette(levels: int) -> Any:
    """Index i has the colour (255 - i, 3 i mod 256, 7)."""
    i = np.arange(levels)
    return np.stack([255 - i, 3 * i % 256, np.full(levels, 7)], axis=1).astype("u1")


def indexed(levels: int) -> Image.Image:
    image = Image.fromarray(pattern(levels))
    image.putpalette(palette(levels).tobytes())
    return image


def tiff(name: str, data: Any, **options: Any) -> None:
    tifffile.imwrite(HERE / name, data, metadata=None, **{"compression": "zlib", **options})


def write_with_pillow() -> None:
    grey, color = Image.fromarray(pattern(256)), Image.fromarray(pattern(256, 3))
    bits = Image.fromarray(pattern(2, dtype="?"))
    for extension in ["png", "bmp"]:
        grey.save(HERE / f"grey8.{extension}")
        color.save(HERE / f"rgb8.{extension}")
        bits.save(HERE / f"grey1.{extension}")
        indexed(200).save(HERE / f"palette8.{extension}")
    indexed(200).save(HERE / "palette8.tif", compression="tiff_lzw")
    indexed(4).save(HERE / "palette2.png", bits=2)
    indexed(4).save(HERE / "palette2-alpha.png", bits=2, transparency=bytes([0, 51, 255]))
    bits.save(HERE / "grey1.pbm")
    bits.save(HERE / "grey1-fax.tif", compression="group4")
    grey.save(HERE / "grey8-keyed.png", transparency=37)
    Image.fromarray(pattern(4001, dtype="u2")).save(HERE / "grey16.png")
    Image.fromarray(pattern(256, 4)).save(HERE / "rgba8.png")
    grey.save(HERE / "grey8.jpg", quality=100)
    color.save(HERE / "rgb8.jpg", quality=100, subsampling=0, progressive=True)
    color.convert("CMYK").save(HERE / "cmyk.jpg", quality=10)

    # Each of these is stored turned, and is upright once its tag is obeyed.
    turn = Image.Transpose
    inverses = [turn.FLIP_LEFT_RIGHT, turn.ROTATE_180, turn.FLIP_TOP_BOTTOM, turn.TRANSPOSE]
    inverses += [turn.ROTATE_90, turn.TRANSVERSE, turn.ROTATE_270]
    for tag, inverse in enumerate(inverses, start=2):
        exif = Image.Exif()
        exif[0x0112] = tag
        grey.transpose(inverse).save(HERE / f"turned{tag}.png", exif=exif)
        if tag == 6:
            grey.transpose(inverse).save(HERE / "turned6.jpg", exif=exif, quality=100)
            tiff("turned6.tif", np.array(grey.transpose(inverse)), extratags=[(274, "H", 1, 6)])


def write_with_tifffile() -> None:
    for dtype in ["u2", "u4", "u8", "i2", "i4", "f4", "f8"]:
        tiff(f"grey-{dtype}.tif", pattern(4001, dtype=dtype))
    tiff("grey-f2.tif", pattern(256, dtype="f2"))
    tiff("grey4.tif", pattern(16), bitspersample=4, compression=None)
    tiff("white-is-zero8.tif", 255 - pattern(256), photometric="miniswhite")
    inverted = 65535 - pattern(4001, dtype="u2")
    tiff("white-is-zero16.tif", inverted, photometric="miniswhite", bigtiff=True, byteorder=">")
    color = pattern(4001, 3, "u2")
    tiff("rgb16-tiled.tif", color, tile=(16, 16), predictor=True, byteorder=">")
    planes = np.moveaxis(color, 2, 0)
    tiff("rgb16-planar.tif", planes, photometric="rgb", planarconfig="separate", rowsperstrip=5)
    tiff(
        "rgb16-planar-tiled.tif", planes, photometric="rgb", planarconfig="separate", tile=(16, 16)
    )
    tiff("rgba8.tif", pattern(256, 4), photometric="rgb", extrasamples=["unassalpha"])
    tiff("five-channels.tif", pattern(256, 5), photometric="minisblack", planarconfig="contig")
    tiff("stack.tif", np.moveaxis(pattern(256, 3), 2, 0), photometric="minisblack")
    tiff("label-stack.tif", np.moveaxis(pattern(4, 3), 2, 0), photometric="minisblack")
    tiff("labels-u4.tif", np.array([0, 3, 7, 4_000_000_000], "u4")[pattern(4)])
    tiff("labels-f4.tif", np.array([0, -2, 7, 2**24], "f4")[pattern(4)])


if __name__ == "__main__":
    write_with_pillow()
    write_with_tifffile()
