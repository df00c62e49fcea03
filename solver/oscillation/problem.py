"""A situation numbered for the kernels, and plans to and from those numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, takewhile

import numpy as np

from solver.demand import Demand, Group
from solver.model.clock import DAY
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.native import Heap, Rows
from solver.oscillation.kernels.state import MAX_LEGS, FlightRecord, ParcelRecord
from solver.oscillation.records import CREATED


@dataclass(frozen=True)
class Snapshot:
    """A state of the search. Passengers with no record are seated when it is loaded."""

    flights: Rows
    parcels: Rows
    cost: float = np.inf
    """The profile's, and with ``official_cost`` short of a constant that no plan can change."""
    official_cost: float = np.inf
    unhappy: int = 0
    """The bookings that cost something."""


class Problem:
    def __init__(
        self, situation: Situation, options: Options, demand: Demand, routed: Sequence[Flight]
    ) -> None:
        """``routed`` are the flights of a valid plan."""
        instance = situation.instance
        self.situation, self.options, self.demand = situation, options, demand
        self.midnight = instance.window.start // DAY * DAY
        self.airports = {code: index for index, code in enumerate(instance.airports)}
        self.fleet = sorted(instance.fleet.values(), key=lambda aircraft: aircraft.is_shuttle)
        self.working_tails = sum(not aircraft.is_shuttle for aircraft in self.fleet)
        self.tails: dict[str | None, int] = {
            aircraft.name: index for index, aircraft in enumerate(self.fleet)
        }
        self.standings = [situation.standings[key] for key in instance.schedule]
        self.flights = {key: index for index, key in enumerate(instance.schedule)}
        routes = Plan(tuple(routed), ()).routes
        self._routes = [routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]
        self.first_free = [len(list(takewhile(self._is_past, route))) for route in self._routes]

    def _is_past(self, flight: Flight) -> bool:
        """Nothing is ever put before such a flight, even if a delay has moved it into the window."""
        instance = self.situation.instance
        return (
            self.situation.is_frozen(flight.key)
            and instance.schedule[flight.key].departure < instance.window.start
        )

    def valid_start(self) -> Snapshot:
        return self._snapshot_of(self._routes)

    def timetable_start(self) -> Snapshot:
        """Every tail with its own flights, whatever slots and visits say.

        A tail that must reach a frozen flight later in the window keeps its valid route instead.
        """
        bound = {
            tail: route
            for tail, route in enumerate(self._routes)
            if any(self.situation.is_frozen(flight.key) for flight in route[self.first_free[tail] :])
        }
        taken = {flight.key for route in bound.values() for flight in route}
        routes = [
            list(bound.get(tail, route[: self.first_free[tail]])) for tail, route in enumerate(self._routes)
        ]
        for key, standing in self.situation.standings.items():
            if (
                not standing.frozen
                and key not in taken
                and self.tails[standing.reference.aircraft] not in bound
            ):
                routes[self.tails[standing.reference.aircraft]].append(standing.reference)
        return self._snapshot_of(routes)

    def _snapshot_of(self, routes: Iterable[Sequence[Flight]]) -> Snapshot:
        records = []
        for tail, route in enumerate(routes):
            for flight in route:
                index = self.flights.get(flight.key, CREATED)
                hold = flight.departure if index == CREATED else self.standings[index].earliest
                airports = self.airports[flight.origin], self.airports[flight.destination]
                records.append(
                    (index, tail, *airports, hold - self.midnight, flight.departure - self.midnight)
                )
        return Snapshot(np.array(records, Heap.dtype(FlightRecord)), np.zeros(0, Heap.dtype(ParcelRecord)))

    def snapshot(self, plan: Plan) -> Snapshot:
        """Of a valid plan."""
        routes = [plan.routes.get(aircraft.name, ()) for aircraft in self.fleet[: self.working_tails]]
        flights = enumerate(chain.from_iterable(routes), start=len(self.flights))
        numbers = {flight.key: place for place, flight in flights} | self.flights
        records = []
        for journey, passengers, legs in self.demand.groups(plan):
            if len(legs) <= MAX_LEGS:
                padding = [0] * (MAX_LEGS - len(legs))
                turn = self.demand.journeys[journey].turn
                origins = [plan.flown[leg.flight].origin for leg in legs] if turn else []
                turn_place = len(origins) - 1 - origins[::-1].index(turn) if turn and legs else 0
                seats = [numbers[leg.flight] for leg in legs], [CABINS.index(leg.cabin) for leg in legs]
                records.append(
                    (journey, passengers, len(legs), turn_place, seats[0] + padding, seats[1] + padding)
                )
        return Snapshot(self._snapshot_of(routes).flights, np.array(records, Heap.dtype(ParcelRecord)))

    def plan(self, snapshot: Snapshot) -> Plan:
        lines = self._flight_lines(snapshot)
        keys = {place: flight.key for place, flight in lines.items()}
        return Plan(tuple(lines.values()), self.demand.trips(_groups(snapshot.parcels, keys)))

    def _flight_lines(self, snapshot: Snapshot) -> dict[int, Flight]:
        """By the number under which parcel records name them."""
        instance = self.situation.instance
        lines = {
            index: standing.reference if standing.frozen else replace(instance.schedule[key], aircraft=None)
            for index, (key, standing) in enumerate(zip(self.flights, self.standings, strict=True))
        }
        codes, numbers = list(self.airports), self._unused_numbers()
        for place, (index, tail, origin, destination, _, time) in enumerate(snapshot.flights.tolist()):
            departure, aircraft = self.midnight + time, self.fleet[tail].name
            if index == CREATED:
                pair = codes[origin], codes[destination]
                key, arrival = (
                    FlightKey(next(numbers), departure // DAY),
                    departure + instance.distances[pair].minutes,
                )
                lines[len(self.flights) + place] = Flight(key, *pair, departure, arrival, 0, aircraft)
            else:
                line = lines[index]
                lines[index] = replace(
                    line, departure=departure, arrival=departure + line.duration, aircraft=aircraft
                )
        return lines

    def _unused_numbers(self) -> Iterator[int]:
        """From the next round thousand, which tells a created flight at a glance."""
        timetable = self.situation.instance.timetable
        first = (max(timetable, default=0) // 1000 + 1) * 1000
        return (number for number in count(first if first < 2**30 else 1) if number not in timetable)


def _groups(parcels: Rows, keys: dict[int, FlightKey]) -> Iterator[Group]:
    columns = (parcels[name].tolist() for name in ("booking", "count", "size", "legs", "cabins"))
    for journey, passengers, size, legs, cabins in zip(*columns, strict=True):
        yield Group(
            journey, passengers, tuple([Leg(keys[legs[at]], CABINS[cabins[at]]) for at in range(size)])
        )
