"""A plan that is being edited, with a running cost and a journal from which any edit can be undone."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, Journey, PassengerGroup
from solver.problem.lines import numbered, plan_lines
from solver.problem.route_rules import Route
from solver.problem.routing import EditableRouting
from solver.problem.trips import Path, Service, Timetable, can_travel, legs_of, trip_cost
from solver.stopping.budget import Budget

_SEATED_AT_ONCE = 1000
"""The number of groups that are seated between two checks of the budget."""


@dataclass(eq=False, slots=True)
class SeatedGroup:
    """Passengers of one journey on one trip of the working plan. With no path, they are not carried."""

    index: int
    """The index of the journey in the demand."""
    journey: Journey
    path: Path
    count: int = 0
    cost: float = 0.0
    """The cost of each passenger."""


class WorkingPlan:
    """The routes and the passengers' trips of a valid plan, in a form that is cheap to change."""

    def __init__(
        self, situation: Situation, options: Options, demand: Demand, plan: Plan, budget: Budget
    ) -> None:
        budget.check()
        self.situation, self.demand, self._plan = situation, demand, plan
        self.routing = EditableRouting(situation, options, plan)
        self.timetable = Timetable()
        self.aboard: defaultdict[Service, dict[SeatedGroup, None]] = defaultdict(dict)
        self.services: dict[FlightKey, Service] = {}
        self.groups: list[dict[Path, SeatedGroup]] = [{} for _ in demand.journeys]
        """The groups of each journey, by their trips."""
        self.costly_groups: dict[SeatedGroup, None] = {}
        """The groups whose cost is above zero, as an ordered set."""
        self.cost = 0.0
        """The profile's objective, less that of the plan that this one was built from."""
        self._journal: list[tuple[SeatedGroup, int, float] | dict[str, Route]] = []
        for flight in plan.flown.values():
            if flight.departure >= situation.clock:
                self._open(flight)
        for number, (index, passengers, legs) in enumerate(demand.groups(plan), start=1):
            if number % _SEATED_AT_ONCE == 0:
                budget.check()
            self.seat(index, self._path(index, legs), passengers)
        self.cost = 0.0
        self.commit()

    def _path(self, index: int, legs: tuple[Leg, ...]) -> Path:
        """Return a trip's seats. One that stops short counts as no trip, since it costs the same."""
        path = tuple([(self.services[key], CABINS.index(cabin)) for key, cabin in legs])
        arrives = path and path[-1][0].flight.destination == self.demand.journeys[index].destination
        return path if arrives else ()

    def trip_cost(self, journey: Journey, path: Path) -> float:
        """Return the cost of one passenger of the journey on this trip."""
        return trip_cost(self.demand, journey, path)

    def mark(self) -> int:
        """Return the present place in the journal, for ``undo``."""
        return len(self._journal)

    def commit(self) -> None:
        """Empty the journal, so that the edits so far can no longer be undone."""
        self._journal.clear()

    def undo(self, mark: int = 0) -> None:
        """Undo the edits since a mark, or by default since the last commit."""
        while len(self._journal) > mark:
            entry = self._journal.pop()
            if isinstance(entry, dict):
                self._set_routes(entry)
            else:
                self._set_group(*entry)

    def draw_costly(self, rng: Random, number: int) -> list[SeatedGroup]:
        """Draw groups at random with replacement, in proportion to their total cost."""
        groups = list(self.costly_groups)
        return rng.choices(groups, [p.count * p.cost for p in groups], k=number) if groups else []

    def seat(self, index: int, path: Path, passengers: int) -> SeatedGroup:
        """Put passengers of a journey on a trip, and return the group that they join."""
        group = self.groups[index].get(path) or SeatedGroup(index, self.demand.journeys[index], path)
        self._edit(group, group.count + passengers, self.trip_cost(group.journey, path))
        return group

    def unseat(self, group: SeatedGroup, passengers: int) -> None:
        """Take passengers out of a group. The caller must seat them again."""
        self._edit(group, group.count - passengers, group.cost)

    def move(self, group: SeatedGroup, path: Path, passengers: int) -> SeatedGroup:
        """Move passengers of a group to another trip, and return the group that they join."""
        self.unseat(group, passengers)
        return self.seat(group.index, path, passengers)

    def reroute(self, routes: Mapping[str, Route]) -> list[SeatedGroup]:
        """Put valid routes in place. Return the groups that lose their trip or arrive later by it."""
        self._journal.append({name: self.routing.routes[name] for name in routes})
        changed = self._set_routes(routes)
        harmed = []
        for group in dict.fromkeys(group for service in changed for group in self.aboard[service]):
            is_flown = all(service.aircraft for service, _ in group.path)
            if not (is_flown and can_travel(group.journey, group.path)):
                harmed.append(self.move(group, (), group.count))
            elif (cost := self.trip_cost(group.journey, group.path)) != group.cost:
                if cost > group.cost:
                    harmed.append(group)
                self._edit(group, group.count, cost)
        for service in changed:
            harmed.extend(self._spill(service))
        return list(dict.fromkeys(harmed))

    def _spill(self, service: Service) -> Iterator[SeatedGroup]:
        for cabin in range(len(CABINS)):
            if service.room(cabin) < 0:
                seated = [group for group in self.aboard[service] if (service, cabin) in group.path]
                for group in sorted(seated, key=lambda p: self.trip_cost(p.journey, ()) - p.cost):
                    if service.room(cabin) < 0:
                        yield self.move(group, (), min(group.count, -service.room(cabin)))

    def _edit(self, group: SeatedGroup, passengers: int, cost: float) -> None:
        self._journal.append((group, group.count, group.cost))
        self._set_group(group, passengers, cost)

    def _set_group(self, group: SeatedGroup, passengers: int, cost: float) -> None:
        self.cost += passengers * cost - group.count * group.cost
        for service, cabin in group.path:
            service.load[cabin] += passengers - group.count
            if passengers:
                self.aboard[service][group] = None
            else:
                self.aboard[service].pop(group, None)
        group.count, group.cost = passengers, cost
        if passengers:
            self.groups[group.index][group.path] = group
        else:
            self.groups[group.index].pop(group.path, None)
        if passengers and cost > 0:
            self.costly_groups[group] = None
        else:
            self.costly_groups.pop(group, None)

    def _set_routes(self, routes: Mapping[str, Route]) -> list[Service]:
        change, gone, new = self.routing.set_routes(routes)
        self.cost += change
        for flight in gone:
            service = self.services[flight.key]
            self.timetable.remove(service)
            service.set_flight(service.flight, None)
        for flight in new:
            self._open(flight)
        return [self.services[key] for key in dict.fromkeys(flight.key for flight in gone)]

    def _open(self, flight: Flight) -> None:
        service = self.services.get(flight.key)
        if service is None:
            service = self.services[flight.key] = Service(self.demand, flight)
        service.set_flight(flight, self.situation.instance.fleet[flight.aircraft or ""])
        self.timetable.add(service)

    def plan(self) -> Plan:
        """Write out the working plan as a ``Plan``."""
        flown = self.routing.flown
        lines = numbered(self.situation, flown.values())
        keys = {key: line.key for key, line in zip(flown, lines, strict=True) if key != line.key}
        groups = [
            PassengerGroup(group.index, group.count, _renamed(legs_of(path), keys))
            for groups in self.groups
            for path, group in groups.items()
        ]
        return replace(self._plan, flights=plan_lines(self.situation, lines), trips=self.demand.trips(groups))


def _renamed(legs: tuple[Leg, ...], keys: Mapping[FlightKey, FlightKey]) -> tuple[Leg, ...]:
    return tuple([Leg(keys[leg.flight], leg.cabin) if leg.flight in keys else leg for leg in legs])
