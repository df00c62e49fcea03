"""Twenty clients poll the board of a large day while news comes in and runs go on. Then Chromium draws it."""

import gzip
import json
import shutil
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from random import Random
from typing import Any
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import click
from playwright.sync_api import sync_playwright

from benchmarks.results import machine, publish, tables_option
from benchmarks.served import PATIENCE_SECONDS, Site, Visitor, archive_of, new_site
from recovery_site.cli.bench.tables import as_markdown
from solver.model.zones import utc_moment

POLL_SECONDS = 2.0
"""The pause between a board's requests, as in ``static/board/board.js``."""
NEWS_SECONDS = 15.0
UPDATE_SECONDS, DRAWING_SECONDS, FEWEST_ROWS = 1.0, 2.0, 25
WINDOW: Any = {"width": 1600, "height": 950}
DRAWINGS = 5

_SCROLL_THROUGH = """async () => {
  const scroller = document.querySelector(".gantt-scroller"), frames = [];
  let last = performance.now();
  while (scroller.scrollTop + scroller.clientHeight < scroller.scrollHeight - 1) {
    scroller.scrollTop += 100;
    await new Promise(requestAnimationFrame);
    frames.push(performance.now() - last);
    last = performance.now();
  }
  return frames;
}"""
_ROWS_IN_VIEW = """() => {
  const { clientHeight } = document.querySelector(".gantt-scroller");
  const height = (part) => document.querySelector(part).offsetHeight;
  return Math.floor((clientHeight - height(".gantt-head")) / height(".gantt-row"));
}"""


@dataclass
class Polls:
    """The seconds that the answers took, with those that brought a change listed again, and the failures."""

    seconds: list[float] = field(default_factory=list)
    changed: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def set_up(site: Site, folder: Path, clients: int) -> tuple[str, list[Visitor]]:
    """Returns the id of the day's live scenario, and the controllers of its workspace."""
    from recovery_site.desk.live import go_live
    from recovery_site.scenarios.models import Scenario
    from recovery_site.teams.membership import create_workspace

    first, *others = visitors = [Visitor(site, f"controller{number}") for number in range(clients)]
    team = create_workspace(first.user, "The desk")
    for other in others:
        team.members.create(user=other.user, role="controller")
    instance = first.api("instances/", {"file": archive_of(folder / "airline"), "name": folder.name})["id"]
    first.api(f"instances/{instance}/move/", {"workspace": team.pk})
    scenario = first.api("scenarios/", {"instance": instance, "name": "Today"})["id"]
    now = json.loads((folder / "day.json").read_text())["now"]
    go_live(Scenario.objects.get(pk=scenario), utc_moment(datetime.fromisoformat(now)), running=True)
    return scenario, visitors


def fetch(visitor: Visitor, path: str) -> str:
    """Returns the body of the answer, which is empty if nothing has changed."""
    headers = {"Cookie": f"sessionid={visitor.session}", "Accept-Encoding": "gzip"}
    request = Request(visitor.site.url + path, headers=headers)
    with urlopen(request, timeout=PATIENCE_SECONDS) as response:
        return gzip.decompress(response.read()).decode()


def poll(visitor: Visitor, board: str, polls: Polls, random: Random, leaving: threading.Event) -> None:
    """Does what an open board does: it asks for changes since the last that it has seen."""
    seen, pause = {"version": "", "flights": ""}, random.uniform(0, POLL_SECONDS)
    while not leaving.wait(pause):
        pause, began = POLL_SECONDS, time.perf_counter()
        try:
            answer = fetch(visitor, f"{board}update/?{urlencode(seen)}")
        except OSError as error:
            polls.errors.append(str(error))
            continue
        polls.seconds.append(time.perf_counter() - began)
        if answer:
            polls.changed.append(polls.seconds[-1])
            # Parsing the chart too would slow the other clients, which share this process.
            state, _ = json.JSONDecoder().raw_decode(answer, answer.index("{", 1))
            seen = {"version": state["version"], "flights": state["flights_version"]}


