"""A plan that is being edited: its running cost, and a journal by which any edit can be taken back."""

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


@dataclass(eq=False, slots=True)
class SeatedGroup:
    """Passengers of one journey on one trip of the working plan. With no path, they are not carried."""

    index: int
    journey: Journey
    path: Path
    count: int = 0
    cost: float = 0.0
    """The cost of each passenger."""


class Draft:
    def __init__(
        self, situation: Situation, options: Options, demand: Demand, plan: Plan, budget: Budget
    ) -> None:
        """Of a valid plan."""
        budget.check()
        self.situation, self.demand, self._plan = situation, demand, plan
        self.airside = EditableRouting(situation, options, plan)
        self.timetable = Timetable()
        self.aboard: defaultdict[Service, dict[SeatedGroup, None]] = defaultdict(dict)
        self.services: dict[FlightKey, Service] = {}
        self.groups: list[dict[Path, SeatedGroup]] = [{} for _ in demand.journeys]
        """Each journey's."""
        self.unhappy: dict[SeatedGroup, None] = {}
        """The groups that cost something."""
        self.cost = 0.0
        """The profile's objective, less that of the plan that came in."""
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
        """Passengers who stop short of their destination cost as much as those who stay put."""
        path = tuple([(self.services[key], CABINS.index(cabin)) for key, cabin in legs])
        arrives = path and path[-1][0].flight.destination == self.demand.journeys[index].destination
        return path if arrives else ()

    def trip_cost(self, journey: Journey, path: Path) -> float:
        return trip_cost(self.demand, journey, path)

    def mark(self) -> int:
        return len(self._journal)

    def commit(self) -> None:
        """Forgets the way back."""
        self._journal.clear()

    def undo(self, mark: int = 0) -> None:
        while len(self._journal) > mark:
            entry = self._journal.pop()
            if isinstance(entry, dict):
                self._set_routes(entry)
            else:
                self._set_group(*entry)

    def costly(self, rng: Random, number: int) -> list[SeatedGroup]:
        """So many draws of a group, in proportion to what it costs."""
        groups = list(self.unhappy)
        return rng.choices(groups, [p.count * p.cost for p in groups], k=number) if groups else []

    def seat(self, index: int, path: Path, passengers: int) -> SeatedGroup:
        group = self.groups[index].get(path) or SeatedGroup(index, self.demand.journeys[index], path)
        self._edit(group, group.count + passengers, self.trip_cost(group.journey, path))
        return group

    def unseat(self, group: SeatedGroup, passengers: int) -> None:
        """They are nowhere until they are seated again."""
        self._edit(group, group.count - passengers, group.cost)

    def move(self, group: SeatedGroup, path: Path, passengers: int) -> SeatedGroup:
        self.unseat(group, passengers)
        return self.seat(group.index, path, passengers)

    def reroute(self, routes: Mapping[str, Route]) -> list[SeatedGroup]:
        """Put valid routes in place. Return the groups that lose their trip or arrive later by it."""
        self._journal.append({name: self.airside.routes[name] for name in routes})
        changed = self._set_routes(routes)
        upset = []
        for group in dict.fromkeys(group for service in changed for group in self.aboard[service]):
            is_flown = all(service.aircraft for service, _ in group.path)
            if not (is_flown and can_travel(group.journey, group.path)):
                upset.append(self.move(group, (), group.count))
            elif (cost := self.trip_cost(group.journey, group.path)) != group.cost:
                if cost > group.cost:
                    upset.append(group)
                self._edit(group, group.count, cost)
        for service in changed:
            upset.extend(self._spill(service))
        return list(dict.fromkeys(upset))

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
            self.unhappy[group] = None
        else:
            self.unhappy.pop(group, None)

    def _set_routes(self, routes: Mapping[str, Route]) -> list[Service]:
        change, gone, new = self.airside.set_routes(routes)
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
            service = self.services[flight.key] = self.new_service(flight)
        service.set_flight(flight, self.situation.instance.fleet[flight.aircraft or ""])
        self.timetable.add(service)

    def new_service(self, flight: Flight) -> Service:
        return Service(self.demand, flight)

    def plan(self) -> Plan:
        flown = self.airside.flown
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
