"""One white pixel at the top left, and its ghost at the bottom right."""

import numpy as np
import zernex
from common import METHODS, panels, print_table, save, show

SIDES = 16, 64, 256
SHOWN_ORDERS = 20, 50, 100, 200, 500
CURVE_ORDERS = range(0, 501, 10)  # Even: the ghost changes its sign at odd orders.


def run() -> None:
    pictures, picture_axes = panels(len(METHODS), len(SHOWN_ORDERS), 1.7, 2.0)
    curves, curve_axes = panels(1, len(SIDES), 2.9, 2.7)
    table = []
    for curve, side in zip(curve_axes[0], SIDES, strict=True):
        image = np.zeros((side, side), np.uint8)
        image[0, 0] = 255
        corners = [(0.5, 0.5), (side - 0.5, side - 0.5)]
        cells = []
        for row, (name, method) in zip(picture_axes, METHODS.items(), strict=True):
            moments = zernex.moments(image, max(CURVE_ORDERS), method=method)
            values = np.array(
                [zernex.reconstruct_points(moments, corners, order=n) for n in CURVE_ORDERS]
            )
            curve.plot(CURVE_ORDERS, values[:, 1], label=name, linewidth=1)
            cells += [f"{value:.2f}" for value in values[-1]]
            if side == SIDES[0]:
                for panel, order in zip(row, SHOWN_ORDERS, strict=True):
                    copy = zernex.reconstruct(moments, order=order)
                    error = zernex.reconstruction_error(image, copy)
                    show(panel, copy, f"{name}, order {order}\nε² = {error:.3g}")
        curve.set(title=f"{side} × {side}", xlabel="order", ylabel="bottom right pixel")
        table.append([f"{side}²", *cells])
    curve_axes[0, 0].legend()
    places = "top left", "bottom right"
    print_table(["size", *(f"{name}, {place}" for name in METHODS for place in places)], table)
    save(pictures, "ghost")
    save(curves, "ghost-curves")
