"""Twenty users browse plans of set B's size while fifty short runs queue, most of them one user's.

Each user keeps six connections open, as a browser does.
"""

import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

import click
from django.utils import timezone

from benchmarks.results import machine, publish, tables_option
from benchmarks.served import Site, Visitor, archive_of, new_site
from benchmarks.site import PAGES

USERS, RUNS = 20, 50
PAGE_SECONDS = 1.0
PAUSE_SECONDS = (1.0, 5.0)
BROWSED = [path for name, path in PAGES.items() if name.startswith(("Plan:", "Runs")) and "edit" not in path]
SHORT_RUN = {"time_limit": 1, "profile": "challenge"}
PATIENCE_SECONDS = 600


@dataclass
class Desk:
    visitor: Visitor
    ids: dict[str, str]
    """Those that fill ``BROWSED``."""
    demo: str
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def set_up(site: Site, folder: Path) -> list[Desk]:
    """Each user has a copy of the instance and of one solved plan, so that caches are not shared."""
    from recovery_site.plans.models import Plan
    from recovery_site.plans.saving import copy_plan
    from recovery_site.scenarios.models import Scenario

    visitors = [Visitor(site, f"desk{number}") for number in range(USERS)]
    first, *scenarios = (_new_scenario(visitor, folder) for visitor in [visitors[0], *visitors])
    run = visitors[0].api(f"scenarios/{first}/runs/", {"time_limit": 5})["id"]
    solved = Plan.objects.get(pk=visitors[0].wait_for(run, "plan")["plan"])
    flight = visitors[0].api(f"plans/{solved.pk}/flights/?changed=true&sort=-passengers")["results"][0]["id"]
    plans = [copy_plan(solved, Scenario.objects.get(pk=scenario)) for scenario in scenarios]
    return [
        Desk(visitor, {"plan": str(plan.pk), "flight": flight}, visitor.api("instances/demo/", {})["id"])
        for visitor, plan in zip(visitors, plans, strict=True)
    ]


def _new_scenario(visitor: Visitor, folder: Path) -> str:
    instance = visitor.api("instances/", {"file": archive_of(folder)})["id"]
    return visitor.api("scenarios/", {"instance": instance, "name": "As uploaded"})["id"]


def browse(desk: Desk, random: Random, leaving: threading.Event) -> None:
    while not leaving.wait(random.uniform(*PAUSE_SECONDS)):
        try:
            desk.seconds.append(desk.visitor.seconds(random.choice(BROWSED).format(**desk.ids)))
        except OSError as error:
            desk.errors.append(str(error))


def queue_and_browse(desks: list[Desk]) -> list[Any]:
    """The runs' rows, once all have ended. The first user queues many, and then each other one."""
    from recovery_site.runs.models import Run

    leaving, deadline = threading.Event(), time.monotonic() + PATIENCE_SECONDS
    with ThreadPoolExecutor(USERS) as pool:
        browsing = [pool.submit(browse, desk, Random(seed), leaving) for seed, desk in enumerate(desks)]
        try:
            for desk in [desks[0]] * (RUNS - USERS) + desks:
                desk.visitor.api(f"scenarios/{desk.demo}/runs/", SHORT_RUN)
            while Run.objects.filter(status__in=Run.ACTIVE).exists() and time.monotonic() < deadline:
                time.sleep(0.5)
        finally:
            leaving.set()
    for future in browsing:
        future.result()
    return list(Run.objects.filter(scenario__in=[desk.demo for desk in desks]))


def most_overtaking(runs: list[Any], crowding: str) -> int:
    """Of the crowding user's runs, the most that started while a run of another user waited."""
    starts = [run.started for run in runs if str(run.scenario_id) == crowding and run.started]
    others = [run for run in runs if str(run.scenario_id) != crowding]
    return max(
        sum(run.created < start < (run.started or timezone.now()) for start in starts) for run in others
    )


def report(site: Site, desks: list[Desk], runs: list[Any], setting: str) -> tuple[str, bool]:
    from recovery_site.plans.models import Plan

    seconds = [each for desk in desks for each in desk.seconds]
    errors = [error for desk in desks for error in desk.errors] + site.logged_errors()
    done = sum(run.status == "done" and run.plan_id is not None for run in runs)
    plans = Plan.objects.filter(scenario__in=[desk.demo for desk in desks]).count()
    slow, overtaking = statistics.quantiles(seconds, n=20)[-1], most_overtaking(runs, desks[0].demo)
    length = max(run.finished or run.created for run in runs) - min(run.created for run in runs)
    rows = [
        ("Errors, seen by users or logged", len(errors), 0, not errors),
        ("Runs that ended in a plan", done, RUNS, done == RUNS),
        ("Plans that they made", plans, RUNS, plans == RUNS),
        ("95% of pages are under, s", f"{slow:.2f}", f"{PAGE_SECONDS:g}", slow < PAGE_SECONDS),
        ("The first user's runs that start while another's waits", overtaking, "1 at most", overtaking <= 1),
    ]
    lines = [
        f"Measured with {setting}, on {machine()}. The runs took {length.total_seconds():.0f} s, in which "
        f"{len(seconds)} pages were served: the median in {statistics.median(seconds):.2f} s, "
        f"and the slowest in {max(seconds):.2f} s.",
        "",
        "| Measure | Found | Target | Met |",
        "| --- | --: | --: | --- |",
        *(f"| {name} | {found} | {target} | {'yes' if met else 'no'} |" for name, found, target, met in rows),
    ]
    for error in errors:
        click.echo(error, err=True)
    return "\n".join(lines), all(met for *_, met in rows)


@click.command(context_settings={"show_default": True})
@click.option(
    "--material",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds instances/B01.",
)
@click.option("--workers", default=1, type=click.IntRange(1), help="With the one that `serve` starts.")
@tables_option
def main(material: Path, workers: int, tables: Path) -> None:
    """Load the site. The exit status is 1 if a target is missed."""
    from django.db import connection

    with new_site() as site, site.serving(), ExitStack() as others:
        for _ in range(workers - 1):
            others.enter_context(site.running("worker"))
        desks = set_up(site, material / "instances" / "B01")
        setting = f"B01, {connection.display_name} and {workers} worker{'s' * (workers > 1)}"
        table, is_met = report(site, desks, queue_and_browse(desks), setting)
    publish(tables, f"load-{connection.vendor}", table)
    sys.exit(0 if is_met else 1)


if __name__ == "__main__":
    main()
