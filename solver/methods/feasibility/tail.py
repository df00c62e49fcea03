"""The rules of one aircraft's route, as steps that a search can take."""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import inf
from typing import NamedTuple, TypeAlias

from solver.methods.feasibility.moves import Candidate, Move, Route
from solver.model.clock import DAY, Day, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit
from solver.model.situation import Situation

Duty: TypeAlias = Flight | Visit
"""What an aircraft must be brought to: its maintenance, or a frozen flight that has not left."""

LONG_AGO, NEVER = -(10**12), 10**12


class Position(NamedTuple):
    """An aircraft on the ground, part of the way along a route."""

    airport: str
    landed: Moment
    minutes: int
    """Flown towards the maintenance allowance; 0 once that no longer matters."""
    first_leg: int | None
    """The last flight's number if another leg follows on from it, else 0. None before any flight."""
    duties_done: int
    cost: float
    moves: Route


class Stint(NamedTuple):
    """The part of a route that leads up to a duty, or that follows the last one."""

    opens: Moment
    closes: Moment
    """The last landing allowed."""
    allowance: float
    """The most that ``Position.minutes`` may reach."""
    target: str | None
    """The airport of the duty."""


class Dated(NamedTuple):
    """A flight as the official maintenance test sees it."""

    day: Day
    departure: Moment
    duration: int
    destination: str


