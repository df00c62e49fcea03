"""Backups, and the stored sample of each format. ``.ci/servers`` runs this on PostgreSQL too."""

import gzip
import sqlite3
import stat
import threading
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import OperationalError, connection
from django.test import Client

from recovery_site.accounts.models import SitePolicy
from recovery_site.core import backups
from recovery_site.core.schema import UnusableData
from recovery_site.plans.models import FORMAT_VERSION, Plan, Share
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import start_run
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenarios import snapshots
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.prices import prices_of
from solver.rules import check_plan
from tests.site.plans.helpers import DOWNLOADS, VIEWS
from tests.site.processes import folder_for, skymend

pytestmark = pytest.mark.django_db(transaction=True)
STORED = Path(__file__).with_name("stored")


@pytest.fixture
def plan(scenario, schedule_as_plan):
    start_run(scenario)
    return save_plan(scenario, scenario.snapshot(), schedule_as_plan)


@pytest.fixture
def backup(plan, tmp_path):
    backups.back_up(tmp_path / "site.gz")
    return tmp_path / "site.gz"


def every_row():
    models = [model for model in apps.get_models() if model is not SitePolicy]
    return {model: list(model._base_manager.order_by("pk").values()) for model in models}


@pytest.mark.parametrize("version", range(1, max(FORMAT_VERSION, snapshots.FORMAT) + 1))
def test_what_was_stored_in_each_format_still_opens(version):
    backups.restore(STORED / f"format-{version}.sqlite3.gz")
    client = Client()
    client.force_login(User.objects.get())
    assert {plan.valid for plan in Plan.objects.all()} == {True, False}
    for plan in Plan.objects.all():
        assert max(plan.format_version, plan.snapshot["format"]) == version
        report = check_plan(situation_of(plan.scenario, plan.snapshot), solution_of(plan))
        assert (report.valid, report.cost.total) == (plan.valid, plan.cost) and plan.cost > 0
        for page in (*VIEWS, *DOWNLOADS, "edit/"):
            assert client.get(plan.get_absolute_url() + page).status_code == 200, page
    for thing in (*Scenario.objects.all(), Share.objects.get(), run := Run.objects.get()):
        assert client.get(thing.get_absolute_url()).status_code == 200
    assert situation_of(run.scenario, run.snapshot).instance.disruptions and run.queue_place() == 1
    kept = {prices_of(each).flights_only for each in Scenario.objects.all()} | {
        run.options().prices.flights_only
    }
    assert kept == {version < 3}


def test_a_restore_brings_back_every_row_as_it_was(backup, instance, owner):
    before = every_row()
    instance.delete()
    User.objects.create_user("later")
    backups.restore(backup)
    assert every_row() == before
    assert User.objects.create_user("new").pk > owner.pk
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_a_backup_taken_amid_writes_holds_only_whole_ones(scenario, tmp_path):
    entries, has_written, is_done = scenario.disruptions.count(), threading.Event(), threading.Event()

    def keep_writing():
        while not is_done.wait(0.01):
            create_scenario(scenario.instance, "Another")
            has_written.set()
        connection.close()

    writer = threading.Thread(target=keep_writing)
    writer.start()
    try:
        assert has_written.wait(60)
        backups.back_up(tmp_path / "site.gz")
    finally:
        is_done.set()
        writer.join()
    backups.restore(tmp_path / "site.gz")
    counts = [each.disruptions.count() for each in Scenario.objects.all()]
    assert len(counts) > 1 and set(counts) == {entries}


def test_a_running_site_forgets_a_plan_whose_number_a_restore_has_freed(backup, plan, owner_client):
    scenario, solution = plan.scenario, solution_of(plan)
    assert solution_of(save_plan(scenario, plan.snapshot, solution)).trips
    backups.restore(backup)
    owner_client.get("/")
    assert not solution_of(save_plan(scenario, plan.snapshot, replace(solution, trips=()))).trips


def from_a_newer_release(backup):
    plain = backup.with_suffix(".sqlite3")
    plain.write_bytes(gzip.decompress(backup.read_bytes()))
    with closing(sqlite3.connect(plain)) as database, database:
        database.execute("INSERT INTO django_migrations VALUES (9999, 'plans', '9999_next', '2030-01-01')")
    return gzip.compress(plain.read_bytes())


def test_a_bad_backup_or_a_failure_half_way_changes_nothing(backup, monkeypatch):
    User.objects.create_user("later")
    before, whole, bad = every_row(), backup.read_bytes(), backup.with_name("bad.gz")
    for content, cause in (
        (whole[:-500], "damaged"),
        (whole[:900] + bytes([whole[900] ^ 1]) + whole[901:], "damaged"),
        (b"", "not a Skymend backup"),
        (gzip.compress(b"a letter" * 200), "not a Skymend backup"),
        (from_a_newer_release(backup), "newer Skymend"),
    ):
        bad.write_bytes(content)
        with pytest.raises(UnusableData, match=cause):
            backups.restore(bad)

    def fail(*_, **__):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(Plan, "save_base", fail)
    with pytest.raises(OperationalError):
        backups.restore(backup)
    assert every_row() == before


def test_the_commands_move_a_site_to_another_database_and_overwrite_nothing_unasked(plan, tmp_path):
    file, elsewhere = tmp_path / "site.gz", ["--data-dir", tmp_path / "elsewhere"]
    on_sqlite = {"SKYMEND_DATABASE_URL": "", "SKYMEND_REDIS_URL": ""}
    assert "no Skymend data there" in skymend("backup", file, *elsewhere, **on_sqlite).stderr
    assert skymend("backup", file, "--data-dir", folder_for(tmp_path)).returncode == 0
    assert "--replace" in skymend("backup", file, "--data-dir", folder_for(tmp_path)).stderr
    assert skymend("restore", file, *elsewhere, **on_sqlite).returncode == 0
    assert "has accounts" in skymend("restore", file, *elsewhere, **on_sqlite).stderr
    with closing(sqlite3.connect(tmp_path / "elsewhere" / "skymend.sqlite3")) as moved:
        assert moved.execute("SELECT id, cost FROM plans_plan").fetchall() == [(plan.id.hex, plan.cost)]
