"""The time-space network, in which each set of interchangeable aircraft is one flow."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.methods.large_steps.assignment import AssignmentModel, Name
from solver.methods.sinclair.integrated.subproblems import Span, Subproblem
from solver.mip.column_generation import Column
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.timing import leaving_at
from solver.problem.ground_periods import NEVER
from solver.problem.route_rules import Route, RouteRules
from solver.problem.routing import EditableRouting
from solver.stopping.budget import Budget

_IN, _OUT = 0, 1


class Event(NamedTuple):
    """A moment at which an aircraft becomes ready at an airport, or is needed there."""

    time: Moment
    direction: int
    """At equal times, aircraft become ready before any is needed."""
    hop: int | None
    """The arc's number, or None where an aircraft enters the subproblem or leaves it for later flights."""


def interchangeable(routing: EditableRouting, spans: Sequence[Span]) -> list[list[Span]]:
    """Group the aircraft between which no price, maintenance limit or pin makes a difference."""
    terms, groups = routing.terms, defaultdict[Hashable, list[Span]](list)
    prices = terms.pricing.terms
    counts_swaps = prices.swap + prices.tail_change > 0 or terms.pins.most_changes is not None
    bound = {
        constraints.aircraft for key, constraints in terms.pins.flights.items() if key not in terms.fixed
    }
    for span in spans:
        tail, route = routing.tails[span.aircraft], routing.routes[span.aircraft]
        is_bound = tail.name in bound or any(flight.key in terms.fixed for flight in route[span.first :])
        aircraft = tail.aircraft
        kind = aircraft.model, aircraft.family, aircraft.seats, aircraft.range, aircraft.hourly_cost
        is_alone = counts_swaps or is_bound or not tail.is_unrestricted
        limits = aircraft.turn_round, aircraft.transit, aircraft.barred_airports
        groups[tail.name if is_alone else (*kind, *limits)].append(span)
    return list(groups.values())


class TimeSpaceNetwork:
    """The aircraft's columns and rows of one subproblem, which are added to the model at once."""

    def __init__(self, model: AssignmentModel, subproblem: Subproblem, budget: Budget) -> None:
        self._flows = []
        for group in interchangeable(model.working.routing, subproblem.spans):
            budget.check()
            self._flows.append(_AircraftFlow(model, group, subproblem.arcs))

    def routes(self, values: Mapping[Name, float]) -> dict[str, Route]:
        """Return the routes that an integer solution changes, by aircraft."""
        return {name: route for each in self._flows for name, route in each.routes(values).items()}


