"""Edits, pins and questions together: failed mends, created flights, the past, and requests sent twice."""

from dataclasses import replace

import pytest
from django.urls import reverse

from recovery_site.edits import drafting
from recovery_site.pins.keeping import add_pins, pins_of
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import solution_of
from recovery_site.runs import tasks
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import pin_and_mend, start_run, stop_run
from recovery_site.scenario_editing.clock import set_clock
from solver.control.edits import Add, Cancel, Retime, Swap
from solver.model import pins
from tests.solver.analysis.bad_day import PLAN
from tests.solver.small_airline import at, flight, key

FERRY = PLAN.flown[key(903)]


@pytest.fixture(autouse=True)
def _short_runs(monkeypatch):
    options = Run.options
    monkeypatch.setattr(Run, "options", lambda run: replace(options(run), threads=1, work_limit=3000))


def kept(scenario):
    return [each.pin for each in pins_of(scenario)]


def carried_out():
    """Does the work of the next run in the queue."""
    attempt = Attempt.claim_next()
    tasks._carry_out(attempt)
    return Run.objects.get(pk=attempt.run.pk)


def mend(plan, *edits):
    for edit in edits:
        drafting.add_edit(plan, edit)
    return pin_and_mend(plan)


def flies(solution, origin, destination):
    created = (line for line in solution.flown.values() if line.key.number >= 9)
    return any((line.origin, line.destination) == (origin, destination) for line in created)


def pin_flight(api, plan, number, kind):
    (added,) = api.post(f"/api/v1/plans/{plan.id}/flights/{number}-2026-03-10/pins/", {"kind": kind}).json()[
        "pins"
    ]
    return added


def ask(api, plan, number, change):
    return api.post(f"/api/v1/plans/{plan.id}/what-if/", {"flight": f"{number}-2026-03-10", "change": change})


def keep_answer(api, run):
    api.post(f"/api/v1/runs/{run.pk}/candidates/1/keep/")
    return run.candidates.get().plan


def test_an_exchange_of_routes_and_a_cancellation_in_one_of_them_are_mended(plan):
    mend(plan, Swap(key(3), "a", rest=True), Cancel(key(4)))
    assert set(kept(plan.scenario)) == {pins.KeepAircraft(key(3), "a"), pins.Cancel(key(4))}
    flown = solution_of(carried_out().plan).flown
    assert flown[key(3)].aircraft == "a" and key(4) not in flown and not plan.draft.exists()


@pytest.mark.parametrize(("earlier", "follower"), [([], "a"), ([pins.KeepAircraft(key(4), "d")], "d")])
def test_a_mend_keeps_the_rest_of_an_exchange_unless_a_pin_forbids_it(plan, earlier, follower):
    add_pins(plan.scenario, earlier)
    mend(plan, Swap(key(3), "a", rest=True))
    flown = solution_of(carried_out().plan).flown
    assert (flown[key(3)].aircraft, flown[key(4)].aircraft) == ("a", follower)
    assert kept(plan.scenario) == [*earlier, pins.KeepAircraft(key(3), "a")]


def test_a_failed_mend_gives_back_the_edits_and_the_pins_that_they_replaced(plan, owner_client, owner_api):
    earlier = pins.KeepAircraft(key(3), "d")
    add_pins(plan.scenario, [earlier])
    mend(plan, Retime(key(4), at("15:00")), Swap(key(3), "b"))
    assert earlier not in kept(plan.scenario)
    run = carried_out()
    assert (run.status, kept(plan.scenario)) == ("failed", [earlier])
    assert [edit.content for edit in plan.draft.all()] == run.edits
    page = owner_client.get(run.get_absolute_url()).text
    assert "Back to the edits" in page and "Your edit<" in page
    assert owner_api.post(f"/api/v1/runs/{run.pk}/again/").status_code == 201
    assert pins.KeepAircraft(key(3), "b") in kept(plan.scenario) and not plan.draft.exists()
    assert carried_out().status == "failed"
    drafting.undo_edit(plan)
    mend(plan)
    assert solution_of(carried_out().plan).flown[key(4)].departure == at("15:00")


