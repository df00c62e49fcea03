"""``skymend serve``, ``worker`` and ``user``, as real processes on a data folder of their own."""

import json
import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from urllib.request import Request, urlopen

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher, is_password_usable

SKYMEND = [sys.executable, "-m", "recovery_site.cli"]


def skymend(*arguments, typed=""):
    """In a session of its own, where a prompt finds no terminal."""
    return subprocess.run(
        [*SKYMEND, *map(str, arguments)], input=typed, start_new_session=True, capture_output=True, text=True
    )


class Served:
    def __init__(self, folder):
        self.token = skymend("user", "add", "desk", "--data-dir", folder).stdout.splitlines()[-1]
        command = [*SKYMEND, "serve", "--port", "0", "--data-dir", str(folder)]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, start_new_session=True
        )
        self._output = ""
        self.url = self._announced(r"Skymend is at (\S+)")
        self.worker = int(self._announced(r"The worker is process (\d+)"))

    def _announced(self, pattern):
        while not (found := re.search(pattern, self._output)):
            line = self.process.stdout.readline()
            assert line, self._output
            self._output += line
        return found[1]

    def api(self, path, data=None):
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        body = None if data is None else json.dumps(data).encode()
        with urlopen(Request(f"{self.url}api/v1/{path}", body, headers)) as response:
            return json.load(response)


@pytest.fixture
def served(tmp_path):
    site = Served(tmp_path)
    yield site
    with suppress(ProcessLookupError):
        os.killpg(site.process.pid, signal.SIGKILL)
    site.process.communicate()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_site_answers_on_loopback_and_its_worker_ends_with_it(served, how):
    assert served.url.startswith("http://127.0.0.1:")
    assert served.api("instances/")["count"] == 0
    served.process.send_signal(how)
    served.process.communicate(timeout=120)  # the worker shares the pipe, so this ends only when both have
    assert served.process.returncode == (-how if how == signal.SIGKILL else 0)


def test_a_run_whose_worker_is_killed_still_ends_in_one_plan(served, wait_for):
    scenario = served.api("instances/demo/", {})["id"]
    run = served.api(f"scenarios/{scenario}/runs/", {"time_limit": 3})["id"]
    wait_for(lambda: served.api(f"runs/{run}/")["status"] == "running")
    os.kill(served.worker, signal.SIGKILL)
    wait_for(lambda: served.api(f"runs/{run}/")["finished"])
    plans = [plan["id"] for plan in served.api(f"scenarios/{scenario}/plans/")["results"]]
    assert plans == [served.api(f"runs/{run}/")["plan"]]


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
        }
    for cause, outcome in outcomes.items():
        assert (outcome.returncode, outcome.stderr.count("\n")) == (2, 1), outcome.stderr
        assert cause in outcome.stderr