class Tail:
    """Where an aircraft stands at the clock, and what it may do from there."""

    def __init__(
        self, situation: Situation, aircraft: Aircraft, first_legs: frozenset[int], is_closed: bool = False
    ) -> None:
        self.aircraft = aircraft
        self.name = aircraft.name
        self.frozen = situation.frozen_routes[aircraft.name]
        self.outages = situation.outages[aircraft.name]
        self.by_date = situation.reading == "roadef"
        """The official tests, which go by a flight's date column, apply too."""
        self._first_legs = first_legs
        self._is_closed = is_closed
        """It takes no flight that is not pinned to it."""
        clock = situation.clock
        self.past = [flight for flight in self.frozen if aircraft.is_shuttle or flight.departure < clock]
        self.duties: list[Duty] = list(self.frozen[len(self.past) :])
        visit = situation.open_visit(aircraft)
        ahead = visit and visit.start >= clock and all(f.departure < visit.start for f in self.past)
        self.visit = visit if ahead else None
        """The visit that is among the duties."""
        if self.visit:
            self.duties.insert(
                sum(f.departure < self.visit.start for f in self.frozen) - len(self.past), self.visit
            )
        self.stints = list(self._stints(clock, situation.instance.window.end))
        self.origin = Position(aircraft.start_airport, LONG_AGO, 0, None, 0, 0.0, ())
        self.start = reduce(self.after_frozen, self.past, self.origin)

    def _stints(self, opens: Moment, window_end: Moment) -> Iterator[Stint]:
        for place, duty in enumerate(self.duties):
            closes, target = (
                (duty.start, duty.airport) if isinstance(duty, Visit) else (duty.departure, duty.origin)
            )
            yield Stint(opens, min(closes, window_end), self._allowance(place), target)
            opens = max(opens, duty.end if isinstance(duty, Visit) else duty.arrival)
        yield Stint(opens, window_end, inf, None)

    def _allowance(self, duties_done: int) -> float:
        still_to_fly = 0
        for duty in self.duties[duties_done:]:
            if isinstance(duty, Visit):
                return duty.minutes_left - still_to_fly
            still_to_fly += duty.duration
        return inf

    def ready(self, position: Position, previous_leg: int) -> Moment:
        """When the ground time before a flight with this previous leg is over."""
        if not previous_leg:
            return position.landed + self.aircraft.turn_round
        if position.first_leg is None:
            return NEVER  # the official checker crashes on a route that starts with a second leg
        if position.first_leg == previous_leg:
            return position.landed + self.aircraft.transit
        return position.landed + max(self.aircraft.transit, self.aircraft.turn_round)

    def spans(self, position: Position, candidate: Candidate) -> list[tuple[Moment, Moment]]:
        """The minutes at which a candidate may leave from here, slots aside: first and last of each run."""
        stint, duration = self.stints[position.duties_done], candidate.duration
        if duration > self.aircraft.range or position.minutes + duration > stint.allowance:
            return []
        if candidate.only != self.name and (candidate.only or self._is_closed):
            return []
        first = max(candidate.earliest, stint.opens, self.ready(position, candidate.previous_leg))
        last = int(min(stint.closes - duration, candidate.latest))
        spans = []
        if self.outages or self.aircraft.maintenance:
            day = candidate.scheduled.key.day if candidate.scheduled else None
            for start, end in sorted(self.barred(duration, day)):
                if first < start <= last:
                    spans.append((first, start - 1))
                if start <= last:
                    first = max(first, end)
        return [*spans, (first, last)] if first <= last else spans

    def barred(self, duration: int, day: Day | None) -> Iterator[tuple[Moment, Moment]]:
        """The departures that its visit and its outages rule out."""
        if visit := self.aircraft.maintenance:
            yield visit.start - duration + 1, visit.end
        yield from self.barred_by_outages(duration, day)

    def barred_by_outages(self, duration: int, day: Day | None) -> Iterator[tuple[Moment, Moment]]:
        """Departures from the first moment to just before the second. A ferry has no day until it leaves."""
        for outage in self.outages:
            lands_in_it = outage.start - duration + 1
            yield lands_in_it, outage.end
            if not self.by_date:
                continue
            # The official test: a flight dated on the first day lands by the start,
            # and one dated on the last day leaves after the end.
            first_day, last_day = outage.start // DAY, outage.end // DAY
            if day is None:
                yield max(lands_in_it, first_day * DAY), (first_day + 1) * DAY
                yield last_day * DAY, outage.end
            if day == first_day:
                yield lands_in_it, NEVER
            if day == last_day:
                yield LONG_AGO, outage.end

    def after(self, position: Position, move: Move, cost: float) -> Position:
        candidate = move.candidate
        return Position(
            candidate.destination,
            move.departure + candidate.duration,
            self._minutes(position, candidate.duration),
            self.as_first_leg(candidate.scheduled),
            position.duties_done,
            position.cost + cost,
            (*position.moves, move),
        )

    def after_frozen(self, position: Position, flight: Flight) -> Position:
        return position._replace(
            airport=flight.destination,
            landed=flight.arrival,
            minutes=self._minutes(position, flight.duration),
            first_leg=self.as_first_leg(flight),
        )

    def _minutes(self, position: Position, duration: int) -> int:
        return 0 if self.stints[position.duties_done].allowance == inf else position.minutes + duration

    def as_first_leg(self, flight: Flight | None) -> int:
        return flight.key.number if flight and flight.key.number in self._first_legs else 0

    def after_duty(self, position: Position) -> Position | None:
        """None unless the aircraft can do its next duty from here."""
        done = position.duties_done
        stint = self.stints[done]
        if position.airport != stint.target or position.minutes > stint.allowance:
            return None
        duty = self.duties[done]
        if isinstance(duty, Visit):
            return (
                position._replace(minutes=0, duties_done=done + 1) if position.landed <= duty.start else None
            )
        if self.ready(position, duty.previous_leg) > duty.departure:
            return None
        return self.after_frozen(position, duty)._replace(duties_done=done + 1)

    def is_done(self, position: Position) -> bool:
        return position.duties_done == len(self.duties)

    def can_fly(self, route: Route) -> bool:
        """The route keeps every rule that does not involve other aircraft."""
        position: Position | None = self.start
        for move in route:
            position = self._after_duties(position, until=move.departure)
            if position is None or position.airport != move.candidate.origin:
                return False
            if not any(
                first <= move.departure <= last for first, last in self.spans(position, move.candidate)
            ):
                return False
            position = self.after(position, move, 0.0)
        return self._after_duties(position, until=NEVER) is not None and self.passes_date_test(route)

    def _after_duties(self, position: Position | None, until: Moment) -> Position | None:
        while position and not self.is_done(position) and self.stints[position.duties_done].closes <= until:
            position = self.after_duty(position)
        return position

    def risks_date_test(self, position: Position, candidate: Candidate) -> bool:
        """Flying this next is right by the clock, but the official maintenance test would rarely agree."""
        visit = self.aircraft.maintenance
        if not (visit and self.by_date) or self.stints[position.duties_done].allowance != inf:
            return False
        if candidate.scheduled and candidate.scheduled.key.day < visit.start // DAY:
            return True
        return position.first_leg is None and candidate.duration > visit.minutes_left

    def passes_date_test(self, route: Route) -> bool:
        """The official maintenance test, for a route that keeps the intended rule."""
        visit = self.aircraft.maintenance
        if not (visit and self.by_date):
            return True
        flights = [Dated(f.key.day, f.departure, f.duration, f.destination) for f in self.frozen]
        for _, candidate, departure, _ in route:
            day = candidate.scheduled.key.day if candidate.scheduled else departure // DAY
            flights.append(Dated(day, departure, candidate.duration, candidate.destination))
        return _passes_date_test(sorted(flights, key=lambda flight: flight.departure), visit)


def _passes_date_test(flights: Sequence[Dated], visit: Visit) -> bool:
    """It orders flights by date column first, and never takes the first flight for one after the visit."""

    def counts_as_after(flight: Dated) -> bool:
        return flight.day >= visit.start // DAY and flight.departure >= visit.start

    def lead_to_visit(before: Sequence[Dated]) -> bool:
        first = flights[0]
        visit_first = first.departure >= visit.end and first.day >= min(visit.end, visit.start + DAY) // DAY
        in_place = visit_first or before[-1].destination == visit.airport
        return in_place and sum(flight.duration for flight in before) <= visit.minutes_left

    first_after = next((k for k in range(1, len(flights)) if counts_as_after(flights[k])), None)
    if first_after is not None and not lead_to_visit(flights[:first_after]):
        return False
    if not flights or counts_as_after(flights[-1]):
        return True
    others = [flight for k, flight in enumerate(flights) if k != first_after]
    return others[-1].destination == visit.airport and lead_to_visit(others)