def test_a_mend_that_is_stopped_in_the_queue_gives_back_its_edits_before_newer_ones(plan):
    run = mend(plan, Cancel(key(4)))
    drafting.add_edit(plan, Cancel(key(3)))
    stop_run(run)
    stop_run(run)
    assert [edit.content["flight"] for edit in plan.draft.all()] == ["4-2026-03-10", "3-2026-03-10"]
    assert kept(plan.scenario) == []


def test_a_failed_run_shows_the_time_that_it_took(scenario, owner_client, monkeypatch):
    now = [1000.0]

    def fail_slowly(attempt, should_stop):
        now[0] += 7.3
        raise RuntimeError

    monkeypatch.setattr("recovery_site.runs.attempts.time", type("Clock", (), {"monotonic": lambda: now[0]}))
    monkeypatch.setattr(tasks, "solve_as_asked", fail_slowly)
    start_run(scenario, time_limit=10)
    assert "7.3 of 10 s" in owner_client.get(carried_out().get_absolute_url()).text


def test_doing_without_a_kept_flight_replaces_its_pin_and_no_other(plan, owner_api):
    other = pins.AddFlight(flight(950, "ORY-NCE", "21:00", "a"))
    add_pins(plan.scenario, [other])
    first = pin_flight(owner_api, plan, 903, "keep_both")
    assert pin_flight(owner_api, plan, 903, "cancel")["replaces"] == [first["description"]]
    assert kept(plan.scenario) == [other, pins.NoCreatedBetween("ORY", "NCE")]


def test_cancelling_a_kept_flight_by_hand_replaces_its_pin(plan, owner_api):
    first = pin_flight(owner_api, plan, 903, "keep_both")
    cancel = {"kind": "cancel", "flight": "903-2026-03-10"}
    assert owner_api.post(f"/api/v1/plans/{plan.id}/edits/", cancel).json()["replaces"] == [
        first["description"]
    ]
    mend(plan)
    assert not flies(solution_of(carried_out().plan), "ORY", "NCE")


def test_what_if_not_sets_aside_the_pin_that_adds_the_flight(scenario, owner_api, owner_client):
    add_pins(scenario, [pins.AddFlight(FERRY)])
    ask(owner_api, save_plan(scenario, scenario.snapshot(), PLAN), 903, "created")
    run = carried_out()
    assert "sets a pin aside" in owner_client.get(run.get_absolute_url()).text
    answer = keep_answer(owner_api, run)
    assert answer.valid and not flies(solution_of(answer), "ORY", "NCE")
    assert kept(scenario) == [pins.AddFlight(FERRY)]


def test_flights_added_in_two_mends_of_one_plan_get_two_numbers(plan):
    mend(plan, Add("ORY", "NCE", at("20:00"), "a"))
    mend(plan, Add("ORY", "NCE", at("21:00"), "d"))
    assert [(pin.line.key.number, pin.line.aircraft) for pin in kept(plan.scenario)] == [
        (904, "a"),
        (905, "d"),
    ]


def test_two_plans_flights_of_one_number_are_pinned_and_unpinned_apart(scenario, plan, owner_api):
    drafting.add_edit(plan, Retime(key(903), at("19:00")))
    other = drafting.save_edits(plan)
    pin_flight(owner_api, plan, 902, "keep_both")
    add_pins(scenario, [namesake := pins.AddFlight(flight(903, "ORY-TLS", "20:00", "a"))])
    added = pin_flight(owner_api, other, 903, "keep_both")
    assert (added["content"]["line"]["key"], added["replaces"]) == ("904-2026-03-10", [])
    assert pin_flight(owner_api, other, 903, "cancel")["replaces"] == [added["description"]]
    assert namesake in kept(scenario)


def test_a_pinned_flight_gives_up_its_number_to_the_plan_being_flown(scenario, plan):
    add_pins(scenario, [pins.AddFlight(flight(903, "ORY-TLS", "20:00", "a"))])
    add_pins(scenario, [pins.AddFlight(replace(FERRY, key=key(950)))])
    set_clock(scenario, plan, at("12:30"))
    assert kept(scenario) == [pins.AddFlight(flight(951, "ORY-TLS", "20:00", "a")), pins.AddFlight(FERRY)]


