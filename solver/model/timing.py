"""A flight at another time, and the time that an aircraft needs between two flights."""

from typing import Protocol

from solver.model.clock import Moment
from solver.model.flights import Flight


class GroundTimes(Protocol):
    """An aircraft, or a kernel's row for one, with its times on the ground in minutes."""

    @property
    def turn_round(self) -> int: ...
    @property
    def transit(self) -> int: ...


def ground_minutes(aircraft: GroundTimes, last_number: int, previous_leg: int) -> int:
    """Returns the minutes needed between flight ``last_number`` and a flight with this previous leg.

    The official checker asks for the transit time before every further leg of a multi-leg flight. A
    turn-round is needed as well unless the aircraft has just flown the previous leg.
    """
    if previous_leg == 0:
        return aircraft.turn_round
    return aircraft.transit if previous_leg == last_number else max(aircraft.transit, aircraft.turn_round)


def ground_time(aircraft: GroundTimes, before: Flight, after: Flight) -> int:
    """Returns the minutes that the aircraft needs on the ground between these two flights."""
    return ground_minutes(aircraft, before.key.number, after.previous_leg)


def leaving_at(flight: Flight, departure: Moment, aircraft: str | None = None) -> Flight:
    """Returns the flight with this departure and its own duration, on another aircraft if one is given."""
    aircraft = aircraft or flight.aircraft
    if departure == flight.departure and aircraft == flight.aircraft:
        return flight
    # ``dataclasses.replace`` is too slow for the loops that call this.
    arrival = departure + flight.duration
    return Flight(
        flight.key, flight.origin, flight.destination, departure, arrival, flight.previous_leg, aircraft
    )
