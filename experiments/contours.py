"""The gear from its traced contours, its pixels and its edges."""

import numpy as np
import zernex
from common import METHODS, Array, gear, panels, print_table, save, show
from skimage.measure import find_contours
from skimage.metrics import hausdorff_distance
from skimage.segmentation import find_boundaries

ORDERS = 100, 500
HALF = 255 / 2
SHOWN = np.s_[100:290, 220:410]  # The hole and some teeth, large enough to see pixels.


def boundary_pixels(image: Array) -> Array:
    return np.asarray(find_boundaries(image > HALF, mode="inner"))


def traced(image: Array) -> zernex.Shape:
    # scikit-image gives (row, column), with pixel centres at whole numbers.
    rings = [ring[:, ::-1] + 0.5 for ring in find_contours(image, HALF, fully_connected="high")]
    outer, *holes = sorted(rings, key=len, reverse=True)
    print("\nedges of the traced rings:", *(len(ring) - 1 for ring in (outer, *holes)))
    return zernex.Shape.from_polygon(outer, holes, density=255)


def run() -> None:
    image = gear()
    sources = {
        name: zernex.moments(image, max(ORDERS), method=method) for name, method in METHODS.items()
    }
    disk = sources["exact"].disk
    sources = {"contours": zernex.moments(traced(image), max(ORDERS), disk=disk), **sources}

    figure, axes = panels(len(ORDERS), len(sources), 2.6, 2.9)
    table = []
    for row, order in zip(axes, ORDERS, strict=True):
        distances = []
        for panel, (name, moments) in zip(row, sources.items(), strict=True):
            copy = zernex.reconstruct(moments, image.shape, order=order, disk=disk)
            boundary = boundary_pixels(copy)
            distances.append(f"{hausdorff_distance(boundary_pixels(image), boundary):.2f}")
            overlaid = np.where(boundary[..., None], (255, 0, 0), copy[..., None])
            show(panel, overlaid[SHOWN], f"{name}, order {order}\ndistance {distances[-1]}")
        table.append([order, *distances])
    print_table(["order", *sources], table)
    save(figure, "contours", colours=32)
