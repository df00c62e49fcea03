"""The LLVM instructions behind a row's fields and a vector's items."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from solver.native.compiler import CHECK_MEMORY
from solver.native.layout import (
    CACHE_LINE,
    VECTOR_HEADER,
    Embedded,
    Number,
    Pointer,
    Row,
    Storage,
    dtype_of,
    offset_of,
)

BOOLEAN, BYTE, INT32, INT64 = ir.IntType(1), ir.IntType(8), ir.IntType(32), ir.IntType(64)
ADDRESS = BYTE.as_pointer()
_BLOCK_HEADER = 16  # The header holds the heap's previous block and, just before the items, the heap.


def shifted(builder: Any, address: Any, offset: Any) -> Any:
    """Emits the address that lies this many bytes further on."""
    return builder.gep(address, [INT64(offset) if isinstance(offset, int) else offset], inbounds=True)


def load(builder: Any, storage: Storage, address: Any, kind: str) -> Any:
    """Emits a load. Numbers are widened to 64 bits, so that each kernel is compiled for one signature."""
    if not isinstance(storage, Number | Pointer):
        return address
    value = builder.load(builder.bitcast(address, _stored_type(storage).as_pointer()))
    _mark_kind(builder, value, kind)
    if isinstance(storage, Pointer) or storage.dtype in ("int64", "float64"):
        return value
    if storage.dtype == "bool":
        return builder.trunc(value, BOOLEAN)
    if storage.dtype == "float32":
        return builder.fpext(value, ir.DoubleType())
    return builder.zext(value, INT64) if storage.dtype == "uint8" else builder.sext(value, INT64)


def store(builder: Any, storage: Storage, address: Any, value: Any, kind: str) -> None:
    """Emits a store, which narrows a number or copies an inline row."""
    if isinstance(storage, Embedded):
        cgutils.raw_memmove(builder, address, value, INT64(dtype_of(storage).itemsize), 1)
        return
    if not isinstance(storage, Number | Pointer):
        raise TypeError(f"{kind} is a list: change its items instead")
    stored = _stored_type(storage)
    if isinstance(storage, Number) and stored != value.type:
        convert = {"bool": builder.zext, "float32": builder.fptrunc}.get(storage.dtype, builder.trunc)
        value = convert(value, stored)
    _mark_kind(builder, builder.store(value, builder.bitcast(address, stored.as_pointer())), kind)


def _stored_type(storage: Number | Pointer) -> Any:
    if isinstance(storage, Pointer):
        return ADDRESS
    floats = {"float32": ir.FloatType(), "float64": ir.DoubleType()}
    return floats.get(storage.dtype) or ir.IntType(8 * dtype_of(storage).itemsize)


def _mark_kind(builder: Any, access: Any, kind: str) -> None:
    """Tells LLVM that accesses of different kinds never overlap, so values stay in registers."""
    add = builder.module.add_metadata
    node = add([kind, add(["skymend"]), INT64(0)])
    access.set_metadata("tbaa", add([node, node, INT64(0)]))


def require(context: Any, builder: Any, condition: Any, message: str) -> None:
    """Emits a check that raises ``IndexError``, but only when ``CHECK_MEMORY`` is set."""
    if CHECK_MEMORY:
        with builder.if_then(builder.not_(condition), likely=False):
            where = f"{message} in {context.fndesc.qualname}"
            context.call_conv.return_user_exc(builder, IndexError, (where,))


def _header_field(name: str) -> Storage:
    return Pointer(Row) if name == "items" else Number("int32")


def read_header(builder: Any, vector: Any, name: str) -> Any:
    address = shifted(builder, vector, offset_of(VECTOR_HEADER, name))
    return load(builder, _header_field(name), address, f"vector.{name}")


def write_header(builder: Any, vector: Any, name: str, value: Any) -> None:
    address = shifted(builder, vector, offset_of(VECTOR_HEADER, name))
    store(builder, _header_field(name), address, value, f"vector.{name}")


def set_size(context: Any, builder: Any, vector: Any, item: Storage, size: Any) -> None:
    """Gives a vector another size, and raises ``MemoryError`` if there is no room for it."""
    with builder.if_then(
        builder.icmp_signed(">", size, read_header(builder, vector, "capacity")), likely=False
    ):
        item_size = dtype_of(item).itemsize
        alignment = CACHE_LINE if item_size % CACHE_LINE == 0 else 8
        has_grown = builder.call(_grow(builder.module), [vector, size, INT64(item_size), INT64(alignment)])
        with builder.if_then(builder.not_(has_grown), likely=False):
            context.call_conv.return_user_exc(builder, MemoryError, ("the search is out of memory",))
    write_header(builder, vector, "size", size)


def _grow(module: Any) -> Any:
    """Moves a vector to a larger block. The old one lives as long as its heap, so pointers stay good."""
    signature = ir.FunctionType(BOOLEAN, [ADDRESS, INT64, INT64, INT64])
    function = cgutils.get_or_insert_function(module, signature, "skymend_grow_vector")
    if not function.is_declaration:
        return function
    function.linkage = "linkonce_odr"
    function.attributes.add("noinline")
    builder = ir.IRBuilder(function.append_basic_block())
    vector, size, item_size, alignment = function.args
    capacity = builder.add(builder.add(size, size), INT64(2))
    old_items = read_header(builder, vector, "items")
    items = _allocate(
        builder, builder.load(_cell(builder, old_items, -8)), builder.mul(capacity, item_size), alignment
    )
    cgutils.raw_memcpy(builder, items, old_items, read_header(builder, vector, "size"), item_size)
    write_header(builder, vector, "items", items)
    write_header(builder, vector, "capacity", capacity)
    builder.ret(BOOLEAN(1))
    return function


def _allocate(builder: Any, heap: Any, size: Any, alignment: Any) -> Any:
    """Adds a block to the heap. If there is no memory, the function that is being built returns false."""
    calloc_type = ir.FunctionType(ADDRESS, [INT64, INT64])
    calloc = cgutils.get_or_insert_function(builder.module, calloc_type, "PyMem_RawCalloc")
    block = builder.call(calloc, [INT64(1), builder.add(builder.add(size, alignment), INT64(_BLOCK_HEADER))])
    with builder.if_then(cgutils.is_null(builder, block), likely=False):
        builder.ret(BOOLEAN(0))
    builder.store(builder.load(_cell(builder, heap, 0)), _cell(builder, block, 0))
    builder.store(block, _cell(builder, heap, 0))
    items = shifted(builder, block, _BLOCK_HEADER)
    padding = builder.and_(builder.neg(builder.ptrtoint(items, INT64)), builder.sub(alignment, INT64(1)))
    items = shifted(builder, items, padding)
    builder.store(heap, _cell(builder, items, -8))
    return items


def _cell(builder: Any, address: Any, offset: int) -> Any:
    return builder.bitcast(shifted(builder, address, offset), ADDRESS.as_pointer())
