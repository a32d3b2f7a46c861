"""The calls that compute moments, and the distances between many."""

from collections.abc import Callable, Iterable, Sequence
from typing import Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._arguments import Floats, choice, doubles, integer
from ._batch import Batch
from ._moments import DistanceFeature, Moments, common_order
from ._pixels import describe, samples
from ._plan import Job, MomentOptions, RunOptions
from ._shape import Shape


def moments(source: ArrayLike | Shape, order: int, **options: Unpack[MomentOptions]) -> Moments:
    """The moments up to `order` of an image (rows, columns[, channels]) or of a `Shape`.

    The default disk loses nothing: it runs through an image's corners, or through a shape's
    farthest vertex around its centroid. See `MomentOptions` for the keywords.
    """
    job = Job(order, options, MomentOptions)
    if isinstance(source, Shape):
        result = Moments._unfilled(())
        job.run(library.zernex_shape_moments, source._handle, result._handle)
    else:
        image = samples(source, "image")
        result = Moments._unfilled(image.shape[2:])
        job.run(library.zernex_raster_moments, *describe(image, "image"), result._handle)
    return result


def tile_moments(
    tile: ArrayLike,
    order: int,
    *,
    row: int,
    column: int,
    image_shape: Sequence[int],
    **options: Unpack[MomentOptions],
) -> Moments:
    """One tile's share of the moments of a larger image. The sum over all tiles is the whole.

    `tile[0, 0]` is the pixel `[row, column]` of an image whose shape starts with `image_shape`'s
    (rows, columns).
    """
    if len(image_shape) not in (2, 3):
        raise ValueError(f"image_shape must be (rows, columns[, channels]), not {image_shape}")
    image = samples(tile, "tile")
    result = Moments._unfilled(image.shape[2:])
    Job(order, options, MomentOptions).run(
        library.zernex_tile_moments,
        *describe(image, "tile"),
        integer(column, "column", 64),
        integer(row, "row", 64),
        integer(image_shape[1], "image_shape[1]", 64),
        integer(image_shape[0], "image_shape[0]", 64),
        result._handle,
    )
    return result


def stack_moments(
    sources: ArrayLike | Sequence[Shape], order: int, **options: Unpack[MomentOptions]
) -> Batch:
    """The moments of each image of (count, rows, columns[, channels]), or of each `Shape`."""
    job, handle = Job(order, options, MomentOptions), _abi.Batch()
    if isinstance(sources, Sequence) and all(isinstance(each, Shape) for each in sources):
        handles = [shape._handle for shape in cast("Sequence[Shape]", sources)]
        pointers = (_abi.Shape * len(handles))(*handles)
        job.run(library.zernex_shapes_moments, pointers, len(handles), handle)
        return Batch(handle, ())
    stack = samples(cast("ArrayLike", sources), "images")
    pixels = describe(stack, "images", stacked=True)
    job.run(library.zernex_stack_moments, *pixels, len(stack), stack.strides[0], handle)
    return Batch(handle, stack.shape[3:])


def measure_labels(
    job: Job, function: Callable[..., None], labels: ArrayLike, intensities: ArrayLike | None
) -> Batch:
    objects = samples(labels, "labels")
    image = None if intensities is None else samples(intensities, "intensities")
    pixels = (None, 0, None) if image is None else describe(image, "intensities")
    handle = _abi.Batch()
    job.run(function, *describe(objects, "labels"), *pixels, handle)
    return Batch(handle, () if image is None else image.shape[2:], objects.dtype == np.uint64)


def label_moments(
    labels: ArrayLike,
    order: int,
    intensities: ArrayLike | None = None,
    **options: Unpack[MomentOptions],
) -> Batch:
    """The moments of each non-zero label, in ascending order: of its shape, or its intensities.

    By default each object gets the smallest disk that holds all of its pixels.
    """
    job = Job(order, options, MomentOptions)
    return measure_labels(job, library.zernex_label_moments, labels, intensities)


def distance_matrix(
    results: Iterable[Moments],
    feature: DistanceFeature = "invariant",
    order: int | None = None,
    **options: Unpack[RunOptions],
) -> Floats:
    """`Moments.distance` between every two of `results`, which may be a `Batch`."""
    listed = list(results)
    job = Job(common_order(listed, order), options)
    code = choice(feature, "feature", _abi.FEATURES)
    pointers = (_abi.Moments * len(listed))(*(result._handle for result in listed))
    distances = np.empty((len(listed), len(listed)))
    job.run(library.zernex_distance_matrix, pointers, len(listed), code, *doubles(distances))
    return distances
