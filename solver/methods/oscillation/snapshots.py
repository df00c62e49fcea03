"""Snapshots, which are states of the search held in Python, and their conversion to and from plans."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from solver.methods.oscillation.crews.rows import LegRecord
from solver.methods.oscillation.kernels.state import MAX_LEGS, FlightRecord, GroupRecord
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.visits.rows import VisitRecord
from solver.methods.oscillation.work_records import duties_of, leg_records, visit_records, visits_of
from solver.model.clock import DAY
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.plan import Plan, Trip
from solver.native import Heap, Rows
from solver.problem.demand import PassengerGroup
from solver.problem.lines import unused_numbers


@dataclass(frozen=True)
class Snapshot:
    """A state of the search as arrays of records. Passengers with no record are seated on loading."""

    flights: Rows
    groups: Rows
    legs: Rows = field(default_factory=lambda: np.zeros(0, Heap.dtype(LegRecord)))
    visits: Rows = field(default_factory=lambda: np.zeros(0, Heap.dtype(VisitRecord)))
    cost: float = np.inf
    """The cost under the profile. Like ``official_cost``, it omits a constant that no plan can change."""
    official_cost: float = np.inf
    unhappy: int = 0
    """The number of groups whose cost is above zero."""
    changes: int = 0
    is_valid: bool = True


def joined(parts: Sequence[Snapshot]) -> Snapshot:
    """Joins parts of the day. Passengers whom one part gives up and another carries are carried."""
    flights = np.concatenate([part.flights for part in parts])
    groups = np.concatenate([part.groups for part in parts])
    return Snapshot(
        flights.take(np.lexsort((flights["departure"], flights["tail"]))),
        groups.take(np.argsort(groups["size"] == 0, kind="stable")),
    )


def snapshot_of(problem: Problem, plan: Plan) -> Snapshot:
    """Returns the snapshot of a plan whose routes are valid."""
    routes = problem.routes(plan)
    rows = _rows(problem, routes)
    records = [
        record for group in problem.demand.groups(plan) if (record := _record(problem, plan, rows, group))
    ]
    return Snapshot(
        _flights(problem, routes),
        np.array(records, Heap.dtype(GroupRecord)),
        leg_records(problem, plan.duties, plan.flown, rows),
        visit_records(problem, plan.visits),
    )


def timetable_snapshot(problem: Problem, excepted: Container[int] = ()) -> Snapshot:
    """Returns the state in which every aircraft flies its own flights, regardless of slots and visits.

    An aircraft that must reach a frozen flight later in the window keeps its valid route instead, as do those
    in ``excepted``.
    """
    valid, free = problem.routes(problem.first), problem.first_free
    bound = {
        tail: route
        for tail, route in enumerate(valid)
        if tail in excepted or any(problem.is_frozen(flight.key) for flight in route[free[tail] :])
    }
    taken = {flight.key for route in bound.values() for flight in route}
    routes = [list(bound.get(tail, route[: free[tail]])) for tail, route in enumerate(valid)]
    for key, status in problem.statuses.items():
        if not status.frozen and key not in taken and problem.tails[status.reference.aircraft] not in bound:
            routes[problem.tails[status.reference.aircraft]].append(status.reference)
    flown = {flight.key: flight for route in routes for flight in route} if problem.crews else {}
    legs, visits = leg_records(problem, (), flown, _rows(problem, routes)), visit_records(problem, ())
    return Snapshot(_flights(problem, routes), np.zeros(0, Heap.dtype(GroupRecord)), legs, visits)


def plan_of(problem: Problem, snapshot: Snapshot) -> Plan:
    """Returns the plan that a snapshot holds."""
    lines = _flight_lines(problem, snapshot)
    schedule = problem.situation.instance.schedule
    flights = [line for line in lines.values() if line.aircraft or line.key in schedule]
    trips = _trips(problem, snapshot, {row: line.key for row, line in lines.items()})
    return Plan(
        tuple(flights), trips, visits_of(problem, snapshot.visits), duties_of(problem, snapshot.legs, lines)
    )


def trips_on_first_flights(problem: Problem, snapshot: Snapshot) -> tuple[Trip, ...]:
    """Returns the trips of a state that was loaded from the problem's first plan and has made no move."""
    rows = _rows(problem, problem.routes(problem.first))
    return _trips(problem, snapshot, {row: key for key, row in rows.items()})


