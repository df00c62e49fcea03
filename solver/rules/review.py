"""A plan beside its situation, indexed once for all the rules and costs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.model.flights import Flight, FlightKey
from solver.model.instance import Booking, Instance
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules.findings import Force


class Journey(NamedTuple):
    """A trip of a known booking, with the plan's flights looked up."""

    place: int
    """Its index in ``Plan.trips``."""
    trip: Trip
    booking: Booking
    flights: list[Flight]
    """One for each leg, or none at all if any leg is not flown."""


@dataclass(frozen=True)
class Review:
    situation: Situation
    plan: Plan

    @cached_property
    def instance(self) -> Instance:
        return self.situation.instance

    @cached_property
    def is_plain(self) -> bool:
        return self.situation.reading == "plain"

    @cached_property
    def quirk_force(self) -> Force:
        """The weight of an official test that goes beyond the plain meaning."""
        return Force.WAIVED if self.is_plain else Force.BINDING

    def force_on(self, flights: Iterable[FlightKey]) -> Force:
        """The weight of a fault that these flights make together."""
        settled = self.is_plain and all(map(self.situation.is_frozen, flights))
        return Force.SETTLED if settled else Force.BINDING

    @cached_property
    def lines(self) -> Mapping[FlightKey, list[Flight]]:
        """Every line of each flight, in file order. A valid plan has just one."""
        lines: dict[FlightKey, list[Flight]] = {}
        for flight in self.plan.flights:
            lines.setdefault(flight.key, []).append(flight)
        return lines

    @cached_property
    def first_of_number(self) -> Mapping[int, Flight]:
        """The line from which the official cost takes a flight number's airports."""
        return {flight.key.number: flight for flight in reversed(self.plan.flights)}

    @cached_property
    def operated(self) -> list[Flight]:
        """The lines with an aircraft that exists. The official checker drops the others."""
        fleet = self.instance.fleet
        return [flight for flight in self.plan.flights if flight.aircraft in fleet]

    @cached_property
    def created(self) -> list[Flight]:
        timetable = self.instance.timetable
        return [flight for flight in self.operated if flight.key.number not in timetable]

    @cached_property
    def flown(self) -> Mapping[FlightKey, Flight]:
        return {flight.key: flight for flight in reversed(self.operated)}

    @cached_property
    def routes(self) -> Mapping[str, tuple[Flight, ...]]:
        """For every aircraft of the fleet, idle or not."""
        return {name: self.plan.routes.get(name, ()) for name in self.instance.fleet}

    @cached_property
    def journeys(self) -> list[Journey]:
        """The trips that differ from their booking or use a changed flight.

        The others cost nothing and can only lack seats or a connection, so most rules skip them.
        """
        bookings, flown, punctual = self.instance.bookings, self.flown, self._punctual_flights()
        journeys = []
        for place, trip in enumerate(self.plan.trips):
            booking = bookings.get(trip.booking)
            if booking is None or _is_undisturbed(trip, booking, punctual):
                continue
            flights = [flown[key] for key, _ in trip.legs if key in flown]
            journeys.append(Journey(place, trip, booking, flights if len(flights) == len(trip.legs) else []))
        return journeys

    def _punctual_flights(self) -> set[FlightKey]:
        """The flights that are as planned for a passenger, whichever aircraft flies them."""
        punctual = set()
        for key, planned in self.instance.schedule.items():
            flight = self.flown.get(key)
            if (
                flight is not None
                and (flight.departure, flight.arrival) == (planned.departure, planned.arrival)
                and airports(flight) == airports(planned) == airports(self.first_of_number[key.number])
                and len(self.lines[key]) == 1
            ):
                punctual.add(key)
        return punctual


def airports(flight: Flight) -> tuple[str, str]:
    return flight.origin, flight.destination


def _is_undisturbed(trip: Trip, booking: Booking, punctual: set[FlightKey]) -> bool:
    if trip.legs != booking.legs or trip.kind != booking.kind or trip.cancelled:
        return False
    for key, _ in trip.legs:  # noqa: SIM110 - all() would triple the time of the checker's busiest loop
        if key not in punctual:
            return False
    return True
