"""Making a new version of a scenario's plan, from a run, from edits or from somebody's files."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from uuid import uuid4

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Max

from recovery_site.plans import tables
from recovery_site.plans.models import PARENT_FOLDER, Plan, PlanFile, PlanTable
from recovery_site.plans.solutions import numbered_files, packed, situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot
from solver import formats, rules
from solver.formats import check_size, refusal, standard_name
from solver.model import Plan as Solution


class NewPlan(NamedTuple):
    """The unsaved rows of a new version. They are made first, as that is too slow to do under a lock."""

    plan: Plan
    files: list[PlanFile]
    tables: list[PlanTable]

    @transaction.atomic
    def save(self) -> Plan:
        plan = self.plan
        # Locking the scenario makes two workers take their numbers in turn.
        Scenario.objects.select_for_update().get(id=plan.scenario_id)
        plan.number = _last_number(plan.scenario) + 1
        for link in ("parent", "based_on"):
            # Either may have been deleted while this version was being prepared.
            if not Plan.objects.filter(id=getattr(plan, f"{link}_id")).exists():
                setattr(plan, link, None)
        plan.save()
        PlanFile.objects.bulk_create(self.files)
        PlanTable.objects.bulk_create(self.tables)
        return plan


def save_plan(
    scenario: Scenario, snapshot: Snapshot, plan: Solution, report: dict[str, Any] | None = None
) -> Plan:
    """Keeps a plan as the scenario's next version."""
    return prepare_plan(scenario, snapshot, plan, report).save()


def prepare_plan(
    scenario: Scenario,
    snapshot: Snapshot,
    solution: Solution,
    report: dict[str, Any] | None = None,
    based_on: Plan | None = None,
    with_tables: bool = True,
) -> NewPlan:
    """Makes the rows of a new version.

    ``report`` is a run's ``Result.as_dict()``. Without one, the plan is checked here. Without
    ``with_tables``, the rows behind its views are derived only when one of them is first opened.
    """
    situation, parent_number = situation_of(scenario, snapshot), snapshot.get("parent")
    report = report or rules.check_plan(situation, solution).as_dict()
    plan = Plan(
        scenario=scenario,
        source=Plan.Source.RUN if "options" in report else _by_hand(based_on),
        parent=scenario.plans.filter(number=parent_number).first() if parent_number else None,
        based_on=based_on,
        snapshot=snapshot,
        report=report,
        valid=report["valid"],
        cost=report["cost"]["total"],
        changes=report["changes"],
    )
    files = [
        *packed(plan, formats.render_plan(solution).items()),
        *packed(plan, numbered_files(scenario, parent_number).items(), PARENT_FOLDER),
    ]
    return NewPlan(plan, files, tables.derive(plan, solution) if with_tables else [])


def copy_plan(original: Plan, scenario: Scenario) -> Plan:
    """Copies a plan into a scenario that has no plan yet.

    The copy keeps its number, so no later plan can take the number of its parent.
    """
    plan = Plan.objects.get(id=original.id)
    plan.id, plan._state.adding = uuid4(), True
    plan.scenario, plan.parent, plan.based_on = scenario, None, None
    plan.save()
    PlanFile.objects.bulk_create(
        PlanFile(plan=plan, name=file.name, content=file.content) for file in original.files.order_by("id")
    )
    PlanTable.objects.bulk_create(
        PlanTable(plan=plan, name=table.name, layout=table.layout, content=table.content)
        for table in original.tables.all()
    )
    return plan


def upload_plan(scenario: Scenario, uploads: Sequence[UploadedFile]) -> Plan:
    """Checks an archive or loose files against the scenario, and saves the plan. Raises ``InputError``."""
    warnings: list[formats.Problem] = []
    files, snapshot = _read_uploads(uploads), scenario.snapshot()
    situation = situation_of(scenario, snapshot)
    plan = formats.parse_plan(
        files,
        warnings.append,
        scenario.window,
        instance=situation.instance,
        parent=situation.parent,
        now=situation.now,
    )
    report = rules.check_plan(situation, plan).as_dict()
    return save_plan(scenario, snapshot, plan, report | {"file_warnings": list(map(str, warnings))})


def _last_number(scenario: Scenario) -> int:
    used = scenario.plans.all(), scenario.deleted_plans.all()
    return max(rows.aggregate(last=Max("number"))["last"] or 0 for rows in used)


def _read_uploads(uploads: Sequence[UploadedFile]) -> dict[str, bytes]:
    check_size("the upload", sum(upload.size or 0 for upload in uploads))
    files = {upload.name or "the upload": upload.read() for upload in uploads}
    if len(files) < len(uploads):
        raise refusal("the upload", "two files have the same name; give one plan at a time")
    if len(files) == 1 and not standard_name(name := next(iter(files))):
        return formats.unpack(name, files[name])
    return files


def _by_hand(based_on: Plan | None) -> Plan.Source:
    return Plan.Source.EDIT if based_on else Plan.Source.UPLOAD
