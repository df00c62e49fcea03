"""Makes and changes workspaces, for the pages and the API alike. ``access`` decides who may."""

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction

from recovery_site.teams.models import Invitation, Member, Role, Workspace


@transaction.atomic
def create_workspace(user: User, name: str) -> Workspace:
    """Returns a new workspace, which ``user`` administers."""
    workspace = Workspace.objects.create(name=name)
    workspace.members.create(user=user, role=Role.ADMINISTRATOR)
    return workspace


def delete_workspace(workspace: Workspace) -> None:
    """Deletes a team's workspace. Raises ``ValidationError`` while it holds an instance."""
    _refuse_if_private(workspace)
    if workspace.instances.exists():
        raise ValidationError("Move or delete the workspace's instances first.")
    workspace.delete()


def invite(workspace: Workspace, role: str) -> Invitation:
    """Returns a new link with which people join the workspace in that role."""
    _refuse_if_private(workspace)
    return workspace.invitations.create(role=role)


def join(user: User, invitation: Invitation) -> Member:
    """Makes the user a member. Somebody who is a member already keeps their role."""
    member, _ = invitation.workspace.members.get_or_create(user=user, defaults={"role": invitation.role})
    return member


@transaction.atomic
def change_role(member: Member, role: str) -> None:
    """Gives a member another role. Raises ``ValidationError`` if no administrator would be left."""
    if role != Role.ADMINISTRATOR:
        _keep_an_administrator(member)
    member.role = role
    member.save(update_fields=["role"])


@transaction.atomic
def remove_member(member: Member) -> None:
    """Takes a member out. What they made stays. Raises ``ValidationError`` for the last administrator."""
    _keep_an_administrator(member)
    member.delete()


def _keep_an_administrator(leaving: Member) -> None:
    workspace = Workspace.objects.select_for_update().get(pk=leaving.workspace_id)
    _refuse_if_private(workspace)
    if not workspace.members.filter(role=Role.ADMINISTRATOR).exclude(pk=leaving.pk).exists():
        raise ValidationError("A workspace needs an administrator. Give that role to somebody else first.")


def _refuse_if_private(workspace: Workspace) -> None:
    if workspace.is_private:
        raise ValidationError("Your private workspace stays yours alone. Make another workspace for a team.")
