"""The rule that a plan keeps its pins."""

from collections.abc import Iterator

from solver.rules.findings import Finding
from solver.rules.review import Review


def flight_pins(review: Review) -> Iterator[Finding]:
    yield from ()


def booking_pins(review: Review) -> Iterator[Finding]:
    yield from ()
