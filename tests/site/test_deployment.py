"""The health route, the log, and the site behind a TLS proxy."""

import logging
import os
import socket
import subprocess
import sys
from contextlib import closing
from datetime import timedelta
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import dramatiq
import pytest
from django.db import OperationalError, connection
from django.utils import timezone
from dramatiq.brokers.redis import RedisBroker

from recovery_site.core.logs import LineFormatter
from recovery_site.runs import tasks
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import start_run
from tests.site.processes import Served

MANAGE = Path(__file__).parents[2] / "manage.py"
PUBLIC = {"SKYMEND_PUBLIC_URL": "https://skymend.example.com"}


def test_health_needs_no_account_or_host_name_and_tells_of_a_lack_of_workers(client, scenario):
    answer = client.get("/health/", headers={"Host": "unknown.example.com"})
    assert (answer.status_code, answer.json()) == (200, {"database": "ok", "queue": "ok", "workers": "ok"})
    start_run(scenario)
    Run.objects.update(created=timezone.now() - timedelta(minutes=1))
    assert "no worker" in client.get("/health/").json()["workers"]


def test_health_fails_without_the_database(client, db):
    def refuse(*_):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(refuse):
        answer = client.get("/health/")
    assert (answer.status_code, answer.json()["database"]) == (503, "The database cannot be reached.")


def test_without_redis_health_fails_and_a_run_is_still_kept(client, scenario, transactional_db, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        broker = RedisBroker(url=f"redis://127.0.0.1:{closed.getsockname()[1]}", middleware=[])
        monkeypatch.setattr(dramatiq, "get_broker", lambda: broker)
        monkeypatch.setattr(tasks.solve_next, "broker", broker)
        answer, run = client.get("/health/"), start_run(scenario)
    assert (answer.status_code, answer.json()["queue"]) == (503, "Redis cannot be reached.")
    assert Run.in_turn() == [run.pk]


def test_the_log_tells_of_writes_and_holds_no_share_link_or_forged_line(client, db, caplog):
    client.get("/account/sign-up/")
    client.post("/shared/a-Secret_1/map/%0Aforged")
    (line,) = (LineFormatter().format(record) for record in caplog.records if record.levelno == logging.INFO)
    assert "POST /shared/.../map/%0Aforged 404 in " in line and line.endswith("from 127.0.0.1")


@pytest.mark.parametrize(("variables", "status"), [(PUBLIC, 0), ({}, 1)])
def test_the_deployment_check_is_clean_once_the_public_address_is_set(tmp_path, variables, status):
    site = {"SKYMEND_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "recovery_site.settings"}
    command = [sys.executable, MANAGE, "check", "--deploy", "--fail-level", "WARNING"]
    environment = os.environ | site | variables
    environment.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # left by the browser's fixture
    checked = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert checked.returncode == status, checked.stderr
    assert ("no issues (0 silenced)" in checked.stdout) == (status == 0)


def test_only_the_proxy_is_believed_about_tls_and_the_visitors_address(tmp_path):
    forwarded = {"Host": "skymend.example.com", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}

    def ask(method, headers):
        with closing(HTTPConnection(urlsplit(site.url).netloc)) as server:
            server.request(method, "/account/sign-up/", headers=headers)
            return server.getresponse()

    with Served(tmp_path / "behind", **PUBLIC) as site:
        plain, secure = ask("GET", {}), ask("GET", forwarded)
        ask("POST", forwarded)
        assert site.announced(r"POST .* from (\S+)")[1] == "192.0.2.7"
    assert plain.headers["Location"] == "https://skymend.example.com/account/sign-up/"
    assert secure.status == 200 and "Secure" in secure.headers["Set-Cookie"]
    assert "max-age" in secure.headers["Strict-Transport-Security"]
    with Served(tmp_path / "behind", **PUBLIC, SKYMEND_PROXY_ADDRESS="192.0.2.1") as site:
        assert ask("GET", forwarded).status == 301
