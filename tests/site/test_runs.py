"""A run from the queue to its end, with a scripted solver. ``test_kills`` has the real one."""

import threading
import time
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.urls import reverse
from django.utils import timezone

import solver
from recovery_site.instances.importing import import_upload
from recovery_site.plans.saving import NewPlan
from recovery_site.runs import tasks
from recovery_site.runs.abandoned import release_from, release_silent
from recovery_site.runs.attempts import Attempt, worker_name
from recovery_site.runs.models import Checkpoint, Run
from recovery_site.runs.queueing import MOST_RUNS_A_USER, run_again, start_run, stop_run
from recovery_site.scenario_editing.editing import create_scenario, set_costs
from solver import formats
from solver.model.options import Prices
from solver.model.result import Conflict, Progress, Result
from solver.rules import check


@pytest.fixture
def run(scenario):
    scenario.disruptions.all().delete()
    return start_run(scenario, "challenge", 50, seed=7)


@pytest.fixture
def work(monkeypatch, schedule_as_plan):
    """Call a worker. ``meanwhile`` happens during a solve that ends in ``plan`` or ``conflict``."""
    monkeypatch.setattr(tasks, "shutting_down", threading.Event())

    def call(run, meanwhile=lambda: None, conflict=None, plan=schedule_as_plan):
        def solve(instance, options, on_progress, should_stop, on_plan, **given):
            call.given = given
            found = None if conflict else plan
            report = found and check(instance, found)
            on_progress(Progress("oscillation", 8.5, None if conflict else 900.0))
            if found:
                on_plan(found, report)
            tasks.save_progress()
            meanwhile()
            tasks.save_progress()
            rest = {"options": options, "stages": (), "first_valid_seconds": None}
            return Result(plan=found, report=report, conflict=conflict, stopped=should_stop(), **rest)

        monkeypatch.setattr(solver, "solve", solve, raising=False)
        with suppress(Death):
            tasks.solve_next()
        return Run.objects.filter(pk=run.pk).first()

    return call


@pytest.fixture
def dearer(schedule_as_plan):
    """Still valid, with one booking not carried."""
    *rest, last = schedule_as_plan.trips
    return replace(schedule_as_plan, trips=(*rest, replace(last, legs=(), cancelled=True)))


class Death(BaseException):
    """Leaves the actor with no more writes, as a kill would."""


def die():
    raise Death


def let_the_worker_be_missed():
    Run.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))
    release_silent()


def page_of(client, run):
    return client.get(run.get_absolute_url()).text


def test_a_run_solves_the_scenario_as_it_stood_when_queued(run, work):
    queued = run.scenario.snapshot()
    set_costs(run.scenario, {"passenger": 9}, {"swap": 9})
    done = work(run)
    assert (done.status, done.plan.snapshot, done.curve) == ("done", queued, [[8.5, 900], [8.5, 0]])
    options = done.plan.report["options"]
    assert (options["seed"], options["profile"], Prices(**options["prices"])) == (
        7,
        "challenge",
        Prices(**queued["prices"]),
    )


def test_the_page_follows_the_place_in_the_queue_and_the_stage(owner_client, run, work):
    second = start_run(run.scenario)
    pages = [page_of(owner_client, second)]
    work(run, meanwhile=lambda: pages.extend([page_of(owner_client, second), page_of(owner_client, run)]))
    assert "number 2 in the queue" in pages[0] and "number 1 in the queue" in pages[1]
    assert "Improving aircraft and passengers" in pages[2] and "900" in pages[2]
    assert "hx-trigger" not in page_of(owner_client, run)


def test_a_run_that_waits_for_the_compile_shows_a_first_plan_that_stop_keeps(owner_client, run, monkeypatch):
    pages = []

    def compile_until_stopped(instance, keep_waiting):
        while keep_waiting():
            tasks.save_progress()
            pages.append(page_of(owner_client, run))
            stop_run(run)
        return False

    monkeypatch.setattr("solver.engine.solving.prepare", compile_until_stopped)
    tasks.solve_next()
    run.refresh_from_db()
    assert (run.status, run.plan.valid) == ("done", True)
    assert "compiled for this machine" in pages[0]
    assert "A first valid plan is ready" in pages[0]


