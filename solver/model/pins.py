"""What a controller insists on. Each pin says one thing, so that a conflict can be put down to a few."""

from dataclasses import dataclass
from typing import TypeAlias

from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit


@dataclass(frozen=True, slots=True)
class KeepAircraft:
    """The flight is flown, by this aircraft."""

    flight: FlightKey
    aircraft: str


@dataclass(frozen=True, slots=True)
class KeepTime:
    """The flight is flown, and leaves at this moment."""

    flight: FlightKey
    departure: Moment


@dataclass(frozen=True, slots=True)
class KeepSpeed:
    """If the flight is flown, it is at its planned speed."""

    flight: FlightKey


@dataclass(frozen=True, slots=True)
class NeverCancel:
    flight: FlightKey


@dataclass(frozen=True, slots=True)
class Cancel:
    flight: FlightKey


@dataclass(frozen=True, slots=True)
class AddFlight:
    """The plan creates this flight, with exactly this aircraft and these times."""

    line: Flight


@dataclass(frozen=True, slots=True)
class KeepRoute:
    """The aircraft flies the flights that it had and no others. They may leave later."""

    aircraft: str


@dataclass(frozen=True, slots=True)
class ProtectBooking:
    """The booking's passengers keep the flights and cabins that they had."""

    booking: int


@dataclass(frozen=True, slots=True)
class NoCreatedFlights:
    """The plan creates no flights beyond those that are pinned, or that the parent plan has."""


@dataclass(frozen=True, slots=True)
class NoCreatedBetween:
    """The plan creates no flight from this origin to this destination."""

    origin: str
    destination: str


@dataclass(frozen=True, slots=True)
class NoSwaps:
    """No flight is given to another aircraft."""


@dataclass(frozen=True, slots=True)
class LongestDelay:
    """No flight leaves more than so many minutes after the time that changes are counted from."""

    minutes: int


@dataclass(frozen=True, slots=True)
class MostChanges:
    """The plan has at most so many cancelled, created, swapped and retimed flights together."""

    count: int


@dataclass(frozen=True, slots=True)
class KeepVisit:
    """The plan has this maintenance visit."""

    visit: PlannedVisit


@dataclass(frozen=True, slots=True)
class KeepCrew:
    """If the flight is flown, this crew works it."""

    flight: FlightKey
    crew: str


@dataclass(frozen=True, slots=True)
class KeepDuties:
    """The crew works the flights that it had and no others."""

    crew: str


Pin: TypeAlias = (
    KeepAircraft
    | KeepTime
    | KeepSpeed
    | NeverCancel
    | Cancel
    | AddFlight
    | KeepRoute
    | ProtectBooking
    | NoCreatedFlights
    | NoCreatedBetween
    | NoSwaps
    | LongestDelay
    | MostChanges
    | KeepVisit
    | KeepCrew
    | KeepDuties
)
