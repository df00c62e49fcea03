"""Filters that fit a page to the role and the unsaved edits of whoever looks at it."""

from typing import Any

from django import template
from django.db.models import Model, QuerySet

from recovery_site import access
from recovery_site.edits import drafting
from recovery_site.instances.models import Instance
from recovery_site.teams.models import Role, Workspace

register = template.Library()
register.filter(drafting.own_edits)
register.filter(drafting.clashing_edits)


@register.filter
def may_change(thing: Model, user: Any) -> bool:
    """Returns whether the user may change an instance, scenario, plan or run."""
    return access.may_change(user, thing)


@register.filter
def destinations(instance: Instance, user: Any) -> QuerySet[Workspace]:
    """Returns the workspaces to which the user may move the instance."""
    if access.role_in(user, instance.workspace_id) != Role.ADMINISTRATOR:
        return Workspace.objects.none()
    return access.workspaces_of(user, Role.CONTROLLER).exclude(pk=instance.workspace_id)
