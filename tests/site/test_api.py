import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from rest_framework.test import APIClient

from recovery_site.accounts.models import ApiToken
from recovery_site.accounts.registration import set_sign_up, sign_up_is_open
from recovery_site.instances.models import Instance
from solver import formats
from solver.rules import check

OUTAGE = {"kind": "outage", "aircraft": "A320#1", "start": "2025-03-10T10:00", "end": "2025-03-10T14:00"}


@pytest.fixture
def api(owner_api):
    def call(method, path, data=None, expect=200):
        response = getattr(owner_api, method)(f"/api/v1/{path}", data, format="json")
        assert response.status_code == expect, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response.content

    return call


def upload(client, files):
    return client.post("/api/v1/instances/", {"file": SimpleUploadedFile("day.zip", formats.pack(files))})


def test_from_an_archive_to_a_shared_plan(api, owner_api, airline, airline_files, worker, wait_for, client):
    instance = upload(owner_api, airline_files).json()
    scenario = api("post", "scenarios/", {"instance": instance["id"], "name": "Monday"}, 201)
    run = api("post", f"scenarios/{scenario['id']}/runs/", {"time_limit": 600, "profile": "challenge"}, 201)
    assert run["plan"] is None

    def state():
        return api("get", f"runs/{run['id']}/")

    wait_for(lambda: state()["best_cost"] is not None or state()["finished"])
    api("post", f"runs/{run['id']}/stop/")
    wait_for(lambda: state()["finished"])
    assert state()["status"] == "done", state()["error"]

    plan_id = state()["plan"]
    report = api("get", f"plans/{plan_id}/")
    solution = formats.parse_plan(formats.unpack("plan", api("get", f"plans/{plan_id}/download/")))
    checked = check(airline, solution).as_dict()
    assert checked["valid"] and checked["cost"] == report["cost"]
    share = api("post", f"plans/{plan_id}/shares/", {}, 201)
    assert client.get(share["url"]).status_code == 200
    api("delete", f"shares/{share['id']}/", expect=204)
    assert client.get(share["url"]).status_code == 404


def test_a_bad_archive_gets_every_error(owner_api, airline_files):
    response = upload(owner_api, airline_files | {"alt_flights.csv": b"x\ny\n#"})
    assert response.status_code == 400
    assert [error[:23] for error in response.json()["file"]] == [
        "alt_flights.csv, line 1",
        "alt_flights.csv, line 2",
    ]
    assert not Instance.objects.exists()


def test_lists_are_paged_and_searched(api, instance, airline):
    page = api("get", f"instances/{instance.pk}/flights/?page_size=10&page=2")
    assert (page["count"], len(page["results"])) == (len(airline.schedule), 10)
    assert page["next"] and page["previous"]
    assert [one["name"] for one in api("get", f"instances/{instance.pk}/fleet/?q=a330")["results"]] == [
        "A330#1"
    ]


def test_no_scenario_is_made_on_another_users_instance(instance, stranger):
    client = APIClient(headers={"Authorization": f"Token {ApiToken.issue(stranger, 'test')[1]}"})
    assert client.post("/api/v1/scenarios/", {"instance": instance.pk, "name": "Mine"}).status_code == 404
    assert client.get("/api/v1/scenarios/", {"instance": instance.pk}).json()["count"] == 0


def test_disruptions_are_checked_added_listed_and_removed(api, scenario):
    path = f"scenarios/{scenario.pk}/disruptions/"
    api("delete", path, expect=204)
    assert "grounded for all of" in api("post", f"{path}check/", OUTAGE)["reads_differently"]
    assert api("get", path)["count"] == 0

    added = api("post", path, OUTAGE, 201)
    assert added["switched_to_plain"] and api("get", f"scenarios/{scenario.pk}/")["rules"] == "plain"
    assert api("get", path)["results"][0].items() >= OUTAGE.items()
    api("delete", f"{path}{added['id']}/", expect=204)
    assert not scenario.disruptions.exists()


