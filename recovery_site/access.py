"""Decides who may see and change what. The pages and the API load every stored object through this module.

An instance belongs to one workspace, and so does everything that is made from it. Every member may read it.
A request that may write needs a controller or an administrator, and a viewer gets status 403. Anybody else
gets status 404, unless they hold a share link, which shows one plan.

A view need not say whether it writes, because the loaders here go by the method of the request.
"""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from recovery_site.accounts.models import ApiToken
from recovery_site.core.http import is_for_api
from recovery_site.instances.models import Instance, Upload
from recovery_site.plans.models import Plan, Share, with_lineage
from recovery_site.runs.abandoned import release_silent
from recovery_site.runs.models import Run
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.stored_pins import PIN_FILE
from recovery_site.teams.acting import is_writing
from recovery_site.teams.models import Invitation, Member, Role, Workspace

Stored = TypeVar("Stored", bound=Model)

OWNER_ONLY_FILES = ("scenario.zip", "parent.zip", PIN_FILE)
"""These downloads hold a plan's inputs, which a share link does not give away."""

_WORKSPACE_OF: dict[type[Model], str] = {
    Instance: "workspace",
    Scenario: "instance__workspace",
    Plan: "scenario__instance__workspace",
    Run: "scenario__instance__workspace",
    Share: "plan__scenario__instance__workspace",
}
_VIEWERS_REFUSAL = "You are a viewer in this workspace, so you cannot change anything in it."


def is_administrator(user: Any) -> bool:
    """Returns whether the user is a site administrator, who may turn sign-up on and off.

    A site administrator cannot see other users' data.
    """
    return bool(user.is_staff)


def tokens_of(user: Any) -> QuerySet[ApiToken]:
    """Returns the user's API tokens."""
    return ApiToken.objects.filter(owner=user)


def uploads_of(user: Any) -> QuerySet[Upload]:
    """Returns the user's uploads that are waiting for the answer to a question."""
    return Upload.objects.filter(owner=user)


def workspaces_of(user: Any, least: Role = Role.VIEWER) -> QuerySet[Workspace]:
    """Returns the workspaces in which the user has the role ``least`` or a higher one."""
    return Workspace.objects.filter(members__user=user, members__role__in=least.and_above())


def role_in(user: Any, workspace_id: UUID) -> str | None:
    """Returns the user's role in a workspace, or None if they are no member of it."""
    return Member.objects.filter(user=user, workspace=workspace_id).values_list("role", flat=True).first()


def may_change(user: Any, thing: Model) -> bool:
    """Returns whether the user may change an instance, scenario, plan or run."""
    return user.is_authenticated and _within(type(thing), user, Role.CONTROLLER).filter(pk=thing.pk).exists()


def instances_of(user: Any) -> QuerySet[Instance]:
    """Returns the instances that the user may use in this request."""
    return _usable(Instance, user)


def scenarios_of(user: Any) -> QuerySet[Scenario]:
    """Returns the scenarios that the user may use in this request."""
    return _usable(Scenario, user)


def live_scenarios_of(user: Any) -> QuerySet[Scenario]:
    """Returns the scenarios whose board the user may see. The day that went live last comes first."""
    live = _within(Scenario, user, Role.VIEWER).filter(live_day__isnull=False)
    return live.select_related("instance").defer("instance__warnings").order_by("-live_day__started")


def plans_of(user: Any) -> QuerySet[Plan]:
    """Returns the plans that the user may use in this request."""
    return with_lineage(_usable(Plan, user)).select_related("scenario__instance")


def shares_of(user: Any) -> QuerySet[Share]:
    """Returns the share links that the user may use in this request."""
    return _usable(Share, user)


def runs_of(user: Any) -> QuerySet[Run]:
    """Returns the runs that the user may use in this request, after requeueing those whose worker died."""
    release_silent()
    return _usable(Run, user)


