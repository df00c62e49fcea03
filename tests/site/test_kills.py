"""SIGKILL, with real processes and the real solver. ``.ci/servers`` runs this on PostgreSQL and Redis too."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone

from recovery_site.accounts.models import ApiToken
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.models import Checkpoint, QueuedMessage, Run
from recovery_site.runs.queueing import start_run
from solver.rules import check_plan
from tests.site.processes import Served, extra_worker, folder_for, kill_session

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def doomed_worker(tmp_path):
    forker = subprocess.Popen(
        [sys.executable, "-P", str(Path(__file__).with_name("doomed_workers.py"))],
        env=os.environ | {"SKYMEND_DATA_DIR": str(folder_for(tmp_path))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )

    def work(points_tried=None):
        print(json.dumps(points_tried), file=forker.stdin, flush=True)
        return json.loads(forker.stdout.readline())

    yield work
    kill_session(forker)


@pytest.fixture
def everything(owner, tmp_path):
    """The site with its worker, and a second worker. All are killed when the block ends."""
    _, token = ApiToken.issue(owner, "tests")

    @contextmanager
    def start():
        with (
            extra_worker(folder_for(tmp_path / "worker")),
            Served(folder_for(tmp_path / "site"), token) as site,
        ):
            yield site

    return start


def skip_the_wait():
    """As if the dead had been silent for a minute."""
    long_ago = timezone.now() - timedelta(minutes=1)
    Run.objects.update(heartbeat=long_ago)
    QueuedMessage.objects.update(leased_until=long_ago)


def have_ended():
    return not Run.objects.filter(status__in=Run.ACTIVE).exists()


def assert_one_whole_version_each(scenario):
    runs = list(Run.objects.order_by("plan__number"))
    assert [(run.status, run.error) for run in runs] == [("done", "")] * len(runs)
    assert [run.plan.number for run in runs] == list(range(1, scenario.plans.count() + 1))
    assert not Checkpoint.objects.exists()
    for run in runs:
        report = check_plan(situation_of(scenario, run.snapshot), solution_of(run.plan))
        assert (report.valid, report.cost.total) == (True, run.plan.cost) and run.plan.tables.exists()


def test_a_worker_killed_before_each_of_its_writes_leaves_exactly_one_version(scenario, doomed_worker):
    points = []
    while True:
        Run.objects.filter(pk=start_run(scenario, "challenge", 1).pk).update(time_limit=0.4)
        if (point := doomed_worker(points)) is None:
            break
        points.append(point)
        while not have_ended():
            skip_the_wait()
            doomed_worker()
    assert_one_whole_version_each(scenario)
    for written in ("runs_run", "runs_checkpoint", "plans_planfile", "plans_plantable", "acknowledgement"):
        assert any(written in point for point in points), points


def test_runs_outlive_a_kill_of_everything_and_then_of_a_worker(scenario, everything, wait_for):
    long = start_run(scenario, "challenge", 3600)
    with everything() as site:
        wait_for(Checkpoint.objects.filter(run=long).exists)
        for _ in range(3):
            site.api(f"scenarios/{scenario.pk}/runs/", {"time_limit": 1, "profile": "challenge"})
        wait_for(Run.objects.filter(time_limit=1, status="running").exists)
    spent = Run.objects.get(pk=long.pk).seconds
    skip_the_wait()
    with everything() as site:
        taken_up = wait_for(Run.objects.filter(pk=long.pk, attempt=2, stage="oscillation").first)
        assert taken_up.seconds > spent and "fell silent" in taken_up.interruption
        wait_for(lambda: Run.objects.filter(status="done").count() == 3)
        os.kill(int(taken_up.worker.rpartition(":")[2]), signal.SIGKILL)
        site.api(f"runs/{long.pk}/stop/", {})
        wait_for(have_ended)
    assert_one_whole_version_each(scenario)


def test_a_run_that_keeps_crashing_fails_with_the_signal(scenario, tmp_path, wait_for):
    run = Run.objects.filter(pk=start_run(scenario, "challenge", 3600).pk)
    with Served(folder_for(tmp_path)):
        for attempt in (1, 2, 3):
            held = wait_for(run.filter(attempt=attempt).first)
            os.kill(int(held.worker.rpartition(":")[2]), signal.SIGKILL)
        wait_for(have_ended)
    assert (run.get().status, scenario.plans.count()) == ("failed", 0)
    assert "died 3 times" in run.get().error and "signal 9" in run.get().error
