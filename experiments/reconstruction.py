"""A colour photograph and the gear, there and back by both methods."""

from itertools import product

import zernex
from common import METHODS, astronaut, gear, panels, print_table, save, show

ORDERS = 100, 500


def run() -> None:
    cases = list(product(ORDERS, METHODS))
    figure, axes = panels(2, 1 + len(cases))
    table = []
    for row, (name, image) in zip(
        axes, [("astronaut", astronaut()), ("gear", gear())], strict=True
    ):
        show(row[0], image, name)
        errors = []
        for panel, (order, method) in zip(row[1:], cases, strict=True):
            moments = zernex.moments(image, order, method=METHODS[method])
            if moments.channels == 3:
                # The paper carries colour in quaternion moments.
                moments = zernex.Moments.from_quaternions(
                    moments.quaternions(), order, moments.disk, moments.frame
                )
            copy = zernex.reconstruct(moments)
            errors.append(f"{zernex.reconstruction_error(image, copy):.5f}")
            show(panel, copy, f"{method}, order {order}\nε² = {errors[-1]}")
        table.append([name, *errors])
    print_table(["ε²", *(f"{method}, {order}" for order, method in cases)], table)
    save(figure, "reconstruction", colours=256)