def own_instance(user: Any, instance_id: UUID | str) -> Instance:
    """Returns an instance of the user's workspaces, or raises ``Http404`` or ``PermissionDenied``."""
    return _one(user, instances_of(user), instance_id)


def own_scenario(user: Any, scenario_id: UUID | str) -> Scenario:
    """Returns a scenario of the user's workspaces, or raises ``Http404`` or ``PermissionDenied``."""
    return _one(user, scenarios_of(user).select_related("instance").defer("instance__warnings"), scenario_id)


def own_plan(user: Any, plan_id: UUID | str) -> Plan:
    """Returns a plan of the user's workspaces, or raises ``Http404`` or ``PermissionDenied``."""
    return _one(user, plans_of(user), plan_id)


def own_run(user: Any, run_id: UUID | str) -> Run:
    """Returns a run of the user's workspaces, or raises ``Http404`` or ``PermissionDenied``."""
    return _one(user, runs_of(user).select_related("scenario__instance"), run_id)


def own_workspace(user: Any, workspace_id: UUID | str, least: Role | None = None) -> Workspace:
    """Returns a workspace of the user's, or raises ``Http404`` or ``PermissionDenied``.

    The user needs the role ``least``. By default any member may read, and only an administrator may write.
    """
    least = least or (Role.ADMINISTRATOR if is_writing() else Role.VIEWER)
    workspace = get_object_or_404(workspaces_of(user), pk=workspace_id)
    if role_in(user, workspace.pk) not in least.and_above():
        raise PermissionDenied(f"That needs the role of {least} in this workspace.")
    return workspace


def move_instance(user: Any, instance: Instance, workspace_id: UUID | str) -> None:
    """Moves an instance out of a workspace that the user administers, into one in which they may write."""
    own_workspace(user, instance.workspace_id, Role.ADMINISTRATOR)
    instance.workspace = own_workspace(user, workspace_id, Role.CONTROLLER)
    instance.save(update_fields=["workspace"])


def live_invitation(token: str) -> Invitation:
    """Returns the invitation with this token, or raises ``Http404`` if it is unknown, revoked or expired."""
    return get_object_or_404(Invitation, token=token, expires__gt=timezone.now())


def live_share(token: str) -> Share | None:
    """Returns the share link with this token, or None if it is unknown, revoked or expired."""
    share = Share.objects.select_related("plan").filter(token=token).first()
    return None if share is None or share.has_expired else share


def refuse_viewers(user: Any, arguments: Mapping[str, object]) -> None:
    """Raises ``PermissionDenied`` if the request would write to something that the user may only view."""
    if not (is_writing() and user.is_authenticated):
        return
    ids = [value for value in arguments.values() if isinstance(value, UUID)]
    viewed = Member.objects.filter(user=user, role=Role.VIEWER).values("workspace")
    if ids and viewed.exists():
        for model, path in _WORKSPACE_OF.items():
            if model._default_manager.filter(pk__in=ids, **{f"{path}__in": viewed}).exists():
                raise PermissionDenied(_VIEWERS_REFUSAL)


class ViewersOnlyReadMiddleware(MiddlewareMixin):
    """Refuses a viewer's write before the page's view runs. The API does so once it has read the token."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> None:
        if not is_for_api(request):
            refuse_viewers(request.user, kwargs)


def _within(model: type[Stored], user: Any, least: Role) -> QuerySet[Stored]:
    workspaces = Member.objects.filter(user=user, role__in=least.and_above()).values("workspace")
    return model._default_manager.filter(**{f"{_WORKSPACE_OF[model]}__in": workspaces})


def _usable(model: type[Stored], user: Any) -> QuerySet[Stored]:
    return _within(model, user, Role.CONTROLLER if is_writing() else Role.VIEWER)


def _one(user: Any, usable: QuerySet[Stored], key: UUID | str) -> Stored:
    """Returns one usable object, refusing a viewer's write even if the id came in the request's body."""
    refuse_viewers(user, {"id": UUID(str(key))})
    return get_object_or_404(usable, pk=key)
