"""The columns of every table of an empty search. Worked out once, and shared by all threads."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, product
from typing import Any

import numpy as np

from solver.methods.maintenance.stints import stints
from solver.methods.oscillation.kernels import state
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.traffic import NULL, as_columns, booking_columns, flight_columns
from solver.model.capacity import ARRIVALS, DEPARTURES, Limit, Slot
from solver.model.clock import HOUR
from solver.model.instance import Aircraft, Seats
from solver.native import Columns, Heap, Row, Rows

_UNLIMITED = 100_000_000


class Blueprint:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._instance = problem.situation.instance
        self._groups: dict[Hashable, int] = {}
        self.stand_rewards: list[float] = []
        airports = len(problem.airports)
        self._hours = (self._instance.window.end - problem.midnight) // HOUR + 1
        self.stints, self.stint_counts = self._stints()
        tails = as_columns([self._tail(*tail) for tail in enumerate(problem.fleet)])
        stands = self._stands()
        self.contents: dict[type[Row], tuple[int, Columns]] = {
            state.Airport: (
                airports,
                {
                    "index": np.arange(airports),
                    "connection": [self._instance.connections[code] for code in problem.airports],
                },
            ),
            state.Pair: (airports**2, self._pairs()),
            state.Slot: (airports * self._hours * 2, self._slots()),
            state.Stand: (stands.size, {"missing": stands.ravel()}),
            state.Tail: (len(problem.fleet), tails),
            state.Flight: flight_columns(problem),
            state.Booking: booking_columns(problem),
        }
        self.breaks, self.break_counts = self._breaks()
        self.timetable, self.timetable_counts = self._timetable()

    def _pair_index(self, origin: str, destination: str) -> int:
        airports = self._problem.airports
        return airports[origin] * len(airports) + airports[destination]

    def _pairs(self) -> Columns:
        problem = self._problem
        minutes, leg_types = np.zeros((2, len(problem.airports) ** 2), dtype=np.int32)
        for (origin, destination), distance in self._instance.distances.items():
            if origin != destination:
                minutes[self._pair_index(origin, destination)] = max(0, distance.minutes)
                leg_types[self._pair_index(origin, destination)] = problem.demand.leg_type(
                    origin, destination
                )
        fastest = minutes.copy()
        for line in self._instance.timetable.values():
            pair = self._pair_index(line.origin, line.destination)
            fastest[pair] = min(fastest[pair], line.arrival - line.departure)
        barred = [not problem.leeway.may_create(*pair) for pair in product(problem.airports, repeat=2)]
        return {"minutes": minutes, "fastest": fastest, "leg_type": leg_types, "barred": barred}

    def _timetable(self) -> tuple[Rows, Rows]:
        """The flights that may be cancelled and revived, pair by pair, and how many each pair has."""
        free = sorted(
            (self._pair_index(standing.reference.origin, standing.reference.destination), index)
            for index, standing in enumerate(self._problem.standings.values())
            if not standing.frozen
        )
        pairs, flights = np.array(free, dtype=np.int64).reshape(-1, 2).T
        return flights, np.bincount(pairs, minlength=len(self._problem.airports) ** 2)

    def _slots(self) -> Columns:
        problem, first_hour = self._problem, self._problem.midnight // HOUR
        slots = (
            Slot(airport, hour, direction)
            for airport in problem.airports
            for hour in range(first_hour, first_hour + self._hours)
            for direction in (DEPARTURES, ARRIVALS)
        )
        limits, frozen = problem.situation.capacity.limits, self._frozen_movements()
        return as_columns([_slot(limits(slot), frozen.get(slot, ())) for slot in slots])

    def _frozen_movements(self) -> Mapping[Slot, list[int]]:
        times = defaultdict(list)
        for standing in self._problem.standings.values():
            flight = standing.reference
            if standing.frozen and flight.aircraft and not self._instance.fleet[flight.aircraft].is_shuttle:
                times[Slot(flight.origin, flight.departure // HOUR, DEPARTURES)].append(flight.departure)
                times[Slot(flight.destination, flight.arrival // HOUR, ARRIVALS)].append(flight.arrival)
        return times

    def _groups_of(self, family: str, model: str, seats: Seats) -> list[int]:
        costs = self._instance.costs
        missing, other_model, other_seats = costs.position
        levels = {
            (family,): missing - other_model,
            (family, model): other_model - other_seats,
            (family, model, seats): other_seats,
        }
        for key, reward in levels.items():
            if key not in self._groups:
                self._groups[key] = len(self._groups)
                self.stand_rewards.append(costs.weights.position * reward)
        return [self._groups[key] for key in levels]

    def _stands(self) -> Rows:
        families = {aircraft.model: aircraft.family for aircraft in self._problem.fleet}
        wanted: Counter[tuple[int, int]] = Counter()
        for airport, entries in self._instance.positions.items():
            for entry in entries:
                for group in self._groups_of(
                    families.get(entry.model, entry.model), entry.model, entry.seats
                ):
                    wanted[self._problem.airports[airport], group] += entry.count
        missing = np.zeros((len(self._problem.airports), len(self._groups)), dtype=np.int32)
        for place, count in wanted.items():
            missing[place] = count
        return missing

    def _tail(self, index: int, aircraft: Aircraft) -> dict[str, Any]:
        problem = self._problem
        visit = problem.situation.open_visit(aircraft)
        cruise = self._instance.cruise
        engines = cruise.aircraft.get(aircraft.name) if cruise else None
        return {
            "first_free": 0 if aircraft.is_shuttle else problem.first_free[index],
            "turn_round": aircraft.turn_round,
            "transit": aircraft.transit,
            "range": aircraft.range,
            "seats": [_UNLIMITED if aircraft.is_shuttle else max(0, seats) for seats in aircraft.seats],
            "groups": self._groups_of(aircraft.family, aircraft.model, aircraft.seats),
            "rate": self._instance.costs.weights.operating * aircraft.hourly_cost,
            "start": problem.airports[aircraft.start_airport],
            "visit.airport": problem.airports[visit.airport] if visit else NULL,
            "visit.start": visit.start - problem.midnight if visit else 0,
            "visit.end": visit.end - problem.midnight if visit else 0,
            "visit.whole_minutes": visit.minutes_left if visit else 0,
            "visit.by_date": problem.situation.reading == "roadef",
            "largest_cut": engines.largest_cut if engines else 0.0,
            "fuel_exponent": engines.exponent if engines else 1.0,
            "closed": aircraft.name in problem.leeway.closed_routes,
        }

    def _breaks(self) -> tuple[Rows, list[int]]:
        situation, midnight = self._problem.situation, self._problem.midnight
        breaks, counts, visits = [], [], defaultdict(list)
        for visit in self._problem.first.visits:
            visits[visit.aircraft].append((visit.start, visit.end, False))
        for aircraft in self._problem.fleet:
            periods = [
                (outage.start, outage.end, situation.reading == "roadef")
                for outage in situation.outages[aircraft.name]
            ]
            periods += visits[aircraft.name]
            if aircraft.maintenance:
                periods.append((aircraft.maintenance.start, aircraft.maintenance.end, False))
            breaks += [(start - midnight, end - midnight, by_date) for start, end, by_date in periods]
            counts.append(len(periods))
        return np.array(breaks, Heap.dtype(state.Break)), counts

    def _stints(self) -> tuple[Rows, list[int]]:
        """With each airport as its index."""
        problem, midnight = self._problem, self._problem.midnight
        allowed = stints(problem.situation, problem.first.visits)
        by_tail = [allowed.get(aircraft.name, ()) for aircraft in problem.fleet]
        rows = [
            (
                problem.airports[stint.airport] if stint.airport else NULL,
                *np.clip(
                    (stint.until - midnight, stint.minutes, stint.cycles, stint.land_by - midnight),
                    -state.NEVER,
                    state.NEVER,
                ),
            )
            for stint in chain.from_iterable(by_tail)
        ]
        return np.array(rows, np.int64).reshape(-1, 5), [len(found) for found in by_tail]


def _slot(limits: list[Limit], frozen_times: Sequence[int]) -> dict[str, int]:
    """What frozen flights leave of a slot, and the minutes in which it is closed.

    A cut over part of the hour that is not a closure binds the whole hour, which is on the safe side.
    """
    room, closed_from, closed_until = _UNLIMITED, HOUR, 0
    for limit in limits:
        left = limit.movements
        for time in frozen_times:
            left -= limit.start <= time < limit.end
        if left <= 0 and limit.end - limit.start < HOUR:
            closed_from = min(closed_from, limit.start % HOUR)
            closed_until = max(closed_until, (limit.end - 1) % HOUR + 1)
        else:
            room = min(room, max(0, left))
    return {"whole_room": room, "closed_from": closed_from, "closed_until": closed_until}
