"""The columns of the search's flights and bookings."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver.methods.oscillation.kernels.state import ANY_FAMILY, MAX_LEGS, NEVER
from solver.methods.oscillation.problem import Problem
from solver.model.capacity import ARRIVALS, Slot
from solver.model.clock import DAY, HOUR
from solver.model.constraints import FlightConstraints
from solver.model.cruise import Cruise
from solver.model.flights import CABINS, Leg
from solver.model.situation import FlightStatus
from solver.native import Columns, Rows
from solver.problem.ground_periods import UNDATED

NULL = -1
_SPARE_FLIGHTS = 500
"""The rows in the pool of created flights, beyond one for each flight of the day."""
_NO_CRUISE = Cruise(0.0, 0.0)


def as_columns(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Turns a list of rows into one array for each field."""
    return {field: np.array([row[field] for row in rows]) for field in (rows[0] if rows else ())}


def flight_columns(problem: Problem, families: Mapping[str, int]) -> tuple[int, Columns]:
    """Return the flights with a status, and then the pool. ``families`` has the index of each family."""
    status = as_columns([_flight(problem, status, families) for status in problem.statuses.values()])
    spare = dict.fromkeys(("origin", "destination", "tail", "home", "number", "details.only_tail"), NULL)
    spare |= {"created": True, "day": UNDATED, "not_before": problem.situation.clock - problem.midnight}
    spare["details.family"] = ANY_FAMILY
    pool = max(len(problem.statuses), len(problem.first.flights)) + _SPARE_FLIGHTS
    columns = {
        field: np.concatenate([status.get(field, ()), np.full(pool, spare.get(field, 0))])
        for field in status | spare
    }
    count = len(problem.statuses) + pool
    return count, columns | {
        "details.expected": _expected(problem, count),
        "details.index": np.arange(count),
    }


def _expected(problem: Problem, count: int) -> Rows:
    """Returns the passengers who expect each cabin of each flight, where the objective asks for them."""
    seats, terms = [[0] * len(CABINS) for _ in range(count)], problem.demand.terms
    for journey in problem.demand.journeys if terms.positioning or terms.minds_own_trips else ():
        for key, cabin in journey.booked:
            if key in problem.flights:
                seats[problem.flights[key]][CABINS.index(cabin)] += journey.passengers
    return np.array(seats)


def _flight(problem: Problem, status: FlightStatus, families: Mapping[str, int]) -> dict[str, Any]:
    instance, flight, midnight = problem.situation.instance, status.reference, problem.midnight
    planned, end = instance.schedule.get(flight.key), instance.window.end
    free = FlightConstraints(status.earliest, end)
    constraints = problem.constraints.flights.get(flight.key, free)
    owner = planned.aircraft if planned else None
    home, departure = flight.aircraft or owner, flight.departure - midnight
    cruise = _NO_CRUISE if constraints.keeps_speed else _cruise(problem, status)
    is_as_planned = planned is not None and flight.aircraft == owner and flight.duration == planned.duration
    due = planned.departure - midnight if planned else NEVER
    is_usual = is_as_planned and constraints == free and flight.departure <= status.earliest
    is_usual = is_usual and (due == departure or not problem.demand.terms.flight_delay)
    weight = instance.costs.weights.operating
    return {
        "origin": problem.airports[flight.origin],
        "destination": problem.airports[flight.destination],
        "tail": problem.tails.get(flight.aircraft, NULL) if status.frozen else NULL,
        "home": problem.tails.get(home, 0),
        "departure": departure,
        "hold": departure,
        "planned": departure,
        "not_before": constraints.earliest - midnight,
        "number": flight.key.number,
        "previous_leg": flight.previous_leg,
        "day": flight.key.day - midnight // DAY,
        "leg_type": problem.demand.leg_type(flight.origin, flight.destination),
        "shuttle": home is not None and instance.fleet[home].is_shuttle,
        "created": False,
        "special": cruise.minutes > 0 or not is_usual,
        "details.only_tail": problem.tails.get(constraints.aircraft, NULL),
        "details.paid_rate": weight * instance.fleet[owner].hourly_cost if owner else 0.0,
        "details.cruise": cruise.minutes,
        "details.fuel_cost": weight * cruise.fuel_cost,
        "details.block": (planned or flight).duration,
        "details.first_duration": flight.duration,
        "details.not_after": constraints.latest - midnight,
        "details.due": due,
        "details.family": families[instance.fleet[owner].family] if owner else ANY_FAMILY,
        "details.must_fly": constraints.must_fly,
        "details.was_cancelled": flight.aircraft is None,
        "details.fixed": status.frozen,
    }


