"""The columns of every table of an empty search. Worked out once, and shared by all threads."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from solver.model.capacity import ARRIVALS, DEPARTURES, Limit, Slot
from solver.model.clock import DAY, HOUR
from solver.model.flights import CABINS
from solver.model.instance import Aircraft, Seats
from solver.native import Columns, Heap, Row, Rows
from solver.oscillation.kernels import state
from solver.oscillation.problem import Problem

_UNLIMITED = 100_000_000
_SPARE_FLIGHTS = 500


def _transposed(names: str, rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
    return dict(zip(names.split(), map(np.array, zip(*rows, strict=True)), strict=False))


class Blueprint:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._instance = problem.situation.instance
        self._groups: dict[Hashable, int] = {}
        self.stand_rewards: list[float] = []
        airports, scheduled = len(problem.airports), len(problem.flights)
        self._hours = (self._instance.window.end - problem.midnight) // HOUR + 1
        self._flight_count = 2 * scheduled + _SPARE_FLIGHTS
        tails, stands = self._tails(), self._stands()
        self.contents: dict[type[Row], tuple[int, Columns]] = {
            state.Airport: (airports, {"index": np.arange(airports)}),
            state.Pair: (airports**2, self._pairs()),
            state.Slot: (airports * self._hours * 2, self._slots()),
            state.Stand: (stands.size, {"missing": stands.ravel()}),
            state.Tail: (len(problem.fleet), tails),
            state.Flight: (self._flight_count, self._flights()),
            state.Booking: (len(problem.demand.journeys), self._bookings()),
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
        frozen: dict[Slot, list[int]] = {}
        for aircraft in problem.fleet[: problem.working_tails]:
            for flight in problem.situation.frozen_routes[aircraft.name]:
                frozen.setdefault(Slot(flight.origin, flight.departure // HOUR, DEPARTURES), []).append(
                    flight.departure
                )
                frozen.setdefault(Slot(flight.destination, flight.arrival // HOUR, ARRIVALS), []).append(
                    flight.arrival
                )
        slots = (
            Slot(airport, hour, direction)
            for airport in problem.airports
            for hour in range(first_hour, first_hour + self._hours)
            for direction in (DEPARTURES, ARRIVALS)
        )
        limits = problem.situation.capacity.limits
        return _transposed(
            "room closed_from closed_until", (_room(limits(slot), frozen.get(slot, ())) for slot in slots)
        )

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

    def _tails(self) -> Columns:
        problem, weight = self._problem, self._instance.costs.weights.operating
        shuttles = [0] * (len(problem.fleet) - problem.working_tails)
        rows = (
            (
                aircraft.turn_round,
                aircraft.transit,
                aircraft.range,
                [_UNLIMITED if aircraft.is_shuttle else max(0, seats) for seats in aircraft.seats],
                self._groups_of(aircraft.family, aircraft.model, aircraft.seats),
                weight * aircraft.hourly_cost,
                problem.airports[aircraft.start_airport],
                *self._visit(aircraft),
            )
            for aircraft in problem.fleet
        )
        names = (
            "turn_round transit range seats groups rate start "
            "visit.airport visit.start visit.end visit.minutes_left"
        )
        by_date = problem.situation.reading == "roadef"
        return _transposed(names, rows) | {
            "first_free": problem.first_free + shuttles,
            "visit.by_date": by_date,
        }

    def _visit(self, aircraft: Aircraft) -> tuple[int, int, int, int]:
        problem = self._problem
        visit = problem.situation.open_visit(aircraft)
        if visit is None:
            return -1, 0, 0, 0
        times = visit.start - problem.midnight, visit.end - problem.midnight
        return problem.airports[visit.airport], *times, visit.minutes_left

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
        problem, midnight = self._problem, self._problem.midnight
        rows = []
        for standing, home in zip(problem.standings, self._instance.rotations.values(), strict=True):
            flight, departure = standing.reference, standing.reference.departure - midnight
            tail = problem.tails.get(flight.aircraft, -1) if standing.frozen else -1
            rows.append(
                (
                    *(
                        problem.airports[flight.origin],
                        problem.airports[flight.destination],
                        tail,
                        problem.tails[home],
                    ),
                    *(departure, departure, departure, standing.earliest - midnight, flight.duration),
                    *(flight.key.number, flight.previous_leg, flight.key.day - midnight // DAY),
                    problem.demand.leg_type(flight.origin, flight.destination),
                    *(standing.frozen, self._instance.fleet[home].is_shuttle, False),
                )
            )
        spare = (
            -1,
            -1,
            -1,
            -1,
            0,
            0,
            0,
            self._instance.window.start - midnight,
            0,
            -1,
            0,
            0,
            0,
            False,
            False,
            True,
        )
        names = (
            "origin destination tail home departure hold planned not_before duration "
            "number previous_leg day leg_type frozen shuttle created"
        )
        return _transposed(names, rows + [spare] * (self._flight_count - len(rows)))

    def _bookings(self) -> Columns:
        problem, midnight = self._problem, self._problem.midnight
        journeys = problem.demand.journeys
        legs = np.full((len(journeys), state.MAX_LEGS), -1)
        cabins = np.zeros_like(legs)
        rows = []
        for index, journey in enumerate(journeys):
            booked = journey.booked if len(journey.booked) <= state.MAX_LEGS else ()
            for place, leg in enumerate(booked):
                legs[index, place], cabins[index, place] = (
                    problem.flights[leg.flight],
                    CABINS.index(leg.cabin),
                )
            rows.append(
                (
                    *(problem.airports[journey.origin], problem.airports[journey.destination]),
                    -1 if journey.turn is None else problem.airports[journey.turn],
                    *(journey.booking.count, len(booked), journey.turn_place),
                    *(journey.ready - midnight, journey.due - midnight, journey.turn_ready - midnight),
                    *(
                        journey.delay_rate,
                        journey.lost_cost,
                        journey.meal_after,
                        journey.cabin,
                        journey.limited,
                    ),
                )
            )
        names = (
            "origin destination turn count booked.size booked.turn_place terms.ready terms.due "
            "terms.turn_ready terms.delay_rate terms.lost_cost terms.meal_after terms.cabin terms.limited"
        )
        indexes = np.arange(len(journeys))
        return _transposed(names, rows) | {
            "index": indexes,
            "terms.booking": indexes,
            "terms.mixed_cabins": cabins.max(axis=1) > [journey.cabin for journey in journeys],
            "booked.legs": legs,
            "booked.cabins": cabins,
        }


def _room(limits: list[Limit], frozen_times: Sequence[int]) -> tuple[int, int, int]:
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
    return room, closed_from, closed_until
