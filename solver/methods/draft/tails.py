"""The rules of one aircraft's route, from the end of its past."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import inf
from typing import NamedTuple, TypeAlias

from solver.methods.draft.terms import Terms
from solver.methods.maintenance.stints import Stint
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft
from solver.model.plan import Plan
from solver.model.situation import Situation

Route: TypeAlias = tuple[Flight, ...]

LONG_AGO, NEVER = -(10**12), 10**12


class Allowance(NamedTuple):
    """What the flights that leave from ``opens`` to just before ``until`` may use, the past aside."""

    opens: Moment
    until: Moment
    minutes: float
    cycles: float
    land_by: Moment
    airport: str | None
    """Where the aircraft must be at ``until``."""

    def covers(self, flight: Flight) -> bool:
        return self.opens <= flight.departure < self.until


class Tail:
    def __init__(
        self, situation: Situation, terms: Terms, plan: Plan, aircraft: Aircraft, stints: Sequence[Stint]
    ) -> None:
        self.aircraft, self.name = aircraft, aircraft.name
        self._situation, self._terms, self._instance = situation, terms, situation.instance
        self._clock = situation.clock
        self.past = tuple(takewhile(self._is_past, plan.routes.get(self.name, ())))
        self.last = self.past[-1] if self.past else None
        by_date = situation.reading == "roadef"
        self._dated_outages = situation.outages[self.name] if by_date else ()
        self._dated_visit = aircraft.maintenance if by_date else None
        visits = [visit for visit in plan.visits if visit.aircraft == self.name]
        self._barred = sorted(
            [(outage.start, outage.end) for outage in situation.outages[self.name]]
            + [(visit.start, visit.end) for visit in visits]
            + ([(aircraft.maintenance.start, aircraft.maintenance.end)] if aircraft.maintenance else [])
        )
        self.allowances = [
            self._less_the_past(allowance)
            for allowance in self._allowances(stints)
            if allowance.until >= self._clock and not (self.last and self.last.departure >= allowance.until)
        ]
        self._is_closed = self.name in terms.pins.closed_routes
        self.is_unrestricted = not (self._barred or self.allowances or self._is_closed)

    def _is_past(self, flight: Flight) -> bool:
        """Nothing is put before such a flight, even if a delay has moved it into the window."""
        planned = self._instance.schedule.get(flight.key, flight)
        has_left = flight.departure < self._clock or planned.departure < self._instance.window.start
        return has_left and self._situation.is_frozen(flight.key)

    def _allowances(self, stints: Sequence[Stint]) -> Iterator[Allowance]:
        if visit := self._situation.open_visit(self.aircraft):
            yield Allowance(LONG_AGO, visit.start, visit.minutes_left, inf, NEVER, visit.airport)
        opens = LONG_AGO
        for stint in stints:
            yield Allowance(opens, stint.until, stint.minutes, stint.cycles, stint.land_by, stint.airport)
            opens = stint.until

    def _less_the_past(self, allowance: Allowance) -> Allowance:
        flown = [flight.duration for flight in self.past if allowance.covers(flight)]
        return allowance._replace(
            minutes=allowance.minutes - sum(flown), cycles=allowance.cycles - len(flown)
        )

    def before(self, route: Sequence[Flight], place: int) -> Flight | None:
        return route[place - 1] if place else self.last

    def airport_at(self, route: Sequence[Flight], place: int) -> str:
        """Where it stands when so many flights of the route are flown."""
        before = self.before(route, place)
        return before.destination if before else self.aircraft.start_airport

    def ready(self, before: Flight | None, previous_leg: int = 0) -> Moment:
        """When the ground time ahead of a flight with this previous leg is over."""
        if before is None:
            return NEVER if previous_leg else LONG_AGO  # no route begins with a further leg
        if not previous_leg:
            return before.arrival + self.aircraft.turn_round
        if previous_leg == before.key.number:
            return before.arrival + self.aircraft.transit
        return before.arrival + max(self.aircraft.transit, self.aircraft.turn_round)

    def first_clear(self, flight: Flight, departure: Moment) -> Moment:
        """The first departure from this one on that is clear of outages and visits."""
        for outage in self._dated_outages:
            if flight.key.day == outage.end // DAY:
                departure = max(departure, outage.end)
        for start, end in self._barred:
            if start - flight.duration < departure < end:
                departure = end
        return departure

    def may_take(self, flight: Flight) -> bool:
        """At some time or other."""
        leeway, instance = self._terms.leeway(flight.key), self._instance
        if leeway.must_cancel or flight.duration > self.aircraft.range:
            return False
        if leeway.aircraft != self.name and (leeway.aircraft is not None or self._is_closed):
            return False
        if scheduled := instance.rotations.get(flight.key):
            return instance.fleet[scheduled].family == self.aircraft.family
        is_created = self._terms.is_created(flight.key)
        return not is_created or self._terms.pins.may_create(flight.origin, flight.destination)

    def may_fly(self, flight: Flight) -> bool:
        """At its time, whatever the rest of the route."""
        if fixed := self._terms.fixed.get(flight.key):
            return (fixed.aircraft, fixed.departure) == (self.name, flight.departure)
        leeway = self._terms.leeway(flight.key)
        return (
            max(leeway.earliest, self._clock) <= flight.departure <= leeway.latest
            and flight.arrival <= self._instance.window.end
            and self.may_take(flight)
            and (self.is_unrestricted or self._keeps_restrictions(flight))
        )

    def _keeps_restrictions(self, flight: Flight) -> bool:
        """With the official tests of outages and visits, which go by the date column."""
        day, visit = flight.key.day, self._dated_visit
        return (
            self.first_clear(flight, flight.departure) == flight.departure
            and not any(day == out.start // DAY and flight.arrival > out.start for out in self._dated_outages)
            and not (visit and flight.departure >= visit.start and day < visit.start // DAY)
            and not any(limit.covers(flight) and flight.arrival > limit.land_by for limit in self.allowances)
        )

    def can_fly(self, route: Sequence[Flight]) -> bool:
        """The route keeps every rule that does not involve other aircraft."""
        before, airport = self.last, self.airport_at(route, 0)
        for flight in route:
            is_ready = self.ready(before, flight.previous_leg) <= flight.departure
            if not (is_ready and flight.origin == airport and self.may_fly(flight)):
                return False
            before, airport = flight, flight.destination
        return self._begins_well(route) and all(self._keeps(limit, route) for limit in self.allowances)

    def _begins_well(self, route: Sequence[Flight]) -> bool:
        """The official test counts an aircraft's very first flight as one before its visit."""
        visit, first = self._dated_visit, next(iter(self.past or route), None)
        if visit is None or first is None or first.departure < visit.start:
            return True
        is_dated_after = first.key.day >= min(visit.end, visit.start + DAY) // DAY
        return is_dated_after and first.duration <= visit.minutes_left

    def _keeps(self, allowance: Allowance, route: Sequence[Flight]) -> bool:
        flown = [flight.duration for flight in route if allowance.covers(flight)]
        place = sum(flight.departure < allowance.until for flight in route)
        return (
            sum(flown) <= allowance.minutes
            and len(flown) <= allowance.cycles
            and allowance.airport in (None, self.airport_at(route, place))
        )

    def circuits(self, route: Sequence[Flight]) -> Iterator[tuple[int, int]]:
        """The slices that come back to where they began, or end the route, and may be cancelled."""
        for first, leaving in enumerate(route):
            for last in range(first, len(route)):
                if self._terms.leeway(route[last].key).must_fly:
                    break
                if route[last].destination == leaving.origin or last == len(route) - 1:
                    yield first, last + 1
                    break
