"""Crews, their rules, and the duties that a plan gives them."""

from dataclasses import dataclass

from solver.model.clock import Moment


@dataclass(frozen=True, slots=True)
class Duty:
    crew: str


@dataclass(frozen=True, slots=True)
class CrewAbsence:
    """A disruption: the crew cannot work in this period."""

    crew: str
    start: Moment
    end: Moment


@dataclass(frozen=True, slots=True)
class CrewData:
    pass
