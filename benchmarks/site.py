"""The site's speed on a large instance, measured against a real ``skymend serve``.

Times are taken over HTTP on loopback. Queries are counted in this process, on the same database.
Django is imported inside the functions, once the data folder is known.
"""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import click
from playwright.sync_api import sync_playwright

from benchmarks.page import PAGE, machine, write_between_markers
from solver import formats

PAGE_SECONDS, GANTT_SECONDS, UPLOAD_SECONDS = 0.5, 1.5, 10.0
REPEATS = 5

PAGES = {
    "Instances": "/",
    "Instance": "/instances/{instance}/",
    "Instance: flights": "/instances/{instance}/flights/",
    "Instance: fleet": "/instances/{instance}/fleet/",
    "Instance: airports": "/instances/{instance}/airports/",
    "Instance: disruptions": "/instances/{instance}/disruptions/",
    "Scenario": "/scenarios/{scenario}/",
    "Scenario: finding a flight": "/scenarios/{scenario}/suggest/flight/?flight=1",
    "Runs": "/runs/",
    "Run": "/runs/{run}/",
    "Plan: Gantt": "/plans/{plan}/",
    "Plan: map": "/plans/{plan}/map/",
    "Plan: airports": "/plans/{plan}/airports/",
    "Plan: cost": "/plans/{plan}/cost/",
    "Plan: one cost component": "/plans/{plan}/cost/passenger_delay/",
    "Plan: flights": "/plans/{plan}/flights/",
    "Plan: one flight": "/plans/{plan}/flights/{flight}/",
    "Plan: bookings": "/plans/{plan}/bookings/",
    "Plan: bookings, searched": "/plans/{plan}/bookings/?q=cdg&sort=-delay",
    "Plan: details": "/plans/{plan}/details/",
    "Plan: compare": "/plans/{plan}/compare/",
    "Shared plan": "/shared/{share}/",
    "Account": "/account/",
}


@dataclass
class Page:
    name: str
    path: str
    queries: int
    demo_queries: int
    cold: float = 0.0
    warm: float = 0.0
    busy: list[float] = field(default_factory=list)


