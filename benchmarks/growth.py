"""Whether the time and memory of import, check and pages grow in proportion, up to ten times B01.

Each step is taken in a process forked for it, which has parsed nothing and has the site's code loaded.
"""

import gc
import multiprocessing
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click

import solver
from benchmarks.results import machine, publish, tables_option
from benchmarks.served import SKYMEND, Site, Visitor, archive_of, new_site
from benchmarks.site import PAGES

WARMING, SMALL, LARGE = 12, 255, 2550
"""Aircraft. B01 has 255."""
SOLVING_SECONDS = {WARMING: 1, SMALL: 4, LARGE: 40}
MOST_GROWTH = 15.0
LEAST_SECONDS, LEAST_MEGABYTES = 0.05, 5.0
"""A smaller figure is mostly noise, and counts as this when growth is judged."""
SHOWN = {name: path for name, path in PAGES.items() if "{run}" not in path and "{share}" not in path}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measured(step: Callable[[], Any]) -> tuple[Any, Cost]:
    def peak() -> float:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000

    before, began = peak(), time.process_time()
    answer = step()
    return answer, Cost(time.process_time() - began, peak() - before)


def measured_apart(step: Callable[[], Any]) -> tuple[Any, Cost]:
    from django.db import connection

    connection.close()
    forking = multiprocessing.get_context("fork")
    receiver, sender = forking.Pipe(duplex=False)
    child = forking.Process(target=lambda: sender.send(measured(step)))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    finally:
        child.join()


def ask(visitor: Visitor, path: str, fields: dict[str, Any] | None = None) -> Any:
    response = visitor.client.get(path) if fields is None else visitor.client.post(path, fields)
    if response.status_code not in (200, 201):
        raise click.ClickException(f"{path} gave {response.status_code}: {response.text[:500]}")
    return response.json() if path.startswith("/api/") else None


def check(airline: Path, plan: Path) -> None:
    if not solver.check(solver.read_instance(airline), solver.read_plan(plan)).valid:
        raise click.ClickException(f"{plan} is not valid")


def solved_airline(folder: Path, aircraft: int) -> tuple[Path, Path]:
    airline, plan = folder / f"airline-{aircraft}", folder / f"plan-{aircraft}"
    for arguments in (
        ["generate", "--aircraft", aircraft, "--out", airline],
        ["solve", airline, "--out", plan, "--time-limit", SOLVING_SECONDS[aircraft]],
    ):
        subprocess.run([*SKYMEND, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    return airline, plan


def costs_at(site: Site, aircraft: int, measure: Callable[..., tuple[Any, Cost]]) -> dict[str, Cost]:
    airline, plan = solved_airline(site.folder, aircraft)
    visitor, costs = Visitor(site, f"desk{aircraft}"), {}
    call = partial(ask, visitor)
    instance, costs["Import"] = measure(partial(call, "/api/v1/instances/", {"file": archive_of(airline)}))
    _, costs["Read and check a plan"] = measure(partial(check, airline, plan))
    scenario, _ = measure(partial(call, "/api/v1/scenarios/", {"instance": instance["id"], "name": "Large"}))
    stored, costs["Upload a plan, with its tables"] = measure(
        partial(call, f"/api/v1/scenarios/{scenario['id']}/plans/", {"file": archive_of(plan)})
    )
    busiest, _ = measure(partial(call, f"/api/v1/plans/{stored['id']}/flights/?sort=-passengers&page_size=1"))
    ids = {"instance": instance["id"], "scenario": scenario["id"], "plan": stored["id"]}
    for name, path in SHOWN.items():
        _, costs[name] = measure(partial(call, path.format(flight=busiest["results"][0]["id"], **ids)))
    return costs


def growth(small: Cost, large: Cost) -> tuple[float, float]:
    return (
        max(large.seconds, LEAST_SECONDS) / max(small.seconds, LEAST_SECONDS),
        max(large.megabytes, LEAST_MEGABYTES) / max(small.megabytes, LEAST_MEGABYTES),
    )


def render(small: dict[str, Cost], large: dict[str, Cost], missed: list[str]) -> str:
    def row(name: str) -> str:
        (seconds, megabytes), grown, (slower, larger) = (
            small[name],
            large[name],
            growth(small[name], large[name]),
        )
        return (
            f"| {name} | {seconds:.2f} | {grown.seconds:.2f} | {slower:.1f} "
            f"| {megabytes:.0f} | {grown.megabytes:.0f} | {larger:.1f} |"
        )

    verdict = f"These grow more than {MOST_GROWTH:g} times: {'; '.join(missed)}." if missed else ""
    return "\n".join(
        [
            f"Measured on {machine()}.",
            "",
            f"| Step | {SMALL} aircraft, s | {LARGE:,}, s | Times | {SMALL}, MB | {LARGE:,}, MB | Times |",
            "| --- | --: | --: | --: | --: | --: | --: |",
            *map(row, small),
            "",
            verdict or f"Nothing grows more than {MOST_GROWTH:g} times.",
        ]
    )


@click.command()
@tables_option
def main(tables: Path) -> None:
    """Measure growth. The exit status is 1 if something grows out of proportion."""
    gc.set_threshold(200_000)  # as the skymend command does
    with new_site() as site:
        costs_at(site, WARMING, measured)
        small, large = (costs_at(site, aircraft, measured_apart) for aircraft in (SMALL, LARGE))
    missed = [name for name in small if max(growth(small[name], large[name])) > MOST_GROWTH]
    table = render(small, large, missed)
    publish(tables, "growth", table)
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
