"""The site's speed on a large instance, measured against a real ``skymend serve``.

Times are taken over HTTP on loopback. Queries are counted in this process, on the same database.
"""

import shutil
import statistics
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click
from playwright.sync_api import sync_playwright

from benchmarks.results import machine, publish, tables_option
from benchmarks.served import Visitor, archive_of, new_site

PAGE_SECONDS, GANTT_SECONDS, UPLOAD_SECONDS = 0.5, 1.5, 10.0
WORKING_SECONDS = {"/damage/": 2.0, "/edit/": 1.0}
"""The targets of the pages that work a plan out, and do not only show one."""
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
    "Scenario: the damage, in brief": "/scenarios/{scenario}/damage/?brief",
    "Scenario: the damage": "/scenarios/{scenario}/damage/",
    "Scenario: pins": "/scenarios/{scenario}/pins/",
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
    "Plan: reasons": "/plans/{plan}/reasons/",
    "Plan: actions": "/plans/{plan}/actions/",
    "Plan: rebookings": "/plans/{plan}/actions/rebookings/",
    "Plan: editing": "/plans/{plan}/edit/",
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

    @property
    def target(self) -> float:
        return next((seconds for part, seconds in WORKING_SECONDS.items() if part in self.path), PAGE_SECONDS)


def upload(desk: Visitor, folder: Path) -> tuple[str, float]:
    archive, began = archive_of(folder), time.perf_counter()
    return desk.api("instances/", {"file": archive})["id"], time.perf_counter() - began


def make_plans(desk: Visitor, scenario: Mapping[str, Any], time_limit: float) -> dict[str, str]:
    """Two plans, to compare, the last with an unsaved edit. Gives the ids that fill ``PAGES``."""
    for profile in ("challenge", "operations"):
        run = desk.api(f"scenarios/{scenario['id']}/runs/", {"time_limit": time_limit, "profile": profile})[
            "id"
        ]
        plan = desk.wait_for(run, "plan")["plan"]
    changed = desk.api(f"plans/{plan}/flights/?changed=true&sort=-passengers")["results"]
    flight = next(row["id"] for row in changed if row["status"] in ("delayed", "swapped", "created"))
    desk.api(f"plans/{plan}/edits/", {"kind": "cancel", "flight": flight})
    return {
        "instance": scenario["instance"],
        "scenario": scenario["id"],
        "run": run,
        "plan": plan,
        "flight": flight,
        "share": desk.api(f"plans/{plan}/shares/", {})["url"].split("/")[-2],
    }


def time_gantt(desk: Visitor, path: str) -> float:
    """From asking for the page to the drawn chart, in a browser that has nothing cached."""
    times = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(REPEATS):
            with browser.new_context(viewport={"width": 1366, "height": 900}) as context:
                context.add_cookies([{"name": "sessionid", "value": desk.session, "url": desk.site.url}])
                tab = context.new_page()
                tab.goto(desk.site.url + path, wait_until="commit")
                drawn = tab.wait_for_function(
                    "() => document.querySelector('.gantt[data-drawn]') && performance.now()"
                )
                times.append(drawn.json_value() / 1000)
    return statistics.median(times)


def time_during_a_run(desk: Visitor, scenario: str, pages: list[Page]) -> None:
    run = desk.api(f"scenarios/{scenario}/runs/", {"time_limit": 600, "profile": "challenge"})["id"]
    desk.wait_for(run, "best_cost")
    for _ in range(REPEATS):
        for page in pages:
            page.busy.append(desk.seconds(page.path))
    if desk.api(f"runs/{run}/stop/", {})["finished"]:
        raise click.ClickException("the run ended before the pages had been timed")
    desk.wait_for(run, "plan")


def measure(desk: Visitor, folder: Path, time_limit: float) -> tuple[list[Page], float, float]:
    with desk.site.serving():
        instance, upload_seconds = upload(desk, folder)
        large = make_plans(
            desk, desk.api("scenarios/", {"instance": instance, "name": "As uploaded"}), time_limit
        )
        demo = make_plans(desk, desk.api("instances/demo/", {}), 2)
        pages = [
            Page(
                name,
                path.format(**large),
                desk.queries(path.format(**large)),
                desk.queries(path.format(**demo)),
            )
            for name, path in PAGES.items()
        ]
        for page in pages:
            page.warm = statistics.median(desk.seconds(page.path) for _ in range(REPEATS))
        gantt_seconds = time_gantt(desk, PAGES["Plan: Gantt"].format(**large))
        time_during_a_run(desk, large["scenario"], pages)
    for page in pages:
        with desk.site.serving():
            page.cold = desk.seconds(page.path)
    return pages, upload_seconds, gantt_seconds


def missed_targets(pages: list[Page], upload_seconds: float, gantt_seconds: float) -> list[str]:
    timings = [
        ("the upload", upload_seconds, UPLOAD_SECONDS),
        ("drawing the Gantt", gantt_seconds, GANTT_SECONDS),
    ]
    for page in pages:
        by_state = {"cold": page.cold, "warm": page.warm, "during a run": statistics.median(page.busy)}
        timings += [(f"{page.name}, {state}", seconds, page.target) for state, seconds in by_state.items()]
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
@tables_option
def main(material: Path, instance: str, time_limit: float, tables: Path) -> None:
    """Time the site's pages. The exit status is 1 if a target is missed."""
    folder = material / "instances" / instance
    if not folder.is_dir():
        raise click.UsageError(f"there is no folder {folder}")
    with new_site() as site:
        results = measure(Visitor(site, "benchmark"), folder, time_limit)
    table = render(instance, *results)
    publish(tables, "site", table)
    sys.exit(1 if missed_targets(*results) else 0)


if __name__ == "__main__":
    main()
