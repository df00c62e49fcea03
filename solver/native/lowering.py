"""Teaches Numba to read rows as objects and vectors as lists."""

import operator
from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl, lower_constant
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, bound_function, infer_global
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    overload,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from solver.native import machine
from solver.native.layout import (
    Array,
    Embedded,
    Number,
    Pointer,
    Row,
    Storage,
    Vector,
    dtype_of,
    offset_of,
)
from solver.native.machine import ADDRESS, INT32, INT64

T = TypeVar("T")


def resize(vector: list[T], size: int) -> None:
    """Changes a vector's size, in a kernel only. Items beyond the old size are not initialised."""
    raise TypeError("only a kernel can call this")


def new_item(vector: list[T]) -> T:
    """Appends an inline row and returns it for the caller to fill in. It works in a kernel only."""
    raise TypeError("only a kernel can call this")


def prefetch(row: Row) -> None:
    """Starts to load a row into the processor's cache. It works in a kernel only."""
    raise TypeError("only a kernel can call this")


def lowest_bit(word: int) -> int:
    """Returns the index of the lowest set bit."""
    return (word & -word).bit_length() - 1


class RowType(types.Type):
    """Numba's type for a pointer to a row."""

    def __init__(self, row: type[Row]) -> None:
        self.row = row
        super().__init__(f"{row.__module__}.{row.__name__}")


class ListType(types.IterableType):
    """Numba's type for a vector or a fixed array in a row."""

    def __init__(self, storage: Vector | Array) -> None:
        self.storage = storage
        self.item_type = type_of(storage.item)
        self.kind = repr(storage)
        super().__init__(self.kind)

    @property
    def iterator_type(self) -> "CursorType":
        return CursorType(self)


class CursorType(types.SimpleIteratorType):
    """Numba's type for an iterator over such a list."""

    def __init__(self, over: ListType) -> None:
        self.over = over
        super().__init__(f"iter({over})", over.item_type)


def type_of(storage: Storage) -> Any:
    """Returns the Numba type that a kernel sees for this storage."""
    if isinstance(storage, Number):
        return {"b": types.boolean, "f": types.float64}.get(dtype_of(storage).kind, types.int64)
    return RowType(storage.row) if isinstance(storage, Pointer | Embedded) else ListType(storage)


register_model(RowType)(models.OpaqueModel)
register_model(ListType)(models.OpaqueModel)


@register_model(CursorType)
class _CursorModel(models.StructModel):
    def __init__(self, manager: Any, cursor: CursorType) -> None:
        super().__init__(
            manager, cursor, [("over", cursor.over), ("place", types.EphemeralPointer(types.int64))]
        )


# ---------------------------------------------------------------- rows


@typeof_impl.register(Row)
def _type_of_handle(handle: Row, _: Any) -> RowType:
    return RowType(type(handle))


@unbox(RowType)
def _unbox_handle(_: RowType, handle: Any, c: Any) -> Any:
    number = c.pyapi.object_getattr_string(handle, "_address")
    address = c.pyapi.long_as_voidptr(number)
    c.pyapi.decref(number)
    return NativeValue(address)


@lower_constant(RowType)
def _null_row(context: Any, builder: Any, _: RowType, handle: Row) -> Any:
    assert handle._address == 0, "a cached kernel cannot hold an address"
    return ADDRESS(None)


@infer_getattr
class _RowFields(AttributeTemplate):
    key = RowType

    def generic_resolve(self, row_type: RowType, name: str) -> Any:
        storage = Embedded(row_type.row).fields.get(name)
        return storage and type_of(storage)


def _field(context: Any, builder: Any, row: type[Row], address: Any, name: str) -> tuple[Storage, Any]:
    machine.require(
        context, builder, cgutils.is_not_null(builder, address), f"{name} of a null {row.__name__}"
    )
    return Embedded(row).fields[name], machine.shifted(
        builder, address, offset_of(dtype_of(Embedded(row)), name)
    )


@lower_getattr_generic(RowType)
def _get_field(context: Any, builder: Any, row_type: RowType, address: Any, name: str) -> Any:
    return machine.load(builder, *_field(context, builder, row_type.row, address, name), f"{row_type}.{name}")


