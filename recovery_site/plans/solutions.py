"""Turns stored plans and snapshots into the solver's data. They never change, so the latest are cached."""

import json
import zlib
from collections.abc import Iterable

from django.db.models import QuerySet

from recovery_site.core.caches import cached_until_restore
from recovery_site.plans.models import FORMAT_VERSION, PARENT_FOLDER, Plan, PlanFile
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot, build_instance, snapshot_now, upgraded
from recovery_site.scenarios.stored_pins import read_pins
from solver import formats
from solver.model import Plan as Solution
from solver.model import Situation


def solution_files(plan: Plan) -> dict[str, bytes]:
    if plan.format_version > FORMAT_VERSION:
        raise ValueError(f"This plan was stored in format {plan.format_version}, by a newer Skymend.")
    return _unpacked(plan.files.exclude(name__startswith=PARENT_FOLDER))


def numbered_files(scenario: Scenario, number: int | None) -> dict[str, bytes]:
    """Returns the solution files of the plan with this number.

    For a deleted plan, they come from the copy that a later plan or a run keeps.
    """
    if number is None:
        return {}
    if parent := scenario.plans.filter(number=number).only("format_version").first():
        return solution_files(parent)
    child = scenario.plans.filter(snapshot__parent=number).only("id").first()
    if child is not None:
        return _unpacked(child.files.filter(name__startswith=PARENT_FOLDER))
    deleted = scenario.deleted_plans.filter(number=number).first()
    if deleted is None or deleted.archive is None:
        raise ValueError(f"Plan {number} has been deleted.")
    return formats.unpack(str(deleted), bytes(deleted.archive))


def files_to_hand_out(scenario: Scenario, snapshot: Snapshot, stored: dict[str, bytes]) -> dict[str, bytes]:
    """Returns a plan's stored files as users get them, which for an airline's day is in its own terms."""
    if not (stored and scenario.instance.is_airline):
        return stored
    return formats.render_plan(formats.parse_plan(stored), build_instance(scenario.instance, snapshot))


def solution_of(plan: Plan) -> Solution:
    return _solution(plan.scenario, plan.number)


def situation_of(scenario: Scenario, snapshot: Snapshot) -> Situation:
    return _situation(scenario, json.dumps(upgraded(snapshot), sort_keys=True))


def packed(plan: Plan, files: Iterable[tuple[str, bytes]], folder: str = "") -> list[PlanFile]:
    """Returns the files as compressed, unsaved rows of the plan."""
    return [PlanFile(plan=plan, name=folder + name, content=zlib.compress(data)) for name, data in files]


@cached_until_restore(size=4)
def _solution(scenario: Scenario, number: int) -> Solution:
    return formats.parse_plan(numbered_files(scenario, number))


@cached_until_restore(size=4)
def _situation(scenario: Scenario, text: str) -> Situation:
    snapshot = json.loads(text)
    instance = build_instance(scenario.instance, snapshot)
    parent = None if snapshot["parent"] is None else _solution(scenario, snapshot["parent"])
    pins = read_pins(snapshot["pins"])
    return Situation(instance, snapshot["rules"], pins, parent, snapshot_now(snapshot))


def _unpacked(files: QuerySet[PlanFile]) -> dict[str, bytes]:
    return {
        file.name.removeprefix(PARENT_FOLDER): zlib.decompress(file.content) for file in files.order_by("id")
    }
