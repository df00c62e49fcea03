"""A plan as a list of things to do: who must do what, where, by when and why."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from solver.analysis.baseline import expected_flights
from solver.analysis.flights import flight_id
from solver.control.action import DISPATCH, FLEET, PASSENGERS, Action, Task
from solver.control.edits import doing_without
from solver.control.further_actions import crew_tasks, speed_tasks, visit_tasks
from solver.control.reasons import Reason, reasons
from solver.control.rebookings import Rebooking, rebookings
from solver.model import pins
from solver.model.flights import Flight
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.changes import is_new
from solver.rules.wording import counted


@dataclass(frozen=True)
class ActionList:
    """The actions and the rebookings, both in order of when they are due."""

    actions: tuple[Action, ...]
    rebookings: tuple[Rebooking, ...]


def action_list(situation: Situation, plan: Plan) -> ActionList:
    """Returns the actions that lead from the timetable, or from the plan being flown, to this plan.

    Args:
        situation: The situation that the plan was made for.
        plan: The plan to carry out.
    """
    moved = rebookings(situation, plan)
    actions = [task.action for task in flight_tasks(situation, plan, reasons(situation, plan))]
    actions += [action for action, _ in passenger_actions(situation, moved)]
    return ActionList(in_order(actions), tuple(moved))


def in_order(actions: Iterable[Action]) -> tuple[Action, ...]:
    """Returns the actions in order of deadline, desk and airport."""
    return tuple(sorted(actions, key=lambda action: action[:3]))


def flight_tasks(situation: Situation, plan: Plan, found: Sequence[Reason]) -> list[Task]:
    """Returns the tasks of every desk but the passengers'. ``found`` are the plan's reasons."""
    tasks = list(_change_tasks(situation, plan, found))
    return tasks + [task for source in _SOURCES for task in source(situation, plan)]


def _change_tasks(situation: Situation, plan: Plan, found: Sequence[Reason]) -> Iterator[Task]:
    expected, used = (
        expected_flights(situation),
        {leg.flight for trip in plan.trips if trip.count for leg in trip.legs},
    )
    for reason in found:
        status = situation.statuses.get(reason.flight)
        before = status.reference if status and reason.kind != "created" else plan.flown[reason.flight]
        after = plan.flown.get(reason.flight, before)
        text = _order(situation, reason.kind, expected.get(reason.flight, before), after)
        if reason.kind == "created" and reason.flight not in used:
            text = text.replace("Add flight", "Add positioning flight", 1)
        due = max(situation.clock, min(before.departure, after.departure))
        desk, name = FLEET if reason.kind == "swapped" else DISPATCH, flight_id(reason.flight)
        action = Action(due, desk, after.origin, reason.kind, name, text, reason.text)
        yield Task(action, (name,), *_pins(situation, reason.kind, before, after))


def _pins(
    situation: Situation, kind: str, before: Flight, after: Flight
) -> tuple[tuple[pins.Pin, ...], tuple[pins.Pin, ...]]:
    """Returns the pins that keep one change, and those that undo it."""
    key = after.key
    aircraft, time = pins.KeepAircraft(key, after.aircraft or ""), pins.KeepTime(key, after.departure)
    if kind == "cancelled":
        return (pins.Cancel(key),), (pins.NeverCancel(key),)
    if kind == "created":
        keep = (pins.AddFlight(after),) if is_new(situation, after) else (aircraft, time)
        return keep, (doing_without(situation, after),)
    if kind == "swapped":
        return (aircraft,), (pins.KeepAircraft(key, before.aircraft or ""),)
    return (time,), (pins.KeepTime(key, before.departure),)


def _disruption_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields dispatch's tasks for the cancellations and delays that the disruption imposes."""
    for key, expected in expected_flights(situation).items():
        status, flown = situation.statuses.get(key), plan.flown.get(key)
        if status is None or situation.has_left(key):
            continue
        if flown is None and status.reference.aircraft is None:
            kind, why = "cancelled", "the disruption cancels it"
        elif flown and expected.departure < flown.departure == status.reference.departure:
            kind, why, slot = "retimed", "the disruption delays it", situation.departure_slots.get(key)
            if slot and slot.earliest == flown.departure:
                why = f"its departure slot is at {situation.instance.naming.clock(slot.time, flown.origin)}"
        else:
            continue
        due, text = (
            max(situation.clock, expected.departure),
            _order(situation, kind, expected, flown or expected),
        )
        yield Task(Action(due, DISPATCH, expected.origin, kind, flight_id(key), text, why), (flight_id(key),))


