"""Puts a corrected airline's day in the place of the one that was imported.

An instance never changes, because its plans rely on it. So the correction is a new instance with copies of
the scenarios, and the old one stays only if something has been solved or flown in it.
"""

from dataclasses import asdict
from typing import NamedTuple
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q

from recovery_site.instances.importing import store_instance
from recovery_site.instances.models import DataSet, Instance
from recovery_site.pins.models import ScenarioPin
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.wording import describe
from solver.formats import Imported

_KEPT_NOTES = ("import", "tally", "carried_from", "credit")
_OUTDATED = " (before a correction)"


class Corrected(NamedTuple):
    instance: Instance
    notes: list[str]
    """What the user should know about the old instance, and about anything that was not copied."""


@transaction.atomic
def replace_day(old: Instance, day: Imported) -> Corrected:
    """Stores the corrected day, and deletes or renames the old one."""
    if not Instance.objects.select_for_update().filter(pk=old.pk).exists():
        raise ValidationError("This day has just been corrected or deleted. Open it again from the list.")
    notes = {name: old.summary[name] for name in _KEPT_NOTES if name in old.summary}
    new = store_instance(old.owner, old.name.removesuffix(_OUTDATED), day.instance, [], notes)
    # The import's warnings are about the user's own file, which the clean files cannot give again.
    fresh = [warning for warning in map(asdict, day.warnings) if warning not in old.warnings]
    new.workspace, new.warnings = old.workspace, old.warnings + fresh
    new.save(update_fields=["workspace", "warnings"])
    DataSet.objects.bulk_create(
        DataSet(instance=new, digest=each.digest, texts=each.texts, cruise_defaults=each.cruise_defaults)
        for each in old.data_sets.all()
    )
    remarks = [remark for scenario in old.scenarios.all() for remark in _copy(scenario, new)]
    if old.scenarios.filter(
        Q(plans__isnull=False) | Q(runs__isnull=False) | Q(live_day__isnull=False)
    ).exists():
        old.name = new.name[: 200 - len(_OUTDATED)] + _OUTDATED
        old.save(update_fields=["name"])
        remarks.append(f"The plans that were made before stay in “{old}”. Solve again to use the correction.")
    else:
        old.delete()
    return Corrected(new, remarks)


def _copy(original: Scenario, instance: Instance) -> list[str]:
    """Copies a scenario without its plans. Returns a sentence for each thing that cannot be copied."""
    if hasattr(original, "live_day"):
        return [f"“{original}” is live, so it goes on without the correction."]
    day, before = instance.parsed(), original.airline()
    copy = Scenario.objects.get(pk=original.pk)
    copy.pk, copy._state.adding, copy.instance, copy.parent = uuid4(), True, instance, None
    if original.parent_id:
        copy.now = None
    copy.save()
    remarks, disruptions = [], []
    for row in original.disruptions.all():
        if row.aircraft and row.aircraft not in day.fleet:
            remarks.append(f"This was left out, as the aircraft has gone: {describe(before, row.entry)}.")
        else:
            row.pk, row.scenario = None, copy
            disruptions.append(row)
    Disruption.objects.bulk_create(disruptions)
    if original.parent_id is None and day.fleet.keys() >= before.fleet.keys():
        ScenarioPin.objects.bulk_create(
            ScenarioPin(scenario=copy, content=pin.content) for pin in original.pins.all()
        )
    elif original.pins.exists():
        remarks.append(f"The pins of “{original}” were not copied, as they may name what has changed.")
    return remarks
