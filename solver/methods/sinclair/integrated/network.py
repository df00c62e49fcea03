"""Aircraft as flows through time and space: one commodity for each group of aircraft that are alike."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.methods.draft.assignment import Assignment, Name
from solver.methods.sinclair.integrated.parts import Part, Span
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
    time: Moment
    direction: int
    """At one moment, aircraft come in before any goes out."""
    hop: int | None
    """None where an aircraft enters the part, or is needed for the flights after it."""


def groups_of(airside: EditableRouting, spans: Sequence[Span]) -> list[list[Span]]:
    """Aircraft are alike only where nothing hangs on which of them flies: no price, limit, pin or duty."""
    terms, groups = airside.terms, defaultdict[Hashable, list[Span]](list)
    counts_swaps = terms.pricing.prices.swap > 0 or terms.pins.most_changes is not None
    bound = {leeway.aircraft for key, leeway in terms.pins.flights.items() if key not in terms.fixed}
    for span in spans:
        tail, route = airside.tails[span.aircraft], airside.routes[span.aircraft]
        is_bound = tail.name in bound or any(flight.key in terms.fixed for flight in route[span.first :])
        aircraft = tail.aircraft
        kind = aircraft.model, aircraft.family, aircraft.seats, aircraft.range, aircraft.hourly_cost
        is_alone = counts_swaps or is_bound or not tail.is_unrestricted
        groups[tail.name if is_alone else (*kind, aircraft.turn_round, aircraft.transit)].append(span)
    return list(groups.values())


class Network:
    def __init__(self, model: Assignment, part: Part, budget: Budget) -> None:
        self._commodities = []
        for group in groups_of(model.draft.airside, part.spans):
            budget.check()
            self._commodities.append(_Commodity(model, group, part.arcs))

    def routes(self, values: Mapping[Name, float]) -> dict[str, Route]:
        return {name: route for each in self._commodities for name, route in each.routes(values).items()}


class _Commodity:
    """Its arcs are hops: a flight, or the legs of one with only a transit between them."""

    def __init__(self, model: Assignment, spans: Sequence[Span], arcs: Sequence[Flight]) -> None:
        self._model, self._airside, self._spans = model, model.draft.airside, spans
        self._tail = self._airside.tails[spans[0].aircraft]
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
        self._start_from_the_draft()

    def _needed(self, flight: Flight) -> Moment:
        """When an aircraft must have turned round for it. A further leg may want a longer transit."""
        aircraft = self._tail.aircraft
        return flight.departure - (
            max(0, aircraft.transit - aircraft.turn_round) if flight.previous_leg else 0
        )

    def _ready(self, span: Span) -> Moment:
        """An aircraft that has landed on a first leg may go on after its transit."""
        tail, route = self._airside.tails[span.aircraft], self._airside.routes[span.aircraft]
        ready = tail.ready(tail.before(route, span.first))
        return min(ready, self._needed(route[span.first])) if span.first < len(route) else ready

    def _enter_and_leave(self, span: Span) -> None:
        tail, route = self._airside.tails[span.aircraft], self._airside.routes[span.aircraft]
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
        """No visit elsewhere begins meanwhile."""
        limits = self._tail.intervals
        return not any(since < due.until <= until and due.airport not in (None, airport) for due in limits)

    def _lay_out(self, airport: str, events: list[Event]) -> None:
        """A node for each run of arrivals and the departures that follow, and ground arcs between them."""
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

    def _start_from_the_draft(self) -> None:
        numbers = {tuple((f.key, f.departure) for f in hop): number for number, hop in enumerate(self._hops)}
        for name, first, last in self._spans:
            flights, hop = self._airside.routes[name][first:last], []
            for flight, following in pairwise([*flights, None]):
                assert flight is not None
                hop.append((flight.key, flight.departure))
                if following is None or following.departure >= self._tail.ready(flight):
                    self._model.start["hop", self, numbers[tuple(hop)]] = 1.0
                    hop = []

    def routes(self, values: Mapping[Name, float]) -> dict[str, Route]:
        """The flow as routes. Of the aircraft that are ready, a flight takes the one that has it now."""
        airside, tail = self._airside, self._tail
        routes = {name: list(airside.routes[name][:first]) for name, first, _ in self._spans}
        waiting = {
            span.aircraft: (
                airside.tails[span.aircraft].airport_at(routes[span.aircraft], span.first),
                self._ready(span),
            )
            for span in self._spans
        }
        work = [
            (hop, False)
            for number, hop in enumerate(self._hops)
            if values.get(("hop", self, number), 0) > 0.5
        ]
        work += [(rest, True) for name, _, last in self._spans if (rest := airside.routes[name][last:])]
        for flights, is_rest in sorted(work, key=lambda item: self._needed(item[0][0])):
            first = flights[0]
            ready = [
                name
                for name, (at, time) in waiting.items()
                if at == first.origin and time <= self._needed(first)
            ]
            holder = airside.flown.get(first.key, first).aircraft
            name = holder if holder in ready else ready[0]
            routes[name] += [leaving_at(flight, flight.departure, name) for flight in flights]
            waiting[name] = flights[-1].destination, NEVER if is_rest else tail.ready(flights[-1])
        return {name: tuple(route) for name, route in routes.items() if tuple(route) != airside.routes[name]}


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
