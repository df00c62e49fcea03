"""Every route, with every method, in each role, as another user, as the holder of a share link and as nobody.

A route is held to be for the members of a workspace unless a table here, or in ``routes/``, says otherwise.
"""

import re
from copy import deepcopy
from importlib import import_module
from pkgutil import iter_modules

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from recovery_site.accounts.models import ApiToken
from recovery_site.pins.keeping import add_pins
from recovery_site.plans.models import Share
from recovery_site.plans.saving import save_plan
from recovery_site.runs.candidates import prepare_candidates
from recovery_site.runs.models import Candidate
from recovery_site.runs.queueing import start_run
from recovery_site.teams.membership import create_workspace
from solver.analysis.flights import flight_id
from solver.model.pins import NoSwaps
from tests.site import routes
from tests.site.plans.helpers import result_of

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
AREAS = [import_module(f"{routes.__name__}.{area.name}") for area in iter_modules(routes.__path__)]


def listed(table):
    return {name for area in AREAS for name in getattr(area, table, ())}


def names(prefix, words):
    return {prefix + word for word in words.split()}


PUBLIC = names("accounts:", "sign_in sign_up") | {"api-docs", "api-schema"} | listed("PUBLIC")
ADMINISTRATORS = {"accounts:set_sign_up", "api-sign-up-policy"}
SIGNED_IN = {
    *listed("SIGNED_IN"),
    *names("accounts:", "account password sign_out"),
    *names("instances:", "home demo"),
    "runs:index",
    "api-account-sign-up",
    *names("api-", "instances-list instances-demo scenarios-list runs-list tokens-list account-password"),
}


def walk(patterns, namespace="", parameters=()):
    for pattern in patterns:
        own = (*parameters, *pattern.pattern.regex.groupindex)
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from walk(pattern.url_patterns, inner, own)
        else:
            yield f"{namespace}{pattern.name}", own


ROUTES = list(walk(get_resolver().url_patterns))
SHARED = {name for name, _ in ROUTES if name.startswith("shared:")}
PRIVATE = {name for name, _ in ROUTES} - PUBLIC - SHARED
PERSONAL = {"accounts:revoke_token", "api-tokens-detail"}
MEMBERS = PRIVATE - ADMINISTRATORS - SIGNED_IN - PERSONAL


class Site:
    """One owner's things, and the address of every route to them."""

    def __init__(self, owner, scenario, solution):
        self.workspace = scenario.instance.workspace = create_workspace(owner, "The desk")
        scenario.instance.save()
        plan = save_plan(scenario, scenario.snapshot(), solution)
        self.owner, self.scenario, self.plan = owner, scenario, plan
        other_plan = save_plan(scenario, scenario.snapshot(), solution)
        self.share = Share.objects.create(plan=plan)
        token, _ = ApiToken.issue(owner, "A private token")
        run = start_run(scenario, alternatives=True)
        Candidate.objects.bulk_create(prepare_candidates(run, [result_of(run, solution)]))
        self.values = {
            "instance_id": scenario.instance_id,
            "scenario_id": scenario.pk,
            "disruption_id": scenario.disruptions.first().pk,
            "run_id": run.pk,
            "number": 1,
            "pin_id": add_pins(scenario, [NoSwaps()])[0].id,
            "plan_id": plan.pk,
            "other_id": other_plan.pk,
            "share_id": self.share.pk,
            "token_id": token.pk,
            "token": self.share.token,
            "flight_id": flight_id(solution.flights[0].key),
            "component": "passenger_delay",
            "data_kind": "crew",
            "file": "flights.csv",
        }
        for area in AREAS:
            self.values |= area.values(self) if hasattr(area, "values") else {}
        ids = [
            str(self.values[key]) for key in ("instance_id", "scenario_id", "run_id", "other_id", "token_id")
        ]
        self.secrets = [*ids, scenario.name, scenario.instance.name, token.name]

    def url(self, name, **overrides):
        values = self.values | overrides
        if kind := re.match(r"api-(instance|scenario|run|token)s-", name):
            values["pk"] = values[f"{kind[1]}_id"]
        return reverse(name, kwargs={parameter: values[parameter] for parameter in dict(ROUTES)[name]})

    def leaks(self, response):
        return [secret for secret in self.secrets if secret.encode() in response.content]


