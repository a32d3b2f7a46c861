"""The moments of many objects, images or shapes."""

from collections.abc import Callable, Sequence
from ctypes import c_int32, c_int64, c_size_t
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _abi
from ._abi import library
from ._arguments import Complexes, Floats, choice, doubles, pointer, read_only
from ._basis import moment_count
from ._cached import cached_property
from ._moments import Feature, Moments, as_array

_TABLES = "values", "labels", "disks", "frames", "clipped"


class Batch(Sequence[Moments]):
    """A sequence of `Moments`, and the same as read-only arrays with a row for each.

    `label_moments` and `stack_moments` make it. Pickling keeps all but its items' `mean_nodes`.
    """

    __module__ = "zernex"
    order: int
    channels: int

    def __init__(
        self, handle: _abi.Batch, channel_shape: tuple[int, ...], unsigned_labels: bool = False
    ) -> None:
        # None after unpickling, when the tables are all that there is.
        self._handle: _abi.Batch | None = handle
        self._channel_shape = channel_shape
        self._unsigned_labels = unsigned_labels
        self._count: int = library.zernex_batch_count(handle)
        self.order = library.zernex_batch_order(handle)
        self.channels = library.zernex_batch_channels(handle)

    def _table(
        self, copy: Callable[..., None], element: Any, dtype: DTypeLike, *row: int
    ) -> NDArray[Any]:
        table = np.empty((len(self), *row), dtype)
        copy(self._handle, pointer(table, element), len(self))
        return read_only(table)

    @cached_property
    def values(self) -> Complexes:
        """Of shape (objects, count), or (objects, channels, count) with a channel axis."""
        table = np.empty((self.channels, len(self), moment_count(self.order)), np.complex128)
        for channel, plane in enumerate(table):
            library.zernex_batch_copy(self._handle, channel, *doubles(plane))
        read_only(table)
        return table.swapaxes(0, 1) if self._channel_shape else table[0]

    @cached_property
    def labels(self) -> NDArray[np.int64] | NDArray[np.uint64]:
        """Each object's label, ascending; 0, 1, 2 and so on for a stack."""
        dtype = np.uint64 if self._unsigned_labels else np.int64
        return self._table(library.zernex_batch_copy_labels, c_int64, dtype)

    @cached_property
    def disks(self) -> Floats:
        """Rows of (center_x, center_y, radius)."""
        return self._table(library.zernex_batch_copy_disks, _abi.Disk, np.float64, 3)

    @cached_property
    def frames(self) -> Floats:
        """Rows of (x, y, width, height)."""
        return self._table(library.zernex_batch_copy_frames, _abi.Frame, np.float64, 4)

    @cached_property
    def clipped(self) -> NDArray[np.bool_]:
        """Whether anything non-zero of each object lay outside its disk."""
        flags = self._table(library.zernex_batch_copy_clipped, c_int32, np.int32)
        return read_only(flags.astype(np.bool_))

    def features(self, feature: Feature = "invariant") -> Floats:
        """A table with each object's `Moments.features` as a row."""
        code = choice(feature, "feature", _abi.FEATURES)
        if self._handle is not None:
            return self._features(code)
        if len(self) == 0:
            # Any moments of this order and these channels tell how wide the table is.
            example = Moments(np.ones((self.channels, moment_count(self.order))), self.order)
            return np.empty((0, len(example.features(feature))))
        return np.array([moments.features(feature) for moments in self])

    def _features(self, code: int) -> Floats:
        width = c_size_t()
        library.zernex_batch_feature_count(self._handle, code, width)
        table = np.empty((len(self), width.value))
        library.zernex_batch_copy_features(self._handle, code, *doubles(table))
        return table

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Moments: ...
    @overload
    def __getitem__(self, index: slice) -> list[Moments]: ...
    def __getitem__(self, index: int | slice) -> Moments | list[Moments]:
        """By position, not by label."""
        row = range(len(self))[index]
        if isinstance(row, range):
            return [self[each] for each in row]
        if self._handle is None:
            source = self.disks[row], self.frames[row], self.clipped[row]
            return Moments(self.values[row], self.order, *source)
        moments = Moments._unfilled(self._channel_shape)
        library.zernex_batch_get(self._handle, row, moments._handle)
        return moments

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return as_array(self.values, dtype, copy)

    def __getstate__(self) -> dict[str, Any]:
        tables = {name: getattr(self, name) for name in _TABLES}
        return {**vars(self), **tables, "_handle": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for name in _TABLES:
            read_only(state[name])

    def __repr__(self) -> str:
        return f"<zernex.Batch objects={len(self)} order={self.order} channels={self.channels}>"
