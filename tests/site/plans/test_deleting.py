"""Deleting a version."""

from django.urls import reverse

from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import prepare_plan, save_plan
from recovery_site.plans.solutions import numbered_files
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import ask_what_if, start_run, stop_run
from recovery_site.scenario_editing.clock import set_clock
from recovery_site.scenarios.models import Scenario
from solver import formats
from solver.analysis import FlightRow
from tests.solver.analysis.bad_day import PLAN
from tests.solver.small_airline import at


def delete(owner_api, plan):
    return owner_api.delete(f"/api/v1/plans/{plan.id}/").status_code


def test_a_version_goes_with_its_links_and_edits_and_its_number_is_not_used_again(
    scenario, plan, share, owner_api, client
):
    plan.draft.create(author=plan.scenario.instance.owner, content={}, description="An edit")
    assert (delete(owner_api, plan), delete(owner_api, plan)) == (204, 404)
    assert client.get(share.get_absolute_url()).status_code == 404
    assert scenario.deleted_plans.get().archive is None
    assert save_plan(scenario, scenario.snapshot(), PLAN).number == 2


def test_only_the_owner_can_delete_it_on_the_page(scenario, plan, owner_client, stranger, client):
    address = reverse("plans:delete", args=[plan.id])
    client.force_login(stranger)
    assert client.post(address).status_code == 404
    assert address not in client.get(f"{plan.shares.create().get_absolute_url()}details/").text
    assert address in owner_client.get(f"{plan.get_absolute_url()}details/").text
    assert "Plan 1 is deleted" in owner_client.post(address, follow=True).text
    assert not Plan.objects.exists()


def test_the_plan_being_flown_stays_until_another_is_and_its_child_outlives_it(
    scenario, plan, child, owner_api, owner_client
):
    rows = tables.load(child, FlightRow)
    assert delete(owner_api, plan) == 409
    assert "is being flown" in owner_client.post(reverse("plans:delete", args=[plan.id]), follow=True).text
    set_clock(scenario, child, at("13:00"))
    assert delete(owner_api, plan) == 204
    child.tables.all().delete()
    assert tables.load(Plan.objects.get(), FlightRow) == rows


def test_a_plan_stays_while_a_run_works_from_it_and_the_run_then_outlives_it(plan, owner_api, owner_client):
    run = ask_what_if(plan, "5-2026-03-10", "cancelled")
    assert delete(owner_api, plan) == 409
    stop_run(run)
    assert delete(owner_api, plan) == 204
    assert owner_client.get(Run.objects.get().get_absolute_url()).status_code == 200


def test_a_run_keeps_the_plan_that_was_being_flown_when_it_began(scenario, plan, owner_api):
    set_clock(scenario, plan, at("12:30"))
    run = start_run(scenario)
    Scenario.objects.update(parent=None, now=None)
    assert delete(owner_api, plan) == 204
    assert numbered_files(scenario, 1) == formats.render_plan(PLAN)
    assert save_plan(scenario, run.snapshot, PLAN).valid


def test_a_version_is_saved_though_the_one_that_it_came_from_has_just_gone(scenario, plan, owner_api):
    new = prepare_plan(scenario, scenario.snapshot(), PLAN, based_on=plan)
    assert delete(owner_api, plan) == 204
    saved = new.save()
    assert (saved.number, saved.based_on) == (2, None)
