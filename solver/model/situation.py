"""What a plan may change, and what its changes are counted against. Decided here and nowhere else."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from solver.model.capacity import Capacity
from solver.model.clock import Moment
from solver.model.disruptions import Outage
from solver.model.flights import MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.instance import Aircraft, Booking, Instance, Visit
from solver.model.options import Reading
from solver.model.pins import Pin
from solver.model.plan import Plan


@dataclass(frozen=True, slots=True)
class Standing:
    """A flight before any recovery decision."""

    reference: Flight
    """With what the disruption imposes, so with no aircraft if that cancels it. Changes count from here."""
    frozen: bool
    """No plan may differ from the reference."""
    earliest: Moment
    """The first departure allowed."""


@dataclass(frozen=True)
class Situation:
    """An instance under one reading of the rules: the input of every method and of the checker."""

    instance: Instance
    reading: Reading = "roadef"
    pins: tuple[Pin, ...] = ()
    parent: Plan | None = None
    """The plan that is being flown. Changes count from it, and not from the timetable."""
    now: Moment | None = None

    @property
    def clock(self) -> Moment:
        """What left before this moment is past."""
        start = self.instance.window.start
        return start if self.now is None else max(start, self.now)

    @cached_property
    def standings(self) -> Mapping[FlightKey, Standing]:
        """One for each scheduled flight and each that the parent created, in order of departure."""
        delays = {entry.flight: entry.delay for entry in self.instance.disruptions.flights}
        standings = {}
        held: set[str | None] = set()  # aircraft with a flight that has not left
        for planned in sorted(self.instance.schedule.values(), key=lambda flight: flight.departure):
            reference = _disrupted(planned, delays.get(planned.key, 0))
            frozen = self._is_frozen(reference, planned.key in delays, planned.aircraft in held)
            if not frozen:
                held.add(planned.aircraft)
            earliest = reference.departure if frozen else max(reference.departure, self.instance.window.start)
            standings[planned.key] = Standing(reference, frozen, earliest)
        return standings

    def _is_frozen(self, reference: Flight, disrupted: bool, aircraft_held: bool) -> bool:
        if reference.aircraft is None or self.instance.fleet[reference.aircraft].is_shuttle:
            return True
        has_left = reference.departure < self.instance.window.start
        if self.reading == "plain":
            return has_left and not aircraft_held
        return has_left or disrupted

    def is_frozen(self, key: FlightKey) -> bool:
        """False for a created flight."""
        standing = self.standings.get(key)
        return standing is not None and standing.frozen

    @cached_property
    def frozen_routes(self) -> Mapping[str, tuple[Flight, ...]]:
        """For every aircraft, the flights that it must fly as they stand, in order of departure."""
        routes: dict[str, list[Flight]] = {name: [] for name in self.instance.fleet}
        for standing in sorted(self.standings.values(), key=lambda standing: standing.reference.departure):
            if standing.frozen and standing.reference.aircraft is not None:
                routes[standing.reference.aircraft].append(standing.reference)
        return {name: tuple(route) for name, route in routes.items()}

    @cached_property
    def capacity(self) -> Capacity:
        return Capacity(self.instance, self.reading)

    @cached_property
    def outages(self) -> Mapping[str, tuple[Outage, ...]]:
        """For every aircraft, in order of start."""
        found = defaultdict(list)
        for outage in sorted(self.instance.disruptions.outages, key=lambda outage: outage.start):
            found[outage.aircraft].append(outage)
        return {name: tuple(found[name]) for name in self.instance.fleet}

    def open_visit(self, aircraft: Aircraft) -> Visit | None:
        """The visit that a plan must bring the aircraft to, with the minutes that it may fly first.

        Under ``plain`` nobody answers for what flights that have left have settled: a visit that
        starts before the aircraft is free again, or an allowance that they have already overrun.
        """
        visit = aircraft.maintenance
        if visit is None or self.reading == "roadef":
            return visit
        flown = self.frozen_routes[aircraft.name]
        if visit.start <= self.instance.window.start or any(flight.arrival > visit.start for flight in flown):
            return None
        minutes = max(visit.minutes_left, sum(flight.duration for flight in flown))
        return Visit(visit.airport, visit.start, visit.end, minutes)

    def flown_part(self, booking: Booking) -> tuple[Leg, ...]:
        """The booked legs that its passengers had boarded when the window opened."""
        ready = None
        for place, leg in enumerate(booking.legs):
            standing = self.standings[leg.flight]
            flight = standing.reference
            has_left = standing.frozen and flight.departure < self.instance.window.start
            if flight.aircraft is None or not has_left or (ready is not None and flight.departure < ready):
                return booking.legs[:place]
            ready = flight.arrival + MIN_CONNECTION
        return booking.legs


def _disrupted(planned: Flight, delay: int | None) -> Flight:
    if delay == 0:
        return planned
    return Flight(
        planned.key,
        planned.origin,
        planned.destination,
        planned.departure + (delay or 0),
        planned.arrival + (delay or 0),
        planned.previous_leg,
        None if delay is None else planned.aircraft,
    )
