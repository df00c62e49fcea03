"""Flights and the passengers' use of them: the terms that an instance and a plan share."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.clock import Day, Moment, show_day

CABINS = ("F", "B", "E")
"""The cabins, from the best to the worst: first, business and economy."""

LEG_TYPES = ("D", "C", "I")
"""The leg types in rising order: domestic, continental and intercontinental."""

PROXIMITY = "P"
"""A fourth leg type with no cost table: it counts as domestic in a booking, and downgrading on it is free."""

MIN_CONNECTION = 30
"""The minutes that a passenger needs between two legs, unless the airport has a time of its own."""

OUTBOUND = "A"
INBOUND = "R"


class FlightKey(NamedTuple):
    """A flight's identity. The day is the date column, which a delay never moves."""

    number: int
    day: Day

    def __str__(self) -> str:
        return f"{self.number} of {show_day(self.day)}"


@dataclass(frozen=True, slots=True)
class Flight:
    """A dated flight, as scheduled or as a plan has it."""

    key: FlightKey
    origin: str
    destination: str
    departure: Moment
    arrival: Moment
    previous_leg: int
    """The number of the leg before it in a multi-leg flight, else 0."""
    aircraft: str | None
    """The aircraft that flies it, or None if the flight is cancelled."""

    @property
    def duration(self) -> int:
        return self.arrival - self.departure


class Leg(NamedTuple):
    """A seat on a flight."""

    flight: FlightKey
    cabin: str