def _onward_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields a task to file each flight that continues a diverted one, since no earlier plan has it."""
    naming = situation.instance.naming
    for key in situation.onward:
        if (flight := plan.flown.get(key)) and not situation.has_left(key):
            text = (
                f"Fly on from {flight.origin} to {flight.destination} as {naming.short(key.number)}, "
                f"at {naming.departure(flight)} on {flight.aircraft}"
            )
            subject, why = flight_id(key), f"a flight was diverted to {flight.origin}"
            yield Task(
                Action(flight.departure, DISPATCH, flight.origin, "onward", subject, text, why), (subject,)
            )


def _positioning_tasks(situation: Situation, plan: Plan) -> Iterator[Task]:
    """Yields a task for each booked flight that the plan flies empty, only to move its aircraft."""
    naming, fleet = situation.instance.naming, situation.instance.fleet
    groups = situation.parent.trips if situation.parent else situation.instance.bookings.values()
    emptied = {leg.flight for group in groups if group.count for leg in group.legs}
    emptied -= {leg.flight for trip in plan.trips if trip.count for leg in trip.legs}
    for name, route in plan.routes.items():
        for flight, onward in zip(route, (*route[1:], None), strict=True):
            if flight.key not in emptied or flight.departure < situation.clock:
                continue
            if name not in fleet or fleet[name].is_shuttle or is_new(situation, flight):
                continue
            named = f"flight {naming.short(flight.key.number)} to {flight.destination}"
            text = f"Fly {named} empty, as a positioning flight"
            why = f"brings {name} to {flight.destination}"
            why += f" for flight {naming.short(onward.key.number)}" if onward else ", where its work ends"
            subject = flight_id(flight.key)
            yield Task(
                Action(flight.departure, DISPATCH, flight.origin, "positioning", subject, text, why),
                (subject,),
                forbid=() if situation.is_frozen(flight.key) else (pins.Cancel(flight.key),),
            )


_SOURCES: tuple[Callable[[Situation, Plan], Iterable[Task]], ...] = (
    _disruption_tasks,
    _onward_tasks,
    _positioning_tasks,
    speed_tasks,
    visit_tasks,
    crew_tasks,
)


def _order(situation: Situation, kind: str, before: Flight, after: Flight) -> str:
    """Returns the order for a change. ``before`` is the flight in the timetable or the last plan."""
    naming = situation.instance.naming
    name, leaves = f"flight {naming.short(after.key.number)} to {after.destination}", naming.departure(after)
    if kind == "cancelled":
        return f"Cancel {name}"
    if kind == "created":
        return f"Add {name} at {leaves}, on {after.aircraft}"
    if kind == "swapped":
        return f"Put {after.aircraft} on {name}, instead of {before.aircraft}"
    moved = after.departure - before.departure
    scheduled = situation.instance.schedule.get(after.key)
    if situation.parent is None or (scheduled and scheduled.departure == before.departure):
        if moved < 0:
            return f"Bring {name} forward by {counted(-moved, 'minute')}, to {leaves}"
        return f"Delay {name} by {counted(moved, 'minute')}, to {leaves}"
    order = f"Bring {name} forward to {leaves}" if moved < 0 else f"Delay {name} to {leaves}"
    since = f"{counted(abs(moved), 'minute')} {'earlier' if moved < 0 else 'later'} than in the last plan"
    if scheduled is None:
        return f"{order}: {since}"
    late = after.departure - scheduled.departure
    return f"{order}: {counted(late, 'minute') + ' late' if late else 'on time'}, and {since}"


def passenger_actions(
    situation: Situation, moved: Iterable[Rebooking]
) -> Iterator[tuple[Action, list[Rebooking]]]:
    """Yields an action for each flight that loses passengers, with the rebookings that it sums up."""
    parties: defaultdict[tuple[str, str | None, int | None], list[Rebooking]] = defaultdict(list)
    for rebooking in moved:
        parties[rebooking.airport, rebooking.flight, rebooking.number].append(rebooking)
    for (airport, flight, number), party in parties.items():
        passengers = sum(each.passengers for each in party)
        left = sum(each.passengers for each in party if not each.legs)
        whose = "with no flight" if number is None else f"of flight {situation.instance.naming.short(number)}"
        who = f"{counted(passengers, 'passenger')} {whose}"
        if left == passengers:
            text = f"Look after {who}, for whom the plan has no seat"
        else:
            text = f"Rebook {who}" + (f"; the plan has no seat for {left} of them" if left else "")
        why = "; ".join(dict.fromkeys(each.reason for each in party))
        yield Action(party[0].due, PASSENGERS, airport, "rebooked", flight, text, why), party
