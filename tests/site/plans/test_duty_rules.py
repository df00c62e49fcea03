"""Choosing the crews' rules on the site, and seeing who goes out of hours before a solve."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from recovery_site.instances.importing import store_instance
from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenarios.models import Scenario
from solver.analysis import DutyRow
from solver.model.duty_rules import with_duty_rules
from tests.site.plans.helpers import scenario_of
from tests.solver.formats.test_roster import ROSTER, read
from tests.solver.methods.crew.crewed import DUTIES, FLIGHTS, crewed
from tests.solver.small_airline import at, later, plan_for


@pytest.fixture
def late(owner):
    """Crew x reported at 07:15, and its third flight leaves at 18:00."""
    return scenario_of(owner, crewed(delays={3: 320}))


@pytest.fixture
def own_day(owner):
    return create_scenario(store_instance(owner, "Own day", replace(read()[0], crew=None), []), "Tuesday")


def crews_of(scenario):
    return Scenario.objects.get(pk=scenario.pk).airline().crew


def test_pages_and_api_say_who_goes_out_of_hours_and_when(late, owner_client, owner_api):
    assert "1, first x at " in owner_client.get(f"/scenarios/{late.pk}/damage/?brief").text
    assert "19:15" in owner_client.get(f"/scenarios/{late.pk}/damage/?list=crews").text
    assert "its crew is out of hours" in owner_client.get(f"/scenarios/{late.pk}/damage/").text.lower()
    (row,) = owner_api.get(f"/api/v1/scenarios/{late.pk}/damage/crews/").json()["results"]
    assert (row["crew"], row["at"][11:16], row["latest_departure"][11:16]) == ("x", "20:15", "19:15")
    latest = owner_api.get(f"/api/v1/scenarios/{late.pk}/latest-departures/").json()["results"]
    assert [row["crew"] for row in latest] == ["x", "x", "y", "x", "y"]


def test_the_rules_are_chosen_on_the_page_and_in_the_api(late, owner_client, owner_api):
    chosen = {"source": "rules", "duty_rules": "easa", "notice": 90, "allow_extensions": "on"}
    assert owner_client.post(f"/scenarios/{late.pk}/data/crew/replace/", chosen).status_code == 302
    rules = crews_of(late).rules["Airbus"]
    assert (rules.rest_at_base, rules.notice, rules.extension, rules.hourly_pay) == (720, 90, 120, 100)
    refused = owner_client.post(f"/scenarios/{late.pk}/data/crew/replace/", chosen | {"notice": -1})
    assert "Nothing was changed" in refused.text
    address = f"/api/v1/scenarios/{late.pk}/duty-rules/"
    answer = owner_api.put(address, {"duty_rules": "far117"}, format="json").json()
    assert answer == {"duty_rules": "far117", "allow_extensions": True, "notice": 90, "warnings": []}
    assert owner_api.put(address, {"duty_rules": "faa"}, format="json").status_code == 400


def test_an_airlines_day_takes_synthetic_crews_or_its_own_roster(own_day, owner_client):
    here = f"/scenarios/{own_day.pk}/data/crew/"
    assert "Make synthetic crews" in owner_client.get(here).text
    owner_client.post(f"{here}replace/", {"source": "synthetic", "duty_rules": "far117"})
    assert {rules.rule_set for rules in crews_of(own_day).rules.values()} == {"far117"}
    owner_client.post(f"{here}replace/", {"file": SimpleUploadedFile("Roster March.csv", ROSTER.encode())})
    assert list(crews_of(own_day).crews) == ["Ann", "Bob", "Cy", "Res-1"]
    assert "<td>XY4</td>" in owner_client.get(here).text
    owner_client.post(here, {"column0": "Dee", "column1": "BOS"})
    assert crews_of(own_day).crews["Dee"].is_reserve


def test_a_plan_shows_its_extension_and_each_flights_latest_departure(owner, owner_client):
    scenario = scenario_of(owner, instance := with_duty_rules(crewed(), extensions=True))
    duties = replace(DUTIES[0], extension=20), DUTIES[1]
    plan = save_plan(
        scenario, scenario.snapshot(), replace(plan_for(instance, later(FLIGHTS[3], 315)), duties=duties)
    )
    assert plan.valid
    assert "Extended by 20" in owner_client.get(f"/plans/{plan.pk}/crews/").text
    assert "Confirm an extension of 20 minutes" in owner_client.get(f"/plans/{plan.pk}/actions/").text
    assert "19:15" in owner_client.get(f"/plans/{plan.pk}/flights/").text


def test_a_plan_stored_before_reports_were_kept_shows_the_duties_that_it_was_judged_by(owner):
    instance = crewed(window=crewed().window._replace(start=at("11:00")))
    solution = replace(plan_for(instance, *(later(line, 540) for line in FLIGHTS[4:])), duties=DUTIES)
    scenario = scenario_of(owner, instance)
    plan = save_plan(scenario, scenario.snapshot(), solution)
    assert (plan.valid, tables.load(plan, DutyRow)[1].start) == (False, at("12:05"))
    Plan.objects.update(format_version=2, valid=True)
    plan.tables.all().delete()
    plan = Plan.objects.get()
    assert (tables.load(plan, DutyRow)[1].start, Plan.objects.get().valid) == (at("21:05"), True)
