"""``skymend compare``."""

import json
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from textwrap import fill

import click

from recovery_site.cli.messages import Refusal, reading, warn
from recovery_site.cli.options import dates_option, instance_argument, read_clock
from recovery_site.cli.orders import read_plan_of
from recovery_site.cli.results import REPORT
from solver.analysis import Comparison, Performance, compare_plans, compare_with_actuals, has_actuals
from solver.formats import DateOrder, read_instance
from solver.model import Instance, Moment


@click.command()
@instance_argument
@click.argument("plan_path", metavar="PLAN", type=click.Path(path_type=Path))
@click.argument("other_path", metavar="[OTHER]", required=False, type=click.Path(path_type=Path))
@click.option(
    "--now",
    metavar="TIME",
    callback=read_clock,
    show_default="the clock in the plan's report.json",
    help="Compare only the flights that were due to leave from this time on.",
)
@dates_option
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def compare(
    instance_path: Path,
    plan_path: Path,
    other_path: Path | None,
    now: Moment | None,
    dates: DateOrder | None,
    as_json: bool,
) -> None:
    """Set a plan beside another, or beside what really happened.

    Without OTHER, INSTANCE must be a day that was imported from a BTS on-time file.
    """
    with reading():
        instance = read_instance(instance_path, warn, dates)
    if other_path is None and not has_actuals(instance):
        raise Refusal(
            f"{instance_path} does not say what really happened, as a BTS day does; give a second plan"
        )
    now = _clock_of(instance, plan_path) if now is None else now
    plan = read_plan_of(instance, plan_path, now)
    if other_path:
        comparison = compare_plans(instance, plan, read_plan_of(instance, other_path, now), now)
    else:
        comparison = compare_with_actuals(instance, plan, now)
    other = "other" if other_path else "airline"
    if as_json:
        since = None if now is None else instance.naming.iso(now)
        figures = {"plan": _figures(comparison.plan), other: _figures(comparison.other)}
        whole = {"now": since, "flights": comparison.flights, **figures, "caveats": comparison.caveats}
        click.echo(json.dumps(whole, indent=2))
    else:
        _show(comparison, other, "" if now is None else f" due to leave from {instance.naming.time(now)} on")


def _clock_of(instance: Instance, plan_path: Path) -> Moment | None:
    """Returns the clock at which a plan for an airline's day was made, if its report says so."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        return instance.naming.moment(
            datetime.fromisoformat(json.loads((plan_path / REPORT).read_bytes())["now"])
        )
    return None


def _figures(performance: Performance) -> dict[str, int]:
    return performance._asdict() | {"score": performance.score}


def _show(comparison: Comparison, other: str, since: str) -> None:
    click.echo(f"The {comparison.flights:,} flights{since}:\n")
    click.secho(f"{'':<24}{'Plan':>12}{other.capitalize():>12}", bold=True)
    for label, ours, theirs in comparison.rows():
        click.secho(f"{label:<24}{ours:>12,}{theirs:>12,}", bold=label == "Score")
    for caveat in comparison.caveats:
        click.echo(f"\n{fill(caveat, 100)}")
