"""``skymend serve``, ``worker`` and ``user``, as real processes on a data folder of their own."""

import signal
import socket
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher, is_password_usable

from tests.site.processes import Served, skymend


@pytest.fixture
def served(tmp_path):
    token = skymend("user", "add", "desk", "--data-dir", tmp_path).stdout.splitlines()[-1]
    with Served(tmp_path, token) as site:
        yield site


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_site_answers_on_loopback_and_its_worker_ends_with_it(served, how):
    assert served.url.startswith("http://127.0.0.1:")
    assert served.api("instances/")["count"] == 0
    served.process.send_signal(how)
    served.process.communicate(timeout=120)  # the worker shares the pipe, so this ends only when both have
    assert served.process.returncode == (-how if how == signal.SIGKILL else 0)


def test_processes_that_start_together_on_a_new_folder_take_turns_to_make_its_tables(tmp_path):
    with ThreadPoolExecutor() as pool:
        outcomes = list(pool.map(lambda name: skymend("user", "add", name, "--data-dir", tmp_path), "abc"))
    assert [outcome.returncode for outcome in outcomes] == [0, 0, 0], outcomes


def test_an_account_made_by_a_script_has_no_password_until_it_is_given_one(tmp_path):
    def stored_password():
        with closing(sqlite3.connect(tmp_path / "skymend.sqlite3")) as database:
            return database.execute("SELECT password FROM auth_user").fetchone()[0]

    skymend("user", "add", "desk", "--data-dir", tmp_path)
    assert not is_password_usable(stored_password())
    skymend("user", "password", "desk", "--data-dir", tmp_path, typed="a long new phrase\n" * 2)
    assert PBKDF2PasswordHasher().verify("a long new phrase", stored_password())


def test_refusals_are_one_line_and_status_2(tmp_path):
    (tmp_path / "file").touch()
    assert skymend("user", "add", "desk", "--data-dir", tmp_path).returncode == 0
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcomes = {
            "already exists": skymend("user", "add", "desk", "--data-dir", tmp_path),
            "no account called bob": skymend("user", "password", "bob", "--data-dir", tmp_path),
            "cannot listen": skymend("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path),
            "cannot use the data folder": skymend("worker", "--data-dir", tmp_path / "file" / "data"),
            "must begin with redis://": skymend("worker", "--data-dir", tmp_path, SKYMEND_REDIS_URL="cache"),
            "must name a time zone": skymend("serve", "--data-dir", tmp_path, SKYMEND_TIME_ZONE="Paris"),
        }
    for cause, outcome in outcomes.items():
        assert (outcome.returncode, outcome.stderr.count("\n")) == (2, 1), outcome.stderr
        assert cause in outcome.stderr