def _rows(problem: Problem, routes: Iterable[Sequence[Flight]]) -> dict[FlightKey, int]:
    created = [flight.key for flight in chain.from_iterable(routes) if flight.key not in problem.flights]
    return problem.flights | {key: row for row, key in enumerate(created, start=len(problem.flights))}


def _flights(problem: Problem, routes: Sequence[Sequence[Flight]]) -> Rows:
    records, rows, midnight = [], _rows(problem, routes), problem.midnight
    for tail, route in enumerate(routes):
        for flight in route:
            hold = flight.departure
            if status := problem.statuses.get(flight.key):
                wanted = max(
                    status.reference.departure, problem.constraints.flights.get(flight.key, status).earliest
                )
                hold = min(hold, wanted)
            airports = problem.airports[flight.origin], problem.airports[flight.destination]
            times = hold - midnight, flight.departure - midnight, flight.duration
            records.append((rows[flight.key], tail, *airports, *times))
    return np.array(records, Heap.dtype(FlightRecord))


def _record(
    problem: Problem, plan: Plan, rows: Mapping[FlightKey, int], group: PassengerGroup
) -> tuple[int, int, int, int, list[int], list[int]] | None:
    """Returns the fields of a ``GroupRecord``, or None for a trip that the search cannot hold."""
    journey, passengers, legs = group
    if len(legs) > MAX_LEGS or not all(leg.flight in plan.flown and leg.cabin in CABINS for leg in legs):
        return None
    turn, turn_place = problem.demand.journeys[journey].turn, 0
    if turn and legs:
        places = [place for place, leg in enumerate(legs) if plan.flown[leg.flight].origin == turn]
        if not (turn_place := max(places, default=0)):
            return None
    padding = [0] * (MAX_LEGS - len(legs))
    flights, cabins = [rows[leg.flight] for leg in legs], [CABINS.index(leg.cabin) for leg in legs]
    return journey, passengers, len(legs), turn_place, flights + padding, cabins + padding


def _flight_lines(problem: Problem, snapshot: Snapshot) -> dict[int, Flight]:
    """Returns the snapshot's flights by row, including the cancelled ones."""
    schedule = problem.situation.instance.schedule
    lines = {
        row: status.reference
        if status.frozen and status.reference.aircraft
        else replace(schedule.get(key, status.reference), aircraft=None)
        for row, (key, status) in enumerate(problem.statuses.items())
    }
    codes, numbers = list(problem.airports), unused_numbers(problem.situation)
    names = ("flight", "tail", "origin", "destination", "departure", "duration")
    columns = (snapshot.flights[name].tolist() for name in names)
    for row, tail, origin, destination, time, duration in zip(*columns, strict=True):
        departure, line = problem.midnight + time, lines.get(row)
        key = line.key if line else FlightKey(next(numbers), departure // DAY)
        airports, previous_leg = (codes[origin], codes[destination]), line.previous_leg if line else 0
        lines[row] = Flight(
            key, *airports, departure, departure + duration, previous_leg, problem.fleet[tail].name
        )
    return lines


def _trips(problem: Problem, snapshot: Snapshot, keys: Mapping[int, FlightKey]) -> tuple[Trip, ...]:
    columns = (snapshot.groups[name].tolist() for name in ("booking", "count", "size", "legs", "cabins"))
    return problem.demand.trips(
        PassengerGroup(
            journey, passengers, tuple([Leg(keys[legs[at]], CABINS[cabins[at]]) for at in range(size)])
        )
        for journey, passengers, size, legs, cabins in zip(*columns, strict=True)
    )
