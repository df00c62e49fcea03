"""One model of aircraft and passengers for a part of a working plan, with the rest held constant.

A method adds columns and rows of its own for the ways in which aircraft may fly. The model adds what those
columns share: flights, slots, seats, flying time, end positions, the number of changes and the passengers.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice, product
from math import inf
from typing import Any, TypeAlias

from solver.methods.large_steps.commodities import Commodity, commodities_of
from solver.methods.large_steps.rebooking import best_trips, in_each_cabin
from solver.methods.large_steps.settings import AssignmentSettings
from solver.methods.large_steps.working_plan import SeatedGroup, WorkingPlan
from solver.mip.column_generation import Column
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.problem.end_positions import PositionTarget
from solver.problem.money import HALF_CENT
from solver.problem.route_rules import Route, RouteRules
from solver.problem.trips import Path, Service, can_travel, seats_of
from solver.stopping.budget import Budget

Name: TypeAlias = tuple[Any, ...]
"""The name of a row or a column, which is its kind followed by the things that it concerns."""
Variable: TypeAlias = Column[Name, Name]

_DEFAULTS = AssignmentSettings()


class AssignmentModel:
    """The model in which the ``released`` flights, their passengers and ``others`` are decided again."""

    def __init__(
        self,
        working: WorkingPlan,
        released: Sequence[Flight],
        others: Iterable[SeatedGroup] = (),
        settings: AssignmentSettings = _DEFAULTS,
    ) -> None:
        self.working, self._routing = working, working.routing
        self.settings, self.money_unit = settings, self._routing.terms.pricing.unit
        aboard = (group for flight in released for group in working.aboard[working.services[flight.key]])
        groups = list(dict.fromkeys((*aboard, *others)))
        self.commodities = commodities_of(groups)
        self.current_cost = self._routing.cost(released) + sum(p.count * p.cost for p in groups)
        """The cost of the present working plan in this model."""
        self.columns: dict[Name, Variable] = {}
        self.start: dict[Name, float] = {}
        """The values of the aircraft's integer columns in the present working plan."""
        self.bounds: dict[Name, tuple[float, float]] = {}
        """The lower and upper limit of each row that the method adds."""
        self.options: dict[FlightKey, dict[Moment, Service]] = defaultdict(dict)
        """The copies of each flight that the model may fly, by their departure times."""
        self.services_of: dict[Name, list[Service]] = {}
        """The flight copies of each aircraft column."""
        self.most_seats: dict[Service, tuple[int, ...]] = {}
        """The seats by cabin of each copy, if the largest aircraft on offer flies it."""
        self.released = {working.services[flight.key]: None for flight in released}
        self._freed = Counter[Name]()
        for flight in released:
            self._freed.update(self._shared_rows(self._routing.tails[flight.aircraft or ""], flight))
        for group in groups:
            self._freed.update({("seat", *seat): group.count for seat in group.path})
        for commodity in self.commodities:
            self._add_present_trips(commodity)

    def limits(self, row: Name) -> tuple[float, float]:
        """Return a row's lower and upper limit, after what the rest of the plan uses."""
        match row:
            case ("seat", service, cabin):
                return -inf, 0 if service in self.most_seats else self.room(service, cabin)
            case ("commodity", commodity):
                return commodity.count, commodity.count
            case ("flight", key):
                return (1 if self._routing.terms.constraints(key).must_fly else -inf), 1
            case ("slot", quota):
                return -inf, quota.free + self._freed[row]
            case ("target", target):
                return target.wanted - target.present + self._freed[row], inf
            case ("minutes" | "cycles" as unit, name, interval):
                flown = [flight.duration for flight in self._routing.routes[name] if interval.covers(flight)]
                left = interval.minutes - sum(flown) if unit == "minutes" else interval.cycles - len(flown)
                return -inf, left + self._freed[row]
            case ("changes", most):
                return -inf, most - self._routing.changes + self._freed[row]
        return self.bounds[row]

    def room(self, service: Service, cabin: int) -> int:
        """Return the most seats that the model's passengers can have in a cabin."""
        if seats := self.most_seats.get(service):
            return seats[cabin]
        return service.room(cabin) + self._freed["seat", service, cabin]

    def add_flying(
        self, name: Name, tail: RouteRules, flights: Sequence[Flight], rows: Mapping[Name, float]
    ) -> None:
        """Add a column in which the aircraft, or one like it, flies these flights."""
        entries, seats = defaultdict[Name, float](float, rows), seats_of(tail.aircraft)
        services = self.services_of[name] = [self._option(flight, seats) for flight in flights]
        for flight, service in zip(flights, services, strict=True):
            for row, amount in self._shared_rows(tail, flight).items():
                entries[row] += amount
            entries |= {("seat", service, cabin): -number for cabin, number in enumerate(seats) if number}
        cost = sum(self._routing.terms.pricing.flying(flight, tail.aircraft) for flight in flights)
        self.columns[name] = Column(name, cost, {row: n for row, n in entries.items() if n}, 1.0)

    def _shared_rows(self, tail: RouteRules, flight: Flight) -> dict[Name, int]:
        rows: dict[Name, int] = {("slot", quota): 1 for quota in self._routing.quotas(flight)}
        rows["flight", flight.key] = 1
        for interval in tail.intervals:
            if interval.covers(flight):
                rows["minutes", tail.name, interval] = flight.duration
                rows["cycles", tail.name, interval] = 1
        if (most := self._routing.terms.pins.most_changes) is not None:
            rows["changes", most] = self._routing.terms.pricing.changes(flight, tail.name)
        return rows

    def _option(self, flight: Flight, seats: tuple[int, ...]) -> Service:
        service = self.options[flight.key].get(flight.departure)
        if service is None:
            own = self.working.services.get(flight.key)
            is_own = own is not None and own.aircraft is not None and own.departure == flight.departure
            service = own if own and is_own else Service(self.working.demand, flight)
            self.options[flight.key][flight.departure] = service
        self.most_seats[service] = tuple(map(max, seats, self.most_seats.get(service, seats)))
        return service

    def ending(self, tail: RouteRules, airport: str) -> dict[Name, float]:
        """Return the rows of a column that leaves the aircraft at this airport at the end."""
        targets = self._routing.positions.met_by(tail.aircraft, airport)
        for target in targets:
            self._add_shortage(target)
        return {("target", target): 1.0 for target in targets}

    def vacate(self, tail: RouteRules) -> None:
        """Take the aircraft out of its present end position, so that the columns decide it."""
        self._freed.update(list(self.ending(tail, self._routing.end(tail.name))))

    def _add_shortage(self, target: PositionTarget) -> None:
        name = "shortage", target
        if name not in self.columns:
            self.columns[name] = Column(
                name, target.price, {("target", target): 1.0}, target.wanted, is_integer=False
            )
            self.current_cost += target.cost

    def trip(self, commodity: Commodity, path: Path) -> Variable:
        """Return the column that counts a commodity's passengers on a trip."""
        rows: dict[Name, float] = {("seat", *seat): 1.0 for seat in path}
        rows["commodity", commodity] = 1.0
        return Column(("trip", commodity, path), self.working.trip_cost(commodity.journey, path), rows)

    def _add_present_trips(self, commodity: Commodity) -> None:
        counts = Counter[int]()
        for group in commodity.groups:
            counts[group.index] += group.count
            if group.path:
                self.columns["trip", commodity, group.path] = self.trip(commodity, group.path)
        for index, count in counts.items():
            name, journey = ("lost", commodity, index), self.working.demand.journeys[index]
            if not journey.must_travel:
                self.columns[name] = Column(name, journey.lost_cost, {("commodity", commodity): 1.0}, count)

    def add_trip(self, commodity: Commodity, path: Path) -> None:
        """Add a trip if it is possible. The aircraft's columns must have been added first."""
        name = "trip", commodity, path
        is_new = name not in self.columns
        if is_new and can_travel(commodity.journey, path) and all(self.room(*seat) > 0 for seat in path):
            self.columns[name] = self.trip(commodity, path)

    def add_retimed_trips(self, commodity: Commodity, path: Path) -> None:
        """Add the same trip at the other times at which the model may fly its flights."""
        choices = [
            [(option, cabin) for option in self.options.get(service.flight.key, {0: service}).values()]
            for service, cabin in path
        ]
        for retimed in islice(
            product(*choices), None if commodity.journey.protected else self.settings.most_retimings
        ):
            self.add_trip(commodity, retimed)

    def add_searched_trips(self, most: int, budget: Budget) -> None:
        """Add each group's own trip at other times, and up to ``most`` new trips for it."""
        offered = [service for service in self.most_seats if service.aircraft is None]
        for service in offered:
            service.seats = self.most_seats[service]
            self.working.timetable.add(service)
        try:
            for commodity in self.commodities:
                budget.check()
                for group in {group.path: group for group in commodity.groups}.values():
                    self._add_trips_of(commodity, group, most)
        finally:
            for service in offered:
                self.working.timetable.remove(service)

    def _add_trips_of(self, commodity: Commodity, group: SeatedGroup, most: int) -> None:
        at_stake = [service for service, _ in group.path if service in self.released]
        if at_stake:
            self.add_retimed_trips(commodity, group.path)
        below = self.working.trip_cost(group.journey, ()) if at_stake else group.cost - HALF_CENT
        avoided = [option for service in at_stake for option in self.options[service.flight.key].values()]
        for found in best_trips(self.working, group, below, most, avoided):
            for path in in_each_cabin(found) if group.count > min(s.room(c) for s, c in found) else [found]:
                self.add_trip(commodity, path)

    def apply(self, routes: Mapping[str, Route], values: Mapping[Name, float]) -> bool:
        """Put an integer solution into the working plan, unless its routes break a rule."""
        working = self.working
        if not self._routing.can_take(routes):
            return False
        taken: dict[Hashable, dict[Any, int]] = defaultdict(dict)
        for name, value in values.items():
            if name[0] in ("trip", "lost"):
                taken[name[:2]][name[2]] = round(value)
        shares = [
            s
            for commodity in self.commodities
            for s in commodity.shares(taken["trip", commodity], taken["lost", commodity])
        ]
        for commodity in self.commodities:
            for group in commodity.groups:
                working.unseat(group, group.count)
        working.reroute(routes)
        for index, path, passengers in shares:
            working.seat(
                index, tuple([(working.services[s.flight.key], cabin) for s, cabin in path]), passengers
            )
        return True
