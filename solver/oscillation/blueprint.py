"""The columns of every table of an empty search. Worked out once, and shared by all threads."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from solver.demand import Journey
from solver.model.capacity import ARRIVALS, DEPARTURES, Limit, Slot
from solver.model.clock import DAY, HOUR
from solver.model.flights import CABINS
from solver.model.instance import Aircraft, Seats
from solver.model.situation import Standing
from solver.native import Columns, Heap, Row, Rows
from solver.oscillation.kernels import state
from solver.oscillation.problem import Problem

_NULL = -1
_UNLIMITED = 100_000_000
_SPARE_FLIGHTS = 500


def _as_columns(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {field: np.array([row[field] for row in rows]) for field in (rows[0] if rows else ())}


class Blueprint:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._instance = problem.situation.instance
        self._groups: dict[Hashable, int] = {}
        self.stand_rewards: list[float] = []
        airports, scheduled = len(problem.airports), len(problem.flights)
        self._hours = (self._instance.window.end - problem.midnight) // HOUR + 1
        self._flight_count = 2 * scheduled + _SPARE_FLIGHTS
        tails = _as_columns([self._tail(*tail) for tail in enumerate(problem.fleet)])
        bookings = _as_columns([self._booking(*journey) for journey in enumerate(problem.demand.journeys)])
        stands = self._stands()
        self.contents: dict[type[Row], tuple[int, Columns]] = {
            state.Airport: (airports, {"index": np.arange(airports)}),
            state.Pair: (airports**2, self._pairs()),
            state.Slot: (airports * self._hours * 2, self._slots()),
            state.Stand: (stands.size, {"missing": stands.ravel()}),
            state.Tail: (len(problem.fleet), tails),
            state.Flight: (self._flight_count, self._flights()),
            state.Booking: (len(problem.demand.journeys), bookings),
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
        return {"minutes": minutes, "fastest": fastest, "leg_type": leg_types}

    def _timetable(self) -> tuple[Rows, Rows]:
        """The flights that may be cancelled and revived, pair by pair, and how many each pair has."""
        free = sorted(
            (self._pair_index(standing.reference.origin, standing.reference.destination), index)
            for index, standing in enumerate(self._problem.standings)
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
        return _as_columns([_slot(limits(slot), frozen.get(slot, ())) for slot in slots])

    def _frozen_movements(self) -> Mapping[Slot, list[int]]:
        times = defaultdict(list)
        for aircraft in self._problem.fleet[: self._problem.working_tails]:
            for flight in self._problem.situation.frozen_routes[aircraft.name]:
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
        return {
            "first_free": 0 if aircraft.is_shuttle else problem.first_free[index],
            "turn_round": aircraft.turn_round,
            "transit": aircraft.transit,
            "range": aircraft.range,
            "seats": [_UNLIMITED if aircraft.is_shuttle else max(0, seats) for seats in aircraft.seats],
            "groups": self._groups_of(aircraft.family, aircraft.model, aircraft.seats),
            "rate": self._instance.costs.weights.operating * aircraft.hourly_cost,
            "start": problem.airports[aircraft.start_airport],
            "visit.airport": problem.airports[visit.airport] if visit else _NULL,
            "visit.start": visit.start - problem.midnight if visit else 0,
            "visit.end": visit.end - problem.midnight if visit else 0,
            "visit.minutes_left": visit.minutes_left if visit else 0,
            "visit.by_date": problem.situation.reading == "roadef",
        }

    def _breaks(self) -> tuple[Rows, list[int]]:
        situation, midnight = self._problem.situation, self._problem.midnight
        breaks, counts = [], []
        for aircraft in self._problem.fleet:
            periods = [
                (outage.start, outage.end, situation.reading == "roadef")
                for outage in situation.outages[aircraft.name]
            ]
            if aircraft.maintenance:
                periods.append((aircraft.maintenance.start, aircraft.maintenance.end, False))
            breaks += [(start - midnight, end - midnight, by_date) for start, end, by_date in periods]
            counts.append(len(periods))
        return np.array(breaks, Heap.dtype(state.Break)), counts

    def _flights(self) -> Columns:
        """The scheduled flights, then the pool."""
        problem = self._problem
        scheduled = _as_columns([self._flight(standing) for standing in problem.standings])
        spare = dict.fromkeys(("origin", "destination", "tail", "home", "number"), _NULL)
        spare |= {"created": True, "not_before": self._instance.window.start - problem.midnight}
        pool = self._flight_count - len(problem.standings)
        return {
            field: np.concatenate([scheduled.get(field, ()), np.full(pool, spare.get(field, 0))])
            for field in scheduled | spare
        }

    def _flight(self, standing: Standing) -> dict[str, Any]:
        problem, flight = self._problem, standing.reference
        home, departure = self._instance.rotations[flight.key], flight.departure - problem.midnight
        return {
            "origin": problem.airports[flight.origin],
            "destination": problem.airports[flight.destination],
            "tail": problem.tails.get(flight.aircraft, _NULL) if standing.frozen else _NULL,
            "home": problem.tails[home],
            "departure": departure,
            "hold": departure,
            "planned": departure,
            "not_before": standing.earliest - problem.midnight,
            "duration": flight.duration,
            "number": flight.key.number,
            "previous_leg": flight.previous_leg,
            "day": flight.key.day - problem.midnight // DAY,
            "leg_type": problem.demand.leg_type(flight.origin, flight.destination),
            "frozen": standing.frozen,
            "shuttle": self._instance.fleet[home].is_shuttle,
            "created": False,
        }

    def _booking(self, index: int, journey: Journey) -> dict[str, Any]:
        problem = self._problem
        booked = journey.booked if len(journey.booked) <= state.MAX_LEGS else ()
        cabins, unused = [CABINS.index(leg.cabin) for leg in booked], state.MAX_LEGS - len(booked)
        return {
            "index": index,
            "origin": problem.airports[journey.origin],
            "destination": problem.airports[journey.destination],
            "turn": _NULL if journey.turn is None else problem.airports[journey.turn],
            "count": journey.passengers,
            "booked.size": len(booked),
            "booked.turn_place": journey.turn_place,
            "booked.legs": [problem.flights[leg.flight] for leg in booked] + [_NULL] * unused,
            "booked.cabins": cabins + [0] * unused,
            "terms.booking": index,
            "terms.ready": journey.ready - problem.midnight,
            "terms.due": journey.due - problem.midnight,
            "terms.turn_ready": journey.turn_ready - problem.midnight,
            "terms.delay_rate": journey.delay_rate,
            "terms.lost_cost": journey.lost_cost,
            "terms.meal_after": journey.meal_after,
            "terms.cabin": journey.cabin,
            "terms.limited": journey.limited,
            "terms.mixed_cabins": max(cabins, default=0) > journey.cabin,
        }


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
    return {"room": room, "closed_from": closed_from, "closed_until": closed_until}