def _cruise(problem: Problem, status: FlightStatus) -> Cruise:
    situation, flight = problem.situation, status.reference
    data = situation.instance.cruise
    if data is None or (status.frozen and flight.departure < situation.clock):
        return _NO_CRUISE
    if status.frozen:
        # A frozen flight's slot is given back when it lands earlier, which needs a limit on the whole hour.
        limits = situation.capacity.limits(Slot(flight.destination, flight.arrival // HOUR, ARRIVALS))
        is_shuttle = flight.aircraft is None or situation.instance.fleet[flight.aircraft].is_shuttle
        if is_shuttle or any(limit.end - limit.start < HOUR for limit in limits):
            return _NO_CRUISE
    return data.flights.get(flight.key.number, _NO_CRUISE)


def booking_columns(problem: Problem) -> tuple[int, Columns]:
    """Returns the number of the search's bookings, and their columns."""
    journeys, midnight = problem.demand.journeys, problem.midnight
    columns: dict[str, Any] = {
        f"terms.{name}": np.array([getattr(journey, name) for journey in journeys])
        for name in ("ready", "due", "delay_rate", "band", "cabin", "limited")
    }
    columns["turn_ready"] = np.array([journey.turn_ready for journey in journeys])
    for name in ("terms.ready", "terms.due", "turn_ready"):
        columns[name] = columns[name] - midnight
    for name in ("origin", "destination", "turn"):
        columns[name] = [problem.airports.get(getattr(journey, name), NULL) for journey in journeys]
    booked = _trips(problem, [journey.booked for journey in journeys])
    ticketed = booked
    if problem.situation.parent is not None:
        ticketed = _trips(problem, [journey.booking.legs for journey in journeys])
    columns |= {f"booked.{name}": values for name, values in booked.items()}
    columns |= {f"ticketed.{name}": values for name, values in ticketed.items()}
    return len(journeys), columns | {
        "index": np.arange(len(journeys)),
        "count": [journey.passengers for journey in journeys],
        "protected": [journey.protected for journey in journeys],
        "must_travel": [journey.must_travel for journey in journeys],
        "booked.turn_place": [journey.turn_place for journey in journeys],
        "terms.booking": np.arange(len(journeys)),
        "terms.lost_cost": [journey.loss for journey in journeys],
        "terms.mixed_cabins": ticketed["cabins"].max(axis=1, initial=0) > columns["terms.cabin"],
    }


def _trips(problem: Problem, trips: Sequence[tuple[Leg, ...]]) -> dict[str, Any]:
    """Returns the columns of these trips. A trip that the search cannot hold gets no legs.

    Many bookings share a trip, so each distinct one is converted once.
    """
    kinds: dict[tuple[Leg, ...], int] = {}
    places = np.array([kinds.setdefault(legs, len(kinds)) for legs in trips], dtype=np.int64)
    sizes = np.zeros(len(kinds), np.int64)
    flights, cabins = np.full((len(kinds), MAX_LEGS), NULL), np.zeros((len(kinds), MAX_LEGS), np.int64)
    for kind, legs in enumerate(kinds):
        if len(legs) <= MAX_LEGS and all(leg.flight in problem.flights for leg in legs):
            sizes[kind] = len(legs)
            for place, leg in enumerate(legs):
                flights[kind, place], cabins[kind, place] = (
                    problem.flights[leg.flight],
                    CABINS.index(leg.cabin),
                )
    return {"size": sizes[places], "legs": flights[places], "cabins": cabins[places]}
