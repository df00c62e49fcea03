"""Measures whether default plans are of a kind that an airline would fly, and what that costs officially."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.cases import instance_folders
from benchmarks.control.small_trouble import DELAY, drawn
from benchmarks.results import machine, publish, tables_option
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Options, Prices, read_instance, solve
from solver.control.reasons import reasons
from solver.engine.solving import prepare
from solver.generate import generate_instance
from solver.model.clock import HOUR
from solver.model.disruptions import Disruptions, FlightDisruption
from solver.model.instance import Instance
from solver.model.options import FLIGHTS_ONLY, FLIGHTS_ONLY_NAME
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import CheckContext
from solver.rules.own_trips import OwnTrips

CASES = ("A03", "A04", "A05", "B01", "B05", "X01", "demo")
_PRICES = {"default": Prices(), FLIGHTS_ONLY_NAME: FLIGHTS_ONLY}
_MOST_EMPTY_AND_LATE, _MOST_UNKNOWN = 0.5, 1.0
"""In percent of the flights that are flown, and of the reasons."""
_SLOWER_BY, _NOISE = 1.25, 0.3
"""A time counts as the same up to this factor, plus so many seconds."""
_SMALL_TROUBLES = 3


class Figures(NamedTuple):
    """What one run gave."""

    official_cost: float
    changes: int
    cancelled: int
    created: int
    bumped: int
    moved_for_little: int
    over_six_hours: int
    empty_and_late: float
    unknown_reasons: float
    first_plan: float
    seconds: float

    def cells(self) -> list[str]:
        """Returns the figures as text, with decimals for the shares and the seconds."""
        return [*map(figure, self[:7]), *(figure(value, 2) for value in self[7:])]


_HEADINGS = (
    *("Instance", "Prices", "Official cost", "Changes", "Cancelled", "Created", "Passengers bumped"),
    *("Moved for under 30 minutes", "Short flights over 6 hours late", "Empty and 2 hours late, %"),
    *("Reasons unknown, %", "First plan, s", "Run, s"),
)


def measure(instance: Instance, options: Options) -> Figures:
    """Solves the instance, and returns the figures of its plan."""
    began = time.monotonic()
    result = solve(instance, options)
    seconds = time.monotonic() - began
    if result.plan is None or result.report is None:
        raise click.ClickException(f"There is no plan. {result.conflict and result.conflict.message}")
    situation, plan, changes = Situation(instance, options.rules), result.plan, result.report.changes
    given = reasons(situation, plan)
    return Figures(
        result.report.cost.total,
        sum(astuple(changes)),
        changes.cancelled,
        changes.created,
        *moved_without_need(situation, plan),
        *late_flights(situation, plan),
        100 * sum(not reason.is_known for reason in given) / max(1, len(given)),
        result.first_valid_seconds or 0.0,
        seconds,
    )


def moved_without_need(situation: Situation, plan: Plan) -> tuple[int, int]:
    """Counts the passengers taken off trips that work: those who lose by it, and those who gain little."""
    bumped = for_little = 0
    for _, party, passengers, trip in OwnTrips(CheckContext(situation, plan)).bumped():
        own = plan.flown[party.ahead[-1].flight]
        last = plan.flown[trip.legs[-1].flight] if trip.legs else None
        if last and last.destination == own.destination and last.arrival <= own.arrival:
            for_little += passengers
        else:
            bumped += passengers
    return bumped, for_little


def late_flights(situation: Situation, plan: Plan) -> tuple[int, float]:
    """Returns the number of short flights over 6 hours late, and the percentage empty and 2 hours late.

    A delay counts beyond any that was entered for the flight.
    """
    used = {leg.flight for trip in plan.trips if trip.count for leg in trip.legs}
    delays = {
        flight: flight.departure - situation.statuses[key].reference.departure
        for key, flight in plan.flown.items()
        if key in situation.statuses and not situation.is_frozen(key)
    }
    too_late = sum(delay > 6 * HOUR >= flight.duration for flight, delay in delays.items())
    empty = sum(delay >= 2 * HOUR and flight.key not in used for flight, delay in delays.items())
    return too_late, 100 * empty / max(1, len(delays))


def small_trouble_seconds(instance: Instance, options: Options) -> float:
    """Returns the mean time of a run when the only disruption is one late flight."""
    keys = drawn(instance, options.seed, _SMALL_TROUBLES)
    days = [replace(instance, disruptions=Disruptions((FlightDisruption(key, DELAY),))) for key in keys]
    return sum(measure(day, replace(options, rules="plain")).seconds for day in days) / max(1, len(days))


def _targets(pairs: Sequence[tuple[Figures, ...]], small: Sequence[float]) -> Iterator[tuple[str, ...]]:
    def row(what: str, result: str, target: str, is_met: bool) -> tuple[str, ...]:
        return what, result, target, "yes" if is_met else "no"

    def as_soon(what: str, default: float, before: float) -> tuple[str, ...]:
        target = f"as soon as {FLIGHTS_ONLY_NAME}, {before:.2f} s"
        return row(what, f"{default:.2f} s", target, default <= _SLOWER_BY * before + _NOISE)

    worst = Figures._make(map(max, zip(*(default for default, _ in pairs), strict=True)))
    for heading, count in zip(_HEADINGS[6:9], worst[4:7], strict=True):
        yield row(heading, figure(count), "0", count == 0)
    empty, unknown = worst.empty_and_late, worst.unknown_reasons
    yield row(
        _HEADINGS[9], figure(empty, 2), f"at most {_MOST_EMPTY_AND_LATE}", empty <= _MOST_EMPTY_AND_LATE
    )
    yield row(_HEADINGS[10], figure(unknown, 2), f"under {_MOST_UNKNOWN:g}", unknown < _MOST_UNKNOWN)
    yield as_soon("Slowest first plan", worst.first_plan, max(before.first_plan for _, before in pairs))
    if small:
        yield as_soon("Run for one late flight on B01", *small)


@click.command()
@click.option("--material", type=click.Path(path_type=Path), help="A folder with the challenge's instances/.")
@click.option("--case", "cases", multiple=True, type=click.Choice(CASES), default=CASES, help="Default: all.")
@click.option("--time-limit", default=Options().time_limit, show_default=True, help="Seconds for each run.")
@click.option("--threads", type=int, help="Default: every core.")
@tables_option
def main(
    material: Path | None, cases: tuple[str, ...], time_limit: float, threads: int | None, tables: Path
) -> None:
    """Solve each instance with default and with flights-only prices. Exit with 1 if a target is missed."""
    folders = instance_folders(material, [name for name in cases if name != "demo"])
    choices = [Options(time_limit=time_limit, threads=threads, prices=each) for each in _PRICES.values()]
    prepare()
    pairs, small = {}, []
    for name in cases:
        instance = read_instance(folders[name]) if name in folders else generate_instance()
        pairs[name] = tuple(measure(instance, options) for options in choices)
        if name == "B01":
            small = [small_trouble_seconds(instance, options) for options in choices]
        click.echo(f"{name} is done.", err=True)
    rows = [
        [name, prices, *figures.cells()]
        for name, pair in pairs.items()
        for prices, figures in zip(_PRICES, pair, strict=True)
    ]
    targets = list(_targets(list(pairs.values()), small))
    parts = (
        f"Runs of at most {time_limit:g} s, on {machine()}.",
        as_markdown(_HEADINGS, rows),
        as_markdown(("Worst default plan", "Result", "Target", "Met"), targets),
    )
    publish(tables, "flyable", "\n\n".join(parts))
    raise SystemExit(any(row[-1] == "no" for row in targets))


if __name__ == "__main__":
    main()
