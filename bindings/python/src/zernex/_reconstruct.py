"""From moments back to pixels and points."""

import math
from collections.abc import Sequence
from ctypes import c_double
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments, _pixels
from ._abi import library
from ._arguments import Floats, doubles, pointer, vector
from ._moments import Moments, common_order
from ._plan import Job, RunOptions


def _job(
    moments: Moments,
    order: int | None,
    disk: tuple[float, float, float] | None,
    options: RunOptions,
    sampling: str = "center",
) -> Job:
    placement = "default" if disk is None else vector(disk, "disk", 3)
    return Job(common_order([moments], order), options, disk=placement, sampling=sampling)


def _blank(moments: Moments, shape: Sequence[int] | None, dtype: DTypeLike | None) -> NDArray[Any]:
    if shape is None:
        shape = math.ceil(moments.frame.height), math.ceil(moments.frame.width)
    if len(shape) == 2:
        shape = (*shape, *moments._channel_shape)
    return np.empty(shape, dtype)


def reconstruct(
    moments: Moments,
    shape: Sequence[int] | None = None,
    *,
    order: int | None = None,
    dtype: DTypeLike | None = None,
    out: NDArray[Any] | None = None,
    disk: tuple[float, float, float] | None = None,
    sampling: Literal["center", "average"] = "center",
    **options: Unpack[RunOptions],
) -> NDArray[Any]:
    """The image that the moments up to `order` describe: their frame, resized to `shape`.

    shape: (rows, columns); by default one pixel to each unit of the frame.
    dtype: float64 by default. Integers are rounded and clamped.
    out: an array with any strides to write into, in place of `shape` and `dtype`.
    disk: where the disk lies in the output, as (center_x, center_y, radius).
    sampling: the value at each pixel's centre, or its exact average over the pixel.
    """
    job = _job(moments, order, disk, options, sampling)
    if out is None:
        out = _blank(moments, shape, dtype)
    elif shape is not None or dtype is not None:
        raise TypeError("out cannot be given with shape or dtype")
    elif not isinstance(out, np.ndarray) or isinstance(out, np.ma.MaskedArray):
        raise TypeError(f"out must be a plain NumPy array, not {type(out).__name__}")
    elif not out.flags.writeable:
        raise ValueError("out is read-only")
    job.run(library.zernex_reconstruct, moments._handle, *_pixels.describe(out, "the output"))
    return out


def reconstruct_points(
    moments: Moments,
    points: ArrayLike,
    *,
    order: int | None = None,
    disk: tuple[float, float, float] | None = None,
    **options: Unpack[RunOptions],
) -> Floats:
    """The values at points (..., 2), in the source's (x, y) or in those where `disk` lies."""
    job, xy = _job(moments, order, disk, options), _arguments.points(points)
    values = np.empty(xy.shape[:-1] + moments._channel_shape)
    job.run(
        library.zernex_reconstruct_points,
        moments._handle,
        pointer(xy),
        xy.size // 2,
        *doubles(values),
    )
    return values


def reconstruction_error(original: ArrayLike, reconstruction: ArrayLike) -> float:
    """The sum of squared differences over the sum of the original's squares."""
    error = c_double()
    library.zernex_reconstruction_error(
        *_pixels.image(original, "original"),
        *_pixels.image(reconstruction, "reconstruction"),
        error,
    )
    return error.value
