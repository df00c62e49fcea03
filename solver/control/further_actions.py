"""What a plan asks for beyond flights and passengers: speed, maintenance visits and crews."""

from collections.abc import Iterator

from solver.analysis.crew import crew_tables
from solver.analysis.cruise import cut_rows
from solver.analysis.flights import flight_id
from solver.analysis.maintenance import visit_rows
from solver.control.action import CREW, DISPATCH, MAINTENANCE, Action
from solver.model.clock import Moment, show_moment
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.wording import counted, period


def speed_actions(situation: Situation, plan: Plan) -> Iterator[Action]:
    """For each flight whose duration is not the one that it had."""
    if situation.instance.cruise is None:
        return
    cuts = {FlightKey(cut.number, cut.day): cut for cut in cut_rows(situation, plan)}
    before = situation.parent.flown if situation.parent else {}
    for key, flight in plan.flown.items():
        planned = situation.instance.schedule.get(key)
        if planned is None or flight.duration == before.get(key, planned).duration:
            continue
        if cut := cuts.get(key):
            pace = f"{counted(cut.minutes, 'minute')} faster than planned"
            yield _speed_action(situation, flight, "sped up", pace, cut.reason)
        elif flight.duration == planned.duration:
            why = "The plan being flown sped it up, and this one does not."
            yield _speed_action(situation, flight, "planned speed", "at its planned speed", why)


def visit_actions(situation: Situation, plan: Plan) -> Iterator[Action]:
    if situation.instance.maintenance is None:
        return
    booked = situation.parent.visits if situation.parent else ()
    for visit in booked:
        if visit not in plan.visits:
            text = f"Call off the visit of {visit.aircraft} {period(visit.start, visit.end)}"
            why = "The plan being flown has this visit, and this one does not."
            yield Action(
                _due(situation, visit.start), MAINTENANCE, visit.airport, "no visit", None, text, why
            )
    for row in visit_rows(situation.instance, plan):
        if PlannedVisit(row.aircraft, row.airport, row.start, row.end) not in booked:
            text = f"Take {row.aircraft} in for maintenance {period(row.start, row.end)}"
            yield Action(
                _due(situation, row.start), MAINTENANCE, row.airport, "visit", None, text, row.reason
            )


def crew_actions(situation: Situation, plan: Plan) -> Iterator[Action]:
    tables = crew_tables(situation, plan)
    if not tables.changes:
        return
    lines = {key: status.reference for key, status in situation.statuses.items()} | dict(plan.flown)
    origins = {flight_id(key): line.origin for key, line in lines.items()}
    ends = {crew.name: crew.last_airport for crew in tables.crews}
    for change in tables.changes:
        airport = origins[change.flight] if change.flight else ends[change.crew]
        text = change.action.removesuffix(".")
        yield Action(change.due, CREW, airport, change.kind, change.flight, text, change.reason)


def _speed_action(situation: Situation, flight: Flight, kind: str, pace: str, why: str) -> Action:
    text = (
        f"Fly flight {flight.key.number} to {flight.destination} {pace}, "
        f"to land at {show_moment(flight.arrival)}"
    )
    due = _due(situation, flight.departure)
    return Action(due, DISPATCH, flight.origin, kind, flight_id(flight.key), text, why)


def _due(situation: Situation, moment: Moment) -> Moment:
    return max(situation.clock, moment)
