"""What a plan may change, and what its changes are counted against. Decided here and nowhere else."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

from solver.model.capacity import Capacity
from solver.model.clock import DAY, Moment
from solver.model.delay_limit import DelayLimit
from solver.model.departures import Departures
from solver.model.disruptions import DepartureSlot, Outage
from solver.model.diversions import with_diversion_airports, with_diversions
from solver.model.entitlements import Entitlements
from solver.model.flight_news import FlightNews, earliest_clock, flight_news, with_estimates_as_delays
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.instance import Aircraft, Booking, Instance, Visit
from solver.model.options import Reading
from solver.model.pins import Pin
from solver.model.plan import Plan


@dataclass(frozen=True, slots=True)
class FlightStatus:
    """A flight before any recovery decision."""

    reference: Flight
    """The timetable's line, or the parent plan's, with what the disruption imposes. Changes count from here.

    It has no aircraft if either cancels it. Only the parent's cancellations can be taken back.
    """
    frozen: bool
    """Whether every plan must have the flight exactly as the reference has it."""
    earliest: Moment
    """The first departure allowed. It is before the reference where the parent plan holds the flight."""
    latest: Moment | None = None
    """The last departure that its slot allows. If that is before ``earliest``, it can only be cancelled."""


class Party(NamedTuple):
    """Passengers of one booking who have come the same way, and expect to go on the same way."""

    count: int  # type: ignore[assignment]  # hides tuple.count
    flown: tuple[Leg, ...]
    ahead: tuple[Leg, ...]
    """The legs still to fly. It is empty if they have arrived, or the parent plan takes them no further."""


@dataclass(frozen=True)
class Situation:
    """An instance under one reading of the rules, which is the input of every method and of the checker.

    Args:
        instance: The schedule, bookings, costs and disruptions.
        reading: ``roadef`` for the official checker's reading of the rules, or ``plain`` for their plain
            meaning. An airline's own day, or one with messages about flights, is always read as ``plain``.
        pins: The decisions that every plan must keep.
        parent: The plan that is being flown, or None if the timetable is.
        now: The present moment, in minutes since 1 January 1970. None means the start of the window.
        delay_limit: The limit on each flight's delay, or None for no limit.
        onward: The flights that continue diverted ones. The situation adds these itself.
    """

    instance: Instance
    reading: Reading = "roadef"
    pins: tuple[Pin, ...] = ()
    parent: Plan | None = None
    """The plan that is being flown. Changes count from it, and not from the timetable."""
    now: Moment | None = None
    delay_limit: DelayLimit | None = None
    onward: tuple[FlightKey, ...] = ()
    """The flights that were added to the parent plan here, to continue diverted ones."""

    def __post_init__(self) -> None:
        """Takes in the messages about flights, which need the plain rules and a clock that is past them."""
        take = partial(object.__setattr__, self)
        if self.instance.airline is not None:  # The official ROADEF checker knows no airline's own day.
            take("reading", "plain")
        if self.instance.disruptions.movements:
            take("instance", with_diversion_airports(self.instance))
            take("reading", "plain")
            if (known := earliest_clock(self.instance)) is not None:
                take("now", max(known, self.now or known))
        if self.reading == "plain":
            parent, onward = with_diversions(self.instance, self.parent, self.news, self.clock)
            take("parent", parent)
            take("onward", (*self.onward, *onward))

    @cached_property
    def news(self) -> Mapping[FlightKey, FlightNews]:
        """What the messages say of each flight that has any."""
        return flight_news(self.instance)

    @property
    def clock(self) -> Moment:
        """The present moment. Flights that left before it are in the past."""
        start = self.instance.window.start
        return start if self.now is None else max(start, self.now)

    @property
    def has_moved_on(self) -> bool:
        return self.parent is not None or self.clock > self.instance.window.start or bool(self.news)

    @cached_property
    def opening(self) -> "Situation":
        """The situation as it was when the window opened, which is all that the official rules know."""
        if self.news:
            return Situation(with_estimates_as_delays(self.instance, self.news), self.reading)
        return Situation(self.instance, self.reading) if self.has_moved_on else self

    @cached_property
    def statuses(self) -> Mapping[FlightKey, FlightStatus]:
        """The status of each flight of the schedule or the parent plan, in order of departure."""
        return dict(self._statuses_now() if self.has_moved_on else self._opening_statuses())

    @property
    def standings(self) -> Mapping[FlightKey, FlightStatus]:
        """This is another name of ``statuses``, which released programs may use."""
        return self.statuses

    def _opening_statuses(self) -> Iterator[tuple[FlightKey, FlightStatus]]:
        delays = {entry.flight: entry.delay for entry in self.instance.disruptions.flights}
        departures = Departures(self.instance, self.clock)
        for planned in sorted(self.instance.schedule.values(), key=lambda flight: flight.departure):
            reference = _disrupted(planned, delays.get(planned.key, 0))
            if (slot := self.departure_slots.get(planned.key)) and reference.aircraft is not None:
                reference = _disrupted(reference, max(0, slot.earliest - reference.departure))
            if self._is_beyond_control(reference):
                frozen = True
            elif self.reading == "plain":
                frozen = departures.has_left(reference)
            else:
                frozen = reference.departure < self.clock or planned.key in delays
            departures.note(planned, reference, frozen)
            earliest = reference.departure if frozen else max(reference.departure, self.clock)
            yield planned.key, FlightStatus(reference, frozen, earliest, slot.latest if slot else None)

    def _is_beyond_control(self, flight: Flight) -> bool:
        return flight.aircraft is None or self.instance.fleet[flight.aircraft].is_shuttle

    def _statuses_now(self) -> Iterator[tuple[FlightKey, FlightStatus]]:
        departures = Departures(self.instance, self.clock)
        for line in sorted(self._lines_being_flown(), key=self._leaves):
            opening, news = self.opening.statuses.get(line.key), self.news.get(line.key)
            first = self._first_departure(line.key)
            reference = _disrupted(line, max(0, first - line.departure))
            if news and news.has_left:
                aircraft = line.aircraft or self.instance.rotations[line.key]
                reference, frozen = news.as_flown(replace(reference, aircraft=aircraft), self.clock), True
                departures.note_reported(line, reference)
            else:
                if opening and opening.frozen and not self._is_overtaken(opening.reference, line):
                    reference, frozen = opening.reference, True
                elif not (frozen := departures.has_left(reference)):
                    reference = self._without_reported_duration(reference)
                if news and frozen and reference.aircraft and reference.departure < self.clock:
                    reference = news.as_flown(reference, self.clock)
                departures.note(line, reference, frozen)
            earliest = reference.departure if frozen else max(first, self.clock)
            yield line.key, FlightStatus(reference, frozen, earliest, opening.latest if opening else None)

    def _leaves(self, line: Flight) -> Moment:
        news = self.news.get(line.key)
        return line.departure if news is None or news.off_block is None else news.off_block

    def _first_departure(self, key: FlightKey) -> Moment:
        opening, news = self.opening.statuses.get(key), self.news.get(key)
        first = opening.reference.departure if opening else key.day * DAY
        return max(first, news.estimate or first, news.held or first) if news else first

    def _without_reported_duration(self, flight: Flight) -> Flight:
        """Returns the flight with its usual duration, in case the parent plan holds a withdrawn report."""
        planned = self.instance.schedule.get(flight.key)
        distance = self.instance.distances.get((flight.origin, flight.destination))
        minutes = planned.duration if planned else distance.minutes if distance else flight.duration
        if flight.duration == minutes or (flight.duration < minutes and planned and self.instance.cruise):
            return flight
        return replace(flight, arrival=flight.departure + minutes)

    def _is_overtaken(self, fixed: Flight, line: Flight) -> bool:
        """Says whether the parent plan has already flown a delayed flight that the official rules fix."""
        if self._is_beyond_control(fixed) or line.aircraft is None:
            return False
        return self.instance.window.start <= fixed.departure <= line.departure < self.clock

    def _lines_being_flown(self) -> Iterator[Flight]:
        """Yields the flights of the plan being flown. One with an unknown aircraft counts as cancelled."""
        instance = self.instance
        if self.parent is None:
            yield from instance.schedule.values()
            return
        flown = {key: line for key, line in self.parent.flown.items() if line.aircraft in instance.fleet}
        for key, planned in instance.schedule.items():
            line = flown.get(key)
            yield line or replace(planned, aircraft=None)
        for key, line in flown.items():
            is_possible = (line.origin, line.destination) in instance.distances or self.is_reported(key)
            if key.number not in instance.timetable and is_possible:
                yield line

    @cached_property
    def latest_departures(self) -> Mapping[FlightKey, Moment]:
        """The last departure that the limit on delays allows, for each flight that it binds."""
        return self.delay_limit.latest_departures(self) if self.delay_limit else {}

    def latest(self, key: FlightKey) -> Moment:
        """Returns the last departure that is allowed to a flight, pins aside."""
        end, status = self.instance.window.end, self.statuses.get(key)
        slot = end if status is None or status.latest is None else status.latest
        return min(end, slot, self.latest_departures.get(key, end))

    def is_frozen(self, key: FlightKey) -> bool:
        """Says whether no plan may change the flight. A flight with no status is not frozen."""
        status = self.statuses.get(key)
        return status is not None and status.frozen

    def is_reported(self, key: FlightKey) -> bool:
        """Says whether a message proves that the flight has left."""
        return key in self.news and self.news[key].has_left

    def has_left(self, key: FlightKey) -> bool:
        status = self.statuses.get(key)
        if status is None or not status.frozen:
            return False
        return status.reference.aircraft is not None and status.reference.departure < self.clock

    @cached_property
    def frozen_routes(self) -> Mapping[str, tuple[Flight, ...]]:
        """For every aircraft, the flights that it must fly as they stand, in order of departure."""
        routes: dict[str, list[Flight]] = {name: [] for name in self.instance.fleet}
        for status in sorted(self.statuses.values(), key=lambda status: status.reference.departure):
            if status.frozen and status.reference.aircraft is not None:
                routes[status.reference.aircraft].append(status.reference)
        return {name: tuple(route) for name, route in routes.items()}

    @cached_property
    def capacity(self) -> Capacity:
        return Capacity(self.instance, self.reading)

    @cached_property
    def departure_slots(self) -> Mapping[FlightKey, DepartureSlot]:
        """Each flight's slot. Of several, the last one given counts."""
        return {slot.flight: slot for slot in self.instance.disruptions.departure_slots}

    @cached_property
    def entitlements(self) -> Entitlements:
        return self.opening.entitlements if self.has_moved_on else Entitlements(self.instance)

    @cached_property
    def outages(self) -> Mapping[str, tuple[Outage, ...]]:
        """The outages of every aircraft, in order of their start."""
        found = defaultdict(list)
        for outage in sorted(self.instance.disruptions.revised_outages, key=lambda outage: outage.start):
            found[outage.aircraft].append(outage)
        return {name: tuple(found[name]) for name in self.instance.fleet}

    def open_visit(self, aircraft: Aircraft) -> Visit | None:
        """Returns the visit that a plan must bring the aircraft to, with the minutes that it may fly first.

        Under ``plain`` nobody answers for what flights that have left have settled: a visit that
        starts before the aircraft is free again, or an allowance that they have already overrun.
        """
        visit = aircraft.maintenance
        if visit is None or self.reading == "roadef":
            return visit
        flown = self.frozen_routes[aircraft.name]
        is_over = visit.start <= self.instance.window.start or visit.start < self.clock
        if is_over or any(flight.arrival > visit.start for flight in flown):
            return None
        minutes = max(visit.minutes_left, sum(flight.duration for flight in flown))
        return Visit(visit.airport, visit.start, visit.end, minutes)

    def flown_part(self, booking: Booking) -> tuple[Leg, ...]:
        """Returns the booked legs that its passengers had boarded when the window opened."""
        return self._boarded_before_window(booking.legs)

    def _boarded_before_window(self, legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
        if not self.news:
            return self.opening._boarded(legs)
        start, boarded = self.instance.window.start, self._boarded(legs)
        return tuple(leg for leg in boarded if self.statuses[leg.flight].reference.departure < start)

    def _boarded(self, legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
        ready = None
        for place, leg in enumerate(legs):
            if not self.has_left(leg.flight):
                return legs[:place]
            flight = self.statuses[leg.flight].reference
            if ready is not None and flight.departure < ready:
                return legs[:place]
            ready = flight.arrival + self.instance.connections[flight.destination]
        return legs

    def must_arrive(self, flown: tuple[Leg, ...]) -> bool:
        """Says whether the official rules forbid stranding these passengers, who left within the window."""
        if not flown or self.reading != "roadef":
            return False
        return self.statuses[flown[0].flight].reference.departure > self.instance.window.start

    @cached_property
    def parties(self) -> Mapping[int, tuple[Party, ...]]:
        """For every booking, where its passengers are at the clock, by the parent plan or else as booked."""
        given: defaultdict[int, Counter[tuple[Leg, ...]]] = defaultdict(Counter)
        for trip in self.parent.trips if self.parent else ():
            if trip.count > 0:
                given[trip.booking][trip.legs] += trip.count
        parties: dict[int, tuple[Party, ...]] = {}
        for number, booking in self.instance.bookings.items():
            ways = given.get(number)
            if ways is None or not self._accounts_for(booking, ways):
                parties[number] = (self._party(booking.count, booking.legs),)
            else:
                parties[number] = tuple(self._party(count, legs) for legs, count in ways.items())
        return parties

    def _accounts_for(self, booking: Booking, ways: Counter[tuple[Leg, ...]]) -> bool:
        if ways.total() != booking.count:
            return False
        return all(legs == booking.legs or self._is_possible(booking, legs) for legs in ways)

    def _is_possible(self, booking: Booking, legs: tuple[Leg, ...]) -> bool:
        flown = self.flown_part(booking)
        exist = all(leg.flight in self.statuses and leg.cabin in CABINS for leg in legs)
        return exist and self._boarded_before_window(legs) == flown

    def _party(self, count: int, legs: tuple[Leg, ...]) -> Party:
        flown = self._boarded(legs)
        return Party(count, flown, legs[len(flown) :])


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
