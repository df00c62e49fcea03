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
    """A created flight is flown exactly so."""

    line: Flight


@dataclass(frozen=True, slots=True)
class KeepRoute:
    """The aircraft flies the flights that it had and no others. They may leave later."""

    aircraft: str


@dataclass(frozen=True, slots=True)
class ProtectBooking:
    """Its passengers keep the flights and cabins that they had."""

    booking: int


@dataclass(frozen=True, slots=True)
class NoCreatedFlights:
    """Beyond those that are pinned, or that the parent plan has."""


@dataclass(frozen=True, slots=True)
class NoCreatedBetween:
    origin: str
    destination: str


@dataclass(frozen=True, slots=True)
class NoSwaps:
    pass


@dataclass(frozen=True, slots=True)
class LongestDelay:
    """No flight leaves more than this after the time that changes are counted from."""

    minutes: int


@dataclass(frozen=True, slots=True)
class MostChanges:
    """Of cancelled, created, swapped and retimed flights together."""

    count: int


@dataclass(frozen=True, slots=True)
class KeepVisit:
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
