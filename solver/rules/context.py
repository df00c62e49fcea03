"""A plan beside its situation, indexed once for all the rules and costs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.model.flights import Flight, FlightKey
from solver.model.instance import Booking, Instance
from solver.model.naming import Naming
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
    """The flights of the legs that are flown, which in a valid plan are all of them."""


@dataclass(frozen=True)
class CheckContext:
    """A plan and its situation, with the look-ups that the rules share."""

    situation: Situation
    plan: Plan

    @cached_property
    def instance(self) -> Instance:
        return self.situation.instance

    @cached_property
    def naming(self) -> Naming:
        return self.instance.naming

    @cached_property
    def is_plain(self) -> bool:
        return self.situation.reading == "plain"

    @cached_property
    def quirk_force(self) -> Force:
        """The force of an official test that goes beyond the plain meaning of a rule."""
        return Force.WAIVED if self.is_plain else Force.BINDING

    def force_on(self, flights: Iterable[FlightKey]) -> Force:
        """Returns the force of a fault that these flights make together."""
        settled = self.is_plain and all(map(self.situation.is_frozen, flights))
        return Force.SETTLED if settled else Force.BINDING

    def is_as_flown(self, flight: Flight) -> bool:
        """Says whether the line only records a flight that has left, whose times need not be as planned."""
        situation = self.situation
        has_left = self.is_plain and situation.has_left(flight.key)
        return has_left and flight == situation.statuses[flight.key].reference

    @cached_property
    def lines(self) -> Mapping[FlightKey, Flight]:
        """Each flight's line, flown or not."""
        return {flight.key: flight for flight in self.plan.flights}

    @cached_property
    def repeated(self) -> Mapping[FlightKey, list[Flight]]:
        """All the lines of each flight that has more than one, which no valid plan has."""
        if len(self.lines) == len(self.plan.flights):
            return {}
        lines: dict[FlightKey, list[Flight]] = {}
        for flight in self.plan.flights:
            lines.setdefault(flight.key, []).append(flight)
        return {key: found for key, found in lines.items() if len(found) > 1}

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
        return {flight.key: flight for flight in self.operated}

    @cached_property
    def routes(self) -> Mapping[str, tuple[Flight, ...]]:
        """The route of every aircraft in the fleet, which is empty for an idle one."""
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
            flights = [flight for key, _ in trip.legs if (flight := flown.get(key))]
            journeys.append(Journey(place, trip, booking, flights))
        return journeys

    @cached_property
    def journeys_ahead(self) -> list[Journey]:
        """The journeys of passengers who have not set out, as their first leg is after the window opens."""
        start = self.instance.window.start
        return [
            journey
            for journey in self.journeys
            if (flights := journey.flights)
            and flights[0].departure > start
            and flights[0].key == journey.trip.legs[0].flight
        ]

    def _punctual_flights(self) -> set[FlightKey]:
        """Returns the flights that are as planned for a passenger, whichever aircraft flies them."""
        schedule, first_of_number = self.instance.schedule, self.first_of_number
        punctual = {
            key
            for key, flight in self.flown.items()
            if (planned := schedule.get(key))
            and flight.departure == planned.departure
            and flight.arrival == planned.arrival
            and flight.origin == planned.origin
            and flight.destination == planned.destination == first_of_number[key.number].destination
        }
        return punctual - self.repeated.keys()


def airports(flight: Flight) -> tuple[str, str]:
    return flight.origin, flight.destination


def _is_undisturbed(trip: Trip, booking: Booking, punctual: set[FlightKey]) -> bool:
    if trip.legs != booking.legs or trip.kind != booking.kind or trip.cancelled:
        return False
    for key, _ in trip.legs:  # noqa: SIM110 - all() would triple the time of the checker's busiest loop
        if key not in punctual:
            return False
    return True