def test_a_created_flight_of_the_plan_being_flown_is_cancelled_for_good(scenario, plan):
    set_clock(scenario, plan, at("12:30"))
    mend(plan, Cancel(key(903)))
    assert kept(scenario) == [pins.Cancel(key(903))]


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"kind": "cancel", "flight": "3-2026-03-10"}, "it left at 10/03/26 12:00"),
        ({"kind": "swap", "flight": "900-2026-03-10", "aircraft": "a"}, "it left at 10/03/26 12:00"),
        ({"kind": "retime", "flight": "4-2026-03-10", "departure": "2026-03-10T12:20"}, "10/03/26 12:30"),
        ({"kind": "retime", "flight": "4-2026-03-10", "departure": "0001-01-01T00:00"}, "must leave between"),
        (
            {"kind": "restore", "flight": "5-2026-03-10", "departure": "9999-12-31T23:59"},
            "must leave between",
        ),
    ],
)
def test_an_older_version_is_edited_at_the_scenarios_clock(scenario, plan, owner_api, edit, cause):
    set_clock(scenario, plan, at("12:30"))
    answer = owner_api.post(f"/api/v1/plans/{plan.id}/edits/", edit)
    assert answer.status_code == 400 and cause in answer.text


def test_an_edit_whose_flight_has_since_left_is_neither_saved_nor_mended(
    scenario, plan, owner_api, owner_client
):
    url = f"/api/v1/plans/{plan.id}/edits/"
    drafting.add_edit(plan, Cancel(key(3)))
    set_clock(scenario, plan, at("12:30"))
    assert [owner_api.post(f"{url}{button}/").status_code for button in ("save", "mend")] == [400, 400]
    assert "Undo or discard" in owner_client.get(reverse("edits:draft", args=[plan.id])).text
    assert owner_api.post(f"{url}undo/").json()["edits"] == []
    drafting.add_edit(plan, Retime(key(4), at("15:00")))
    saved = drafting.save_edits(plan)
    assert (saved.valid, saved.parent, saved.changes["retimed"]) == (True, plan, 1)


def test_a_question_about_an_older_version_leaves_the_past_alone(scenario, plan, owner_api):
    set_clock(scenario, plan, at("12:30"))
    assert "left at 10/03/26 12:00" in ask(owner_api, plan, 3, "swapped").json()["change"][0]
    ask(owner_api, plan, 903, "created")
    run = carried_out()
    answer = keep_answer(owner_api, run)
    past = [
        {line for line in solution.flown.values() if line.departure < at("12:30")}
        for solution in (PLAN, solution_of(answer))
    ]
    assert past[0] == past[1] and solution_of(answer).flown.get(key(903)) is None
    (offered,) = owner_api.get(f"/api/v1/runs/{run.pk}/candidates/").json()["results"]
    assert offered["difference"]["changes"] == sum(answer.changes.values())


def test_an_undo_that_is_sent_twice_takes_back_one_edit(plan, owner_client, owner_api):
    for number in (2, 3, 4):
        drafting.add_edit(plan, Cancel(key(number)))
    first, second, third = (edit.id for edit in plan.draft.all())
    assert f'name="edit" value="{third}"' in owner_client.get(reverse("edits:draft", args=[plan.id])).text
    url = f"/api/v1/plans/{plan.id}/edits/undo/"
    assert owner_api.post(url, {"edit": first}).status_code == 400
    for _ in range(2):
        owner_client.post(reverse("edits:undo", args=[plan.id]), {"edit": third})
    for _ in range(2):
        assert [edit["id"] for edit in owner_api.post(url, {"edit": second}).json()["edits"]] == [first]


def test_an_edit_a_question_or_a_solve_that_is_sent_twice_is_made_once(plan, owner_client, owner_api):
    for _ in range(2):
        drafting.add_edit(plan, Add("ORY", "NCE", at("20:00"), "a"))
        ask(owner_api, plan, 3, "swapped")
        owner_client.post(
            reverse("runs:start", args=[plan.scenario_id]), {"profile": "operations", "time_limit": 5}
        )
    assert plan.draft.count() == 1
    assert sorted(Run.objects.values_list("kind", flat=True)) == ["solve", "what_if"]
