"""A plan as a list of things to do: who must do what, where, by when and why."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from solver.analysis.baseline import expected_flights
from solver.analysis.flights import flight_id
from solver.control.action import DISPATCH, FLEET, PASSENGERS, Action
from solver.control.further_actions import crew_actions, speed_actions, visit_actions
from solver.control.reasons import reasons
from solver.control.rebookings import Rebooking, rebookings
from solver.model.clock import show_moment
from solver.model.flights import Flight
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.wording import counted


@dataclass(frozen=True)
class ActionList:
    actions: tuple[Action, ...]
    rebookings: tuple[Rebooking, ...]
    """Both in order of when they are due."""


def flight_actions(situation: Situation, plan: Plan) -> Iterator[Action]:
    expected = expected_flights(situation)
    for reason in reasons(situation, plan):
        status = situation.statuses.get(reason.flight)
        before = status.reference if status and reason.kind != "created" else plan.flown[reason.flight]
        after = plan.flown.get(reason.flight, before)
        yield Action(
            max(situation.clock, min(before.departure, after.departure)),
            FLEET if reason.kind == "swapped" else DISPATCH,
            after.origin,
            reason.kind,
            flight_id(reason.flight),
            _order(situation, reason.kind, expected.get(reason.flight, before), after),
            reason.text,
        )


def disruption_actions(situation: Situation, plan: Plan) -> Iterator[Action]:
    """Dispatch must also pass on the cancellations and delays that the disruption imposes."""
    for key, expected in expected_flights(situation).items():
        status, flown = situation.statuses.get(key), plan.flown.get(key)
        if status is None or situation.has_left(key):
            continue
        if flown is None and status.reference.aircraft is None:
            kind, why = "cancelled", "the disruption cancels it"
        elif flown and expected.departure < flown.departure == status.reference.departure:
            kind, why = "retimed", "the disruption delays it"
        else:
            continue
        due, text = (
            max(situation.clock, expected.departure),
            _order(situation, kind, expected, flown or expected),
        )
        yield Action(due, DISPATCH, expected.origin, kind, flight_id(key), text, why)


SOURCES: tuple[Callable[[Situation, Plan], Iterable[Action]], ...] = (
    flight_actions,
    disruption_actions,
    speed_actions,
    visit_actions,
    crew_actions,
)
"""A further kind of decision is a function added here."""


def action_list(situation: Situation, plan: Plan) -> ActionList:
    """What takes the airline from the timetable, or from the parent plan, to this plan."""
    moved = rebookings(situation, plan)
    actions = [action for source in SOURCES for action in source(situation, plan)]
    actions += _passenger_actions(moved)
    return ActionList(tuple(sorted(actions, key=lambda action: action[:3])), tuple(moved))


def _order(situation: Situation, kind: str, before: Flight, after: Flight) -> str:
    """``before`` is the flight as the timetable or the last plan had it."""
    name, leaves = f"flight {after.key.number} to {after.destination}", show_moment(after.departure)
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


def _passenger_actions(moved: Iterable[Rebooking]) -> Iterator[Action]:
    """One for each flight that loses passengers; the rebooking list has the detail."""
    parties: defaultdict[tuple[str, str | None, int | None], list[Rebooking]] = defaultdict(list)
    for rebooking in moved:
        parties[rebooking.airport, rebooking.flight, rebooking.number].append(rebooking)
    for (airport, flight, number), party in parties.items():
        passengers, left = (
            sum(each.passengers for each in party),
            sum(each.passengers for each in party if not each.legs),
        )
        who = f"{counted(passengers, 'passenger')} {f'of flight {number}' if flight else 'with no flight'}"
        if left == passengers:
            text = f"Look after {who}, for whom the plan has no seat"
        else:
            text = f"Rebook {who}" + (f"; the plan has no seat for {left} of them" if left else "")
        why = "; ".join(dict.fromkeys(each.reason for each in party))
        yield Action(party[0].due, PASSENGERS, airport, "rebooked", flight, text, why)