class Site:
    """One account on a data folder, and the server when it is up."""

    def __init__(self, folder: str) -> None:
        import django

        os.environ.update(SKYMEND_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="recovery_site.settings")
        self._command = [sys.executable, "-m", "recovery_site.cli"]
        made = subprocess.run(
            [*self._command, "user", "add", "benchmark"], input=b"", capture_output=True, check=True
        )
        self._token = made.stdout.decode().split()[-1]
        django.setup()
        from django.contrib.auth.models import User
        from django.test import Client

        self._client = Client(SERVER_NAME="localhost")
        self._client.force_login(User.objects.get())
        self.session = self._client.cookies["sessionid"].value
        self.url = ""

    @contextmanager
    def serving(self) -> Iterator[None]:
        """A fresh server, with its worker ready and idle."""
        command = [*self._command, "serve", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
            try:
                for line in server.stdout or ():
                    if address := re.search(r"http://[\d.:]+", line):
                        self.url = address[0]
                    if "The worker is ready" in line:
                        break
                    if " ERROR " in line:
                        raise click.ClickException(line)
                yield
            finally:
                server.terminate()
                server.communicate()

    def api(self, path: str, fields: Mapping[str, Any] | None = None) -> Any:
        from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

        body = None if fields is None else encode_multipart(BOUNDARY, dict(fields))
        headers = {"Authorization": f"Token {self._token}", "Content-Type": MULTIPART_CONTENT}
        with urlopen(Request(f"{self.url}/api/v1/{path}", body, headers)) as response:
            return json.load(response)

    def seconds(self, path: str) -> float:
        began = time.perf_counter()
        with urlopen(Request(self.url + path, headers={"Cookie": f"sessionid={self.session}"})) as response:
            response.read()
        return time.perf_counter() - began

    def queries(self, path: str) -> int:
        """With this process's caches warm."""
        from django.db import connection
        from django.test.utils import CaptureQueriesContext

        self._client.get(path)
        with CaptureQueriesContext(connection) as captured:
            self._client.get(path)
        return len(captured)

    def wait_for(self, run: str, until: str) -> Any:
        """The run, once its field ``until`` has a value."""
        while (state := self.api(f"runs/{run}/"))[until] is None:
            if state["finished"]:
                raise click.ClickException(f"a run ended as {state['status']}: {state['error']}")
            time.sleep(0.3)
        return state


def upload(site: Site, folder: Path) -> tuple[str, float]:
    from django.core.files.base import ContentFile

    archive = formats.pack({path.name: path.read_bytes() for path in folder.glob("*.csv")})
    began = time.perf_counter()
    instance = site.api("instances/", {"file": ContentFile(archive, name=f"{folder.name}.zip")})
    return instance["id"], time.perf_counter() - began


def make_plans(site: Site, scenario: Mapping[str, Any], time_limit: float) -> dict[str, str]:
    """Two plans, so that there is something to compare, and the ids that fill ``PAGES``."""
    for profile in ("challenge", "operations"):
        run = site.api(f"scenarios/{scenario['id']}/runs/", {"time_limit": time_limit, "profile": profile})[
            "id"
        ]
        plan = site.wait_for(run, "plan")["plan"]
    return {
        "instance": scenario["instance"],
        "scenario": scenario["id"],
        "run": run,
        "plan": plan,
        "flight": site.api(f"plans/{plan}/flights/?changed=true&sort=-passengers")["results"][0]["id"],
        "share": site.api(f"plans/{plan}/shares/", {})["url"].split("/")[-2],
    }


def time_gantt(site: Site, path: str) -> float:
    """From asking for the page to the drawn chart, in a browser that has nothing cached."""
    times = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(REPEATS):
            with browser.new_context(viewport={"width": 1366, "height": 900}) as context:
                context.add_cookies([{"name": "sessionid", "value": site.session, "url": site.url}])
                tab = context.new_page()
                tab.goto(site.url + path, wait_until="commit")
                drawn = tab.wait_for_function(
                    "() => document.querySelector('.gantt[data-drawn]') && performance.now()"
                )
                times.append(drawn.json_value() / 1000)
    return statistics.median(times)


def time_during_a_run(site: Site, scenario: str, pages: list[Page]) -> None:
    run = site.api(f"scenarios/{scenario}/runs/", {"time_limit": 600, "profile": "challenge"})["id"]
    site.wait_for(run, "best_cost")
    for _ in range(REPEATS):
        for page in pages:
            page.busy.append(site.seconds(page.path))
    if site.api(f"runs/{run}/stop/", {})["finished"]:
        raise click.ClickException("the run ended before the pages had been timed")
    site.wait_for(run, "plan")


def measure(site: Site, folder: Path, time_limit: float) -> tuple[list[Page], float, float]:
    with site.serving():
        instance, upload_seconds = upload(site, folder)
        large = make_plans(
            site, site.api("scenarios/", {"instance": instance, "name": "As uploaded"}), time_limit
        )
        demo = make_plans(site, site.api("instances/demo/", {}), 2)
        pages = [
            Page(
                name,
                path.format(**large),
                site.queries(path.format(**large)),
                site.queries(path.format(**demo)),
            )
            for name, path in PAGES.items()
        ]
        for page in pages:
            page.warm = statistics.median(site.seconds(page.path) for _ in range(REPEATS))
        gantt_seconds = time_gantt(site, PAGES["Plan: Gantt"].format(**large))
        time_during_a_run(site, large["scenario"], pages)
    for page in pages:
        with site.serving():
            page.cold = site.seconds(page.path)
    return pages, upload_seconds, gantt_seconds


def missed_targets(pages: list[Page], upload_seconds: float, gantt_seconds: float) -> list[str]:
    timings = [
        ("the upload", upload_seconds, UPLOAD_SECONDS),
        ("drawing the Gantt", gantt_seconds, GANTT_SECONDS),
    ]
    for page in pages:
        by_state = {"cold": page.cold, "warm": page.warm, "during a run": statistics.median(page.busy)}
        timings += [(f"{page.name}, {state}", seconds, PAGE_SECONDS) for state, seconds in by_state.items()]
    return [
        *(
            f"{what}: {seconds:.2f} s, against {target:g}"
            for what, seconds, target in timings
            if seconds >= target
        ),
        *(
            f"{page.name}: more queries than for the demo"
            for page in pages
            if page.queries > page.demo_queries
        ),
    ]


def render(name: str, pages: list[Page], upload_seconds: float, gantt_seconds: float) -> str:
    missed = missed_targets(pages, upload_seconds, gantt_seconds)
    return "\n".join(
        [
            f"Measured with {name} on {machine()}. The upload takes {upload_seconds:.1f} s. "
            f"The Gantt is drawn {gantt_seconds:.2f} s after its page is asked for, "
            "in a Chromium with nothing cached.",
            "",
            "| Page | First after a restart, s | Warm, s | During a run, s | Queries | With the demo |",
            "| --- | --: | --: | --: | --: | --: |",
            *(
                f"| {page.name} | {page.cold:.2f} | {page.warm:.2f} | {statistics.median(page.busy):.2f} "
                f"| {page.queries} | {page.demo_queries} |"
                for page in pages
            ),
            "",
            *(
                ["Targets missed:", "", *(f"- {miss}" for miss in missed)]
                if missed
                else ["Every target is met."]
            ),
        ]
    )


@click.command(context_settings={"show_default": True})
@click.option(
    "--material",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds instances/X01.",
)
@click.option("--instance", default="X01", help="The instance to measure with.")
@click.option("--time-limit", default=30.0, help="Seconds for each of the two runs whose plans are shown.")
@click.option(
    "--docs", default=PAGE, type=click.Path(dir_okay=False, path_type=Path), help="The page for the table."
)
def main(material: Path, instance: str, time_limit: float, docs: Path) -> None:
    """Time the site's pages. The exit status is 1 if a target is missed."""
    folder = material / "instances" / instance
    if not folder.is_dir():
        raise click.UsageError(f"there is no folder {folder}")
    with tempfile.TemporaryDirectory(prefix="skymend-benchmark-") as data_folder:
        results = measure(Site(data_folder), folder, time_limit)
    table = render(instance, *results)
    click.echo(table)
    write_between_markers(docs, "site", table)
    sys.exit(1 if missed_targets(*results) else 0)


if __name__ == "__main__":
    main()
