"""A run from the queue to its end, with a scripted solver. ``test_commands`` has the real one."""

import threading
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

import solver
from recovery_site.runs import attempts, tasks
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.models import QueuedMessage, Run
from recovery_site.runs.queueing import start_run, stop_run
from recovery_site.scenarios.editing import set_costs
from solver.model.result import Conflict, Progress, Result
from solver.rules import check


@pytest.fixture
def run(scenario):
    scenario.disruptions.all().delete()
    return start_run(scenario, "challenge", 5, seed=7)


@pytest.fixture
def work(monkeypatch, schedule_as_plan):
    """Deliver a run's message. ``meanwhile`` happens during a solve that ends in a plan or ``conflict``."""
    monkeypatch.setattr(attempts, "_WRITE_SECONDS", 0)
    monkeypatch.setattr(tasks, "shutting_down", threading.Event())

    def deliver(run, meanwhile=lambda: None, conflict=None):
        def solve(instance, options, on_progress, should_stop, **given):
            on_progress(Progress("oscillation", 1.5, None if conflict else 900.0))
            meanwhile()
            plan = None if conflict else schedule_as_plan
            report = plan and check(instance, plan)
            rest = {"options": options, "stages": (), "first_valid_seconds": None}
            return Result(plan=plan, report=report, conflict=conflict, stopped=should_stop(), **rest)

        monkeypatch.setattr(solver, "solve", solve, raising=False)
        tasks.solve_run(str(run.pk))
        return Run.objects.filter(pk=run.pk).first()

    return deliver


def page_of(client, run):
    return client.get(run.get_absolute_url()).text


def test_a_run_solves_the_scenario_as_it_stood_when_queued(run, work):
    queued = run.scenario.snapshot()
    set_costs(run.scenario, {"passenger": 9}, {"swap": 9})
    done = work(run)
    assert (done.status, done.plan.snapshot, done.curve) == ("done", queued, [[1.5, 900], [1.5, 0]])
    options = done.plan.report["options"]
    assert (options["seed"], options["profile"], options["prices"]) == (7, "challenge", queued["prices"])


def test_the_page_follows_the_place_in_the_queue_and_the_stage(owner_client, run, work):
    second = start_run(run.scenario)
    pages = [page_of(owner_client, second)]
    work(run, meanwhile=lambda: pages.extend([page_of(owner_client, second), page_of(owner_client, run)]))
    assert "number 2 in the queue" in pages[0] and "number 1 in the queue" in pages[1]
    assert "Improving aircraft and passengers" in pages[2] and "900" in pages[2]
    assert "hx-trigger" not in page_of(owner_client, run)


def test_a_run_that_waits_for_the_compile_says_so_and_can_be_stopped(owner_client, run, work, monkeypatch):
    pages = []

    def look_and_stop(attempt):
        pages.append(page_of(owner_client, run))
        return False

    monkeypatch.setattr(Attempt, "is_wanted", look_and_stop)
    with tasks.compiling:
        assert work(run).status == "cancelled"
    assert "compiled for this machine" in pages[0]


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
    work(run, meanwhile=lambda: work(run))
    assert work(run).plan == run.scenario.plans.get()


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


def test_a_run_that_keeps_killing_its_worker_fails(run, work):
    for _ in range(tasks.MOST_ATTEMPTS):
        Attempt.claim(run.pk)
    assert "worker died 3 times" in work(run, meanwhile=pytest.fail).error


def test_a_worker_told_to_stop_gives_back_a_run_with_no_plan_yet(run, work):
    QueuedMessage.objects.all().delete()
    given_back = work(run, tasks.shutting_down.set, Conflict(False, "Stopped."))
    assert (given_back.status, given_back.attempt, QueuedMessage.objects.count()) == ("queued", 0, 1)


def test_a_bad_time_limit_starts_nothing(owner_client, scenario):
    response = owner_client.post(
        reverse("runs:start", args=[scenario.pk]), {"profile": "challenge", "time_limit": 0}
    )
    assert list(response.context["run_form"].errors) == ["time_limit"]
    assert not Run.objects.exists()
