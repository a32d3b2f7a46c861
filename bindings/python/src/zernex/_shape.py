"""Polygons, meshes and other regions bounded by straight edges."""

from collections.abc import Iterable
from ctypes import c_int64, c_size_t
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _pixels
from ._abi import library
from ._arguments import Floats, packed, pointer, real, rows, vector


def _corners_and_sizes(faces: Iterable[ArrayLike]) -> tuple[NDArray[Any], NDArray[Any]]:
    if isinstance(faces, np.ndarray) and faces.ndim == 2:
        sizes = np.full(len(faces), faces.shape[1], np.int64)
        return packed(faces, "faces", np.int64, "ui"), sizes
    listed = [packed(face, "faces", np.int64, "ui") for face in faces]
    if any(face.ndim != 1 for face in listed):
        raise ValueError("each of faces must be a sequence of vertex numbers")
    corners = np.concatenate([np.empty(0, np.int64), *listed])
    return corners, np.array([len(face) for face in listed], np.int64)


class Shape:
    """A region of piecewise constant density, with points as (x, y). It never changes once made.

    `Shape(edges, weights)` takes rows of (x0, y0, x1, y1) that form closed rings. A ring with a
    positive sum of x0*y1 - x1*y0 adds its weight, 1 by default, to the density inside it.
    """

    __module__ = "zernex"

    def __init__(self, edges: ArrayLike = (), weights: ArrayLike | None = None) -> None:
        self._handle = _abi.Shape()
        library.zernex_shape_new(self._handle)
        self._add_edges(edges, weights)

    def _add_edges(self, edges: ArrayLike, weights: ArrayLike | None) -> None:
        table = rows(edges, "edges", 4)
        column = None if weights is None else vector(weights, "weights", len(table))
        library.zernex_shape_add_edges(self._handle, pointer(table), pointer(column), len(table))

    @classmethod
    def from_polygon(
        cls, outer: ArrayLike, holes: Iterable[ArrayLike] = (), density: float = 1.0
    ) -> Self:
        """A polygon from rings of (x, y), each wound either way, closed or not."""
        shape = cls()
        for kind, ring in [("outer", outer), *(("hole", hole) for hole in holes)]:
            xy = rows(ring, f"the {kind} ring", 2)
            library.zernex_shape_add_ring(
                shape._handle, pointer(xy), len(xy), _abi.RINGS[kind], real(density, "density")
            )
        return shape

    @classmethod
    def from_mesh(
        cls, vertices: ArrayLike, faces: Iterable[ArrayLike], values: ArrayLike | None = None
    ) -> Self:
        """A mesh whose faces list vertices by number, from 0, and have one density each."""
        xy = rows(vertices, "vertices", 2)
        corners, sizes = _corners_and_sizes(faces)
        densities = None if values is None else vector(values, "values", len(sizes))
        shape = cls()
        library.zernex_shape_add_mesh(
            shape._handle,
            pointer(xy),
            len(xy),
            pointer(corners, c_int64),
            corners.size,
            pointer(sizes, c_int64),
            pointer(densities),
            len(sizes),
        )
        return shape

    @classmethod
    def from_mask(cls, mask: ArrayLike) -> Self:
        """The exact outline of an image's non-zero pixels, with its holes."""
        shape = cls.__new__(cls)
        shape._handle = _abi.Shape()
        library.zernex_shape_from_mask(*_pixels.image(mask, "mask"), shape._handle)
        return shape

    @classmethod
    def from_parts(cls, parts: Iterable["Shape"]) -> Self:
        """One shape of several. Where they overlap, their densities add."""
        shape = cls()
        for part in parts:
            shape._add_edges(*part.edges())
        return shape

    def edges(self) -> tuple[Floats, Floats]:
        """The edges, as rows of (x0, y0, x1, y1), and their weights, once shared ones cancel."""
        count = c_size_t()
        library.zernex_shape_edge_count(self._handle, count)
        edges, weights = np.empty((count.value, 4)), np.empty(count.value)
        library.zernex_shape_copy_edges(self._handle, pointer(edges), pointer(weights), count)
        return edges, weights

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.edges()
