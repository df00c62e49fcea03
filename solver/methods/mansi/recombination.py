"""Recombination, which offers the routes and trips of other good plans to the assignment MIP."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.methods.large_steps.assignment import AssignmentModel
from solver.methods.large_steps.step_run import StepRun
from solver.methods.large_steps.working_plan import WorkingPlan
from solver.methods.mansi.detours import Detour, DetourModel
from solver.methods.mansi.settings import MansiSettings
from solver.model.clock import Moment
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.plan import Plan
from solver.problem.route_rules import Route
from solver.problem.trips import Service
from solver.stopping.budget import Budget


class _Component(NamedTuple):
    """Detours that share flights, directly or through other detours, and those flights."""

    flights: list[FlightKey]
    detours: list[Detour]


class Recombination:
    """The comparison of a working plan with other plans, whose better parts it takes over."""

    def __init__(self, run: StepRun, plans: Sequence[Plan], settings: MansiSettings) -> None:
        self._settings = settings
        self._run, self._working, self._plans = run, run.working, plans
        self._trips: list[dict[int, list[tuple[Leg, ...]]]] = []
        for plan in plans:
            run.budget.check()
            self._trips.append(defaultdict(list))
            for index, _, legs in self._working.demand.groups(plan):
                self._trips[-1][index].append(legs)

    def sweep(self, budget: Budget) -> None:
        """Offer each difference from the other plans once, in batches that each get one MIP."""
        for batch in list(_batches(self._small_components(self._lines()), self._settings.batch_flights)):
            budget.check()
            # An earlier batch may have changed the routes, so the differences are found anew.
            lines, keys = self._lines(), set(batch)
            chosen = (each for each in self._small_components(lines) if not keys.isdisjoint(each.flights))
            self._assign([detour for each in chosen for detour in each.detours], lines, budget)
            self._run.keep_if_best()

    def _small_components(self, lines: Sequence[dict[FlightKey, Flight]]) -> list[_Component]:
        components = _components(self._working, self._differences(lines))
        small = (each for each in components if len(each.flights) <= self._settings.largest_component)
        return sorted(small, key=lambda each: len(each.flights))

    def _lines(self) -> list[dict[FlightKey, Flight]]:
        """Give each plan's flights the working plan's keys. Created flights match by airports and time."""
        routing = self._working.routing
        known: defaultdict[tuple[str, str, Moment], list[FlightKey]] = defaultdict(list)
        for flight in routing.flown.values():
            if routing.terms.is_created(flight.key):
                known[flight.origin, flight.destination, flight.departure].append(flight.key)
        plans = []
        for plan in self._plans:
            lines, free = {}, {what: list(keys) for what, keys in known.items()}
            for key, flight in plan.flown.items():
                what = flight.origin, flight.destination, flight.departure
                if not routing.terms.is_created(key):
                    lines[key] = flight
                elif free.get(what):
                    lines[key] = replace(flight, key=free[what].pop())
                elif created := routing.created(*what):
                    lines[key] = replace(created, aircraft=flight.aircraft)
            plans.append(lines)
        return plans

    def _differences(self, plans: Sequence[dict[FlightKey, Flight]]) -> list[Detour]:
        routing, found = self._working.routing, []
        for plan, lines in zip(self._plans, plans, strict=True):
            for name, route in routing.routes.items():
                tail = routing.tails[name]
                other = tuple(lines.get(f.key, f) for f in plan.routes.get(name, ())[len(tail.past) :])
                if other != route and all(f in route or routing.terms.has_usual_duration(f) for f in other):
                    pieces = list(_pieces(name, route, other))
                    if all(tail.can_fly(piece.within(route)) for piece in pieces):
                        found += pieces
                    elif tail.can_fly(other):
                        found.append(Detour(name, 0, len(route), other))
        return list(dict.fromkeys(found))

    def _assign(
        self, offered: list[Detour], plans: Sequence[dict[FlightKey, Flight]], budget: Budget
    ) -> None:
        working = self._working
        offered = _within_reach(working, offered)
        if not offered:
            return
        touched = {flight.key for detour in offered for flight in detour.flights}
        boarders = [
            group
            for lines, trips in zip(plans, self._trips, strict=True)
            for index in _boarding(trips, {key for key, line in lines.items() if line.key in touched})
            for group in working.groups[index].values()
        ]
        detours = DetourModel(working, offered, boarders)
        detours.model.add_searched_trips(1, budget)
        for lines, trips in zip(plans, self._trips, strict=True):
            self._add_trips(detours.model, lines, trips)
        search = self._run.at_most(self._settings.recombination_seconds, budget)
        detours.solve(search, self._run.budget, self._settings.recombination_nodes)

    def _add_trips(
        self, model: AssignmentModel, lines: dict[FlightKey, Flight], trips: dict[int, list[tuple[Leg, ...]]]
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

    def _service(self, model: AssignmentModel, line: Flight | None) -> Service | None:
        """Return any copy of the flight that the working plan flies or the model may fly."""
        if line is None:
            return None
        if options := model.options.get(line.key):
            return next(iter(options.values()))
        return self._working.services.get(line.key) if line.key in self._working.routing.flown else None


def _boarding(trips: dict[int, list[tuple[Leg, ...]]], keys: set[FlightKey]) -> list[int]:
    return [index for index, ways in trips.items() for legs in ways for key, _ in legs if key in keys]


def _pieces(name: str, route: Route, other: Route) -> Iterator[Detour]:
    """Yield a detour for each stretch in which two routes differ between flights that they share."""
    places, first, pending = {flight: place for place, flight in enumerate(route)}, 0, list[Flight]()
    for flight in (*other, None):
        place = len(route) if flight is None else places.get(flight)
        if place is not None:
            if pending or place > first:
                yield Detour(name, first, place, tuple(pending))
            first, pending = place + 1, []
        elif flight:
            pending.append(flight)


def _replaced(working: WorkingPlan, detour: Detour) -> Route:
    return working.routing.routes[detour.aircraft][detour.first : detour.last]


def _within_reach(working: WorkingPlan, detours: list[Detour]) -> list[Detour]:
    """Leave out the detours that need a flight which no other detour releases."""
    while True:
        freed = {flight.key for detour in detours for flight in _replaced(working, detour)}
        able = [
            detour
            for detour in detours
            if all(
                flight.key in freed or flight.key not in working.routing.flown for flight in detour.flights
            )
        ]
        if len(able) == len(detours):
            return able
        detours = able


def _components(working: WorkingPlan, detours: Iterable[Detour]) -> Iterator[_Component]:
    sharing: defaultdict[FlightKey, list[int]] = defaultdict(list)
    waiting = dict(enumerate(detours))
    keys = {
        n: [f.key for f in (*detour.flights, *_replaced(working, detour))] for n, detour in waiting.items()
    }
    for number, own in keys.items():
        for key in own:
            sharing[key].append(number)
    while waiting:
        queue, flights, members = [next(iter(waiting))], [], []
        while queue:
            if detour := waiting.pop(number := queue.pop(), None):
                members.append(detour)
                for key in keys[number]:
                    if key in sharing:
                        flights.append(key)
                        queue += sharing.pop(key)
        yield _Component(flights, members)


def _batches(components: Sequence[_Component], most_flights: int) -> Iterator[list[FlightKey]]:
    batch: list[FlightKey] = []
    for keys, _ in components:
        if batch and len(batch) + len(keys) > most_flights:
            yield batch
            batch = []
        batch += keys
    if batch:
        yield batch
