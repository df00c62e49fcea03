from typing import Annotated

import numpy as np
import pytest

from solver.native import (
    Byte,
    Float32,
    Heap,
    Inline,
    Row,
    entry,
    kernel,
    lowest_bit,
    new_item,
    prefetch,
    resize,
)


class Point(Row):
    weight: Float32
    tags: Annotated[list[Byte], 3]


class Node(Row, alignment=64):
    value: int
    marked: bool
    next: "Node"
    point: Inline[Point]
    seen: "list[Node]"
    points: list[Inline[Point]]
    numbers: list[int]


NO_NODE = Node()


@entry
def walk(first, laps):
    for _ in range(laps):
        node = first
        while node is not NO_NODE:
            prefetch(node.next)
            first.seen.append(node)
            first.points.append(node.point)
            node.point.tags[1] += 1
            node.marked = node.value < 0
            node = node.next
    new_item(first.points).weight = lowest_bit(40)
    total = -first.seen.pop().value
    for node in first.seen:
        total += node.value
    for number in first.next.numbers:
        total += number
    return total


def test_kernels_follow_pointers_grow_vectors_and_copy_inline_rows():
    heap = Heap()
    nodes = heap.table(Node, 3)
    nodes.rows["value"] = [5, -2, 100]
    nodes.rows["next"] = nodes.addresses([1, 2, -1])
    nodes.rows["point"]["weight"] = [0.5, 1.5, 2.5]
    heap.lend(nodes.rows["numbers"], np.array([1, 20, 300], dtype=np.int32), [1, 2, 0])

    assert walk(nodes.handle(), 200) == 200 * 103 - 2 * 100 + 320

    points = heap.copy_of(nodes.rows["points"][:1], Point)
    assert points["weight"].tolist() == [0.5, 1.5, 2.5] * 200 + [3]
    assert points["tags"][:600:3, 1].tolist() == list(range(200))
    assert nodes.rows["marked"].tolist() == [False, True, False]


def test_aligned_rows_start_on_cache_lines():
    nodes = Heap().table(Node, 2)
    assert (nodes.addresses([0, 1]) % 64 == 0).all()


class Megabyte(Row):
    content: Annotated[list[Byte], 1 << 20]


class Store(Row):
    items: list[Inline[Megabyte]]


@kernel
def enlarge(store, size):
    resize(store.items, size)


@entry
def sized(store, size):
    enlarge(store, size)
    return len(store.items)


def test_an_allocation_that_fails_is_an_error_and_changes_nothing():
    store = Heap().table(Store, 1)
    assert sized(store.handle(), 2) == 2
    with pytest.raises(MemoryError):
        sized(store.handle(), 1 << 29)
    assert store.rows["items"]["size"].tolist() == [2]
