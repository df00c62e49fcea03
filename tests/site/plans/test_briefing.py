"""Reasons, "what if not?", alternatives and the action list."""

from dataclasses import replace

import pytest
from django.urls import reverse

from recovery_site.runs.attempts import Attempt
from recovery_site.runs.candidates import keep_candidate
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import ask_what_if, start_run
from solver.control.edits import Retime, apply_edits
from solver.model.options import Options, Prices
from solver.model.situation import Situation
from tests.site.plans.helpers import objective_of, result_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, key

DEARER = apply_edits(Situation(INSTANCE), PLAN, [Retime(key(3), at("13:00"))])


@pytest.fixture
def rows(owner_api, plan):
    return lambda call, **query: owner_api.get(f"/api/v1/plans/{plan.id}/{call}/", query).json()["results"]


def finish(run, *solutions):
    Attempt.claim(run.pk).finish([result_of(run, solution) for solution in solutions])


def test_each_change_has_a_reason_which_a_guest_reads_but_cannot_question(rows, plan, share, client):
    assert len(rows("reasons")) == sum(plan.changes.values())
    (reason,) = rows("reasons", q="2-2026 nce", change="retimed")
    assert "late from flight 1" in reason["text"] and reason["traced_to"] == "imposed_delay"
    for view in ("reasons/", "flights/2-2026-03-10/"):
        page = client.get(share.get_absolute_url() + view).text
        assert "late from flight 1" in page and "<form method=" not in page


def test_actions_come_in_order_and_are_filtered_by_desk_and_airport(rows, share, client):
    due = [action["due"] for action in rows("actions")]
    assert due == sorted(due) and len(set(due)) > 1
    assert [action["text"] for action in rows("actions", desk="fleet", airport="ORY")] == [
        "Put d on flight 3 to TLS, instead of b"
    ]
    assert {row["booking"] for row in rows("rebookings")} == {3, 4, 5, 6}
    sheet = client.get(f"{share.get_absolute_url()}actions/print/", {"airport": "TLS"}).text
    assert "d on flight 4" in sheet and "d on flight 3" not in sheet and "902 NCE" in sheet


def test_what_if_not_shows_the_difference_and_makes_no_version_until_kept(plan, owner_client, owner_api):
    url = reverse("runs:what_if", args=[plan.id, "2-2026-03-10"])
    assert "no such change" in owner_client.post(url, {"change": "swapped"}, follow=True).text
    plan.scenario.disruptions.all().delete()
    owner_client.post(url, {"change": "retimed"})
    run = Run.objects.get()
    assert run.snapshot == plan.snapshot
    finish(run, DEARER.plan)
    page = owner_client.get(run.get_absolute_url())
    worse = round(objective_of(DEARER.plan) - objective_of(PLAN), 2)
    assert f"costs {worse:,.2f} more" in page.text and worse > DEARER.cost_difference
    assert [difference.flight.number for difference in page.context["page"]] == [3, 4]
    (candidate,) = owner_api.get(f"/api/v1/runs/{run.pk}/candidates/").json()["results"]
    cost = DEARER.cost_difference
    assert candidate["difference"] == {"cost": cost, "cost_with_prices": worse, "changes": 1}
    assert plan.scenario.plans.count() == 1
    kept = owner_api.post(f"/api/v1/runs/{run.pk}/candidates/1/keep/").json()
    assert (kept["name"], kept["based_on"]) == ("If flight 2 is not retimed", str(plan.id))


def test_an_alternative_becomes_one_version_however_often_it_is_kept(scenario, owner_client):
    run = start_run(scenario, alternatives=True)
    finish(run, DEARER.plan, PLAN)
    points = owner_client.get(run.get_absolute_url()).context["points"]
    assert [point["changes"] for point in points] == [11, 10] and not scenario.plans.exists()
    assert "Swapped and delayed" in owner_client.get(reverse("runs:candidate", args=[run.pk, 2])).text
    for _ in range(2):
        owner_client.post(reverse("runs:keep", args=[run.pk, 2]))
    assert scenario.plans.get().cost == points[1]["cost"]
    assert "Kept as plan 1" in owner_client.get(run.get_absolute_url()).text


def test_a_question_about_an_alternative_keeps_to_that_ones_prices(scenario):
    run = start_run(scenario, alternatives=True)
    dear = replace(result_of(run, PLAN), options=Options(prices=Prices(swap=20_000)))
    Attempt.claim(run.pk).finish([dear])
    question = ask_what_if(keep_candidate(run.candidates.get()), "3-2026-03-10", "swapped")
    assert question.options().prices.swap == 20_000
