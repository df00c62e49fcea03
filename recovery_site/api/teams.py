"""Workspaces, their members and invitations, and a scenario's log, in the REST API."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site import access
from recovery_site.api.base import OwnedView, ScenarioView
from recovery_site.teams import log, membership
from recovery_site.teams.models import Invitation, LogEntry, Member, Role, Workspace


class MemberSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Member
        fields = ["id", "user", "role", "joined"]


class WorkspaceSerializer(serializers.ModelSerializer):
    private = serializers.BooleanField(source="is_private", read_only=True)
    members = MemberSerializer(many=True, read_only=True)
    instances: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)

    class Meta:
        model = Workspace
        fields = ["id", "name", "private", "members", "instances"]


class InvitationSerializer(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Invitation
        read_only_fields = ["id", "token", "expires"]
        fields = [*read_only_fields, "role", "url"]

    def get_url(self, invitation: Invitation) -> str:
        return self.context["request"].build_absolute_uri(invitation.get_absolute_url())


class MoveSerializer(serializers.Serializer):
    workspace = serializers.UUIDField()


class LogEntrySerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="author", read_only=True)
    text = serializers.CharField(max_length=log.LONGEST_NOTE)

    class Meta:
        model = LogEntry
        read_only_fields = ["id", "created", "action", "subject", "overrides"]
        fields = [*read_only_fields, "user", "text"]


class Workspaces(OwnedView, ListAPIView):
    """The workspaces of which you are a member."""

    queryset = Workspace.objects.none()
    serializer_class = WorkspaceSerializer

    def get_queryset(self) -> QuerySet[Workspace]:
        return access.workspaces_of(self.owner).prefetch_related("members__user")

    @extend_schema(request=WorkspaceSerializer, responses={201: WorkspaceSerializer})
    def post(self, request: Request) -> Response:
        """Make a workspace, which you administer."""
        workspace = membership.create_workspace(self.owner, self.validated(WorkspaceSerializer)["name"])
        return Response(WorkspaceSerializer(workspace).data, status.HTTP_201_CREATED)


class WorkspaceView(OwnedView):
    """A call on one of the caller's workspaces."""

    queryset = Workspace.objects.none()

    def workspace(self, least: Role | None = None) -> Workspace:
        return access.own_workspace(self.owner, self.kwargs["workspace_id"], least)


class OneWorkspace(WorkspaceView):
    serializer_class = WorkspaceSerializer

    def get(self, request: Request, workspace_id: UUID) -> Response:
        """A workspace with its members."""
        return Response(WorkspaceSerializer(self.workspace()).data)

    def patch(self, request: Request, workspace_id: UUID) -> Response:
        """Rename a workspace that you administer."""
        workspace = self.workspace()
        workspace.name = self.validated(WorkspaceSerializer)["name"]
        workspace.save(update_fields=["name"])
        return Response(WorkspaceSerializer(workspace).data)

    def delete(self, request: Request, workspace_id: UUID) -> Response:
        """Delete a workspace that you administer and that holds no instance."""
        membership.delete_workspace(self.workspace())
        return Response(status=status.HTTP_204_NO_CONTENT)


class OneMember(WorkspaceView):
    serializer_class = MemberSerializer

    def patch(self, request: Request, workspace_id: UUID, member_id: int) -> Response:
        """Give a member another role."""
        member = get_object_or_404(self.workspace().members, pk=member_id)
        membership.change_role(member, self.validated(MemberSerializer)["role"])
        return Response(MemberSerializer(member).data)

    def delete(self, request: Request, workspace_id: UUID, member_id: int) -> Response:
        """Take a member out of the workspace."""
        membership.remove_member(get_object_or_404(self.workspace().members, pk=member_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


class Leave(WorkspaceView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, workspace_id: UUID) -> Response:
        """Leave a workspace."""
        membership.remove_member(self.workspace(Role.VIEWER).members.get(user=self.owner))
        return Response(status=status.HTTP_204_NO_CONTENT)


class Invitations(WorkspaceView, ListAPIView):
    """The links with which people join a workspace that you administer."""

    serializer_class = InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        if getattr(self, "swagger_fake_view", False):
            return Invitation.objects.none()
        return self.workspace(Role.ADMINISTRATOR).invitations.all()

    @extend_schema(request=InvitationSerializer, responses={201: InvitationSerializer})
    def post(self, request: Request, workspace_id: UUID) -> Response:
        """Make a link that lasts a week."""
        invitation = membership.invite(self.workspace(), self.validated(InvitationSerializer)["role"])
        return Response(self.get_serializer(invitation).data, status.HTTP_201_CREATED)


class OneInvitation(WorkspaceView):
    serializer_class = InvitationSerializer

    def delete(self, request: Request, workspace_id: UUID, invitation_id: UUID) -> Response:
        """Revoke an invitation. Those who have joined with it stay."""
        get_object_or_404(self.workspace().invitations, pk=invitation_id).delete()
        return Response(status=status.HTTP_204_NO_CONTENT)


class Join(OwnedView):
    @extend_schema(request=None, responses=WorkspaceSerializer)
    def post(self, request: Request, invitation: str) -> Response:
        """Join a workspace with an invitation's token."""
        member = membership.join(self.owner, access.live_invitation(invitation))
        return Response(WorkspaceSerializer(member.workspace).data)


class Move(OwnedView):
    @extend_schema(request=MoveSerializer, responses=WorkspaceSerializer)
    def post(self, request: Request, instance_id: UUID) -> Response:
        """Move an instance, with its scenarios and plans, out of a workspace that you administer."""
        instance = access.own_instance(self.owner, instance_id)
        access.own_workspace(self.owner, instance.workspace_id)
        access.move_instance(self.owner, instance, self.validated(MoveSerializer)["workspace"])
        return Response(WorkspaceSerializer(instance.workspace).data)


class Log(ScenarioView):
    serializer_class = LogEntrySerializer

    @extend_schema(responses=LogEntrySerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """Who did what to the scenario, the latest first."""
        return self.paged(self.scenario().log.select_related("user"), LogEntrySerializer)

    @extend_schema(request=LogEntrySerializer, responses={201: LogEntrySerializer})
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Leave a note for the next shift."""
        entry = log.record(self.scenario(), log.NOTE, self.validated(LogEntrySerializer)["text"])
        return Response(LogEntrySerializer(entry).data, status.HTTP_201_CREATED)


_ONE = "workspaces/<uuid:workspace_id>/"
app_name = "teams_api"
urlpatterns = [
    path("workspaces/", Workspaces.as_view(), name="index"),
    path(_ONE, OneWorkspace.as_view(), name="detail"),
    path(f"{_ONE}leave/", Leave.as_view(), name="leave"),
    path(f"{_ONE}members/<int:member_id>/", OneMember.as_view(), name="member"),
    path(f"{_ONE}invitations/", Invitations.as_view(), name="invitations"),
    path(f"{_ONE}invitations/<uuid:invitation_id>/", OneInvitation.as_view(), name="invitation"),
    path("invitations/<slug:invitation>/join/", Join.as_view(), name="join"),
    path("instances/<uuid:instance_id>/move/", Move.as_view(), name="move"),
    path("scenarios/<uuid:scenario_id>/log/", Log.as_view(), name="log"),
]
