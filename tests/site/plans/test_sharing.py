import html
import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from recovery_site.plans.models import Share
from tests.site.plans.helpers import DOWNLOADS, VIEWS


def test_a_link_is_made_with_the_lifetime_asked_for(plan, owner_client):
    for hours in ("24", "", "7"):
        page = owner_client.post(reverse("plans:shares", args=[plan.id]), {"hours": hours}, follow=True).text
    for_ever, for_a_day = plan.shares.all()
    assert for_ever.expires is None
    assert (for_a_day.expires - for_a_day.created) / timedelta(days=1) == pytest.approx(1, abs=0.001)
    assert for_ever.token != for_a_day.token
    assert len(for_ever.token) >= 43
    assert f"http://testserver{for_a_day.get_absolute_url()}" in page


@pytest.mark.parametrize("view", [*VIEWS, *DOWNLOADS, "flights/1-2026-03-10/"])
def test_every_view_is_shared_unindexed_and_without_a_referrer(share, client, view):
    response = client.get(share.get_absolute_url() + view)
    assert response.status_code == 200
    assert "noindex" in response["X-Robots-Tag"]
    assert (response["Referrer-Policy"], response["Cache-Control"]) == ("no-referrer", "no-store")
    assert not response.cookies
    assert client.post(share.get_absolute_url() + view).status_code == 405


@pytest.mark.parametrize("signed_in", [False, True])
def test_a_link_leads_to_nothing_else(scenario, plan, invalid_plan, share, client, owner, signed_in):
    if signed_in:
        client.force_login(owner)
    home = share.get_absolute_url()
    private = [
        *map(str, (plan.id, invalid_plan.id, scenario.id, scenario.instance_id, share.id)),
        "Private",
        "owner",
    ]
    seen, waiting = set(), [home]
    while waiting:
        path = waiting.pop()
        response = client.get(path)
        page = response.content.decode(errors="replace")
        assert response.status_code == 200, path
        assert not [secret for secret in private if secret in page + str(response.headers)], path
        links = {
            html.unescape(link).split("?")[0]
            for link in re.findall(r'(?:href|action|hx-get)="([^"#]*)', page)
        }
        links = {link for link in links if link and not link.startswith("/static/")}
        assert all(link.startswith(home) for link in links), path
        waiting += links - seen
        seen |= links
    assert {home + view for view in ("map/", "cost/", "flights/900-2026-03-10/", *DOWNLOADS)} <= seen


@pytest.mark.parametrize("view", ["compare/", "shares/", "download/scenario.zip"])
def test_the_owners_pages_are_not_behind_a_link(share, client, view):
    assert client.get(share.get_absolute_url() + view).status_code == 404


def test_an_expired_link_opens_nothing(share, client, owner_client):
    Share.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert {client.get(share.get_absolute_url() + view).status_code for view in (*VIEWS, *DOWNLOADS)} == {404}
    assert "Expired" in owner_client.get(reverse("plans:shares", args=[share.plan_id])).text


def test_only_the_owner_revokes_a_link_and_the_others_live_on(plan, share, client, owner_client, stranger):
    revoke, kept = reverse("plans:revoke", args=[share.id]), plan.shares.create()
    client.force_login(stranger)
    assert client.post(revoke).status_code == 404
    assert client.get(share.get_absolute_url()).status_code == 200
    owner_client.post(revoke)
    gone = client.get(share.get_absolute_url())
    assert (gone.status_code, "Ask whoever sent it" in gone.text) == (404, True)
    assert client.get(kept.get_absolute_url()).status_code == 200
