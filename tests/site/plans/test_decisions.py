"""Decisions, the summary and the objective on a plan's pages and in the API."""

import pytest

from recovery_site.edits.drafting import add_edit, edited, own_edits
from recovery_site.plans import tables
from recovery_site.plans.explanations import decisions_of
from recovery_site.plans.saving import save_plan
from recovery_site.runs.queueing import start_run
from recovery_site.scenario_editing.editing import set_costs
from solver.control import Retime, find_damage
from solver.model import Situation
from tests.site.plans.helpers import objective_of, result_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, key


@pytest.fixture
def api(owner_api):
    return lambda plan, call="", **query: owner_api.get(f"/api/v1/plans/{plan.id}/{call}", query).json()


def test_the_decisions_hold_every_action_once_and_a_guest_reads_them(api, plan, share, client):
    decisions, actions = api(plan, "decisions/")["results"], api(plan, "actions/")["results"]
    assert [each["key"] for each in decisions] == [each.key for each in decisions_of(plan)]
    assert sorted(map(str, actions)) == sorted(
        str(action) for each in decisions for action in each["actions"]
    )
    (swap,) = api(plan, "decisions/", desk="fleet")["results"]
    assert "3-2026-03-10" in swap["flights"] and "outage of b" in swap["cause"] and swap["can_forbid"]
    assert api(plan, "actions/", decision=swap["key"])["results"] == swap["actions"]
    page = client.get(f"{share.get_absolute_url()}decisions/").text
    assert all(each["title"] in page for each in decisions) and len(decisions) > 1
    assert swap["title"] in client.get(f"{share.get_absolute_url()}flights/3-2026-03-10/").text


def test_the_summary_leads_with_what_a_desk_asks(api, plan, owner_client):
    summary = api(plan)["summary"]
    assert list(summary.items())[:4] == [
        ("flights_completed", 4),
        ("completion", 57.1),
        ("punctuality", 25.0),
        ("longest_delay", 50),
    ]
    page = owner_client.get(plan.get_absolute_url()).text
    assert page.index("57.1%") < page.index("Not carried") < page.index("Official total")
    assert [row["number"] for row in api(plan, "flights/")["results"] if row["is_positioning"]] == [900, 903]


def test_the_cost_report_has_the_objective_part_by_part(api, plan, invalid_plan, owner_client):
    report = api(plan, "cost/")
    assert report["objective"] == api(plan)["objective"] == round(objective_of(PLAN), 2)
    assert (report["parts"][0]["amount"], report["parts"][-1]["name"]) == (plan.cost, "rebook")
    assert f"{report['objective']:,.2f}" in owner_client.get(f"{plan.get_absolute_url()}cost/").text
    assert (api(invalid_plan)["objective"], api(invalid_plan, "cost/")["parts"]) == (None, [])


def test_a_plan_of_the_challenge_profile_is_judged_by_its_cost_alone(scenario, owner_client):
    run = start_run(scenario, profile="challenge")
    plan = save_plan(scenario, run.snapshot, PLAN, result_of(run, PLAN).as_dict())
    assert tables.saving(plan).judged_amount == tables.saving(plan).amount
    assert "<dt>Objective</dt>" not in owner_client.get(plan.get_absolute_url()).text


def test_plans_with_different_prices_are_compared_by_one_objective(api, scenario, plan):
    set_costs(scenario, {}, {"flights_only": True})
    other = save_plan(scenario, scenario.snapshot(), PLAN)
    for one, two in ((plan, other), (other, plan)):
        figure = api(one, f"compare/{two.id}/")["objective"]
        assert figure["difference"] == 0 and figure["after"] in (
            api(plan)["objective"],
            api(other)["objective"],
        )
    assert (
        api(other)["objective"] == round(objective_of(PLAN, flights_only=True), 2) != api(plan)["objective"]
    )


def test_edits_and_the_damage_are_judged_by_the_objective(api, owner_api, plan):
    add_edit(plan, Retime(key(3), at("13:00")))
    after = edited(plan, plan.snapshot, list(own_edits(plan))).plan
    difference = api(plan, "edits/")["objective"]["difference"]
    assert difference == pytest.approx(objective_of(after) - objective_of(PLAN), abs=0.01)
    damage = owner_api.get(f"/api/v1/scenarios/{plan.scenario_id}/damage/").json()
    assert damage["objective"] == round(objective_of(find_damage(Situation(INSTANCE)).plan), 2)


def test_a_plan_that_exceeds_the_longest_delay_says_so(api, scenario, plan, owner_client):
    set_costs(scenario, {}, {"longest_delay": 25})
    late = save_plan(scenario, scenario.snapshot(), PLAN)
    (sentence,) = api(late)["beyond_longest_delay"]
    assert "Flight 2 of" in sentence and "5 minutes more" in sentence
    assert sentence in owner_client.get(late.get_absolute_url()).text
    assert api(plan)["beyond_longest_delay"] == []
