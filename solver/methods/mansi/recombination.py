"""The routes and trips of other good plans, as candidates for the assignment MIP."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solver.methods.draft.assignment import Assignment
from solver.methods.draft.draft import Draft
from solver.methods.draft.linked import LinkedMaster
from solver.methods.draft.sitting import Sitting
from solver.methods.draft.whole import solve_whole
from solver.methods.mansi.detours import Detour, Detours
from solver.model.clock import Moment
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.plan import Plan
from solver.problem.route_rules import Route
from solver.problem.trips import Service
from solver.stopping.budget import Budget

_FLIGHTS_AT_ONCE = 60
_LARGEST_KNOT = 400
_MOST_NODES = 100
_MIP_SECONDS = 2.0


class Recombination:
    def __init__(self, sitting: Sitting, plans: Sequence[Plan]) -> None:
        self._sitting, self._draft, self._plans = sitting, sitting.draft, plans
        self._trips: list[dict[int, list[tuple[Leg, ...]]]] = []
        for plan in plans:
            sitting.budget.check()
            self._trips.append(defaultdict(list))
            for index, _, legs in self._draft.demand.groups(plan):
                self._trips[-1][index].append(legs)

    def sweep(self, budget: Budget) -> None:
        """Offers each difference between the draft and the other plans once, a batch to a MIP."""
        batches = list(_batches(_knots(self._draft, self._differences(self._lines()))))
        for batch in batches:
            budget.check()
            # An earlier batch may have changed the routes, so the differences are found anew.
            lines, keys = self._lines(), set(batch)
            knots = _knots(self._draft, self._differences(lines))
            self._assign(
                [detour for knot in knots if not keys.isdisjoint(knot[0]) for detour in knot[1]],
                lines,
                budget,
            )
            self._sitting.keep_if_best()

    def _lines(self) -> list[dict[FlightKey, Flight]]:
        """Each plan's flights under the draft's keys. A created flight is known by its airports and time."""
        airside = self._draft.airside
        known: defaultdict[tuple[str, str, Moment], list[FlightKey]] = defaultdict(list)
        for flight in airside.flown.values():
            if airside.terms.is_created(flight.key):
                known[flight.origin, flight.destination, flight.departure].append(flight.key)
        plans = []
        for plan in self._plans:
            lines, free = {}, {what: list(keys) for what, keys in known.items()}
            for key, flight in plan.flown.items():
                what = flight.origin, flight.destination, flight.departure
                if not airside.terms.is_created(key):
                    lines[key] = flight
                elif free.get(what):
                    lines[key] = replace(flight, key=free[what].pop())
                elif created := airside.created(*what):
                    lines[key] = replace(created, aircraft=flight.aircraft)
            plans.append(lines)
        return plans

    def _differences(self, plans: Sequence[dict[FlightKey, Flight]]) -> list[Detour]:
        airside, found = self._draft.airside, []
        for plan, lines in zip(self._plans, plans, strict=True):
            for name, route in airside.routes.items():
                tail = airside.tails[name]
                other = tuple(lines.get(f.key, f) for f in plan.routes.get(name, ())[len(tail.past) :])
                if other != route and all(f in route or airside.terms.has_usual_duration(f) for f in other):
                    pieces = list(_pieces(name, route, other))
                    if all(tail.can_fly(piece.within(route)) for piece in pieces):
                        found += pieces
                    elif tail.can_fly(other):
                        found.append(Detour(name, 0, len(route), other))
        return list(dict.fromkeys(found))

    def _assign(
        self, offered: list[Detour], plans: Sequence[dict[FlightKey, Flight]], budget: Budget
    ) -> None:
        draft = self._draft
        offered = _within_reach(draft, offered)
        if not offered:
            return
        touched = {flight.key for detour in offered for flight in detour.flights}
        boarders = [
            group
            for lines, trips in zip(plans, self._trips, strict=True)
            for index in _boarding(trips, {key for key, line in lines.items() if line.key in touched})
            for group in draft.groups[index].values()
        ]
        detours = Detours(draft, offered, boarders)
        detours.model.add_searched_trips(1, budget)
        for lines, trips in zip(plans, self._trips, strict=True):
            self._add_trips(detours.model, lines, trips)
        search = budget.at_most(_MIP_SECONDS) if self._sitting.by_the_clock else budget
        detours.apply(solve_whole(LinkedMaster(detours.model), search, self._sitting.budget, _MOST_NODES))

    def _add_trips(
        self, model: Assignment, lines: dict[FlightKey, Flight], trips: dict[int, list[tuple[Leg, ...]]]
    ) -> None:
        for commodity in model.commodities:
            for legs in dict.fromkeys(legs for group in commodity.groups for legs in trips[group.index]):
                services = [self._service(model, lines.get(leg.flight)) for leg in legs]
                path = tuple((s, CABINS.index(leg.cabin)) for s, leg in zip(services, legs, strict=True) if s)
                if (
                    legs
                    and len(path) == len(legs)
                    and path[-1][0].flight.destination == commodity.journey.destination
                ):
                    model.add_retimed_trips(commodity, path)

    def _service(self, model: Assignment, line: Flight | None) -> Service | None:
        """The same flight at some time, if the draft flies it or the model may."""
        if line is None:
            return None
        if options := model.options.get(line.key):
            return next(iter(options.values()))
        return self._draft.services.get(line.key) if line.key in self._draft.airside.flown else None


def _boarding(trips: dict[int, list[tuple[Leg, ...]]], keys: set[FlightKey]) -> list[int]:
    return [index for index, ways in trips.items() for legs in ways for key, _ in legs if key in keys]


def _pieces(name: str, route: Route, other: Route) -> Iterator[Detour]:
    """What differs between the flights that two routes share."""
    places, first, pending = {flight: place for place, flight in enumerate(route)}, 0, list[Flight]()
    for flight in (*other, None):
        place = len(route) if flight is None else places.get(flight)
        if place is not None:
            if pending or place > first:
                yield Detour(name, first, place, tuple(pending))
            first, pending = place + 1, []
        elif flight:
            pending.append(flight)


def _replaced(draft: Draft, detour: Detour) -> Route:
    return draft.airside.routes[detour.aircraft][detour.first : detour.last]


def _within_reach(draft: Draft, detours: list[Detour]) -> list[Detour]:
    """Without those that need a flight which no detour frees."""
    while True:
        freed = {flight.key for detour in detours for flight in _replaced(draft, detour)}
        able = [
            detour
            for detour in detours
            if all(flight.key in freed or flight.key not in draft.airside.flown for flight in detour.flights)
        ]
        if len(able) == len(detours):
            return able
        detours = able


def _knots(draft: Draft, detours: Iterable[Detour]) -> list[tuple[list[FlightKey], list[Detour]]]:
    """Detours that share flights, directly or through others, with those flights. The smallest first."""
    sharing: defaultdict[FlightKey, list[int]] = defaultdict(list)
    waiting = dict(enumerate(detours))
    keys = {n: [f.key for f in (*detour.flights, *_replaced(draft, detour))] for n, detour in waiting.items()}
    for number, own in keys.items():
        for key in own:
            sharing[key].append(number)
    knots = []
    while waiting:
        queue, flights, members = [next(iter(waiting))], [], []
        while queue:
            if detour := waiting.pop(number := queue.pop(), None):
                members.append(detour)
                for key in keys[number]:
                    if key in sharing:
                        flights.append(key)
                        queue += sharing.pop(key)
        knots.append((flights, members))
    return sorted((knot for knot in knots if len(knot[0]) <= _LARGEST_KNOT), key=lambda knot: len(knot[0]))


def _batches(knots: Sequence[tuple[list[FlightKey], list[Detour]]]) -> Iterator[list[FlightKey]]:
    batch: list[FlightKey] = []
    for keys, _ in knots:
        if batch and len(batch) + len(keys) > _FLIGHTS_AT_ONCE:
            yield batch
            batch = []
        batch += keys
    if batch:
        yield batch
