"""A scenario is its owner's alone. Anybody else gets 404."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from recovery_site.scenarios.models import Scenario


def scenarios_of(user: Any) -> QuerySet[Scenario]:
    return Scenario.objects.filter(instance__owner=user)


def own_scenario(user: Any, scenario_id: UUID | str) -> Scenario:
    scenarios = scenarios_of(user).select_related("instance").defer("instance__warnings")
    return get_object_or_404(scenarios, pk=scenario_id)