def test_stop_keeps_the_best_plan_so_far(run, work):
    stopped = work(run, meanwhile=lambda: stop_run(run))
    assert stopped.status == "done" and stopped.plan.report["stopped"]


def test_stop_before_any_plan_cancels(run, work):
    assert work(run, lambda: stop_run(run), Conflict(False, "Stopped.")).status == "cancelled"


def test_a_run_stopped_in_the_queue_is_never_solved(run, work):
    stop_run(run)
    assert (run.status, work(run, meanwhile=pytest.fail).plan) == ("cancelled", None)


def test_a_conflict_fails_the_run_and_offers_plain_only_where_the_solver_does(owner_client, run, work):
    work(run, conflict=Conflict(True, "A320#1 cannot reach its maintenance.", aircraft=("A320#1",)))
    page = page_of(owner_client, run)
    assert "cannot reach its maintenance" in page and "Switch to plain" not in page

    advice = "No slot. The plain reading of the rules (--rules plain) has a valid plan."
    failed = work(start_run(run.scenario, time_limit=9), conflict=Conflict(True, advice, plain_helps=True))
    assert failed.status == "failed" and "Switch to plain" in page_of(owner_client, failed)
    owner_client.post(reverse("runs:again_under_plain", args=[failed.pk]))
    again = Run.objects.get(status="queued")
    assert (again.rules, again.scenario.rules, again.time_limit) == ("plain", "plain", 9)


def test_a_crash_of_the_solver_fails_the_run_with_its_cause(run, work):
    failed = work(run, meanwhile=lambda: 1 / 0)
    assert failed.status == "failed" and "ZeroDivisionError" in failed.error


def test_a_message_delivered_again_makes_no_second_plan(run, work):
    done = work(run, meanwhile=lambda: work(run, meanwhile=pytest.fail))
    assert (work(run).plan, done.attempt) == (run.scenario.plans.get(), 1)


def test_a_worker_that_was_taken_for_dead_adds_nothing_to_its_successors_plan(run, work, dearer):
    def be_replaced():
        let_the_worker_be_missed()
        work(run)

    work(run, meanwhile=be_replaced, plan=dearer)
    assert run.scenario.plans.get().cost == 0


def test_a_run_deleted_on_the_way_leaves_nothing(run, work, caplog):
    assert work(run, meanwhile=run.scenario.delete) is None
    assert "failed" not in caplog.text


def test_a_dead_workers_run_returns_to_the_queue_and_then_ends(owner_client, run, work):
    Attempt.claim(run.pk)
    long_ago = timezone.now() - timedelta(minutes=1)
    Run.objects.update(heartbeat=long_ago, created=long_ago)
    page = page_of(owner_client, run)
    assert "number 1 in the queue" in page and "No worker is taking runs" in page
    assert work(run).status == "done"


def test_a_run_goes_on_from_its_saved_plan_for_the_time_that_is_left(run, work, dearer):
    work(run, meanwhile=die, plan=dearer)
    let_the_worker_be_missed()
    before = time.monotonic()
    done = work(run)
    assert [trip.booking for trip in work.given["start"].trips if not trip.legs] == [dearer.trips[-1].booking]
    assert before <= work.given["started"] + 8.5 <= time.monotonic()
    assert (done.plan.cost, Checkpoint.objects.count()) == (0, 0)


@pytest.mark.parametrize("second", ["dearer", "nothing", "stopped", "dearer, and dies"])
def test_a_run_never_ends_worse_than_the_plan_that_it_saved(run, work, dearer, second):
    work(run, meanwhile=die)
    let_the_worker_be_missed()
    if second == "dearer, and dies":
        work(run, meanwhile=die, plan=dearer)
        let_the_worker_be_missed()
    if second == "stopped":
        stop_run(run)
    done = work(run, plan=dearer, conflict=Conflict(False, "No time.") if second == "nothing" else None)
    assert (done.status, done.plan, done.plan.cost) == ("done", run.scenario.plans.get(), 0)