@pytest.fixture
def site(owner, scenario, schedule_as_plan):
    return Site(owner, scenario, schedule_as_plan)


def client_of(user, **options):
    client = Client(headers={"Authorization": f"Token {ApiToken.issue(user, 'walk')[1]}"}, **options)
    client.force_login(user)
    return client


def call(client, method, url, *body):
    """The response, with ``wrote`` set if the call wrote to the database. Whatever it did is undone."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = client.generic(method, url, *body)
        transaction.set_rollback(True)
    client.cookies = cookies
    response.wrote = any(query["sql"].startswith(("INSERT", "UPDATE", "DELETE")) for query in queries)
    return response


def test_every_route_has_its_own_name_and_the_tables_name_no_other():
    assert len(dict(ROUTES)) == len(ROUTES)
    named = (
        PUBLIC | ADMINISTRATORS | SIGNED_IN | PERSONAL | listed("FOR_ADMINISTRATORS") | listed("FOR_VIEWERS")
    )
    assert named <= dict(ROUTES).keys()


@pytest.mark.parametrize("role", ["viewer", "controller"])
def test_a_member_may_do_what_the_role_allows_and_no_more(site, stranger, role):
    site.workspace.members.create(user=stranger, role=role)
    client = client_of(stranger)
    for name in sorted(MEMBERS):
        for method in METHODS:
            response = call(client, method, site.url(name))
            is_viewers_write = role == "viewer" and method != "GET" and name not in listed("FOR_VIEWERS")
            if (
                is_viewers_write
                or name in listed("FOR_ADMINISTRATORS")
                or (name, method) in listed("ADMINISTRATORS_CALLS")
            ):
                assert response.status_code in (403, 405) and not response.wrote, (name, method)
            else:
                assert response.status_code in (200, 201, 204, 302, 400, 405), (name, method)


def test_the_owner_reaches_every_route_and_a_get_changes_nothing(site, owner):
    User.objects.filter(pk=owner.pk).update(is_staff=True)
    client = client_of(owner)
    for name, _ in ROUTES:
        responses = {method: call(client, method, site.url(name)) for method in METHODS}
        allowed = [response for response in responses.values() if response.status_code != 405]
        assert allowed, name
        assert {response.status_code for response in allowed} <= {200, 201, 204, 302, 400}, name
        assert not any(
            response.get("Location", "").startswith("/account/sign-in/?") for response in allowed
        ), name
        assert not responses["GET"].wrote, name


def test_another_user_finds_nothing_of_the_owners(site, stranger):
    client = client_of(stranger)
    for name in sorted(PRIVATE):
        for method in METHODS:
            response = call(client, method, site.url(name))
            assert site.leaks(response) == [], (name, method)
            if name not in SIGNED_IN:
                refusal = 403 if name in ADMINISTRATORS else 404
                assert response.status_code in (refusal, 405), (name, method)
                assert not response.wrote, (name, method)


@pytest.mark.parametrize("who", ["nobody", "share holder"])
def test_without_an_account_every_private_route_asks_for_one(site, who):
    client = Client()
    if who == "share holder":
        client = Client(headers={"Authorization": f"Token {site.share.token}"})
        assert client.get(site.share.get_absolute_url()).status_code == 200
    for name in sorted(PRIVATE):
        url = site.url(name)
        for method in METHODS:
            response = call(client, method, url)
            if url.startswith("/api/"):
                assert response.status_code == 401, (name, method)
            else:
                assert response["Location"].startswith(reverse("accounts:sign_in")), (name, method)
            assert not response.wrote, (name, method)


def test_public_routes_show_nothing_of_anybodys(site):
    for name in sorted(PUBLIC):
        response = Client().get(site.url(name))
        assert (response.status_code, site.leaks(response)) == (200, []), name


def test_a_share_link_reads_one_plan_and_leads_nowhere_else(site, stranger):
    inside = (site.share.get_absolute_url(), "/static/", "?", "#")
    for client in (Client(), client_of(stranger)):
        for name in sorted(SHARED):
            response = client.get(site.url(name))
            assert (response.status_code, site.leaks(response)) == (200, []), name
            links = re.findall(r'(?:href|action|src|hx-get)="([^"]+)"', response.content.decode())
            assert [link for link in links if not link.startswith(inside)] == [], name
            assert {call(client, method, site.url(name)).status_code for method in METHODS[1:]} == {405}, name


def test_shared_routes_need_a_live_link(site):
    assert {Client().get(site.url(name, token="guessed")).status_code for name in SHARED} == {404}
    site.share.delete()
    assert {Client().get(site.url(name)).status_code for name in SHARED} == {404}


def test_no_route_takes_a_post_on_a_session_alone(site, owner):
    """Pages want the CSRF token as well, and the API takes no session at all."""
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    for name, _ in ROUTES:
        response = call(client, "POST", site.url(name))
        assert response.status_code in (401, 403, 405) and not response.wrote, name


def test_every_answer_carries_the_content_security_policy(site, owner):
    client = client_of(owner)
    for name, _ in ROUTES:
        policy = call(client, "GET", site.url(name))["Content-Security-Policy"]
        assert "default-src 'self'" in policy and "script-src" not in policy, name


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        ('{"name": "Sent by curl -d"}', "application/x-www-form-urlencoded"),
        ('{"name": "Sent as text"}', "text/plain"),
        ("misspelt=1", "application/x-www-form-urlencoded"),
        ('{"misspelt": 1, "id": 1, "weights": {"misspelt": 1}}', "application/json"),
        ('["name"]', "application/json"),
    ],
)
def test_every_api_write_refuses_a_body_of_which_it_understands_nothing(site, owner, body, content_type):
    User.objects.filter(pk=owner.pk).update(is_staff=True)
    client = client_of(owner)
    for name in sorted(PRIVATE):
        for method in METHODS[1:] if site.url(name).startswith("/api/") else ():
            response = call(client, method, site.url(name), body, content_type)
            status = 400 if method in response["Allow"] else 405
            assert (response.status_code, response.wrote) == (status, False), (name, method)


def test_an_api_write_without_its_last_slash_is_redirected_as_a_write(site, owner):
    client = client_of(owner)
    for name in sorted(PRIVATE):
        address = site.url(name)
        for method in METHODS[1:] if address.startswith("/api/") else ():
            response = call(client, method, address.removesuffix("/"))
            assert (response.status_code, response["Location"]) == (308, address), (name, method)


def test_every_field_that_the_apis_schema_offers_is_understood(site, owner):
    User.objects.filter(pk=owner.pk).update(is_staff=True)
    client = client_of(owner)
    schema = client.get("/api/v1/schema/?format=json").json()
    bodies = [
        (path, method.upper(), next(iter(operation["requestBody"]["content"].values()))["schema"]["$ref"])
        for path, operations in schema["paths"].items()
        for method, operation in operations.items()
        if "requestBody" in operation
    ]
    assert bodies
    for path, method, reference in bodies:
        address = path.format(id=site.values["scenario_id"], **site.values)
        for field in schema["components"]["schemas"][reference.rpartition("/")[2]]["properties"]:
            response = call(
                client, method, address, encode_multipart(BOUNDARY, {field: "?"}), MULTIPART_CONTENT
            )
            assert response.status_code < 500 and "understands nothing" not in response.text, (path, field)
