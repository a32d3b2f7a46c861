"""Exact 2D Zernike moments of images and shapes, and reconstruction from them.

An image is an array of rows x columns, or rows x columns x channels. Points are (x, y): the pixel
`image[j, i]` covers x from i to i + 1 and y from j to j + 1.
"""

from . import _abi, cellprofiler, mahotas
from ._basis import basis, moment_count, moment_index, moment_indices, quaternion_indices, radial
from ._batch import Batch
from ._compute import distance_matrix, label_moments, moments, stack_moments, tile_moments
from ._library import Error
from ._moments import Alignment, Disk, Frame, Moments
from ._plan import MomentOptions, RunOptions, clear_cache
from ._reconstruct import reconstruct, reconstruct_points, reconstruction_error
from ._shape import Shape

__version__: str = _abi.library.zernex_version().decode()

__all__ = [
    "Alignment",
    "Batch",
    "Disk",
    "Error",
    "Frame",
    "MomentOptions",
    "Moments",
    "RunOptions",
    "Shape",
    "basis",
    "cellprofiler",
    "clear_cache",
    "distance_matrix",
    "label_moments",
    "mahotas",
    "moment_count",
    "moment_index",
    "moment_indices",
    "moments",
    "quaternion_indices",
    "radial",
    "reconstruct",
    "reconstruct_points",
    "reconstruction_error",
    "stack_moments",
    "tile_moments",
]
