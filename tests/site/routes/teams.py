from recovery_site.teams.membership import invite
from recovery_site.teams.models import Workspace

SIGNED_IN = {"teams:index", "teams:join", "teams_api:index", "teams_api:join"}
FOR_ADMINISTRATORS = {
    *(f"teams:{name}" for name in ("rename", "delete", "member", "invite", "revoke", "move")),
    *(f"teams_api:{name}" for name in ("member", "invitations", "invitation", "move")),
}
ADMINISTRATORS_CALLS = {("teams_api:detail", "PATCH"), ("teams_api:detail", "DELETE")}
FOR_VIEWERS = {"teams:leave", "teams_api:leave"}


def values(site):
    empty = Workspace.objects.create(name="Another team")
    return {
        "workspace_id": site.workspace.pk,
        "member_id": site.workspace.members.get().pk,
        "invitation_id": invite(site.workspace, "viewer").pk,
        "invitation": invite(empty, "viewer").token,
    }