@lower_setattr_generic(RowType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    row_type, value_type = signature.args
    storage, address = _field(context, builder, row_type.row, arguments[0], name)
    value = context.cast(builder, arguments[1], value_type, type_of(storage))
    machine.store(builder, storage, address, value, f"{row_type}.{name}")


@overload(operator.eq, strict=False)
def _rows_equal(one: Any, other: Any) -> Any:
    """Compares rows by identity, so that a plain function can compare airports with ``==``."""
    if isinstance(one, RowType) and isinstance(other, RowType):
        return lambda one, other: one is other
    return None


@lower_builtin(operator.is_, RowType, RowType)
def _same_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.icmp_unsigned("==", *arguments)


# ---------------------------------------------------------------- lists


def _size(builder: Any, list_type: ListType, items: Any) -> Any:
    storage = list_type.storage
    return (
        INT64(storage.length) if isinstance(storage, Array) else machine.read_header(builder, items, "size")
    )


def _item_address(context: Any, builder: Any, list_type: ListType, items: Any, place: Any) -> Any:
    within = builder.icmp_unsigned("<", place, _size(builder, list_type, items))
    machine.require(context, builder, within, f"an index outside {list_type}")
    first = items if isinstance(list_type.storage, Array) else machine.read_header(builder, items, "items")
    return machine.shifted(
        builder, first, builder.mul(place, INT64(dtype_of(list_type.storage.item).itemsize))
    )


def _item(context: Any, builder: Any, list_type: ListType, items: Any, place: Any) -> Any:
    address = _item_address(context, builder, list_type, items, place)
    return machine.load(builder, list_type.storage.item, address, list_type.kind)


def _on_lists(function: Any, signature_for: Any) -> None:
    """Registers the Numba signature of a function whose first argument is a list."""

    @infer_global(function)
    class Template(AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            return signature_for(arguments[0]) if isinstance(arguments[0], ListType) else None


_on_lists(len, lambda items: types.int64(items))
_on_lists(operator.getitem, lambda items: items.item_type(items, types.int64))
_on_lists(operator.setitem, lambda items: types.none(items, types.int64, items.item_type))
_on_lists(resize, lambda items: types.none(items, types.int64))
_on_lists(new_item, lambda items: items.item_type(items))


@infer_getattr
class _ListMethods(AttributeTemplate):
    key = ListType

    @bound_function("vector.append")
    def resolve_append(self, items: ListType, arguments: Any, keywords: Any) -> Any:
        return types.none(items.item_type)

    @bound_function("vector.pop")
    def resolve_pop(self, items: ListType, arguments: Any, keywords: Any) -> Any:
        return items.item_type()

    @bound_function("vector.clear")
    def resolve_clear(self, items: ListType, arguments: Any, keywords: Any) -> Any:
        return types.none()


@lower_builtin(len, ListType)
def _len(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _size(builder, signature.args[0], arguments[0])


@lower_builtin(operator.getitem, ListType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _item(context, builder, signature.args[0], *arguments)


@lower_builtin(operator.setitem, ListType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    list_type, (items, place, value) = signature.args[0], arguments
    address = _item_address(context, builder, list_type, items, place)
    machine.store(builder, list_type.storage.item, address, value, list_type.kind)
    return context.get_dummy_value()


@lower_builtin(resize, ListType, types.Integer)
def _resize(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    machine.set_size(context, builder, arguments[0], signature.args[0].storage.item, arguments[1])
    return context.get_dummy_value()


def _lengthen(context: Any, builder: Any, list_type: ListType, vector: Any) -> Any:
    place = _size(builder, list_type, vector)
    machine.set_size(context, builder, vector, list_type.storage.item, builder.add(place, INT64(1)))
    return place


@lower_builtin(new_item, ListType)
def _new_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    list_type, vector = signature.args[0], arguments[0]
    return _item(context, builder, list_type, vector, _lengthen(context, builder, list_type, vector))


@lower_builtin("vector.append", ListType, types.Any)
def _append(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector, value = arguments
    return _set_item(
        context, builder, signature, (vector, _lengthen(context, builder, signature.args[0], vector), value)
    )


@lower_builtin("vector.pop", ListType)
def _pop(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    list_type, vector = signature.args[0], arguments[0]
    place = builder.sub(_size(builder, list_type, vector), INT64(1))
    item = _item(context, builder, list_type, vector, place)
    machine.write_header(builder, vector, "size", place)
    return item


@lower_builtin("vector.clear", ListType)
def _clear(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    machine.write_header(builder, arguments[0], "size", INT64(0))
    return context.get_dummy_value()


@lower_builtin("getiter", ListType)
def _iterate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    cursor = context.make_helper(builder, signature.return_type)
    cursor.over = arguments[0]
    cursor.place = cgutils.alloca_once_value(builder, INT64(0))
    return cursor._getvalue()


@lower_builtin("iternext", CursorType)
@iternext_impl(RefType.BORROWED)
def _next_item(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    list_type = signature.args[0].over
    cursor = context.make_helper(builder, signature.args[0], value=arguments[0])
    place = builder.load(cursor.place)
    has_more = builder.icmp_signed("<", place, _size(builder, list_type, cursor.over))
    result.set_valid(has_more)
    with builder.if_then(has_more):
        result.yield_(_item(context, builder, list_type, cursor.over, place))
        builder.store(builder.add(place, INT64(1)), cursor.place)


# ---------------------------------------------------------------- processor instructions

type_callable(prefetch)(lambda _: lambda row: types.none)
type_callable(lowest_bit)(lambda _: lambda word: types.int64)


@lower_builtin(prefetch, RowType)
def _prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    prototype = ir.FunctionType(ir.VoidType(), [ADDRESS, INT32, INT32, INT32])
    read, keep_close, data = INT32(0), INT32(3), INT32(1)
    function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
    builder.call(function, [arguments[0], read, keep_close, data])
    return context.get_dummy_value()


@lower_builtin(lowest_bit, types.int64)
def _lowest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.cttz(arguments[0], ir.IntType(1)(1))
