"""From a class's annotations to the layout of its struct.

=============================  ==========================================================
``int``, ``float``, ``bool``   32-bit integer, double, byte; other widths have aliases
``Flight``                     a pointer to a row; ``Flight()`` is the null pointer
``Inline[Trip]``               the row itself; assigning to it copies
``list[X]``                    a growing vector, with no negative indexes or slices
``Annotated[list[X], 3]``      three items, in place
=============================  ==========================================================
"""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeAlias, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

T = TypeVar("T")

Inline: TypeAlias = Annotated[T, "inline"]
Byte: TypeAlias = Annotated[int, "uint8"]
Short: TypeAlias = Annotated[int, "int16"]
Int64: TypeAlias = Annotated[int, "int64"]
Float32: TypeAlias = Annotated[float, "float32"]

CACHE_LINE = 64
VECTOR_HEADER = np.dtype([("items", "int64"), ("size", "int32"), ("capacity", "int32")], align=True)


class Row:
    """The base of all structs. Kernels see the annotated fields, and Python holds only an address."""

    _alignment = 1

    def __init_subclass__(cls, alignment: int = 1) -> None:
        cls._alignment = alignment

    def __init__(self, address: int = 0) -> None:
        self._address = address


@dataclass(frozen=True)
class Number:
    dtype: str


@dataclass(frozen=True)
class Pointer:
    row: type[Row]


@dataclass(frozen=True)
class Embedded:
    row: type[Row]

    @property
    def fields(self) -> dict[str, "Storage"]:
        return _fields_of(self)


@dataclass(frozen=True)
class Vector:
    item: "Storage"


@dataclass(frozen=True)
class Array:
    item: "Storage"
    length: int


Storage: TypeAlias = Number | Pointer | Embedded | Vector | Array

_NUMBERS = {int: "int32", float: "float64", bool: "bool"}


def storage_of(annotation: Any) -> Storage:
    """Returns how a field with this annotation is stored."""
    if get_origin(annotation) is Annotated:
        base, detail = get_args(annotation)
        if isinstance(detail, int):
            return Array(storage_of(get_args(base)[0]), detail)
        return Embedded(base) if detail == "inline" else Number(detail)
    if get_origin(annotation) is list:
        return Vector(storage_of(get_args(annotation)[0]))
    return Number(_NUMBERS[annotation]) if annotation in _NUMBERS else Pointer(annotation)


@cache
def _fields_of(struct: Embedded) -> dict[str, Storage]:
    return {name: storage_of(hint) for name, hint in get_type_hints(struct.row, include_extras=True).items()}


@cache
def dtype_of(storage: Storage) -> np.dtype[Any]:
    """Returns the NumPy type that has the same layout as this storage."""
    match storage:
        case Number(dtype):
            return np.dtype(dtype)
        case Pointer():
            return np.dtype("int64")
        case Vector():
            return VECTOR_HEADER
        case Array(item, length):
            return np.dtype((dtype_of(item), length))
        case Embedded(row):
            names, formats = list(storage.fields), [dtype_of(field) for field in storage.fields.values()]
            size = np.dtype({"names": names, "formats": formats}, align=True).itemsize
            padded = -(-size // row._alignment) * row._alignment
            return np.dtype({"names": names, "formats": formats, "itemsize": padded}, align=True)


def offset_of(dtype: np.dtype[Any], field: str) -> int:
    assert dtype.fields is not None
    return dtype.fields[field][1]
