"""What the site's tests share: two people, a small synthetic airline, a worker and a browser."""

import os
import shutil
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.cache import caches
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from playwright.sync_api import sync_playwright
from rest_framework.test import APIClient

from recovery_site.accounts.models import ApiToken
from recovery_site.instances.importing import import_upload
from recovery_site.scenario_editing.editing import create_scenario
from solver import formats
from solver.generate import generate_instance
from solver.model.plan import Plan, Trip

PASSWORD = "correct horse battery"
PATIENCE_SECONDS = 600


@pytest.fixture(autouse=True)
def _forget_throttles():
    caches["default"].clear()


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def owner(django_user_model):
    return django_user_model.objects.create_user("owner", password=PASSWORD)


@pytest.fixture
def stranger(django_user_model):
    """Another account, which owns nothing."""
    return django_user_model.objects.create_user("stranger", password=PASSWORD)


@pytest.fixture
def owner_client(owner):
    client = Client()
    client.force_login(owner)
    return client


@pytest.fixture
def owner_api(owner):
    _, secret = ApiToken.issue(owner, "tests")
    return APIClient(headers={"Authorization": f"Token {secret}"})


@cache
def _airline():
    return generate_instance(aircraft=12, seed=1)


@pytest.fixture
def airline():
    """The solver's model of the small airline behind ``instance``."""
    return _airline()


@pytest.fixture
def airline_files(airline):
    return formats.render_instance(airline)


@pytest.fixture
def instance(owner, airline_files):
    return import_upload(owner, [SimpleUploadedFile("Small airline.zip", formats.pack(airline_files))])


@pytest.fixture
def scenario(instance):
    return create_scenario(instance, "A bad day")


@pytest.fixture
def schedule_as_plan(airline):
    """The plan that changes nothing, which is valid once a scenario has no disruption."""
    trips = (Trip(one.id, one.kind, one.price, one.count, one.legs) for one in airline.bookings.values())
    return Plan(tuple(airline.schedule.values()), tuple(trips))


@pytest.fixture
def wait_for():
    """Polls until a condition holds. The patience is for a first compile, and is no test of speed."""

    def wait(condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (outcome := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.1)
        return outcome

    return wait


@pytest.fixture
def worker(transactional_db):
    """A real worker process, on the tests' database."""
    command = [sys.executable, "-m", "recovery_site.cli", "worker", "--supervised"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        yield process


def _find_chromium(playwright):
    on_path = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    found = next(on_path, playwright.chromium.executable_path)
    if Path(found).exists():
        return found
    advice = (
        "no Chromium: install it from your system's packages, or with `.venv/bin/playwright install chromium`"
    )
    if os.environ.get("CI") == "true":
        pytest.fail(advice)
    pytest.skip(advice)


@pytest.fixture(scope="session")
def browser():
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=_find_chromium(playwright))


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A page on the live site, signed out. A console error or a request to another host fails the test."""
    faults = []

    def note_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"request to {request.url}")

    with browser.new_context(base_url=live_server.url, viewport={"width": 1366, "height": 900}) as context:
        context.on("console", lambda message: message.type == "error" and faults.append(message.text))
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("request", note_request)
        yield context.new_page()
    assert faults == []


@pytest.fixture
def owner_page(page, owner_client, live_server):
    """``page``, signed in as ``owner``."""
    session = owner_client.cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    return page


@pytest.fixture
def assert_accessible():
    """Fails on a serious or critical axe-core finding, or on a page wider than its window."""

    def check(page):
        findings = [
            (finding["id"], [node["html"] for node in finding["nodes"][:3]])
            for finding in Axe().run(page).response["violations"]
            if finding["impact"] in ("serious", "critical")
        ]
        assert findings == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth"), page.url

    return check
