"""Cruise data: the rules and the cost."""

from collections.abc import Iterator

from solver.model.flights import Flight
from solver.rules.cost import Charge
from solver.rules.findings import Finding
from solver.rules.review import Review


def findings(review: Review) -> Iterator[Finding]:
    yield from ()


def charges(review: Review) -> Iterator[Charge]:
    yield from ()


def is_cut(review: Review, flight: Flight) -> bool:
    """Its duration is shorter than planned, and for these rules to judge."""
    return False