class _AircraftFlow:
    """The flow of some interchangeable aircraft.

    Its arcs are hops. A hop is one flight, or several legs with only the transit time between them.
    """

    def __init__(self, model: AssignmentModel, spans: Sequence[Span], arcs: Sequence[Flight]) -> None:
        self._model, self._routing, self._spans = model, model.working.routing, spans
        self._tail = self._routing.tails[spans[0].aircraft]
        self._events: defaultdict[str, list[Event]] = defaultdict(list)
        for span in spans:
            self._enter_and_leave(span)
        flights = [arc for arc in arcs if self._tail.may_fly(arc)]
        self._hops = self._reachable(sorted(_hops(self._tail, flights), key=lambda hop: hop[0].departure))
        self._rows: list[dict[Name, float]] = [defaultdict(float) for _ in self._hops]
        for number, hop in enumerate(self._hops):
            self._events[hop[0].origin].append(Event(self._needed(hop[0]), _OUT, number))
            self._events[hop[-1].destination].append(Event(self._tail.ready(hop[-1]), _IN, number))
        for airport, events in self._events.items():
            self._lay_out(airport, sorted(events, key=lambda event: event[:2]))
        for number, hop in enumerate(self._hops):
            model.add_flying(("hop", self, number), self._tail, hop, self._rows[number])
        self._start_from_the_plan()

    def _needed(self, flight: Flight) -> Moment:
        """Return when an aircraft must have turned round for a flight, whose transit may be longer."""
        aircraft = self._tail.aircraft
        return flight.departure - (
            max(0, aircraft.transit - aircraft.turn_round) if flight.previous_leg else 0
        )

    def _ready(self, span: Span) -> Moment:
        """Return when the aircraft enters the flow. Between two legs it needs only its transit time."""
        tail, route = self._routing.tails[span.aircraft], self._routing.routes[span.aircraft]
        ready = tail.ready(tail.before(route, span.first))
        return min(ready, self._needed(route[span.first])) if span.first < len(route) else ready

    def _enter_and_leave(self, span: Span) -> None:
        tail, route = self._routing.tails[span.aircraft], self._routing.routes[span.aircraft]
        self._events[tail.airport_at(route, span.first)].append(Event(self._ready(span), _IN, None))
        if span.last < len(route):
            self._events[route[span.last].origin].append(Event(self._needed(route[span.last]), _OUT, None))
        else:
            self._model.vacate(tail)

    def _reachable(self, hops: list[Route]) -> list[Route]:
        first = {
            airport: min((event.time for event in events if event.direction == _IN), default=NEVER)
            for airport, events in self._events.items()
        }
        reachable = []
        for hop in hops:
            airport, ready = hop[-1].destination, self._tail.ready(hop[-1])
            is_there = first.get(hop[0].origin, NEVER) <= self._needed(hop[0])
            if is_there and self._may_stay(airport, hop[-1].departure, ready):
                first[airport] = min(ready, first.get(airport, NEVER))
                reachable.append(hop)
        return reachable

    def _may_stay(self, airport: str, since: Moment, until: Moment) -> bool:
        """Tell whether the aircraft is due for maintenance at no other airport in this period."""
        limits = self._tail.intervals
        return not any(since < due.until <= until and due.airport not in (None, airport) for due in limits)

    def _lay_out(self, airport: str, events: list[Event]) -> None:
        """Add a node for each run of arrivals and the departures after it, and the ground arcs."""
        node: Name = ("node", self, airport, 0)
        balance = 0
        for place, (event, following) in enumerate(pairwise([*events, None]), start=1):
            assert event is not None
            sign = 1 if event.direction == _OUT else -1
            if event.hop is None:
                balance -= sign
            else:
                self._rows[event.hop][node] += sign
            may_stay = self._may_stay(airport, event.time, following.time if following else NEVER)
            if following and may_stay and (event.direction, following.direction) != (_OUT, _IN):
                continue
            self._model.bounds[node] = balance, balance
            after: Name = ("node", self, airport, place)
            rows = {node: 1.0} | ({after: -1.0} if following else self._model.ending(self._tail, airport))
            name = "ground", node
            self._model.columns[name] = Column(name, 0.0, rows, len(self._spans) * may_stay, is_integer=False)
            node, balance = after, 0

    def _start_from_the_plan(self) -> None:
        numbers = {tuple((f.key, f.departure) for f in hop): number for number, hop in enumerate(self._hops)}
        for name, first, last in self._spans:
            flights, hop = self._routing.routes[name][first:last], []
            for flight, following in pairwise([*flights, None]):
                assert flight is not None
                hop.append((flight.key, flight.departure))
                if following is None or following.departure >= self._tail.ready(flight):
                    self._model.start["hop", self, numbers[tuple(hop)]] = 1.0
                    hop = []

    def routes(self, values: Mapping[Name, float]) -> dict[str, Route]:
        """Split the flow into routes. A flight keeps its present aircraft if that one is ready."""
        routing, tail = self._routing, self._tail
        routes = {name: list(routing.routes[name][:first]) for name, first, _ in self._spans}
        waiting = {
            span.aircraft: (
                routing.tails[span.aircraft].airport_at(routes[span.aircraft], span.first),
                self._ready(span),
            )
            for span in self._spans
        }
        work = [
            (hop, False)
            for number, hop in enumerate(self._hops)
            if values.get(("hop", self, number), 0) > 0.5
        ]
        work += [(rest, True) for name, _, last in self._spans if (rest := routing.routes[name][last:])]
        for flights, is_rest in sorted(work, key=lambda item: self._needed(item[0][0])):
            first = flights[0]
            ready = [
                name
                for name, (at, time) in waiting.items()
                if at == first.origin and time <= self._needed(first)
            ]
            holder = routing.flown.get(first.key, first).aircraft
            name = holder if holder in ready else ready[0]
            routes[name] += [leaving_at(flight, flight.departure, name) for flight in flights]
            waiting[name] = flights[-1].destination, NEVER if is_rest else tail.ready(flights[-1])
        return {name: tuple(route) for name, route in routes.items() if tuple(route) != routing.routes[name]}


def _hops(tail: RouteRules, flights: Sequence[Flight]) -> Iterator[Route]:
    further = defaultdict(list)
    for flight in flights:
        further[flight.previous_leg].append(flight)
    hops: list[Route] = [(flight,) for flight in flights]
    while hops:
        hop = hops.pop()
        yield hop
        last = hop[-1]
        for leg in further.get(last.key.number, ()) if last.key.number else ():
            if leg.origin == last.destination and tail.ready(
                last, leg.previous_leg
            ) <= leg.departure < tail.ready(last):
                hops.append((*hop, leg))
