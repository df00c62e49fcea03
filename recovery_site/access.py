"""Decides who may see and change what. The pages and the API load every stored object through this module.

An instance belongs to one user, and so does everything that is made from it. Anybody else gets status 404,
unless they hold a share link, which shows one plan.
"""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from recovery_site.accounts.models import ApiToken
from recovery_site.instances.models import Instance, Upload
from recovery_site.plans.models import Plan, Share, with_lineage
from recovery_site.runs.abandoned import release_silent
from recovery_site.runs.models import Run
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.stored_pins import PIN_FILE

OWNER_ONLY_FILES = ("scenario.zip", "parent.zip", PIN_FILE)
"""These downloads hold a plan's inputs, which a share link does not give away."""


def is_administrator(user: Any) -> bool:
    """Whether the user may turn sign-up on and off. An administrator cannot see other users' data."""
    return bool(user.is_staff)


def tokens_of(user: Any) -> QuerySet[ApiToken]:
    """Returns the user's API tokens."""
    return ApiToken.objects.filter(owner=user)


def uploads_of(user: Any) -> QuerySet[Upload]:
    """Returns the user's uploads that are waiting for the answer to a question."""
    return Upload.objects.filter(owner=user)


def instances_of(user: Any) -> QuerySet[Instance]:
    """Returns the user's instances."""
    return Instance.objects.filter(owner=user)


def scenarios_of(user: Any) -> QuerySet[Scenario]:
    """Returns the scenarios of the user's instances."""
    return Scenario.objects.filter(instance__owner=user)


def plans_of(user: Any) -> QuerySet[Plan]:
    """Returns the plans of the user's scenarios."""
    plans = Plan.objects.filter(scenario__instance__owner=user)
    return with_lineage(plans).select_related("scenario__instance")


def shares_of(user: Any) -> QuerySet[Share]:
    """Returns the share links of the user's plans."""
    return Share.objects.filter(plan__scenario__instance__owner=user)


def runs_of(user: Any) -> QuerySet[Run]:
    """Returns the user's runs. Runs whose worker has died are first put back in the queue."""
    release_silent()
    return Run.objects.filter(scenario__instance__owner=user)


def own_instance(user: Any, instance_id: UUID | str) -> Instance:
    """Returns one of the user's instances, or raises ``Http404``."""
    return get_object_or_404(instances_of(user), pk=instance_id)


def own_scenario(user: Any, scenario_id: UUID | str) -> Scenario:
    """Returns one of the user's scenarios, or raises ``Http404``."""
    scenarios = scenarios_of(user).select_related("instance").defer("instance__warnings")
    return get_object_or_404(scenarios, pk=scenario_id)


def own_plan(user: Any, plan_id: UUID | str) -> Plan:
    """Returns one of the user's plans, or raises ``Http404``."""
    return get_object_or_404(plans_of(user), pk=plan_id)


def own_run(user: Any, run_id: UUID | str) -> Run:
    """Returns one of the user's runs, or raises ``Http404``."""
    return get_object_or_404(runs_of(user).select_related("scenario__instance"), pk=run_id)


def live_share(token: str) -> Share | None:
    """Returns the share link with this token, or None if it is unknown, revoked or expired."""
    share = Share.objects.select_related("plan").filter(token=token).first()
    return None if share is None or share.has_expired else share