def test_a_run_that_keeps_killing_its_worker_fails_with_the_cause_and_hands_on_its_plan(run, work, dearer):
    for _ in range(tasks.MOST_ATTEMPTS):
        work(run, meanwhile=die)
        release_from(worker_name(), "was ended by signal 11")
    failed = work(run, meanwhile=pytest.fail)
    assert (failed.status, failed.plan) == ("failed", None)
    assert "died 3 times" in failed.error and "signal 11, in the stage “oscillation”" in failed.error
    assert work(run_again(failed), plan=dearer).plan.cost == 0


def test_a_worker_told_to_stop_gives_back_a_run_with_no_plan_yet(run, work):
    given_back = work(run, tasks.shutting_down.set, Conflict(False, "Stopped."))
    assert (given_back.status, given_back.attempt) == ("queued", 0)


def test_only_an_idle_worker_calls_itself_to_a_run_whose_message_was_lost(run, work, monkeypatch):
    calls = []
    monkeypatch.setattr(tasks.solve_next, "send", lambda: calls.append("called"))
    start_run(run.scenario)
    work(run, meanwhile=tasks.look_for_work)
    assert calls == []
    tasks.look_for_work()
    assert calls == ["called"]


def test_a_plan_waits_in_the_worker_until_the_database_takes_it(run, work, monkeypatch, caplog):
    refusals = [OperationalError("server closed the connection")] * 2
    save = NewPlan.save

    def save_at_last(new):
        if refusals:
            raise refusals.pop()
        return save(new)

    monkeypatch.setattr(tasks, "_RETRY_SECONDS", 0)
    monkeypatch.setattr(NewPlan, "save", save_at_last)
    assert work(run).plan == run.scenario.plans.get()
    assert caplog.text.count("cannot be saved yet. The database cannot be reached.") == 2


def test_users_take_turns_and_each_is_told_the_true_place(run, stranger, airline_files):
    upload = SimpleUploadedFile("theirs.zip", formats.pack(airline_files))
    theirs = create_scenario(import_upload(stranger, [upload]), "Theirs")
    mine = [run, *(start_run(run.scenario) for _ in range(3))]
    assert Attempt.claim_next().run == mine[0]
    others = [start_run(theirs) for _ in range(2)]
    expected = [others[0], mine[1], others[1], mine[2], mine[3]]
    assert [each.queue_place() for each in expected] == [1, 2, 3, 4, 5]
    assert [Attempt.claim_next().run for _ in expected] == expected


def test_past_the_limit_of_runs_every_way_in_refuses(owner_client, owner_api, run):
    same = {"scenario": run.scenario, "snapshot": run.snapshot, "profile": "challenge", "time_limit": 1}
    Run.objects.bulk_create(Run(**same) for _ in range(MOST_RUNS_A_USER - 1))
    asked = {"profile": "challenge", "time_limit": 5}
    answers = [
        owner_client.post(reverse("runs:start", args=[run.scenario_id]), asked),
        owner_client.post(reverse("runs:again", args=[run.pk]), follow=True),
        owner_client.post(reverse("runs:again_under_plain", args=[run.pk]), follow=True),
        owner_api.post(f"/api/v1/scenarios/{run.scenario_id}/runs/", asked),
        owner_api.post(f"/api/v1/runs/{run.pk}/again/"),
    ]
    assert all("100 runs waiting or running" in answer.text for answer in answers)
    assert (Run.objects.count(), Run.objects.last().scenario.rules) == (MOST_RUNS_A_USER, "roadef")
    stop_run(run)
    assert start_run(run.scenario).status == "queued"


@pytest.mark.parametrize("seconds", [0.5, 3601, float("nan")])
def test_no_caller_gets_past_the_time_limit(scenario, seconds):
    with pytest.raises(ValidationError, match="from 1 to 3600 seconds"):
        start_run(scenario, time_limit=seconds)


def test_a_bad_time_limit_starts_nothing(owner_client, scenario):
    response = owner_client.post(
        reverse("runs:start", args=[scenario.pk]), {"profile": "challenge", "time_limit": 0}
    )
    assert list(response.context["run_form"].errors) == ["time_limit"]
    assert not Run.objects.exists()
