"""Reads the options ``--pins``, ``--from`` and ``--now``, and checks them against the instance."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from recovery_site.cli.messages import Refusal, reading, warn
from recovery_site.cli.options import HAS_OFFSET
from solver.formats import Problem, digest_of, read_pins, read_plan, render_instance
from solver.model import Instance, Moment, Pin, Plan, Reading, Situation, as_datetime, show_moment
from solver.rules import check, counted, describe_pin

_OF_ANOTHER_AIRLINE = (
    "unknown_aircraft",
    "missing_flight_line",
    "duplicate_flight_line",
    "flight_on_two_aircraft",
    "flight_airports",
    "created_reuses_number",
    "created_without_distance",
    "unknown_itinerary",
    "passenger_count",
)
"""The rules that a plan breaks only if it was made for another instance, whatever the news."""


@dataclass(frozen=True, slots=True)
class Orders:
    pins: tuple[Pin, ...]
    parent: Plan | None
    parent_path: Path | None
    now: Moment | None
    instance_digest: str
    """The digest of the instance in its clean files, so it is the same however they were saved."""
    instance: Instance

    def situation(self, instance: Instance, rules: Reading) -> Situation:
        return Situation(instance, rules, self.pins, self.parent, self.now)

    def keywords(self) -> dict[str, Any]:
        """Returns the keyword arguments that pass these orders to ``solve``."""
        now = None if self.now is None else as_datetime(self.now)
        return {"pins": self.pins, "parent": self.parent, "now": now}

    def as_dict(self) -> dict[str, Any]:
        show = self.instance.naming.iso if self.instance.airline else show_moment
        return {
            "instance_digest": self.instance_digest,
            "pins": [describe_pin(pin, self.instance.naming) for pin in self.pins],
            "from": self.parent_path and str(self.parent_path),
            "now": None if self.now is None else show(self.now),
            **_of_an_airline(self.instance),
        }


def _of_an_airline(instance: Instance) -> dict[str, Any]:
    if instance.airline is None:
        return {}
    assumptions = [assumption._asdict() for assumption in instance.airline.assumptions]
    return {"currency": instance.costs.currency, "assumptions": assumptions}


def read_orders(
    instance: Instance, pins_path: Path | None, parent_path: Path | None, now: Moment | None
) -> Orders:
    if instance.airline:
        assumed = f"The day rests on {counted(len(instance.airline.assumptions), 'assumption')}"
        listed = "listed in the JSON report and by skymend import"
        click.echo(f"Amounts are in {instance.costs.currency}. {assumed}, {listed}.", err=True)
    if now is not None:
        _check_clock(instance, now)
    parent = read_plan_of(instance, parent_path, now) if parent_path else None
    with reading():
        pins = read_pins(pins_path, instance, parent) if pins_path else ()
    return Orders(pins, parent, parent_path, now, digest_of(render_instance(instance)), instance)


def rules_for(instance: Instance, given: Reading | None) -> Reading:
    """Returns the rules that were asked for, or else the instance's own."""
    if instance.airline and given == "roadef":
        raise click.BadParameter("an airline's own day has only the plain rules", param_hint="'--rules'")
    return given or instance.settings.rules


def _check_clock(instance: Instance, now: Moment) -> None:
    (start, end), show = instance.window, instance.naming.time
    if now > end:
        message = f"{show(now)} is after the recovery window, which closes at {show(end)}"
        raise click.BadParameter(message, param_hint="'--now'")
    if instance.airline and HAS_OFFSET not in click.get_current_context().meta:
        warn(Problem("--now", None, "it has no offset, so it is taken as UTC; write 2026-03-10T07:10-05:00"))
    if now < start:
        warn(Problem("--now", None, f"the recovery window opens at {show(start)}, so that is the clock"))


def read_plan_of(instance: Instance, path: Path, now: Moment | None = None) -> Plan:
    """Reads a plan, and refuses one that was made for another instance."""
    with reading():
        plan = read_plan(path, warn, instance=instance, now=now)
    for violation in check(instance, plan, "plain").violations:
        if violation.rule in _OF_ANOTHER_AIRLINE:
            raise Refusal(f"{path}: this is not a plan for this instance. {violation.message}")
    return plan
