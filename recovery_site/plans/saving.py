"""Making a new version of a scenario's plan, from a run or from somebody's files."""

import zlib
from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Max

from recovery_site.plans import tables
from recovery_site.plans.models import Plan, PlanFile, PlanTable
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot
from solver import formats, rules
from solver.formats.archives import check_size
from solver.formats.names import standard_name
from solver.formats.problems import refusal
from solver.model.plan import Plan as Solution


def save_plan(
    scenario: Scenario, snapshot: Snapshot, plan: Solution, report: dict[str, Any] | None = None
) -> Plan:
    """Keep a plan as the scenario's next version.

    ``report`` is a run's ``Result.as_dict()``. Without one, the plan is checked here.
    """
    situation = tables.situation_of(scenario, snapshot)
    report = report or rules.check_plan(situation, plan).as_dict()
    saved = Plan(
        scenario=scenario,
        source=Plan.Source.RUN if "options" in report else Plan.Source.UPLOAD,
        snapshot=snapshot,
        report=report,
        valid=report["valid"],
        cost=report["cost"]["total"],
        changes=report["changes"],
    )
    files = [
        PlanFile(plan=saved, name=name, content=zlib.compress(content))
        for name, content in formats.render_plan(plan).items()
    ]
    derived = tables.derive(saved, situation, plan)
    with transaction.atomic():
        # Locking the scenario makes two workers take their numbers in turn.
        Scenario.objects.select_for_update().get(id=scenario.id)
        saved.number = (scenario.plans.aggregate(last=Max("number"))["last"] or 0) + 1
        saved.save()
        PlanFile.objects.bulk_create(files)
        PlanTable.objects.bulk_create(derived)
    return saved


def upload_plan(scenario: Scenario, uploads: Sequence[UploadedFile]) -> Plan:
    """Judge an archive, or loose files, against the scenario as it stands. Raises ``InputError``."""
    warnings: list[formats.Problem] = []
    plan, snapshot = formats.parse_plan(_read_uploads(uploads), warnings.append), scenario.snapshot()
    report = rules.check_plan(tables.situation_of(scenario, snapshot), plan).as_dict()
    return save_plan(scenario, snapshot, plan, report | {"file_warnings": list(map(str, warnings))})


def _read_uploads(uploads: Sequence[UploadedFile]) -> dict[str, bytes]:
    check_size("the upload", sum(upload.size or 0 for upload in uploads))
    files = {upload.name or "the upload": upload.read() for upload in uploads}
    if len(files) < len(uploads):
        raise refusal("the upload", "two files have the same name; give one plan at a time")
    if len(files) == 1 and not standard_name(name := next(iter(files))):
        return formats.unpack(name, files[name])
    return files
