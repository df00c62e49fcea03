"""Python's side of native memory: tables of rows as NumPy arrays, and the heap that owns them."""

import ctypes
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numba import types
from numpy.typing import ArrayLike, NDArray

from solver.native.compiler import entry
from solver.native.layout import (
    CACHE_LINE,
    VECTOR_HEADER,
    Array,
    Embedded,
    Pointer,
    Row,
    Storage,
    dtype_of,
)
from solver.native.lowering import RowType

R = TypeVar("R", bound=Row)
Rows: TypeAlias = NDArray[Any]
Columns: TypeAlias = Mapping[str, ArrayLike]
"""The values of each field, by dotted path. A pointer is an index into its table, or -1 for null."""


class _Block(Row):
    previous: "_Block"


_NO_BLOCK = _Block()
_free = types.ExternalFunction("PyMem_RawFree", types.void(RowType(_Block)))


@entry
def _free_blocks(heap: _Block) -> None:
    block = heap.previous
    while block is not _NO_BLOCK:
        previous = block.previous
        _free(block)
        block = previous


def _release(root: Rows) -> None:
    _free_blocks(_Block(root.ctypes.data))


class Table(Generic[R]):
    """An array of rows. ``rows`` has a column for each field, and a pointer's column holds addresses."""

    def __init__(self, row: type[R], rows: Rows) -> None:
        self.row = row
        self.rows = rows

    def handle(self) -> R:
        """Returns the first row, in the form that an entry kernel takes."""
        return self.row(self.rows.ctypes.data)

    def addresses(self, indexes: ArrayLike) -> NDArray[np.int64]:
        """Returns the addresses of the rows with these indexes. Index -1 gives the null pointer."""
        indexes = np.asarray(indexes, dtype=np.int64)
        return np.where(indexes < 0, 0, self.rows.ctypes.data + indexes * self.rows.itemsize)


def _column(table: Table[Any], path: str) -> tuple[Rows, Storage]:
    column = table.rows
    storage: Storage = Embedded(table.row)
    for name in path.split("."):
        assert isinstance(storage, Embedded)
        column, storage = column[name], storage.fields[name]
    return column, storage.item if isinstance(storage, Array) else storage


class Heap:
    """Owns tables, and the blocks that their vectors grow into. Only one thread may use it at a time."""

    def __init__(self) -> None:
        # This holds the address of the newest block, then its own. An empty vector points just past those.
        self._root = np.zeros(3, dtype=np.int64)
        self._root[1] = self._root.ctypes.data
        self._arrays: list[Rows] = []
        _release(self._root)  # This loads the kernel now, since a finaliser must not compile.
        weakref.finalize(self, _release, self._root).atexit = False

    def table(self, row: type[R], count: int) -> Table[R]:
        """Returns a new table of zeroed rows whose vectors are empty."""
        dtype = self.dtype(row)
        memory = np.zeros(count * dtype.itemsize + CACHE_LINE, dtype=np.uint8)
        start = -memory.ctypes.data % CACHE_LINE
        rows = memory[start : start + count * dtype.itemsize].view(dtype)
        self.empty(rows)
        self._arrays.append(rows)
        return Table(row, rows)

    def tables(self, contents: Mapping[type[Row], tuple[int, Columns]]) -> dict[type[Row], Table[Any]]:
        """Returns tables that point into each other, given the count and the columns of each kind of row."""
        tables = {row: self.table(row, count) for row, (count, _) in contents.items()}
        for row, (_, columns) in contents.items():
            for path, values in columns.items():
                column, storage = _column(tables[row], path)
                if column.size:
                    column[:] = (
                        tables[storage.row].addresses(values) if isinstance(storage, Pointer) else values
                    )
        return tables

    def lend(self, vectors: Rows, items: Rows, sizes: ArrayLike | None = None) -> None:
        """Points the vectors at consecutive runs of ``items``, equal by default. They must never grow."""
        items = np.ascontiguousarray(items)
        self._arrays.append(items)
        sizes = np.broadcast_to(items.size // max(1, len(vectors)) if sizes is None else sizes, len(vectors))
        vectors["items"] = items.ctypes.data + (np.cumsum(sizes) - sizes) * items.itemsize
        vectors["size"] = vectors["capacity"] = sizes

    @contextmanager
    def lent(self, vector: Rows, items: Rows) -> Iterator[None]:
        """Points one vector at ``items`` within the ``with`` block, and then restores it."""
        own, items = vector.copy(), np.ascontiguousarray(items)
        vector["items"], vector["size"], vector["capacity"] = items.ctypes.data, len(items), len(items)
        try:
            yield
        finally:
            vector[:] = own

    @staticmethod
    def dtype(row: type[Row]) -> np.dtype[Any]:
        return dtype_of(Embedded(row))

    def copy_of(self, vector: Rows, row: type[Row]) -> Rows:
        """Returns a copy of the inline rows of one vector."""
        address, size = int(vector["items"].item()), int(vector["size"].item())
        dtype = self.dtype(row)
        return np.frombuffer(ctypes.string_at(address, size * dtype.itemsize), dtype=dtype)

    def empty(self, rows: Rows) -> None:
        """Makes every vector in these rows an empty one that can grow."""
        if rows.dtype == VECTOR_HEADER:
            rows["items"] = self._root.ctypes.data + 16
            rows["size"] = rows["capacity"] = 0
            return
        for name in rows.dtype.names or ():
            self.empty(rows[name])
