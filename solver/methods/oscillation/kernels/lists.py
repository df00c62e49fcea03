"""List operations that native vectors do not have."""

from typing import TypeVar

from solver.native import kernel, resize

T = TypeVar("T")


@kernel
def place_in(items: list[T], item: T) -> int:
    """Returns the index of an item, which must be in the list."""
    place = 0
    while items[place] is not item:
        place += 1
    return place


@kernel
def discard(items: list[T], item: T) -> None:
    """Removes an item by moving the last one into its place, which changes the order."""
    items[place_in(items, item)] = items[len(items) - 1]
    items.pop()


@kernel
def copy_into(target: list[T], source: list[T]) -> None:
    resize(target, len(source))
    for place in range(len(source)):
        target[place] = source[place]


@kernel
def open_gap(items: list[T], place: int) -> T:
    """Inserts an inline row at this place and returns it, for the caller to fill in."""
    last = len(items)
    resize(items, last + 1)
    while last > place:
        items[last] = items[last - 1]
        last -= 1
    return items[place]


@kernel
def close_gap(items: list[T], place: int) -> None:
    """Removes the item at this place, and keeps the order of the others."""
    for later in range(place + 1, len(items)):
        items[later - 1] = items[later]
    items.pop()
