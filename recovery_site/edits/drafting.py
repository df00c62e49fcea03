"""A plan's unsaved edits, for the pages and the API alike. Each person has their own.

They are judged against the disruptions and pins that the plan answered, at the scenario's present clock.
"""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from recovery_site.core.caches import cached_until_restore
from recovery_site.edits.models import DraftEdit
from recovery_site.edits.wording import describe_edit
from recovery_site.pins.created import numbers_taken
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import prepare_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenarios.moving_on import moved_on
from recovery_site.scenarios.snapshots import Snapshot, snapshot_prices
from recovery_site.teams.acting import acting_user
from recovery_site.teams.log import record
from solver.control import Add, Edit, Edited, apply_edits, edit_as_dict, edit_from_dict
from solver.rules import Report, check_plan


def editor_of(plan: Plan) -> int:
    """Returns the id of the user who makes the request. Outside a request it is the instance's owner."""
    user = acting_user()
    return user.pk if user else plan.scenario.instance.owner_id


def own_edits(plan: Plan) -> QuerySet[DraftEdit]:
    """Returns the present user's unsaved edits of the plan."""
    return plan.draft.filter(author=editor_of(plan))


def clashing_edits(plan: Plan) -> list[DraftEdit]:
    """Returns colleagues' unsaved edits of the flights that the present user has edited too."""
    flights = {edit.content.get("flight") for edit in own_edits(plan)} - {None}
    others = DraftEdit.objects.filter(plan__scenario=plan.scenario_id).exclude(author=editor_of(plan))
    return [edit for edit in others.select_related("author") if edit.content.get("flight") in flights]


def snapshot_for_edits(plan: Plan) -> Snapshot:
    return moved_on(plan.snapshot, plan.scenario.snapshot())


def edited(plan: Plan, snapshot: Snapshot, draft: Sequence[DraftEdit]) -> Edited:
    return _apply(plan, *(json.dumps(part, sort_keys=True) for part in (snapshot, contents_of(draft))))


def add_edit(plan: Plan, edit: Edit) -> None:
    """Adds an edit, even if it breaks a rule. One that cannot be applied raises ``ValidationError``."""
    draft, description = list(own_edits(plan)), describe_edit(edit)
    if isinstance(edit, Add):
        edit = replace(edit, least_number=_free_number(plan))
    new = DraftEdit(plan=plan, author_id=editor_of(plan), content=edit_as_dict(edit), description=description)
    edited(plan, snapshot_for_edits(plan), [*draft, new])
    with transaction.atomic():
        latest = list(own_edits(plan))
        if latest and latest[-1].description == description:
            return  # The same edit was sent twice.
        if latest != draft:
            raise ValidationError("The edits have just changed, in another window. Make this one again.")
        new.save()


@transaction.atomic
def undo_edit(plan: Plan, edit_id: int | None = None) -> DraftEdit | None:
    """Takes back the last edit and returns it. A named edit that has gone already is not undone twice."""
    last = own_edits(plan).last()
    if last is not None and edit_id in (None, last.id):
        last.delete()
        return last
    if own_edits(plan).filter(id=edit_id or 0).exists():
        raise ValidationError("Another edit has been made since. Only the last one can be undone.")
    return None


def discard_edits(plan: Plan) -> None:
    own_edits(plan).delete()


def save_edits(plan: Plan) -> Plan:
    """Saves the edited plan as the scenario's next version, even if it breaks a rule."""
    draft, snapshot = unsaved_edits(plan), snapshot_for_edits(plan)
    outcome = edited(plan, snapshot, draft)
    report = outcome.report.as_dict() | {"edits": [edit.description for edit in draft]}
    new = prepare_plan(plan.scenario, snapshot, outcome.plan, report, based_on=plan)
    with transaction.atomic():
        take_edits(plan, draft)
        return new.save()


def _free_number(plan: Plan) -> int:
    """Returns a flight number above all those of the plan, the scenario and the scenario's unsaved edits."""
    unsaved = DraftEdit.objects.filter(plan__scenario=plan.scenario).values_list("content", flat=True)
    return 1 + max(
        0,
        *numbers_taken(plan.scenario),
        *(key.number for key in solution_of(plan).flown),
        *(content.get("least_number", 0) for content in unsaved),
    )


def unsaved_edits(plan: Plan) -> list[DraftEdit]:
    draft = list(own_edits(plan))
    if not draft:
        raise ValidationError("This plan has no unsaved edit.")
    return draft


def take_edits(plan: Plan, draft: Sequence[DraftEdit]) -> None:
    """Deletes and logs the edits. Raises ``ValidationError`` if they are gone, as after a double click."""
    if own_edits(plan).filter(id__in=[edit.id for edit in draft]).delete()[0] != len(draft):
        raise ValidationError("These edits have just been saved or undone.")
    for edit in draft:
        subject = f"flight:{edit.content['flight']}" if "flight" in edit.content else ""
        record(plan.scenario, "edited", f"In plan {plan.number}: {edit.description}", subject=subject)


def contents_of(draft: Sequence[DraftEdit]) -> list[dict[str, Any]]:
    return [edit.content for edit in draft]


@cached_until_restore(size=4)
def _apply(plan: Plan, snapshot: str, contents: str) -> Edited:
    """Applies the edits to the plan. It is cached, since the next page and an undo need the same result."""
    edits = [edit_from_dict(content) for content in json.loads(contents)]
    situation = situation_of(plan.scenario, json.loads(snapshot))
    try:
        report, prices = _unedited_report(plan, snapshot), snapshot_prices(plan.snapshot)
        return apply_edits(situation, solution_of(plan), edits, report=report, prices=prices)
    except ValueError as refusal:
        raise ValidationError(str(refusal)) from refusal


@cached_until_restore(size=4)
def _unedited_report(plan: Plan, snapshot: str) -> Report:
    return check_plan(situation_of(plan.scenario, json.loads(snapshot)), solution_of(plan))
