"""Changes a saved plan's name, note and chosen mark, which is all of it that can change."""

from typing import Any

from django.db import transaction

from recovery_site.plans.models import Plan
from recovery_site.teams.log import record


@transaction.atomic
def label_plan(plan: Plan, **labels: Any) -> None:
    """Sets any of name, note and chosen. Choosing a plan takes the mark from the scenario's other plans."""
    if labels.get("chosen", plan.chosen) != plan.chosen:
        mark = "is the chosen plan" if labels["chosen"] else "is no longer the chosen plan"
        record(plan.scenario, "chose", f"Plan {plan.number} {mark}.", subject="chosen plan")
    for name in ("name", "note"):
        if labels.get(name, getattr(plan, name)) != getattr(plan, name):
            text = f"The {name} of plan {plan.number} is now “{labels[name]}”."
            record(plan.scenario, "edited", text, subject=f"plan:{plan.number}:{name}")
    if labels.get("chosen"):
        plan.scenario.plans.filter(chosen=True).update(chosen=False)
    for name, value in labels.items():
        setattr(plan, name, value)
    if labels:
        plan.save(update_fields=list(labels))
