"""A plan that is being edited: its running cost, and a journal by which any edit can be taken back."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from random import Random

from solver.methods.draft.airside import Airside
from solver.methods.draft.services import (
    NO_SEATS,
    Fares,
    Parcel,
    Path,
    Service,
    Timetable,
    can_travel,
    legs_of,
)
from solver.methods.draft.tails import Route
from solver.model.clock import DAY
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, Group
from solver.stopping.budget import Budget

HALF_CENT = 0.005
_SEATED_AT_ONCE = 1000
_SHUTTLE_SEATS = (100_000_000,) * len(CABINS)


class Draft:
    def __init__(
        self, situation: Situation, options: Options, demand: Demand, plan: Plan, budget: Budget
    ) -> None:
        """Of a valid plan."""
        budget.check()
        self.situation, self.demand, self._plan = situation, demand, plan
        self.airside = Airside(situation, options, plan)
        self.fares, self.timetable = Fares(demand), Timetable()
        self.services: dict[FlightKey, Service] = {}
        self.parcels: list[dict[Path, Parcel]] = [{} for _ in demand.journeys]
        """Each journey's."""
        self.unhappy: dict[Parcel, None] = {}
        """The parcels that cost something."""
        self.cost = 0.0
        """The profile's objective, less that of the plan that came in."""
        self._journal: list[tuple[Parcel, int, float] | dict[str, Route]] = []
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
                self._set_parcel(*entry)

    def costly(self, rng: Random, number: int) -> list[Parcel]:
        """So many draws of a parcel, in proportion to what it costs."""
        parcels = list(self.unhappy)
        return rng.choices(parcels, [p.count * p.cost for p in parcels], k=number) if parcels else []

    def seat(self, index: int, path: Path, passengers: int) -> Parcel:
        parcel = self.parcels[index].get(path) or Parcel(index, self.demand.journeys[index], path)
        self._edit(parcel, parcel.count + passengers, self.fares.cost(parcel.journey, path))
        return parcel

    def unseat(self, parcel: Parcel, passengers: int) -> None:
        """They are nowhere until they are seated again."""
        self._edit(parcel, parcel.count - passengers, parcel.cost)

    def move(self, parcel: Parcel, path: Path, passengers: int) -> Parcel:
        self.unseat(parcel, passengers)
        return self.seat(parcel.index, path, passengers)

    def reroute(self, routes: Mapping[str, Route]) -> list[Parcel]:
        """Takes routes that ``Airside.can_take``. Answers with the parcels that are lost or later by it."""
        self._journal.append({name: self.airside.routes[name] for name in routes})
        changed = self._set_routes(routes)
        upset = []
        for parcel in dict.fromkeys(parcel for service in changed for parcel in service.aboard):
            is_flown = all(service.aircraft for service, _ in parcel.path)
            if not (is_flown and can_travel(parcel.journey, parcel.path)):
                upset.append(self.move(parcel, (), parcel.count))
            elif (cost := self.fares.cost(parcel.journey, parcel.path)) != parcel.cost:
                if cost > parcel.cost:
                    upset.append(parcel)
                self._edit(parcel, parcel.count, cost)
        for service in changed:
            upset.extend(self._spill(service))
        return list(dict.fromkeys(upset))

    def _spill(self, service: Service) -> Iterator[Parcel]:
        for cabin in range(len(CABINS)):
            if service.room(cabin) < 0:
                seated = [parcel for parcel in service.aboard if (service, cabin) in parcel.path]
                for parcel in sorted(seated, key=lambda p: self.fares.cost(p.journey, ()) - p.cost):
                    if service.room(cabin) < 0:
                        yield self.move(parcel, (), min(parcel.count, -service.room(cabin)))

    def _edit(self, parcel: Parcel, passengers: int, cost: float) -> None:
        self._journal.append((parcel, parcel.count, parcel.cost))
        self._set_parcel(parcel, passengers, cost)

    def _set_parcel(self, parcel: Parcel, passengers: int, cost: float) -> None:
        self.cost += passengers * cost - parcel.count * parcel.cost
        for service, cabin in parcel.path:
            service.load[cabin] += passengers - parcel.count
            if passengers:
                service.aboard[parcel] = None
            else:
                service.aboard.pop(parcel, None)
        parcel.count, parcel.cost = passengers, cost
        if passengers:
            self.parcels[parcel.index][parcel.path] = parcel
        else:
            self.parcels[parcel.index].pop(parcel.path, None)
        if passengers and cost > 0:
            self.unhappy[parcel] = None
        else:
            self.unhappy.pop(parcel, None)

    def _set_routes(self, routes: Mapping[str, Route]) -> list[Service]:
        change, gone, new = self.airside.set_routes(routes)
        self.cost += change
        for flight in gone:
            service = self.services[flight.key]
            self.timetable.remove(service)
            service.aircraft, service.seats = None, NO_SEATS
        for flight in new:
            self._open(flight)
        return [self.services[key] for key in dict.fromkeys(flight.key for flight in gone)]

    def _open(self, flight: Flight) -> None:
        service = self.services.get(flight.key)
        if service is None:
            service = self.services[flight.key] = self.new_service(flight)
        service.flight, service.departure, service.arrival = flight, flight.departure, flight.arrival
        service.aircraft = flight.aircraft
        service.seats = seats_of(self.situation.instance.fleet[flight.aircraft or ""])
        self.timetable.add(service)

    def new_service(self, flight: Flight) -> Service:
        return Service(flight, self.demand.leg_type(flight.origin, flight.destination))

    def plan(self) -> Plan:
        flown, schedule = self.airside.flown, self.situation.instance.schedule
        lines = [flown.get(key) or replace(planned, aircraft=None) for key, planned in schedule.items()]
        others = sorted((f for f in flown.values() if f.key not in schedule), key=lambda f: f.departure)
        keys = self._final_keys(others)
        lines += [replace(flight, key=keys.get(flight.key, flight.key)) for flight in others]
        groups = [
            Group(parcel.index, parcel.count, _renamed(legs_of(path), keys))
            for parcels in self.parcels
            for path, parcel in parcels.items()
        ]
        return replace(self._plan, flights=tuple(lines), trips=self.demand.trips(groups))

    def _final_keys(self, flights: Iterable[Flight]) -> dict[FlightKey, FlightKey]:
        """Numbers for the flights created here, from the round thousand after the timetable's."""
        timetable = self.situation.instance.timetable
        taken = {*timetable, *(key.number for key in (*self.situation.standings, *self._plan.flown))}
        first = (max(timetable, default=0) // 1000 + 1) * 1000
        numbers = (number for number in count(first if first < 2**30 else 1) if number not in taken)
        return {
            flight.key: FlightKey(next(numbers), flight.departure // DAY)
            for flight in flights
            if flight.key.number < 0
        }


def seats_of(aircraft: Aircraft) -> tuple[int, ...]:
    return _SHUTTLE_SEATS if aircraft.is_shuttle else tuple([max(0, seats) for seats in aircraft.seats])


def _renamed(legs: tuple[Leg, ...], keys: Mapping[FlightKey, FlightKey]) -> tuple[Leg, ...]:
    return tuple([Leg(keys[leg.flight], leg.cabin) if leg.flight in keys else leg for leg in legs])
