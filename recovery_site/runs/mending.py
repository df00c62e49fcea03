"""Turns the pins of a mend back into edits, when its run ends with no plan."""

from django.db import transaction

from recovery_site.edits.models import DraftEdit
from recovery_site.edits.wording import describe_edit
from recovery_site.instances import display
from recovery_site.pins.keeping import restore_pins
from recovery_site.runs.models import Run
from recovery_site.scenarios.stored_pins import read_pins
from solver.control import edit_from_dict


@transaction.atomic
def give_edits_back(run: Run) -> None:
    """Restores the scenario's earlier pins, and puts the edits back before any that the author made since."""
    if run.kind != Run.Kind.MEND or run.based_on is None:
        return
    run.scenario.pins.filter(id__in=run.pinned.get("added", ())).delete()
    restore_pins(run.scenario, read_pins(run.pinned.get("removed", ())))
    author = run.pinned.get("author", run.scenario.instance.owner_id)
    draft = run.based_on.draft.filter(author=author)
    newer = [edit.content for edit in draft if edit.content not in run.edits]
    draft.delete()
    DraftEdit.objects.bulk_create(
        DraftEdit(
            plan=run.based_on,
            author_id=author,
            content=content,
            description=describe_edit(edit_from_dict(content), display.of(run.scenario.airline())),
        )
        for content in (*run.edits, *newer)
    )
