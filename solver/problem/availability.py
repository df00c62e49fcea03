"""When an aircraft can fly: where its past leaves it, where it must be, and how much it may fly first."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import takewhile
from typing import TypeAlias

from solver.model.clock import Day, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit
from solver.model.maintenance import PlannedVisit
from solver.model.pins import KeepVisit
from solver.model.situation import Situation
from solver.model.timing import ground_minutes
from solver.problem.date_test import DatedFlight, passes_date_test
from solver.problem.ground_periods import LONG_AGO, NEVER, barred_departures, ground_periods
from solver.problem.maintenance_intervals import UNLIMITED, MaintenanceInterval, maintenance_intervals

RequiredStop: TypeAlias = Flight | Visit | PlannedVisit
"""Something that an aircraft must be brought to: a maintenance visit, or a frozen flight yet to leave."""


def stop_start(stop: RequiredStop) -> Moment:
    """Returns the moment at which the aircraft is needed for the stop."""
    return stop.departure if isinstance(stop, Flight) else stop.start


def stop_airport(stop: RequiredStop) -> str:
    """Returns the airport at which the aircraft is needed for the stop."""
    return stop.origin if isinstance(stop, Flight) else stop.airport


def kept_visits(situation: Situation) -> tuple[PlannedVisit, ...]:
    """Returns the visits that every plan must have: those that have begun, and those that are pinned."""
    planned = situation.parent.visits if situation.parent else ()
    pinned = [pin.visit for pin in situation.pins if isinstance(pin, KeepVisit)]
    return tuple(dict.fromkeys([*(visit for visit in planned if visit.start < situation.clock), *pinned]))


def settled_flights(situation: Situation, route: Iterable[Flight]) -> tuple[Flight, ...]:
    """Returns the frozen flights at the start of a route before which an improvement puts nothing.

    They have left, or were due to leave before the window opened. Any other flight that a delay has
    frozen leaves the aircraft free until its departure, even when the clock has passed its planned time.
    """
    instance = situation.instance

    def is_settled(flight: Flight) -> bool:
        planned = instance.schedule.get(flight.key, flight)
        is_due = flight.departure < situation.clock or planned.departure < instance.window.start
        return is_due and situation.is_frozen(flight.key)

    return tuple(takewhile(is_settled, route))


class Availability:
    """The rules on one aircraft's route that involve no other aircraft, no pin and no price.

    ``visits`` are the maintenance visits that a plan has chosen, for any aircraft. ``past`` is the start
    of the route that stays as it is, by default the flights that have left. A ``route`` passed to a
    method is what follows the past.
    """

    def __init__(
        self,
        situation: Situation,
        aircraft: Aircraft,
        visits: Iterable[PlannedVisit] = (),
        past: Iterable[Flight] | None = None,
    ) -> None:
        self.situation, self.aircraft, self.name = situation, aircraft, aircraft.name
        self.visits = [visit for visit in visits if visit.aircraft == self.name]
        self.frozen = situation.frozen_routes[self.name]
        departed = (flight for flight in self.frozen if flight.departure < situation.clock)
        self.past = tuple(departed if past is None else past)
        self.last = self.past[-1] if self.past else None
        self.periods = tuple(ground_periods(situation, aircraft, self.visits))
        self.dated_visit = aircraft.maintenance if situation.reading == "roadef" else None
        """The fixed visit, if the official test by date column applies to it."""
        fixed = situation.open_visit(aircraft)
        self.fixed_visit = fixed if fixed and fixed.start >= situation.clock else None
        """The fixed visit, if the aircraft has yet to be brought to it."""
        stops: list[RequiredStop] = [*self.frozen[len(self.past) :], *filter(None, [self.fixed_visit])]
        stops += [visit for visit in self.visits if visit.start >= situation.clock]
        self.required_stops = tuple(sorted(stops, key=stop_start))

    @cached_property
    def intervals(self) -> list[MaintenanceInterval]:
        """The intervals that are not over, each with the minutes and cycles that the past leaves of it."""
        intervals = list(maintenance_intervals(self.situation, self.name, self.visits))
        if visit := self.fixed_visit:
            limits = visit.minutes_left, UNLIMITED, NEVER
            intervals.insert(0, MaintenanceInterval(LONG_AGO, visit.start, *limits, visit.airport))
        last_departure = self.last.departure if self.last else LONG_AGO
        return [
            self._less_the_past(interval)
            for interval in intervals
            if interval.until >= self.situation.clock and interval.until > last_departure
        ]

    def _less_the_past(self, interval: MaintenanceInterval) -> MaintenanceInterval:
        flown = [flight.duration for flight in self.past if interval.covers(flight)]
        return interval._replace(minutes=interval.minutes - sum(flown), cycles=interval.cycles - len(flown))

    def before(self, route: Sequence[Flight], place: int) -> Flight | None:
        """Returns the flight that precedes this place in the route, which may be one of the past."""
        return route[place - 1] if place else self.last

    def airport_at(self, route: Sequence[Flight], place: int) -> str:
        """Returns where the aircraft is after ``place`` flights of the route."""
        before = self.before(route, place)
        return before.destination if before else self.aircraft.start_airport

    def ready(self, before: Flight | None, previous_leg: int = 0) -> Moment:
        """Returns when the aircraft is ready, after ``before``, for a flight with this previous leg."""
        if before is None:
            # The official checker crashes on a route that begins with a further leg.
            return NEVER if previous_leg else LONG_AGO
        return before.arrival + ground_minutes(self.aircraft, before.key.number, previous_leg)

    def barred(self, duration: int, day: Day) -> list[tuple[Moment, Moment]]:
        """Returns the departures that the ground periods bar for such a flight, as half-open ranges."""
        ranges = (barred_departures(period, duration, day) for period in self.periods)
        return [(first, until) for first, until in ranges if first < until]

    def keeps_maintenance(self, route: Sequence[Flight]) -> bool:
        """Returns whether the route reaches every visit within its limits on minutes and cycles."""
        for interval in self.intervals:
            flown = [flight.duration for flight in route if interval.covers(flight)]
            if sum(flown) > interval.minutes or len(flown) > interval.cycles:
                return False
            place = sum(flight.departure < interval.until for flight in route)
            if interval.airport not in (None, self.airport_at(route, place)):
                return False
        return self.passes_date_test((*self.past, *route))

    def passes_date_test(self, flights: Iterable[Flight]) -> bool:
        """Returns whether these flights, the past among them, pass the official test of the fixed visit."""
        if self.dated_visit is None:
            return True
        dated = [DatedFlight(f.key.day, f.departure, f.duration, f.destination) for f in flights]
        dated.sort(key=lambda flight: flight.departure)
        return passes_date_test(dated, self.aircraft.start_airport, self.dated_visit)
