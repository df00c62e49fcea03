"""The rules of one aircraft's route, as steps by which a search extends the route one flight at a time."""

from collections.abc import Iterator
from functools import reduce
from math import inf
from typing import NamedTuple

from solver.methods.feasibility.moves import Candidate, Move, Route
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit
from solver.model.situation import Situation
from solver.model.timing import ground_minutes
from solver.problem.availability import Availability, stop_airport, stop_start
from solver.problem.ground_periods import LONG_AGO, NEVER


class Label(NamedTuple):
    """The start of a route, and the state in which it leaves the aircraft on the ground."""

    airport: str
    landed: Moment
    minutes: int
    """The minutes flown towards the limit before the fixed visit, or 0 once that no longer matters."""
    first_leg: int | None
    """The last flight's number if a further leg continues it, else 0. It is None before any flight."""
    stops_done: int
    cost: float
    moves: Route


class Section(NamedTuple):
    """The part of a route that leads up to a required stop, or that follows the last one."""

    opens: Moment
    closes: Moment
    """The last landing allowed."""
    allowance: float
    """The most that ``Label.minutes`` may reach."""
    target: str | None
    """The airport of the required stop."""


class Tail(Availability):
    """An aircraft from the clock on. It bars only what the checker bars, since proofs rest on it.

    ``first_legs`` are the flight numbers that a further leg continues. An aircraft that ``is_closed`` takes
    no flight that is not pinned to it.
    """

    def __init__(
        self, situation: Situation, aircraft: Aircraft, first_legs: frozenset[int], is_closed: bool = False
    ) -> None:
        past = situation.frozen_routes[aircraft.name] if aircraft.is_shuttle else None
        super().__init__(situation, aircraft, past=past)
        self.periods = tuple(period for period in self.periods if period.kind != "visit_by_date")
        self._first_legs, self._is_closed = first_legs, is_closed
        self.sections = list(self._sections(situation.clock, situation.instance.window.end))
        self.origin = Label(aircraft.start_airport, LONG_AGO, 0, None, 0, 0.0, ())
        self.start = reduce(self.after_frozen, self.past, self.origin)

    def _sections(self, opens: Moment, window_end: Moment) -> Iterator[Section]:
        for place, stop in enumerate(self.required_stops):
            closes = min(stop_start(stop), window_end)
            yield Section(opens, closes, self._allowance(place), stop_airport(stop))
            opens = max(opens, stop.arrival if isinstance(stop, Flight) else stop.end)
        yield Section(opens, window_end, inf, None)

    def _allowance(self, stops_done: int) -> float:
        still_to_fly = 0
        for stop in self.required_stops[stops_done:]:
            if isinstance(stop, Visit):
                return stop.minutes_left - still_to_fly
            if isinstance(stop, Flight):
                still_to_fly += stop.duration
        return inf

    def ready_at(self, label: Label, previous_leg: int) -> Moment:
        """Return when the aircraft is ready, after the label, for a flight with this previous leg."""
        if label.first_leg is None:
            return self.ready(None, previous_leg)
        return label.landed + ground_minutes(self.aircraft, label.first_leg, previous_leg)

    def spans(self, label: Label, candidate: Candidate) -> list[tuple[Moment, Moment]]:
        """Return the first and last minute of each span in which the candidate may leave, slots aside."""
        section, duration = self.sections[label.stops_done], candidate.duration
        if duration > self.aircraft.range or label.minutes + duration > section.allowance:
            return []
        if not self.aircraft.may_use(candidate.origin, candidate.destination):
            return []
        if candidate.only != self.name and (candidate.only or self._is_closed):
            return []
        first = max(candidate.earliest, section.opens, self.ready_at(label, candidate.previous_leg))
        last = int(min(section.closes - duration, candidate.latest))
        spans = []
        for start, end in sorted(self.barred(duration, candidate.key.day)) if self.periods else ():
            if first < start <= last:
                spans.append((first, start - 1))
            if start <= last:
                first = max(first, end)
        return [*spans, (first, last)] if first <= last else spans

    def after(self, label: Label, move: Move, cost: float) -> Label:
        """Return the label that the move leads to, at this further cost."""
        candidate = move.candidate
        return Label(
            candidate.destination,
            move.departure + candidate.duration,
            self._minutes(label, candidate.duration),
            self.as_first_leg(candidate.scheduled),
            label.stops_done,
            label.cost + cost,
            (*label.moves, move),
        )

    def after_frozen(self, label: Label, flight: Flight) -> Label:
        """Return the label that a frozen flight leads to."""
        return label._replace(
            airport=flight.destination,
            landed=flight.arrival,
            minutes=self._minutes(label, flight.duration),
            first_leg=self.as_first_leg(flight),
        )

    def _minutes(self, label: Label, duration: int) -> int:
        return 0 if self.sections[label.stops_done].allowance == inf else label.minutes + duration

    def as_first_leg(self, flight: Flight | None) -> int:
        """Return the ``first_leg`` of a label that ends with this flight, where None is a ferry."""
        return flight.key.number if flight and flight.key.number in self._first_legs else 0

    def after_stop(self, label: Label) -> Label | None:
        """Return the label after the next required stop, or None if the aircraft cannot make it from here."""
        done = label.stops_done
        section = self.sections[done]
        if label.airport != section.target or label.minutes > section.allowance:
            return None
        stop = self.required_stops[done]
        if not isinstance(stop, Flight):
            return label._replace(minutes=0, stops_done=done + 1) if label.landed <= stop.start else None
        if self.ready_at(label, stop.previous_leg) > stop.departure:
            return None
        return self.after_frozen(label, stop)._replace(stops_done=done + 1)

    def is_done(self, label: Label) -> bool:
        """Return whether the label has made every required stop."""
        return label.stops_done == len(self.required_stops)

    def can_fly(self, route: Route) -> bool:
        """Return whether the route keeps every rule that does not involve other aircraft."""
        label: Label | None = self.start
        for move in route:
            label = self._after_stops(label, until=move.departure)
            if label is None or label.airport != move.candidate.origin:
                return False
            if not any(first <= move.departure <= last for first, last in self.spans(label, move.candidate)):
                return False
            label = self.after(label, move, 0.0)
        return self._after_stops(label, until=NEVER) is not None and self.keeps_dates(route)

    def _after_stops(self, label: Label | None, until: Moment) -> Label | None:
        while label and not self.is_done(label) and self.sections[label.stops_done].closes <= until:
            label = self.after_stop(label)
        return label

    def risks_date_test(self, label: Label, candidate: Candidate) -> bool:
        """Return whether flying this next is right by the clock but likely to fail the official date test."""
        visit = self.dated_visit
        if visit is None or self.sections[label.stops_done].allowance != inf:
            return False
        if candidate.scheduled and candidate.scheduled.key.day < visit.start // DAY:
            return True
        return label.first_leg is None and candidate.duration > visit.minutes_left

    def keeps_dates(self, route: Route) -> bool:
        """Return whether the route, with the frozen flights, passes the official test of the fixed visit."""
        return not self.dated_visit or self.passes_date_test([*self.frozen, *(move.line for move in route)])
