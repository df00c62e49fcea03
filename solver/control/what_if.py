"""The answer to "what if not?": the best plan without one of a plan's changes."""

from dataclasses import replace
from typing import Any

from solver.control.edits import doing_without
from solver.engine.solving import solve
from solver.model import pins
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.situation import Situation
from solver.rules import ChangeKind, change_kinds

SECONDS = 4.0
"""The longest time limit for an answer, whatever the options allow, since somebody is waiting for it."""


def forbidding(
    situation: Situation, plan: Plan, flight: FlightKey, kind: ChangeKind, later: Situation | None = None
) -> tuple[Pin, ...]:
    """Returns the pins that rule this change out, or raises ``ValueError`` if the plan does not make it.

    Args:
        situation: The situation that the plan was made for.
        plan: The plan that makes the change.
        flight: The flight that is changed.
        kind: The kind of change.
        later: The situation that the pins are for, if the day has moved on since.
    """
    status, line = situation.statuses.get(flight), plan.flown.get(flight)
    if line is None and status is not None:
        line = replace(status.reference, aircraft=None)
    if line is None or kind not in change_kinds(situation, line):
        raise ValueError(f"flight {situation.instance.naming.flight(flight)} is not {kind} in this plan")
    if kind == "cancelled":
        return (pins.NeverCancel(flight),)
    if kind == "created":
        return _not_created(later or situation, line)
    reference = situation.statuses[flight].reference
    if kind == "swapped":
        return (pins.KeepAircraft(flight, reference.aircraft or ""),)
    return (pins.KeepTime(flight, reference.departure),)


def _not_created(situation: Situation, line: Flight) -> tuple[Pin, ...]:
    """Returns pins against a created flight. One that a pin adds escapes the bar, so it is cancelled too."""
    added = [pin.line for pin in situation.pins if isinstance(pin, pins.AddFlight)]
    cancelled = [pins.Cancel(one.key) for one in added if one == line]
    return tuple(dict.fromkeys([doing_without(situation, line), *cancelled]))


def what_if_not(
    instance: Instance,
    options: Options,
    plan: Plan,
    flight: FlightKey,
    kind: ChangeKind,
    *,
    made_for: Situation | None = None,
    **keywords: Any,
) -> Result:
    """Solves again from the plan, with one of its changes forbidden.

    The forbidding pins come after the ones given, which matters to the places of pins in a conflict.

    Args:
        instance: The day to recover, with its disruptions.
        options: The options of the run. The time limit is cut to ``SECONDS``.
        plan: The plan that makes the change.
        flight: The flight that is changed.
        kind: The kind of change.
        made_for: The plan's own situation, if ``keywords`` move the day on from it.
        **keywords: The keyword arguments of ``solve``.
    """
    given, now = tuple(keywords.pop("pins", ())), keywords.get("now")
    clock = None if now is None else instance.naming.moment(now)
    situation = Situation(instance, options.rules, given, keywords.get("parent"), clock)
    forbidden = forbidding(made_for or situation, plan, flight, kind, situation)
    keywords |= {"pins": given + forbidden, "start": plan}
    return solve(instance, replace(options, time_limit=min(options.time_limit, SECONDS)), **keywords)
