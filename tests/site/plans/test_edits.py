"""Edits by hand, on the hand-built bad day."""

import pytest
from django.urls import reverse

from recovery_site.pins.keeping import pins_of
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import solution_of
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.solving import solve_as_asked
from solver import rules
from solver.model import pins
from tests.site.plans.helpers import DOWNLOADS
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, flight, key, plan_for

LATER = {"flight": "3", "departure": "10/03/26 13:00"}


@pytest.fixture
def edit(owner_client, plan):
    def post(kind, **fields):
        return owner_client.post(f"{reverse('edits:draft', args=[plan.id])}?kind={kind}", fields, follow=True)

    return post


@pytest.fixture
def press(owner_client, plan):
    return lambda button: owner_client.post(reverse(f"edits:{button}", args=[plan.id]), follow=True)


def test_an_edit_shows_its_knock_ons_and_is_saved_at_the_price_shown(edit, press, plan):
    outcome = edit("retime", **LATER).context["outcome"]
    assert [(row.number, row.minutes) for row in outcome.knock_ons] == [(4, 20)]
    assert outcome.valid and outcome.total.difference > 0
    assert sum(figure.difference for figure in outcome.components) == pytest.approx(outcome.total.difference)
    assert "From <a" in press("save").text
    saved = plan.scenario.plans.get(number=2)
    assert (saved.source, saved.based_on, saved.cost) == ("edit", plan, outcome.total.after)
    assert rules.check(INSTANCE, solution_of(saved)).cost.total == saved.cost
    assert solution_of(plan) == PLAN
    assert "no unsaved edit" in press("save").text and plan.scenario.plans.count() == 2


@pytest.mark.parametrize(
    ("kind", "fields", "number", "aircraft"),
    [
        ("swap", {"flight": "4", "aircraft": "A"}, 4, "a"),
        ("cancel", {"flight": "903 10/03/26"}, 903, None),
        ("restore", {"flight": "5", "departure": "10/03/26 20:00"}, 5, "c"),
        (
            "add",
            {"origin": "ory", "destination": "NCE", "departure": "10/03/26 20:00", "aircraft": "a"},
            904,
            "a",
        ),
    ],
)
def test_each_kind_of_edit_is_made_and_undone(edit, press, kind, fields, number, aircraft):
    outcome = edit(kind, **fields).context["outcome"]
    flown = {row.number: row.aircraft for row in outcome.flights}
    assert flown.get(number) == aircraft and outcome.differences
    undone = press("undo").context["outcome"]
    assert (undone.edits, undone.differences, undone.total.difference) == ([], [], 0)


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("cancel", {"flight": "1"}, "cannot be changed"),
        ("restore", {"flight": "3"}, "is not cancelled"),
        ("swap", {"flight": "3", "aircraft": "z"}, "There is no aircraft"),
        ("retime", {"flight": "3", "departure": "soon"}, "a date and a time"),
        ("cancel", {"flight": "77 10/03/26"}, "There is no flight 77"),
    ],
)
def test_a_senseless_edit_is_refused_and_the_others_stay(edit, plan, kind, fields, cause):
    edit("retime", **LATER)
    assert cause in edit(kind, **fields).text
    assert plan.draft.count() == 1


def test_a_broken_rule_is_shown_at_once_and_marks_every_export(edit, press, plan, owner_client, owner_api):
    response = edit("cancel", flight="3")
    assert "must not be flown" in response.text
    assert {row.booking for row in response.context["outcome"].reseated} == {2, 6}
    press("save")
    saved = plan.scenario.plans.get(number=2)
    for file in DOWNLOADS:
        download = owner_client.get(saved.get_absolute_url() + file)
        assert "INVALID" in download["Content-Disposition"]
        if file.endswith(".csv"):
            rows = download.content.splitlines()[1:]
            assert rows and all(row.endswith(b"must not be flown") for row in rows), file
    assert b"INVALID.txt" in owner_client.get(f"{saved.get_absolute_url()}download/solution.zip").content
    assert (
        "Invalid plan: must not be flown"
        in owner_client.get(f"{saved.get_absolute_url()}actions/print/").text
    )
    assert owner_api.get(f"/api/v1/plans/{saved.id}/actions/")["Skymend-Plan-Valid"] == "false"


def test_mending_pins_the_edits_and_starts_from_the_edited_plan(edit, press, plan, monkeypatch):
    edit("retime", **LATER)
    press("mend")
    pinned = pins.KeepTime(key(3), at("13:00"))
    assert [each.pin for each in pins_of(plan.scenario)] == [pinned] and not plan.draft.exists()
    monkeypatch.setattr("solver.solve", lambda instance, options, **given: given, raising=False)
    (given,) = solve_as_asked(Attempt.claim_next(), bool)
    assert (given["pins"], given["start"].flown[key(4)].departure) == ((pinned,), at("14:40"))


def test_edits_through_the_api(owner_api, plan):
    url, retime = f"/api/v1/plans/{plan.id}/edits/", {"kind": "retime", "flight": "3-2026-03-10"}
    assert list(owner_api.post(url, retime).json()) == ["departure"]
    assert owner_api.post(url, {"kind": "cancel", "flight": "1-2026-03-10"}).status_code == 400
    first = owner_api.post(url, retime | {"departure": "2026-03-10T13:00"}).json()
    assert first["knock_ons"][0]["departure"] == "2026-03-10T14:40"
    assert owner_api.post(url, {"kind": "cancel", "flight": "3-2026-03-10"}).json()["violations"]
    assert owner_api.post(f"{url}undo/").json() == first
    saved = owner_api.post(f"{url}save/").json()
    assert (saved["total_cost"], saved["based_on"]) == (first["total"]["after"], str(plan.id))
    assert owner_api.post(f"{url}mend/").status_code == 400


def test_a_plan_that_cannot_be_edited_says_why(scenario, owner_client):
    plan = save_plan(
        scenario, scenario.snapshot(), plan_for(INSTANCE, flight(900, "ORY-NCE", "12:00", "ghost"))
    )
    assert "ghost is not in the fleet" in owner_client.get(f"{plan.get_absolute_url()}edit/").text
    assert "Flight 900" in owner_client.get(f"{plan.get_absolute_url()}edit/flights/900-2026-03-10/").text
