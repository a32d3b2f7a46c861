"""A QR code there and back, read by a real decoder."""

import numpy as np
import qrcode
import zernex
import zxingcpp
from common import METHODS, Array, panels, print_table, save, show

ORDERS = 50, 100, 500


def draw(text: str) -> Array:
    """48 x 48: 21 modules of 2 pixels, in a white margin of 3."""
    code = qrcode.QRCode(version=1, border=0)
    code.add_data(text)
    dark = np.array(code.get_matrix()).repeat(2, axis=0).repeat(2, axis=1)
    return np.where(np.pad(dark, 3), 0, 255).astype(np.uint8)


def decode(image: Array) -> str:
    found = zxingcpp.read_barcodes(image)
    return f'"{found[0].text}"' if found else "nothing"


def run() -> None:
    image = draw("Zernike")
    print(f"\nthe original reads {decode(image)}")
    figure, axes = panels(len(METHODS), len(ORDERS), 2.5, 2.5)
    table = []
    for row, (name, method) in zip(axes, METHODS.items(), strict=True):
        moments = zernex.moments(image, max(ORDERS), method=method)
        for panel, order in zip(row, ORDERS, strict=True):
            copy = zernex.reconstruct(moments, order=order)
            error = f"{zernex.reconstruction_error(image, copy):.3g}"
            wrong = np.count_nonzero((copy > 255 / 2) != (image > 0))
            text = decode(zernex.reconstruct(moments, order=order, dtype=np.uint8))
            show(panel, copy, f"{name}, order {order}\nε² = {error}, reads {text}")
            table.append([name, order, error, wrong, text])
    print_table(["method", "order", "ε²", "wrong pixels", "the decoder reads"], table)
    save(figure, "qr-code", colours=32)
