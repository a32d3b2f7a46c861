"""The order in which moments are stored, and the basis functions."""

from collections.abc import Callable
from ctypes import c_int32, c_size_t
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _arguments
from ._abi import library
from ._arguments import Complexes, Floats, choice, doubles, integer, packed, pointer

Indices = tuple[NDArray[np.int32], NDArray[np.int32]]


def _indices(order: int, count: Callable[[int], int], fill: Callable[..., None]) -> Indices:
    order = integer(order, "order")
    n, m = np.empty((2, count(order)), np.int32)
    fill(order, pointer(n, c_int32), pointer(m, c_int32), len(n))
    return n, m


def moment_indices(order: int) -> Indices:
    """The n and the m of each stored moment: n ascends, then m, from 0 or 1."""
    return _indices(order, library.zernex_moment_count, library.zernex_moment_indices)


def quaternion_indices(order: int) -> Indices:
    """The n and the m of each quaternion moment: n ascends, then m, from -n."""
    return _indices(order, library.zernex_quaternion_count, library.zernex_quaternion_indices)


def moment_count(order: int) -> int:
    """How many moments a channel has up to `order`."""
    count: int = library.zernex_moment_count(integer(order, "order"))
    # 0 means a bad order, for which the other function has the words.
    return count or len(moment_indices(order)[0])


def moment_index(n: int, m: int) -> int:
    """Where the moment (n, m) is stored, for m >= 0."""
    index = c_size_t()
    library.zernex_moment_index(integer(n, "n"), integer(m, "m"), index)
    return index.value


def radial(n: int, m: int, radii: ArrayLike, function: Literal["R", "S", "Q"] = "R") -> Floats:
    """The radial polynomial R, or the paper's integral S or Q of it, at radii from 0 to 1."""
    code = choice(function, "function", _abi.RADIALS)
    where = packed(radii, "radii", np.float64)
    values = np.empty(where.shape)
    library.zernex_radial(code, integer(n, "n"), integer(m, "m"), *doubles(where), *doubles(values))
    return values


def basis(n: int, m: int, points: ArrayLike) -> Complexes:
    """The orthonormal function V at points (..., 2) of the unit disk; 0 outside it."""
    xy = _arguments.points(points)
    values = np.empty(xy.shape[:-1], np.complex128)
    library.zernex_basis(
        integer(n, "n"), integer(m, "m"), pointer(xy), values.size, *doubles(values)
    )
    return values
