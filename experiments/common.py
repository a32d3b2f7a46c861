"""The images, methods and kinds of output that the experiments share."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, Literal

import numpy as np
import skimage.data
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image, ImageDraw

Array = NDArray[Any]
Method = Literal["exact", "edge_quadrature", "pixel_center"]

METHODS: dict[str, Method] = {"pixel-centre": "pixel_center", "exact": "exact"}
IMAGES = Path(__file__).resolve().parents[1] / "docs/images"


def astronaut() -> Array:
    """NASA's public-domain photograph of Eileen Collins, 512 x 512, in colour."""
    return np.asarray(skimage.data.astronaut())


def gear() -> Array:
    """512 x 512: 64 teeth as wide as their gaps, with the radii that the paper gives."""

    def box(radius: float) -> list[float]:
        return [255.5 - 256 * radius] * 2 + [255.5 + 256 * radius] * 2

    image = Image.new("L", (512, 512))
    draw = ImageDraw.Draw(image)
    pitch = 360 / 64
    for tooth in range(64):
        draw.pieslice(box(0.95), tooth * pitch, (tooth + 0.5) * pitch, fill=255)
    draw.ellipse(box(0.45), fill=255)
    draw.ellipse(box(0.15), fill=0)
    return np.asarray(image)


def panels(
    rows: int, columns: int, width: float = 1.9, height: float = 2.2
) -> tuple[Figure, Array]:
    """A figure and its rows x columns axes, each of the given size in inches."""
    figure = Figure((columns * width, rows * height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def show(axes: Axes, image: Array, title: str) -> None:
    """Draws samples from 0 to 255, with those beyond clamped."""
    axes.imshow(np.clip(image, 0, 255).round().astype(np.uint8), cmap="gray", vmin=0, vmax=255)
    axes.set_title(title, fontsize=9)
    axes.set_axis_off()


def save(figure: Figure, name: str, colours: int = 64) -> None:
    """Writes a PNG with a palette, to keep the repository small."""
    drawn = BytesIO()
    figure.savefig(drawn, format="png", dpi=100)
    image = Image.open(drawn).convert("RGB")
    IMAGES.mkdir(exist_ok=True)
    palette = image.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=1)
    palette.save(IMAGES / f"{name}.png", optimize=True)
    print(f"\nwrote docs/images/{name}.png", flush=True)


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, as docs/paper.md has it."""
    print()
    for cells in header, ["---"] * len(header), *rows:
        print("|", " | ".join(map(str, cells)), "|")
