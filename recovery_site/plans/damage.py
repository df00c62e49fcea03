"""What a scenario's disruptions do if nobody optimises: the cost that every plan is measured against."""

import json
from typing import NamedTuple

from recovery_site.core.caches import cached_until_restore
from recovery_site.plans.judgement import objective_parts, options_of, total_of
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot, without_pins
from solver.control import Damage, Hit, MissedConnection, find_damage
from solver.model import Plan


class Unmanaged(NamedTuple):
    cost: float
    valid: bool
    """False where a rule is broken even so, and the true cost may be higher."""
    flights_delayed: int
    flights_cancelled: int
    connections_missed: int
    passengers_missing_connections: int
    passengers_delayed: int
    passengers_stranded: int
    passengers_not_travelling: int


class Preview(NamedTuple):
    figures: Unmanaged
    flights: tuple[Hit, ...]
    connections: tuple[MissedConnection, ...]
    violations: list[str]
    objective: float
    """The scenario's objective for the day on which nobody acts."""


def preview(scenario: Scenario, snapshot: Snapshot) -> Preview:
    return _preview(scenario, json.dumps(without_pins(snapshot), sort_keys=True))


def unattended_plan(scenario: Scenario, snapshot: Snapshot) -> Plan:
    """Returns the flights and trips of the day on which nobody acts."""
    return _damage(scenario, json.dumps(without_pins(snapshot), sort_keys=True)).plan


@cached_until_restore(size=2)
def _damage(scenario: Scenario, text: str) -> Damage:
    return find_damage(situation_of(scenario, json.loads(text)))


@cached_until_restore(size=16)
def _preview(scenario: Scenario, text: str) -> Preview:
    found, snapshot = _damage(scenario, text), json.loads(text)
    parts = objective_parts(situation_of(scenario, snapshot), found.plan, options_of(snapshot), found.report)
    cancelled = sum(hit.how == "cancelled" for hit in found.flights)
    figures = Unmanaged(
        cost=found.report.cost.total,
        valid=found.report.valid,
        flights_delayed=len(found.flights) - cancelled,
        flights_cancelled=cancelled,
        connections_missed=len(found.connections),
        passengers_missing_connections=sum(connection.passengers for connection in found.connections),
        passengers_delayed=found.passengers_delayed,
        passengers_stranded=found.passengers_stranded,
        passengers_not_travelling=found.passengers_not_travelling,
    )
    violations = [violation.message for violation in found.report.violations]
    return Preview(figures, found.flights, found.connections, violations, total_of(parts))
