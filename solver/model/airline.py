"""What an airline's own day carries beside its schedule. None of it binds a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.flights import FlightKey


class Assumption(NamedTuple):
    """A value that the airline's files did not give, and that the reader supplied."""

    topic: str
    """The kind of value, such as ``seats`` or ``passengers``."""
    subject: str
    """The aircraft type, tail or airport concerned. It is empty where the whole day is."""
    text: str
    """A sentence that gives the value and its reason."""


class Actual(NamedTuple):
    """What really became of a scheduled flight. A time is None where it is not known."""

    departure: Moment | None = None
    arrival: Moment | None = None
    aircraft: str | None = None
    cancelled: bool = False
    diverted: bool = False


@dataclass(frozen=True, slots=True)
class AirlineData:
    """Marks an instance as an airline's own day, whose times are UTC and whose legs have designators."""

    carrier: str = ""
    assumptions: tuple[Assumption, ...] = field(default=(), compare=False)
    actuals: Mapping[FlightKey, Actual] = field(default_factory=dict)
    """What the airline really did with each flight. It is kept for comparison, and is not a disruption."""
    euro_rate: float = 1.0
    """The units of the day's currency that a euro buys. Assumed amounts and EU rights are converted at it."""
    load_factor: float = 0.8
    """The share of the seats that is taken as sold on a flight whose passengers are not given."""
