"""Making a new version of a scenario's plan, from a run or from somebody's files."""

import zlib
from collections.abc import Iterable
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
from solver.model.plan import Plan as Solution


def save_plan(
    scenario: Scenario, snapshot: Snapshot, plan: Solution, report: dict[str, Any] | None = None
) -> Plan:
    """Keep a plan as the scenario's next version.

    ``report`` is a run's ``Result.as_dict()``. Without one, the plan is checked here. The slow work
    comes before the transaction, so a caller's own transaction around this holds the lock much longer.
    """
    situation = tables.situation_of(scenario, snapshot)
    source = Plan.Source.UPLOAD if report is None else Plan.Source.RUN
    report = report or rules.check_plan(situation, plan).as_dict()
    saved = Plan(
        scenario=scenario,
        source=source,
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


def upload_plan(scenario: Scenario, uploads: Iterable[UploadedFile]) -> Plan:
    """Judge an archive, or the two loose files, against the scenario as it stands. Raises ``InputError``."""
    files: dict[str, bytes] = {}
    for upload in uploads:
        name = upload.name or "the upload"
        check_size(name, upload.size or 0)
        files |= (
            {name: upload.read()} if name.lower().endswith(".csv") else formats.unpack(name, upload.read())
        )
    return save_plan(scenario, scenario.snapshot(), formats.parse_plan(files))
