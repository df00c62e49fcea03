"""``skymend solve``."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import solver
from recovery_site.cli import results
from recovery_site.cli.briefing import Briefing, Briefings, leaving_time, show_decisions, show_objective
from recovery_site.cli.duty_rules import duty_rules_options, read_under_duty_rules
from recovery_site.cli.interrupt import stop_on_interrupt
from recovery_site.cli.messages import NOT_VALID, reading
from recovery_site.cli.options import (
    dates_option,
    from_option,
    instance_argument,
    now_option,
    out_option,
    pins_option,
    rules_option,
)
from recovery_site.cli.orders import read_orders, read_plan_of, rules_for
from recovery_site.cli.prices import price_options, take_prices
from recovery_site.cli.progress import shown_progress
from recovery_site.cli.summary import show_alternatives, show_conflict, show_methods, show_report
from solver.formats import DateOrder
from solver.model import (
    METHODS,
    MOVE_FAMILIES,
    PROFILES,
    STAGES,
    VARIANTS,
    Instance,
    Moment,
    Options,
    Result,
    Settings,
    require_data,
)

_DEFAULTS = Options()


@click.command()
@instance_argument
@out_option
@click.option(
    "--time-limit",
    metavar="SECONDS",
    default=_DEFAULTS.time_limit,
    help="Wall time, reading and writing included.",
)
@click.option(
    "--profile",
    type=click.Choice(PROFILES),
    default=_DEFAULTS.profile,
    help="operations puts a price on every change; challenge minimises the official cost alone.",
)
@rules_option
@duty_rules_options
@pins_option
@from_option
@click.option(
    "--start",
    "start_path",
    metavar="PLAN",
    type=click.Path(path_type=Path),
    help="A plan to search from. It need not be valid, and changes are not counted against it.",
)
@now_option
@dates_option
@click.option(
    "--alternatives",
    "wants_alternatives",
    is_flag=True,
    help="Offer up to three plans, from the fewest changes to the lowest cost, each in a folder of its own.",
)
@click.option("--method", type=click.Choice(METHODS), default=_DEFAULTS.method, help="How to solve.")
@click.option("--variant", type=click.Choice(VARIANTS), help="A baseline from the method's paper.")
@click.option(
    "--stage",
    "stages",
    type=click.Choice(STAGES),
    multiple=True,
    help="Improve the first plan by exactly these stages, in the order given.",
)
@click.option(
    "--without",
    type=click.Choice(STAGES + MOVE_FAMILIES),
    metavar="NAME",
    multiple=True,
    help=f"Switch off a stage, or a family of moves: {', '.join(MOVE_FAMILIES)}.",
)
@click.option(
    "--work-limit",
    metavar="MOVES",
    type=int,
    help="Moves for each thread. The same options then give the same plan, if the time limit is not reached.",
)
@click.option("--seed", metavar="N", default=_DEFAULTS.seed, help="The seed of the search's random choices.")
@click.option("--threads", metavar="N", type=int, show_default="every core", help="How many cores to use.")
@price_options
@click.pass_obj
def solve(
    started: float | None,
    instance_path: Path,
    out: Path,
    pins_path: Path | None,
    parent_path: Path | None,
    start_path: Path | None,
    now: Moment | None,
    dates: DateOrder | None,
    duty_rules: str | None,
    extensions: bool | None,
    wants_alternatives: bool,
    **choices: Any,
) -> None:
    """Find a recovery plan.

    INSTANCE is a folder, an archive (zip, tar, tar.gz), a workbook, or an airline's schedule alone. Writes
    report.json, with plan.csv and passengers.csv for an airline's own day, or with sol_rotations.csv and
    sol_itineraries.csv for ROADEF files. Ctrl-C stops early and writes the best plan so far.
    """
    started = time.monotonic() if started is None else started
    began_reading = time.monotonic()
    with reading():
        instance = read_under_duty_rules(instance_path, dates, duty_rules, extensions)
    choices["rules"] = rules_for(instance, choices["rules"])
    options = _options(instance.settings, **choices)
    searching = leaving_time(options, time.monotonic() - began_reading, 3 if wants_alternatives else 1)
    _require_data(instance, options)
    orders = read_orders(instance, pins_path, parent_path, now)
    start = read_plan_of(instance, start_path, now) if start_path else None
    results.prepare(out, orders)
    with stop_on_interrupt() as should_stop:
        with shown_progress(options.time_limit) as on_progress:
            keywords = {"started": started, "start": start, **orders.keywords()}
            if wants_alternatives:
                # Like solver.solve, it loads the kernels, which no other command should wait for.
                from solver.control import find_alternatives, preferred

                offered = find_alternatives(instance, searching, on_progress, should_stop, **keywords)
                result = preferred(offered, options)
            else:
                offered, result = [], solver.solve(instance, searching, on_progress, should_stop, **keywords)
                result = replace(result, options=replace(result.options, time_limit=options.time_limit))
        briefings = Briefings(orders.situation(instance, result.options.rules), options.profile)
        results.save(result, offered, orders, briefings, out)
    _show(result, offered, briefings.of(result), out)
    if result.plan is None:
        raise SystemExit(NOT_VALID)


def _options(settings: Settings, **choices: Any) -> Options:
    """Returns the solver's options. A price that was not given is the instance's own."""
    try:
        prices = take_prices(settings.prices, choices)
        return Options(prices=prices, **choices)
    except ValueError as error:
        raise click.UsageError(str(error)) from error


def _require_data(instance: Instance, options: Options) -> None:
    try:
        require_data(instance, options)
    except ValueError as error:
        raise click.UsageError(str(error)) from error


def _show(result: Result, offered: list[Result], briefing: Briefing | None, out: Path) -> None:
    if result.stopped:
        click.echo("Stopped early, as asked.", err=True)
    for caveat in result.caveats:
        click.secho(caveat, fg="yellow", err=True)
    if result.conflict:
        show_conflict(result.conflict)
    if result.report:
        show_report(result.report, briefing.summary if briefing else None)
        if briefing:
            show_objective(result.objective, result.report.is_airline)
            show_decisions(briefing)
        show_methods(result.stages)
        show_alternatives(results.alternative_folders(offered, out), result)
    click.echo(f"Wrote {'the plan and ' if result.plan else ''}{results.REPORT} to {out}")
