"""A plan's unsaved edits, for the pages and the API alike. They are judged against what the plan answered."""

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from recovery_site.edits.models import DraftEdit
from recovery_site.edits.wording import describe_edit
from recovery_site.pins.keeping import add_pins
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import prepare_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import MENDING_SECONDS, start_mending
from solver.control.edits import Edit, Edited, apply_edits, edit_as_dict, edit_from_dict, pins_for
from solver.rules import Report, check_plan


def edited(plan: Plan, draft: Sequence[DraftEdit]) -> Edited:
    return _apply(plan, json.dumps(_contents(draft), sort_keys=True))


def add_edit(plan: Plan, edit: Edit) -> None:
    """It may break a rule. One that makes no sense raises ``ValidationError``, and is not kept."""
    draft = list(plan.draft.all())
    new = DraftEdit(plan=plan, content=edit_as_dict(edit), description=describe_edit(edit))
    edited(plan, [*draft, new])
    with transaction.atomic():
        if list(plan.draft.all()) != draft:
            raise ValidationError("The edits have just changed, in another window. Make this one again.")
        new.save()


def undo_edit(plan: Plan) -> DraftEdit | None:
    """The edit that was taken back, if there was one."""
    last = plan.draft.last()
    if last is not None:
        last.delete()
    return last


def discard_edits(plan: Plan) -> None:
    plan.draft.all().delete()


def save_edits(plan: Plan) -> Plan:
    """As the scenario's next version, even if that breaks a rule."""
    draft = _nonempty(plan)
    outcome = edited(plan, draft)
    report = outcome.report.as_dict() | {"edits": [edit.description for edit in draft]}
    new = prepare_plan(plan.scenario, plan.snapshot, outcome.plan, report, based_on=plan)
    with transaction.atomic():
        _take(plan, draft)
        return new.save()


def pin_and_mend(plan: Plan, time_limit: float = MENDING_SECONDS) -> Run:
    """The edits become pins of the scenario, and a run starts from the edited plan."""
    draft = _nonempty(plan)
    edits = [edit_from_dict(content) for content in _contents(draft)]
    pins = pins_for(situation_of(plan.scenario, plan.snapshot), solution_of(plan), edits)
    with transaction.atomic():
        _take(plan, draft)
        add_pins(plan.scenario, pins)
        return start_mending(plan, _contents(draft), time_limit)


def _nonempty(plan: Plan) -> list[DraftEdit]:
    draft = list(plan.draft.all())
    if not draft:
        raise ValidationError("This plan has no unsaved edit.")
    return draft


def _take(plan: Plan, draft: Sequence[DraftEdit]) -> None:
    """A second press of the button finds the edits gone, and makes nothing."""
    if plan.draft.filter(id__in=[edit.id for edit in draft]).delete()[0] != len(draft):
        raise ValidationError("These edits have just been saved or undone.")


def _contents(draft: Sequence[DraftEdit]) -> list[dict[str, Any]]:
    return [edit.content for edit in draft]


@lru_cache(maxsize=4)
def _apply(plan: Plan, text: str) -> Edited:
    """Kept, since the page that follows an edit asks again, and so does an undo."""
    edits = [edit_from_dict(content) for content in json.loads(text)]
    situation = situation_of(plan.scenario, plan.snapshot)
    try:
        return apply_edits(situation, solution_of(plan), edits, report=_unedited_report(plan))
    except ValueError as refusal:
        raise ValidationError(str(refusal)) from refusal


@lru_cache(maxsize=4)
def _unedited_report(plan: Plan) -> Report:
    return check_plan(situation_of(plan.scenario, plan.snapshot), solution_of(plan))
