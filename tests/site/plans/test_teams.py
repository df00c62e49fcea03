"""Workspaces: joining, roles, the log, and two people who work on the same plan."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.test import APIClient

from recovery_site.accounts.models import ApiToken
from recovery_site.core import backups
from recovery_site.instances.models import Instance
from recovery_site.plans.models import Share
from recovery_site.teams.membership import create_workspace, invite
from recovery_site.teams.models import Invitation
from tests.site.test_backups import STORED


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def api_of(user):
    return APIClient(headers={"Authorization": f"Token {ApiToken.issue(user, 'tests')[1]}"})


@pytest.fixture
def team(owner, stranger, scenario):
    """The scenario's workspace, in which ``stranger`` is a controller."""
    scenario.instance.workspace = team = create_workspace(owner, "The desk")
    scenario.instance.save()
    team.members.create(user=stranger, role="controller")
    return team


def test_a_colleague_joins_by_link_and_sees_only_what_is_moved_in(owner, owner_client, stranger, plan):
    colleague = signed_in(stranger)
    owner_client.post(reverse("teams:index"), {"name": "The desk"})
    team = owner.memberships.last().workspace
    owner_client.post(reverse("teams:invite", args=[team.pk]), {"role": "viewer"})
    link = Invitation.objects.get().get_absolute_url()
    assert link in owner_client.get(team.get_absolute_url()).text
    assert link not in colleague.post(link, follow=True).text
    assert colleague.get(plan.get_absolute_url()).status_code == 404
    owner_client.post(reverse("teams:move", args=[plan.scenario.instance_id]), {"workspace": team.pk})
    assert colleague.get(plan.get_absolute_url()).status_code == 200
    colleague.post(reverse("teams:leave", args=[team.pk]))
    assert colleague.get(plan.get_absolute_url()).status_code == 404


def test_an_expired_invitation_admits_nobody_and_a_member_keeps_their_role(team, owner, owner_client):
    invitation = invite(team, "viewer")
    owner_client.post(invitation.get_absolute_url())
    assert team.members.get(user=owner).role == "administrator"
    Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert signed_in(User.objects.create_user("late")).post(invitation.get_absolute_url()).status_code == 404


def test_a_workspace_keeps_an_administrator_and_a_private_one_stays_private(team, owner, owner_api):
    member = reverse("teams_api:member", args=[team.pk, team.members.get(user=owner).pk])
    private = owner.private_workspace.pk
    refused = [
        owner_api.patch(member, {"role": "viewer"}),
        owner_api.delete(member),
        owner_api.delete(reverse("teams_api:detail", args=[team.pk])),
        owner_api.delete(reverse("teams_api:detail", args=[private])),
        owner_api.post(reverse("teams_api:invitations", args=[private]), {"role": "viewer"}),
    ]
    assert [response.status_code for response in refused] == [400] * 5


def test_a_viewer_cannot_write_through_an_id_in_the_body(team, stranger, scenario):
    team.members.filter(user=stranger).update(role="viewer")
    api = api_of(stranger)
    assert api.post("/api/v1/scenarios/", {"instance": scenario.instance_id, "name": "x"}).status_code == 403


def test_unsaved_edits_are_each_persons_own_and_both_are_told_of_a_clash(team, owner, stranger, plan):
    edits, page = reverse("edits_api:edits", args=[plan.pk]), reverse("edits:draft", args=[plan.pk])
    first, second = api_of(owner), api_of(stranger)
    first.post(edits, {"kind": "cancel", "flight": "3-2026-03-10"})
    second.post(edits, {"kind": "retime", "flight": "3-2026-03-10", "departure": "2026-03-10T18:00"})
    assert [len(api.get(edits).json()["edits"]) for api in (first, second)] == [1, 1]
    assert "stranger has an unsaved edit of the same flight" in signed_in(owner).get(page).text
    assert "owner has an unsaved edit of the same flight" in signed_in(stranger).get(page).text
    first.post(f"{edits}save/")
    answer = signed_in(stranger).post(reverse("edits:save", args=[plan.pk]), follow=True)
    assert "owner has just changed this too" in answer.text
    assert plan.scenario.plans.count() == 3


def test_the_log_says_who_pinned_chose_and_left_a_note(team, owner_client, stranger, plan):
    api, log = api_of(stranger), reverse("teams_api:log", args=[plan.scenario_id])
    owner_client.post(reverse("pins:on_flight", args=[plan.pk, "5-2026-03-10"]), {"kind": "cancel"})
    signed_in(stranger).post(reverse("pins:remove_all", args=[plan.scenario_id]))
    owner_client.post(reverse("plans:choose", args=[plan.pk]))
    api.post(log, {"text": "Watch <b>NCE</b>."})
    entries = api.get(log).json()["results"][::-1]
    assert [(entry["user"], entry["action"]) for entry in entries] == [
        ("owner", "pinned"),
        ("stranger", "unpinned"),
        ("owner", "chose"),
        ("stranger", "note"),
    ]
    assert entries[1]["overrides"] == entries[0]["id"]
    assert "Watch &lt;b&gt;NCE" in owner_client.get(reverse("teams:log", args=[plan.scenario_id])).text


@pytest.mark.django_db(transaction=True)
def test_what_was_stored_before_workspaces_moves_to_the_owners_private_one():
    backups.restore(STORED / "format-2.sqlite3.gz")
    user = User.objects.get()
    assert {instance.workspace for instance in Instance.objects.all()} == {user.private_workspace}
    assert user.memberships.get().role == "administrator"
    assert api_of(user).get("/api/v1/instances/").json()["count"] == Instance.objects.count() > 0
    assert Client().get(Share.objects.get().get_absolute_url()).status_code == 200


def test_a_link_that_follows_shows_whichever_plan_is_chosen(
    owner_client, owner_api, plan, invalid_plan, share
):
    address = owner_api.post(reverse("plans_api:shares", args=[plan.pk]), {"follows": True}).json()["url"]
    assert Client().get(address).context["plan"] == plan
    owner_client.post(reverse("plans:choose", args=[invalid_plan.pk]), {"chosen": "anyway"})
    assert Client().get(address).context["plan"] == invalid_plan
    assert Client().get(share.get_absolute_url()).context["plan"] == plan
    assert address in owner_client.get(reverse("plans:shares", args=[invalid_plan.pk])).text
    owner_client.post(reverse("plans:delete", args=[plan.pk]))
    assert Client().get(address).context["plan"] == invalid_plan


def test_the_log_has_what_is_entered_and_removed_in_the_editor(owner_api, scenario):
    address = f"/api/v1/scenarios/{scenario.pk}/disruptions/"
    added = owner_api.post(address, {"kind": "delay", "flight": 2, "date": "2026-03-10", "minutes": 25})
    owner_api.delete(f"{address}{added.json()['id']}/")
    entries = [(entry.author, entry.action, "25" in entry.text) for entry in scenario.log.all()]
    assert entries == [("owner", "removed", True), ("owner", "entered", True)]
