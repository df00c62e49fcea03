"""From a file to a stored day: the mapping, questions, assumptions, carrying over, and the real demo."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from recovery_site.instances.models import Instance, Upload
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import situation_of
from recovery_site.scenario_editing.editing import set_costs
from recovery_site.scenarios.models import Scenario
from solver.control import find_damage
from solver.model.instance import Curfew
from tests.site.own_day import days

MAPPED = {f"column-{field}": header for field, header in days.COLUMNS.items()}
CALL = "/api/v1/instances/"


def send(client, file):
    return client.post("/", {"file": file}).url


def correct(client, day, section, fields):
    return client.post(f"{day.get_absolute_url()}assumptions/?section={section}", fields, follow=True)


def test_nothing_is_kept_until_the_columns_are_known(owner_client):
    address = send(owner_client, days.upload())
    assert owner_client.get(address).context["seen"].missing
    assert owner_client.post(address).context["problems"]
    assert not Instance.objects.exists()
    assert "17 Mar 2026 07:00 (UTC-04:00)" in owner_client.get(address, MAPPED).text
    assert "17 Mar 2026 03:00 (UTC-04:00)" in owner_client.get(address, MAPPED | {"times": "utc"}).text
    for _ in range(2):
        owner_client.post(address, MAPPED)
    assert Instance.objects.get().summary["flights"] == len(days.LEGS)
    assert not Upload.objects.exists()


def test_an_unknown_airport_is_asked_about(owner_client, owner_api):
    legs = [tuple("QQZ" if cell == "BOS" else cell for cell in leg) for leg in days.LEGS]
    fields = {"columns": json.dumps(days.COLUMNS)}
    question = owner_api.post(CALL, {"file": days.upload(legs=legs), **fields}).json()["question"]
    assert (question["field"], list(question["choices"])) == ("zones", ["QQZ"])
    answered = {"file": days.upload(legs=legs), "zones": '{"QQZ": "BOS"}', **fields}
    assert owner_api.post(CALL, answered).status_code == 201

    address = send(owner_client, days.upload(legs=legs))
    assert "Time zone of QQZ" in owner_client.post(address, MAPPED | {"earlier": ""}).text
    assert "Time zone of QQZ" in owner_client.post(address, MAPPED | {"earlier": "", "zone-QQZ": "Mars"}).text
    owner_client.post(address, MAPPED | {"zone-QQZ": "America/Halifax"})
    assert Instance.objects.first().parsed().airports["QQZ"].zone == "America/Halifax"


def test_a_list_without_dates_is_asked_for_its_date(owner_client):
    address = send(
        owner_client, SimpleUploadedFile("day.csv", b"Flight;From;To;STD;STA\nXY1;FRA;LIS;07:10;09:15\n")
    )
    assert "Date of the flights" in owner_client.get(address).text
    owner_client.post(address, {"first": "2026-03-29"})
    assert Instance.objects.get().name.endswith("29 Mar 2026")


def test_the_template_imports_as_it_is(owner_client, owner_api):
    file = SimpleUploadedFile("template.xlsx", owner_client.get("/instances/template/").content)
    assert owner_api.post(CALL, {"file": file}).json()["summary"]["format"] == "airline"


def test_the_api_previews_a_file_and_keeps_nothing(owner_api):
    seen = owner_api.post(
        f"{CALL}preview/", {"file": days.upload(), "columns": json.dumps(days.COLUMNS)}
    ).json()
    assert (seen["unknown"], seen["days"]) == (["Remarks"], {"2026-03-17": len(days.LEGS)})
    assert seen["rows"][0]["arrival"] == "2026-03-17T08:30-05:00"
    assert not Instance.objects.exists()


def test_a_correction_replaces_a_day_that_has_no_plan(owner_client, day, own_scenario):
    owner_client.post(f"{own_scenario.get_absolute_url()}?verb=cancel", {"flight": "922"})
    correct(owner_client, day, "assumed", {"seats:A320": "186"})
    corrected = Instance.objects.get()
    assert {sum(aircraft.seats) for aircraft in corrected.parsed().fleet.values()} == {186}
    assert "seats" not in {each.topic for each in corrected.parsed().airline.assumptions}
    assert corrected.scenarios.get().disruptions.get().kind == "cancellation"


def test_a_correction_leaves_plans_with_the_day_that_they_were_made_for(owner_client, day, own_plan):
    shown = owner_client.get(f"{day.get_absolute_url()}assumptions/?section=settings").context["form"].initial
    page = correct(owner_client, day, "settings", shown | {"currency": "eur", "rights": "eu261"})
    assert "The plans that were made before stay in" in page.text
    assert [each.summary["currency"] for each in Instance.objects.all()] == ["EUR", "USD"]
    assert "USD" in owner_client.get(own_plan.get_absolute_url()).text


@pytest.mark.parametrize(
    ("section", "fields", "said"),
    [
        ("stations", {"curfew_start:LAX": "late"}, "LAX: "),
        ("fleet", {"type:": "A320"}, "Give its aircraft."),
        ("passengers", {"passengers:ZZ 701 2026-03-17 JFK": "many"}, "ZZ 701 2026-03-17 JFK: "),
    ],
)
def test_a_wrong_correction_is_named_and_changes_nothing(owner_client, day, section, fields, said):
    page = correct(owner_client, day, section, fields)
    assert said in page.text and f'value="{next(iter(fields.values()))}"' in page.text
    assert Instance.objects.get() == day


def test_the_next_day_has_the_mapping_fleet_stations_and_prices(owner_client, owner_api, day, own_scenario):
    set_costs(own_scenario, {}, {"swap": 1234.0})
    corrections = {
        "fleet": [{"aircraft": "N2ZZ", "seats": "174"}, {"aircraft": "N9ZZ", "type": "A320", "start": "ORD"}],
        "stations": [{"airport": "BOS", "curfew_start": "23:00", "curfew_end": "06:00"}],
        "values": [{"topic": "rights", "value": "none"}],
    }
    assert owner_api.post(f"{CALL}{day.pk}/assumptions/", corrections, format="json").status_code == 201
    address = send(owner_client, days.upload(date="2026-03-18"))
    offered = owner_client.get(address).context
    assert not offered["seen"].missing
    owner_client.post(address, {"earlier": offered["earlier"].pk})
    following = Instance.objects.first()
    assert sum(following.parsed().fleet["N2ZZ"].seats) == 174
    assert following.parsed().airports["BOS"].curfew == Curfew(23 * 60, 6 * 60)
    assert following.scenarios.get().prices["swap"] == 1234


def test_the_real_demo_is_credited_and_compared_with_what_happened(owner_client, owner_api):
    page = owner_client.post("/instances/demo/", {"real": "yes"}, follow=True)
    assert "Bureau of Transportation Statistics" in page.text and "synthetic" in page.text
    scenario = Scenario.objects.get()
    snapshot = scenario.snapshot()
    plan = save_plan(scenario, snapshot, find_damage(situation_of(scenario, snapshot)).plan)
    compared = owner_api.get(f"/api/v1/plans/{plan.pk}/actuals/").json()
    assert compared["airline"]["cancelled"] == 154
    page = owner_client.get(f"{plan.get_absolute_url()}actuals/")
    assert f"{compared['airline']['score']:,}" in page.text and len(page.context["comparison"].caveats) > 1
