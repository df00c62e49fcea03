"""The contents of the search's tables before a plan is loaded."""

from collections.abc import Sequence
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from solver.methods.oscillation.crews.tables import CrewTables
from solver.methods.oscillation.kernels import state
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.traffic import NULL, as_columns, booking_columns, flight_columns
from solver.methods.oscillation.visits.tables import maintenance_columns
from solver.model.capacity import ARRIVALS, DEPARTURES, Slot
from solver.model.clock import HOUR
from solver.model.instance import Aircraft
from solver.native import Columns, Row, Rows
from solver.problem.end_positions import EndPositions
from solver.problem.ground_periods import GroundPeriod, ground_periods
from solver.problem.slots import SlotQuota, Slots

_UNLIMITED = 100_000_000


class _SlotRow(NamedTuple):
    whole_room: int
    start: int
    end: int
    next_part: int


_FREE_HOUR = (_SlotRow(_UNLIMITED, 0, HOUR, NULL),)


class SearchTables:
    """The columns of every table of an empty search. They are worked out once and shared by all threads."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._instance = problem.situation.instance
        self._positions = positions = EndPositions(self._instance)
        groups = [group for aircraft in problem.fleet for group in positions.groups_of(aircraft)]
        groups += [target.group for target in positions.targets.values()]
        self._groups = {group: index for index, group in enumerate(dict.fromkeys(groups))}
        self.stand_rewards = [positions.price(group) for group in self._groups]
        situation, visits, airports = problem.situation, problem.kept_visits, len(problem.airports)
        self._hours = (self._instance.window.end - problem.midnight) // HOUR + 1
        self.hour_slots = airports * self._hours * 2
        """The number of slot rows that cover whole hours. The limits on parts of an hour follow them."""
        families = {each.family: self._groups[positions.groups_of(each)[0]] for each in problem.fleet}
        self.barred = [
            [problem.airports[code] for code in sorted(each.barred_airports) if code in problem.airports]
            for each in problem.fleet
        ]
        """The airports that each aircraft may not use."""
        changes = sorted(pair for pair in self._instance.family_changes if pair[0] in families)
        self.stands_in_for = [
            [families[scheduled] for scheduled, given in changes if given == each.family != scheduled]
            for each in problem.fleet
        ]
        """The other families whose flights each aircraft may take."""
        periods = [list(ground_periods(situation, each, visits, exact=True)) for each in problem.fleet]
        self.period_counts = list(map(len, periods))
        """How many consecutive rows of the ground periods belong to each aircraft."""
        tails = as_columns([self._tail(*tail) for tail in enumerate(problem.fleet)])
        stands, connections = self._stands(), [self._instance.connections[code] for code in problem.airports]
        self.contents: dict[type[Row], tuple[int, Columns]] = {
            state.Airport: (airports, {"index": np.arange(airports), "connection": connections}),
            state.Pair: (airports**2, self._pairs()),
            state.Slot: self._slots(),
            state.Stand: (stands.size, {"missing": stands.ravel()}),
            state.Tail: (len(problem.fleet), tails),
            state.Flight: flight_columns(problem, families),
            state.Booking: booking_columns(problem),
            state.GroundPeriod: (sum(self.period_counts), self._periods(list(chain(*periods)))),
        }
        self.timetable, self.timetable_counts = self._timetable()
        names = {index: family for family, index in families.items()}
        self.families = [names.get(index) for index in range(len(self._groups))]
        """The family that has each index of a group, or None for a model or a seat layout."""
        flight_rows = self.contents[state.Flight][0]
        self.crews = CrewTables(problem, self.families, flight_rows) if problem.crew_rules else None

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
        barred = [not problem.constraints.may_create(*pair) for pair in product(problem.airports, repeat=2)]
        return {"minutes": minutes, "fastest": fastest, "leg_type": leg_types, "barred": barred}

    def _timetable(self) -> tuple[Rows, Rows]:
        """Return the flights that are not frozen, sorted by pair of airports, and each pair's count."""
        free = sorted(
            (self._pair_index(status.reference.origin, status.reference.destination), index)
            for index, status in enumerate(self._problem.statuses.values())
            if not status.frozen
        )
        pairs, flights = np.array(free, dtype=np.int64).reshape(-1, 2).T
        return flights, np.bincount(pairs, minlength=len(self._problem.airports) ** 2)

    def _slots(self) -> tuple[int, Columns]:
        problem, first_hour = self._problem, self._problem.midnight // HOUR
        slots = (
            Slot(airport, hour, direction)
            for airport in problem.airports
            for hour in range(first_hour, first_hour + self._hours)
            for direction in (DEPARTURES, ARRIVALS)
        )
        statuses = problem.statuses.values()
        quotas = Slots(problem.situation, (each.reference for each in statuses if each.frozen)).quotas
        hours: list[tuple[int, ...]] = []
        parts: list[tuple[int, ...]] = []
        for slot in slots:
            hour, *own = _chain(quotas(slot), self.hour_slots + len(parts))
            hours.append(hour)
            parts += own
        columns = np.array(hours + parts, dtype=np.int64).reshape(-1, len(_SlotRow._fields)).T
        return len(hours) + len(parts), dict(zip(_SlotRow._fields, columns, strict=True))

    def _stands(self) -> Rows:
        missing = np.zeros((len(self._problem.airports), len(self._groups)), dtype=np.int32)
        for (airport, group), target in self._positions.targets.items():
            missing[self._problem.airports[airport], self._groups[group]] = target.wanted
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
            "stand_indexes": [self._groups[group] for group in self._positions.groups_of(aircraft)],
            "rate": self._instance.costs.weights.operating * aircraft.hourly_cost,
            "start": problem.airports[aircraft.start_airport],
            "visit.airport": problem.airports[visit.airport] if visit else NULL,
            "visit.start": visit.start - problem.midnight if visit else 0,
            "visit.end": visit.end - problem.midnight if visit else 0,
            "visit.whole_minutes": visit.minutes_left if visit else 0,
            "visit.by_date": problem.situation.reading == "roadef",
            "largest_cut": engines.largest_cut if engines else 0.0,
            "fuel_exponent": engines.exponent if engines else 1.0,
            "closed": aircraft.name in problem.constraints.closed_routes,
            **(maintenance_columns(problem, aircraft) if problem.has_maintenance else {}),
        }

    def _periods(self, periods: Sequence[GroundPeriod]) -> Columns:
        fields = "start", "end", "dated_from", "dated_until"
        return {field: [self._problem.time(getattr(period, field)) for period in periods] for field in fields}


def _chain(quotas: Sequence[SlotQuota], first_row: int) -> Sequence[tuple[int, ...]]:
    """Return the row of a whole hour, and then those of its parts, which will stand from ``first_row`` on.

    Each has the room that the frozen flights leave.
    """
    if not quotas:
        return _FREE_HOUR
    if len(quotas) == 1 and quotas[0].limit.end - quotas[0].limit.start == HOUR:
        return ((quotas[0].room, 0, HOUR, NULL),)
    rooms = {(0, HOUR): _UNLIMITED}
    for quota in quotas:
        minutes = quota.limit.start % HOUR, (quota.limit.end - 1) % HOUR + 1
        if quota.limit.start < quota.limit.end:
            rooms[minutes] = min(quota.room, rooms.get(minutes, _UNLIMITED))
    spans = [(0, HOUR), *sorted(rooms.keys() - {(0, HOUR)})]
    links = [*range(first_row, first_row + len(spans) - 1), NULL]
    return [_SlotRow(rooms[span], *span, link) for span, link in zip(spans, links, strict=True)]
