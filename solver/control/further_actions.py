"""What a plan asks for beyond flights and passengers: speed, maintenance visits and crews."""

from collections.abc import Iterator

from solver.analysis.crew import crew_tables
from solver.analysis.cruise import cut_rows
from solver.analysis.flights import flight_id
from solver.analysis.maintenance import visit_rows
from solver.control.action import CREW, DISPATCH, MAINTENANCE, Action, Task
from solver.model import pins
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.wording import counted


def speed_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields a task for each flight whose duration is not the one that it had."""
    if situation.instance.cruise is None:
        return
    cuts = {FlightKey(cut.number, cut.day): cut for cut in cut_rows(situation, plan)}
    before = situation.parent.flown if situation.parent else {}
    for key, flight in plan.flown.items():
        planned, subjects = situation.instance.schedule.get(key), (flight_id(key),)
        if planned is None or flight.duration == before.get(key, planned).duration:
            continue
        if cut := cuts.get(key):
            pace = f"{counted(cut.minutes, 'minute')} faster than planned"
            action = _speed_action(situation, flight, "sped up", pace, cut.reason)
            yield Task(action, subjects, forbid=(pins.KeepSpeed(key),))
        elif flight.duration == planned.duration:
            why = "The plan being flown sped it up, and this one does not."
            action = _speed_action(situation, flight, "planned speed", "at its planned speed", why)
            yield Task(action, subjects, keep=(pins.KeepSpeed(key),))


def visit_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields a task for each maintenance visit that the plan adds or calls off."""
    if situation.instance.maintenance is None:
        return
    booked, period = situation.parent.visits if situation.parent else (), situation.instance.naming.period
    for visit in booked:
        if visit not in plan.visits:
            text = f"Call off the visit of {visit.aircraft} {period(visit.start, visit.end, visit.airport)}"
            why = "The plan being flown has this visit, and this one does not."
            action = Action(
                _due(situation, visit.start), MAINTENANCE, visit.airport, "no visit", None, text, why
            )
            yield Task(action, (visits_of(visit.aircraft),), forbid=(pins.KeepVisit(visit),))
    for row in visit_rows(situation.instance, plan):
        if (visit := PlannedVisit(row.aircraft, row.airport, row.start, row.end)) not in booked:
            text = f"Take {row.aircraft} in for maintenance {period(row.start, row.end, row.airport)}"
            action = Action(
                _due(situation, row.start), MAINTENANCE, row.airport, "visit", None, text, row.reason
            )
            yield Task(action, (visits_of(row.aircraft),), keep=(pins.KeepVisit(visit),))


def visits_of(aircraft: str) -> str:
    """Returns the subject of the tasks about this aircraft's visits."""
    return f"visits of {aircraft}"


def crew_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields a task for each change to a crew's work."""
    tables = crew_tables(situation, plan)
    if not tables.changes:
        return
    known = {key: status.reference for key, status in situation.statuses.items()} | dict(plan.flown)
    lines = {flight_id(key): line for key, line in known.items()}
    ends = {crew.name: crew.last_airport for crew in tables.crews}
    for change in tables.changes:
        line, text = lines.get(change.flight or ""), change.action.removesuffix(".")
        airport = line.origin if line else ends[change.crew]
        action = Action(change.due, CREW, airport, change.kind, change.flight, text, change.reason)
        task = Task(action, (f"crew {change.crew}", *filter(None, [change.flight])))
        if line and change.kind == "works":
            keep = (pins.KeepCrew(line.key, change.crew),) if line.key in situation.statuses else ()
            task = task._replace(keep=keep, forbid=(pins.KeepDuties(change.crew),))
        yield task


def _speed_action(situation: Situation, flight: Flight, kind: str, pace: str, why: str) -> Action:
    naming = situation.instance.naming
    text = (
        f"Fly flight {naming.short(flight.key.number)} to {flight.destination} {pace}, "
        f"to land at {naming.arrival(flight)}"
    )
    due = _due(situation, flight.departure)
    return Action(due, DISPATCH, flight.origin, kind, flight_id(flight.key), text, why)


def _due(situation: Situation, moment: Moment) -> Moment:
    return max(situation.clock, moment)
