"""The pins that rule out a set of changes to flights."""

from collections.abc import Iterable, Set

from solver.model import pins
from solver.model.delay_limit import DelayLimit
from solver.model.flights import FlightKey
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.situation import Situation


def refusing(
    situation: Situation, plan: Plan, unattended: Plan, in_time: Set[FlightKey], undoing: Iterable[Pin]
) -> tuple[Pin, ...]:
    """Returns pins that rule the changes out and can be kept, or none if the changes are only forced delays.

    Undoing every change is seldom possible. So these are the pins that hold if nobody acts: that day shows
    that they can be kept, also together with those of other rejected decisions. Where no pin holds on that
    day, a single one is enough to rule the changes out. A pin that makes a flight fly overrides the longest
    delay, so a flight that would wait longer than that counts as cancelled on that day.

    Args:
        situation: What the plan answers.
        plan: The plan that makes the changes.
        unattended: The day on which nobody acts.
        in_time: The result of ``within_longest_delay`` for that day.
        undoing: For each change, the pin that puts its flight back as it stood.
    """
    otherwise = unattended.flown
    routes: list[Pin] = []
    times: list[Pin] = []
    last_resorts: list[Pin] = []
    for pin in undoing:
        match pin:
            case pins.NeverCancel(key) | pins.KeepAircraft(key) if key in in_time:
                routes.append(pin)
            case pins.NoCreatedBetween() | pins.Cancel():
                routes.append(pin)
            case pins.NeverCancel():
                last_resorts.insert(0, pin)
            case pins.KeepAircraft(key):
                last_resorts.append(pins.KeepRoute(plan.flown[key].aircraft or ""))
            case pins.KeepTime(key) if key not in otherwise:
                last_resorts.append(pins.Cancel(key))
            case pins.KeepTime(key) if _is_chosen_time(situation, plan, unattended, key):
                times.append(pins.KeepTime(key, otherwise[key].departure))
    return tuple(dict.fromkeys(routes or times or last_resorts[:1]))


def within_longest_delay(situation: Situation, plan: Plan) -> set[FlightKey]:
    """Returns the plan's flights that keep the situation's longest delay, or else the default one."""
    latest = (situation.delay_limit or DelayLimit()).latest_departures(situation)
    return {key for key, each in plan.flown.items() if each.departure <= latest.get(key, each.departure)}


def _is_chosen_time(situation: Situation, plan: Plan, unattended: Plan, key: FlightKey) -> bool:
    """Says whether the flight waits longer than it would if nobody acted, or is brought forward."""
    leaves = plan.flown[key].departure
    return leaves > unattended.flown[key].departure or leaves < situation.statuses[key].reference.departure