def poll_during_news(scenario: str, visitors: list[Visitor], seconds: float) -> tuple[Polls, float]:
    """Returns the polls, and the share of the time in which a run was at work."""
    from recovery_site.runs.models import Run

    board, polls, leaving = f"/scenarios/{scenario}/board/", Polls(), threading.Event()
    opened = json.loads(fetch(visitors[0], f"{board}update/"))["chart"]
    rows = [dict(zip(opened["columns"], values, strict=True)) for values in opened["flights"]]
    ahead = [row["id"] for row in rows if row["status"] == "planned"][100::20]
    at_work, began = [], time.monotonic()
    with ThreadPoolExecutor(len(visitors) + 1) as pool:
        tasks = [pool.submit(poll, each, board, polls, Random(n), leaving) for n, each in enumerate(visitors)]
        tasks.append(pool.submit(send_news, visitors[0], scenario, ahead, leaving))
        try:
            while time.monotonic() - began < seconds:
                at_work.append(Run.objects.filter(status=Run.Status.RUNNING).exists())
                time.sleep(0.5)
        finally:
            leaving.set()
    for task in tasks:
        task.result()
    return polls, statistics.mean(at_work)


def send_news(visitor: Visitor, scenario: str, flights: list[str], leaving: threading.Event) -> None:
    """Delays one flight after another through the board's own form. Each delay starts a run."""
    secret = "x" * 32
    headers = {"Cookie": f"sessionid={visitor.session}; csrftoken={secret}", "X-CSRFToken": secret}
    for flight in flights:
        address = f"{visitor.site.url}/scenarios/{scenario}/board/flights/{flight}/"
        with urlopen(Request(address, b"kind=delay&minutes=90", headers)) as response:
            if "HX-Retarget" not in response.headers:
                raise click.ClickException(f"the delay of flight {flight} was refused")
        if leaving.wait(NEWS_SECONDS):
            return


def draw(visitor: Visitor, scenario: str) -> tuple[float, int, float]:
    """Returns the seconds to draw the board, its rows in view, and the milliseconds of a slow frame."""
    seconds = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(DRAWINGS):
            with browser.new_context(viewport=WINDOW) as context:
                context.add_cookies(
                    [{"name": "sessionid", "value": visitor.session, "url": visitor.site.url}]
                )
                tab = context.new_page()
                tab.goto(f"{visitor.site.url}/scenarios/{scenario}/board/", wait_until="commit")
                drawn = tab.wait_for_function(
                    "() => document.querySelector('[data-drawn]') && performance.now()"
                )
                seconds.append(drawn.json_value() / 1000)
                if len(seconds) == DRAWINGS:
                    rows, frames = tab.evaluate(_ROWS_IN_VIEW), tab.evaluate(_SCROLL_THROUGH)
    return statistics.median(seconds), rows, _slowest_twentieth(frames)


def _slowest_twentieth(values: list[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


@click.command(context_settings={"show_default": True})
@click.argument("day", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--clients", default=20, type=click.IntRange(1))
@click.option("--seconds", default=90.0, type=click.FloatRange(10), help="How long the clients poll.")
@tables_option
def main(day: Path, clients: int, seconds: float, tables: Path) -> None:
    """Measure the board of DAY, a folder with airline/ and day.json. A missed target gives exit status 1."""
    with new_site() as site, site.serving():
        scenario, visitors = set_up(site, day, clients)
        polls, at_work = poll_during_news(scenario, visitors, seconds)
        while any(run["finished"] is None for run in visitors[0].api("runs/")["results"]):
            time.sleep(1)
        drawing, rows, frame = draw(visitors[0], scenario)
        errors = polls.errors + site.logged_errors()
    slow, slow_change = _slowest_twentieth(polls.seconds), _slowest_twentieth(polls.changed)
    found = [
        ("Errors, seen by clients or logged", len(errors), 0, not errors),
        ("95% of all polls are under, s", f"{slow:.2f}", UPDATE_SECONDS, slow < UPDATE_SECONDS),
        (
            "95% of those that bring a change, s",
            f"{slow_change:.2f}",
            UPDATE_SECONDS,
            slow_change < UPDATE_SECONDS,
        ),
        ("Chromium draws the board in, s", f"{drawing:.2f}", DRAWING_SECONDS, drawing < DRAWING_SECONDS),
        ("Aircraft in view at 1600x950", rows, FEWEST_ROWS, rows >= FEWEST_ROWS),
    ]
    table = [(name, str(value), str(target), "yes" if met else "no") for name, value, target, met in found]
    table.append(("95% of frames while scrolling are under, ms", f"{frame:.0f}", "", ""))
    setting = (
        f"Measured on {day.name} with {clients} clients, on {machine()}. "
        f"They made {len(polls.seconds)} polls, "
        f"of which {len(polls.changed)} brought a change. A run was at work for {at_work:.0%} of the time."
    )
    publish(tables, "desk", f"{setting}\n\n{as_markdown(('Measure', 'Found', 'Target', 'Met'), table)}")
    for error in errors:
        click.echo(error, err=True)
    sys.exit(0 if all(met for *_, met in found) else 1)


if __name__ == "__main__":
    main()
