"""Converts a plan's duties and visits to the search's records, and back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from solver.methods.oscillation.crews.rows import WORKS, LegRecord
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.visits.rows import VisitRecord
from solver.model.crew import CrewLeg, Duty
from solver.model.flights import CABINS, Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.native import Heap, Rows


def leg_records(
    problem: Problem, duties: Iterable[Duty], flown: Mapping[FlightKey, Flight], rows: Mapping[FlightKey, int]
) -> Rows:
    """Return the legs that are flown and have not left, in order of crew and time.

    ``rows`` has the row of each flight. With no duties, the crews have those of the plan being flown.
    """
    if problem.crew_rules is None:
        return np.zeros(0, Heap.dtype(LegRecord))
    roster = problem.crew_rules.roster
    legs = sorted(
        (problem.crews[duty.crew], flown[key].departure, rows[key], _cabin_index(cabin))
        for duty in duties or roster.duties
        for key, cabin in duty.legs
        if duty.crew in problem.crews and key in flown and key in rows and not roster.has_left(key)
    )
    return np.array([(crew, row, cabin) for crew, _, row, cabin in legs], Heap.dtype(LegRecord))


def duties_of(problem: Problem, records: Rows, lines: Mapping[int, Flight]) -> tuple[Duty, ...]:
    """Return every crew's duties, past ones too. ``lines`` has the flight in each row."""
    if problem.crew_rules is None:
        return ()
    legs = defaultdict(list)
    for crew, row, cabin in records.tolist():
        legs[crew].append(CrewLeg(lines[row].key, None if cabin == WORKS else CABINS[cabin]))
    flights, pairing = {line.key: line for line in lines.values()}, problem.crew_rules.pairing
    return tuple(
        duty for name, at in problem.crews.items() for duty in pairing(name, legs[at], flights).duties
    )


def visit_records(problem: Problem, visits: Iterable[PlannedVisit]) -> Rows:
    """Return the visits that every plan keeps, and then those of ``visits`` that have yet to begin."""
    kept, clock = problem.kept_visits, problem.situation.clock
    movable = [visit for visit in visits if visit not in kept and visit.start >= clock]
    records = [
        (tail, airport, problem.time(visit.start), problem.time(visit.end), visit in kept)
        for visit in (*kept, *movable)
        if (tail := problem.tails.get(visit.aircraft, problem.working_tails)) < problem.working_tails
        and (airport := problem.airports.get(visit.airport)) is not None
    ]
    return np.array(records if problem.has_maintenance else [], Heap.dtype(VisitRecord))


def visits_of(problem: Problem, records: Rows) -> tuple[PlannedVisit, ...]:
    """Return the visits in order of time."""
    codes, midnight = list(problem.airports), problem.midnight
    return tuple(
        PlannedVisit(problem.fleet[tail].name, codes[airport], midnight + start, midnight + end)
        for tail, airport, start, end, _ in np.sort(records, order=["start", "tail"]).tolist()
    )


def _cabin_index(cabin: str | None) -> int:
    return WORKS if cabin is None else CABINS.index(cabin if cabin in CABINS else CABINS[-1])
