"""The pages on which people make, join and administer workspaces, and read a scenario's log."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site import access
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.pages.teams.forms import MoveForm, NoteForm, RoleForm, WorkspaceForm
from recovery_site.teams import membership
from recovery_site.teams.log import NOTE, record
from recovery_site.teams.models import Role


@require_http_methods(["GET", "HEAD", "POST"])
def index(request: SignedInRequest) -> HttpResponse:
    form = WorkspaceForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(membership.create_workspace(request.user, form.cleaned_data["name"]))
    memberships = request.user.memberships.select_related("workspace")
    return render(request, "teams/index.html", {"form": form, "memberships": memberships})


@require_safe
def detail(request: SignedInRequest, workspace_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id)
    administers = access.role_in(request.user, workspace.pk) == Role.ADMINISTRATOR
    invitations = workspace.invitations.all() if administers else ()
    context = {
        "workspace": workspace,
        "administers": administers and not workspace.is_private,
        "members": workspace.members.select_related("user"),
        "instances": workspace.instances.defer("warnings"),
        "links": [(each, request.build_absolute_uri(each.get_absolute_url())) for each in invitations],
        "roles": Role.choices,
        "role_form": RoleForm(),
    }
    return render(request, "teams/detail.html", context)


@require_POST
def rename(request: SignedInRequest, workspace_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id)
    with _refusal_shown(request):
        workspace.name = _cleaned(WorkspaceForm(request.POST), "name")
        workspace.save(update_fields=["name"])
    return redirect(workspace)


@require_POST
def delete(request: SignedInRequest, workspace_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id)
    with _refusal_shown(request):
        membership.delete_workspace(workspace)
        return redirect("teams:index")
    return redirect(workspace)


@require_POST
def leave(request: SignedInRequest, workspace_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id, Role.VIEWER)
    with _refusal_shown(request):
        membership.remove_member(workspace.members.get(user=request.user))
    return redirect("teams:index")


@require_POST
def member(request: SignedInRequest, workspace_id: UUID, member_id: int) -> HttpResponse:
    """Gives a member another role, or takes them out."""
    workspace = access.own_workspace(request.user, workspace_id)
    changed = get_object_or_404(workspace.members, pk=member_id)
    with _refusal_shown(request):
        if "remove" in request.POST:
            membership.remove_member(changed)
        else:
            membership.change_role(changed, _cleaned(RoleForm(request.POST), "role"))
            messages.success(request, f"{changed.user} now has the role of {changed.role}.")
    return redirect(workspace if access.role_in(request.user, workspace.pk) else "teams:index")


@require_POST
def invite(request: SignedInRequest, workspace_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id)
    with _refusal_shown(request):
        membership.invite(workspace, _cleaned(RoleForm(request.POST), "role"))
    return redirect(workspace)


@require_POST
def revoke(request: SignedInRequest, workspace_id: UUID, invitation_id: UUID) -> HttpResponse:
    workspace = access.own_workspace(request.user, workspace_id)
    get_object_or_404(workspace.invitations, pk=invitation_id).delete()
    messages.success(request, "The link is revoked. Those who have joined with it stay.")
    return redirect(workspace)


@require_http_methods(["GET", "HEAD", "POST"])
def join(request: SignedInRequest, invitation: str) -> HttpResponse:
    invited = access.live_invitation(invitation)
    if request.method == "POST":
        return redirect(membership.join(request.user, invited).workspace)
    return render(request, "teams/join.html", {"invitation": invited})


@require_POST
def move(request: SignedInRequest, instance_id: UUID) -> HttpResponse:
    instance = access.own_instance(request.user, instance_id)
    access.own_workspace(request.user, instance.workspace_id)
    with _refusal_shown(request):
        access.move_instance(request.user, instance, _cleaned(MoveForm(request.POST), "workspace"))
        messages.success(
            request, f"“{instance}” is now in {instance.workspace}, with its scenarios and plans."
        )
    return redirect(instance)


@require_http_methods(["GET", "HEAD", "POST"])
def log(request: SignedInRequest, scenario_id: UUID) -> HttpResponse:
    scenario = access.own_scenario(request.user, scenario_id)
    form = NoteForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        record(scenario, NOTE, form.cleaned_data["text"])
        return redirect("teams:log", scenario.pk)
    page = page_of(request, scenario.log.select_related("user", "overrides__user"))
    return render(request, "teams/log.html", {"scenario": scenario, "form": form, "page": page})


def _cleaned(form: Form, name: str) -> str:
    """Returns one field's value, or raises ``ValidationError`` with what is wrong with it."""
    if not form.is_valid():
        raise ValidationError(f"{form[name].label}: {form.errors[name][0]}")
    return form.cleaned_data[name]


@contextmanager
def _refusal_shown(request: SignedInRequest) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
