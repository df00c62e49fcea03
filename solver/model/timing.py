"""A flight at another time, and the time that an aircraft needs between two."""

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft


def ground_time(aircraft: Aircraft, before: Flight, after: Flight) -> int:
    continues = after.previous_leg == before.key.number
    return aircraft.transit if continues else aircraft.turn_round


def leaving_at(flight: Flight, departure: Moment) -> Flight:
    """Spelt out, since ``dataclasses.replace`` is too slow for the loops that call this."""
    if departure == flight.departure:
        return flight
    arrival = departure + flight.duration
    return Flight(
        flight.key,
        flight.origin,
        flight.destination,
        departure,
        arrival,
        flight.previous_leg,
        flight.aircraft,
    )
