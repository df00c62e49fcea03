"""The little that an owner may change about a saved plan."""

from typing import Any

from django.db import transaction

from recovery_site.plans.models import Plan


@transaction.atomic
def label_plan(plan: Plan, **labels: Any) -> None:
    """Set any of name, note and chosen. Choosing a plan takes the mark from the scenario's others."""
    if labels.get("chosen"):
        plan.scenario.plans.filter(chosen=True).update(chosen=False)
    for name, value in labels.items():
        setattr(plan, name, value)
    if labels:
        plan.save(update_fields=list(labels))
