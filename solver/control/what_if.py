"""The answer to "what if not?": the best plan without one of a plan's changes."""

from dataclasses import replace
from typing import Any

from solver.engine.solving import solve
from solver.model import pins
from solver.model.clock import moment_from
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.situation import Situation
from solver.rules import ChangeKind, change_kinds

SECONDS = 4.0
"""The most that an answer takes, whatever the options allow: somebody is waiting for it."""


def forbidding(situation: Situation, plan: Plan, flight: FlightKey, kind: ChangeKind) -> tuple[Pin, ...]:
    """The pins that rule this change out. Raises ``ValueError`` if the plan does not make it."""
    standing, line = situation.standings.get(flight), plan.flown.get(flight)
    if line is None and standing is not None:
        line = replace(standing.reference, aircraft=None)
    if line is None or kind not in change_kinds(situation, line):
        raise ValueError(f"flight {flight} is not {kind} in this plan")
    if kind == "cancelled":
        return (pins.NeverCancel(flight),)
    if kind == "created":
        is_restored = flight in situation.instance.rotations
        return (pins.Cancel(flight) if is_restored else pins.NoCreatedBetween(line.origin, line.destination),)
    reference = situation.standings[flight].reference
    if kind == "swapped":
        return (pins.KeepAircraft(flight, reference.aircraft or ""),)
    return (pins.KeepTime(flight, reference.departure),)


def what_if_not(
    instance: Instance, options: Options, plan: Plan, flight: FlightKey, kind: ChangeKind, **keywords: Any
) -> Result:
    """Solves from the plan, with the change forbidden. ``keywords`` are those of ``solve``.

    The forbidding pins come after the ones given, which matters to the places in a conflict.
    """
    given, now = tuple(keywords.pop("pins", ())), keywords.get("now")
    clock = None if now is None else moment_from(now)
    situation = Situation(instance, options.rules, given, keywords.get("parent"), clock)
    keywords |= {"pins": given + forbidding(situation, plan, flight, kind), "start": plan}
    return solve(instance, replace(options, time_limit=min(options.time_limit, SECONDS)), **keywords)