@pytest.mark.parametrize(
    ("path", "data", "field"),
    [
        ("disruptions/", OUTAGE | {"aircraft": "B747"}, "aircraft"),
        ("disruptions/", OUTAGE | {"end": "2025-03-10T09:00"}, "end"),
        ("disruptions/", OUTAGE | {"end": "2025-03-10T14:00+01:00"}, "end"),
        ("disruptions/", OUTAGE | {"start": 5}, "start"),
        ("disruptions/", {"kind": "delay", "flight": 1002}, "minutes"),
        ("disruptions/", {"kind": "cancellation", "flight": 1002, "date": "2025-04-01"}, "flight"),
        ("runs/", {"time_limit": "nan"}, "time_limit"),
        ("runs/", {"time_limit": -1}, "time_limit"),
        ("runs/", {"profile": "fastest"}, "profile"),
    ],
)
def test_bad_input_is_refused_by_field(api, scenario, path, data, field):
    assert list(api("post", f"scenarios/{scenario.pk}/{path}", data, 400)) == [field]


def test_a_patch_changes_what_it_names_or_nothing(api, scenario):
    path = f"scenarios/{scenario.pk}/"
    before = api("get", path)
    api(
        "patch", path, {"name": "No", "window": {"start": "2025-03-10T12:00", "end": "2025-03-10T11:00"}}, 400
    )
    assert api("get", path) == before

    changes = {
        "name": "Later",
        "rules": "plain",
        "window": {"start": "2025-03-10T12:00", "end": "2025-03-11T23:00"},
    }
    api("patch", path, changes | {"prices": {"create": 1}})
    assert api("get", path) == before | changes | {"prices": before["prices"] | {"create": 1}}
    copy = api("post", f"{path}copy/", {"name": "Twin"}, 201)
    assert (copy["name"], copy["window"]) == ("Twin", changes["window"])


def test_tokens_the_password_and_sign_up(api, owner, password):
    made = api("post", "tokens/", {"name": "second"}, 201)
    assert ApiToken.find(made["token"]).owner == owner
    assert all("token" not in token for token in api("get", "tokens/")["results"])
    api("delete", f"tokens/{made['id']}/", expect=204)
    assert ApiToken.find(made["token"]) is None

    api("post", "account/password/", {"old_password": "wrong", "new_password": "another long phrase"}, 400)
    api("post", "account/password/", {"old_password": password, "new_password": "another long phrase"}, 204)
    owner.refresh_from_db()
    assert owner.check_password("another long phrase")

    owner.is_staff = True
    owner.save()
    api("put", "account/sign-up-policy/", {"open": False})
    assert not sign_up_is_open()


def test_an_account_is_made_under_the_sign_up_pages_rules(api):
    wanted = {"username": "night-desk", "password": "another long phrase"}
    assert list(api("post", "account/sign-up/", wanted | {"password": "short"}, 400)) == ["password"]

    made = api("post", "account/sign-up/", wanted, 201)
    account = ApiToken.find(made["token"]).owner
    assert account.username == "night-desk" and account.check_password(wanted["password"])
    assert list(api("post", "account/sign-up/", wanted, 400)) == ["username"]

    set_sign_up(False)
    api("post", "account/sign-up/", wanted | {"username": "day-desk"}, 403)
    assert not User.objects.filter(username="day-desk").exists()


def test_the_openapi_document_is_valid_and_complete(capsys):
    call_command("spectacular", validate=True, fail_on_warn=True)
    assert "/api/v1/scenarios/{id}/runs/:" in capsys.readouterr().out


def test_a_refused_body_is_told_what_to_send_and_forms_are_still_read(owner_api, scenario):
    def patch(body, content_type="application/x-www-form-urlencoded"):
        return owner_api.generic("PATCH", f"/api/v1/scenarios/{scenario.pk}/", body, content_type).json()

    assert "Content-Type: application/json" in patch('{"name": "a=b&name=c"}')["detail"]
    assert "name, rules" in patch('{"title": "Late"}', "application/json")["detail"]
    assert patch("{}")["name"] == "A bad day"
    assert patch("name=Late&unknown=1")["name"] == "Late"
    assert patch("weights.passenger=7")["weights"]["passenger"] == 7
