"""Five dense Chinese characters, told apart by their invariants."""

from pathlib import Path

import numpy as np
import zernex
from common import METHODS, Array, panels, print_table, save, show
from matplotlib.axes import Axes
from PIL import Image, ImageDraw, ImageFont
from skimage.transform import AffineTransform, downscale_local_mean, warp
from sklearn.manifold import ClassicalMDS
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedShuffleSplit

CHARACTERS = "鬱龘爨靐齉"
COLOURS = "orange", "green", "purple", "red", "black"
SAMPLES_EACH, SIDE, SPLITS, SEED = 50, 48, 10_000, 0
CLASSES = np.arange(len(CHARACTERS)).repeat(SAMPLES_EACH)
ORDERS = 10, 20, 30, 40, 50, 100, 200, 300, 500
MDS_ORDERS = 50, 100, 200, 300, 500
# Characters are drawn and distorted this many times larger, then averaged down.
OVERSAMPLING = 4


def draw(character: str, font: Path) -> Array:
    """White on black, three quarters of the side high, so that distortions keep it in view."""
    side = SIDE * OVERSAMPLING
    image = Image.new("L", (side, side))
    face = ImageFont.truetype(font, 0.75 * side)
    left, top, right, bottom = face.getbbox(character)
    corner = (side - left - right) / 2, (side - top - bottom) / 2
    ImageDraw.Draw(image).text(corner, character, fill=255, font=face)
    return np.asarray(image, np.float64)


def distort(glyph: Array, random: np.random.Generator) -> Array:
    middle = np.full(2, (len(glyph) - 1) / 2)
    angle, scale, shear = random.uniform((-15, 0.9, -0.08), (15, 1.1, 0.08))
    transform = (
        AffineTransform(translation=-middle)
        + AffineTransform(rotation=np.radians(angle))
        + AffineTransform(scale=scale, shear=np.arctan(shear))
        + AffineTransform(translation=middle)
    )
    large = warp(glyph, transform.inverse)
    return np.asarray(downscale_local_mean(large, OVERSAMPLING).round(), np.uint8)


def area_under_roc(distances: Array) -> float:
    first, second = np.triu_indices(len(distances), 1)
    return float(roc_auc_score(CLASSES[first] == CLASSES[second], -distances[first, second]))


def accuracies(distances: Array, splits: list[tuple[Array, Array]]) -> Array:
    """For each split, the % of test samples that are nearest, on average, to their own class."""
    membership = np.eye(len(CHARACTERS))[CLASSES]
    percentages = []
    for reference, test in splits:
        # Every class has as many references, so sums rank as means do.
        nearest = (membership[reference].T @ distances[reference]).argmin(axis=0)
        percentages.append(100 * np.mean(nearest[test] == CLASSES[test]))
    return np.array(percentages)


def plot_mds(axes: Axes, distances: Array, title: str) -> None:
    scaling = ClassicalMDS(2, metric="precomputed")
    points = scaling.fit_transform(distances)
    first, second = scaling.eigenvalues_ / ((distances**2).sum() / (2 * len(distances)))
    axes.scatter(points[:, 0], points[:, 1], s=5, c=np.array(COLOURS)[CLASSES])
    axes.set_title(f"{title}\nvariance {first:.0%} and {second:.0%}", fontsize=9)
    axes.set(xticks=[], yticks=[])


def run(font: Path) -> None:
    random = np.random.default_rng(SEED)
    glyphs = [draw(character, font) for character in CHARACTERS]
    samples = np.array([distort(glyphs[index], random) for index in CLASSES])
    figure, axes = panels(1, len(CHARACTERS), 1.3, 1.5)
    for panel, sample, colour in zip(axes[0], samples[::SAMPLES_EACH], COLOURS, strict=True):
        show(panel, sample, colour)
    save(figure, "characters", colours=32)

    halves = StratifiedShuffleSplit(SPLITS, test_size=0.5, random_state=SEED)
    splits = list(halves.split(CLASSES, CLASSES))
    figure, axes = panels(len(METHODS), len(MDS_ORDERS))
    table = []
    for row, (name, method) in zip(axes, METHODS.items(), strict=True):
        batch = zernex.stack_moments(samples, max(ORDERS), method=method)
        matrices = {order: zernex.distance_matrix(batch, "invariant", order) for order in ORDERS}
        scores = [accuracies(distances, splits) for distances in matrices.values()]
        table.append([f"{name}, accuracy", *(f"{s.mean():.1f} ({s.std():.1f})" for s in scores)])
        table.append([f"{name}, AUC", *(f"{area_under_roc(d):.2f}" for d in matrices.values())])
        for panel, order in zip(row, MDS_ORDERS, strict=True):
            plot_mds(panel, matrices[order], f"{name}, order {order}")
    print_table(["order", *ORDERS], table)
    save(figure, "mds")
