"""Crews: the rules and the cost."""

from collections.abc import Iterator, Mapping

from solver.model.flights import Leg
from solver.rules.cost import Charge
from solver.rules.findings import Finding
from solver.rules.review import Review


def findings(review: Review) -> Iterator[Finding]:
    yield from ()


def charges(review: Review) -> Iterator[Charge]:
    yield from ()


def deadheads(review: Review) -> Mapping[Leg, int]:
    """The seats that crews take as passengers."""
    return {}
