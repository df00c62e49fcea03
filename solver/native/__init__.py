"""Linked records for Numba kernels, with no reference counts.

A kernel that reaches arrays through a tuple or a structref pays an atomic count on most accesses.
Here the state is plain memory: a ``Row`` class declares a C struct, Python fills it through a
``Table``, and kernels follow pointers between rows with ordinary attribute and list syntax.
"""

from solver.native.compiler import entry, kernel
from solver.native.heap import Columns, Heap, Rows, Table
from solver.native.layout import Byte, Float32, Inline, Int64, Row, Short
from solver.native.lowering import lowest_bit, new_item, prefetch, resize

__all__ = [
    "Byte",
    "Columns",
    "Float32",
    "Heap",
    "Inline",
    "Int64",
    "Row",
    "Rows",
    "Short",
    "Table",
    "entry",
    "kernel",
    "lowest_bit",
    "new_item",
    "prefetch",
    "resize",
]
