"""``skymend check``."""

import json
from pathlib import Path

import click

from recovery_site.cli.duty_rules import duty_rules_options, read_under_duty_rules
from recovery_site.cli.messages import NOT_VALID, reading, warn
from recovery_site.cli.options import (
    dates_option,
    from_option,
    instance_argument,
    now_option,
    pins_option,
    rules_option,
)
from recovery_site.cli.orders import read_orders, rules_for
from recovery_site.cli.summary import show_report
from solver.analysis import summary_of
from solver.formats import DateOrder, read_plan
from solver.model import Moment, Reading
from solver.rules import check_plan


@click.command()
@instance_argument
@click.argument("plan_path", metavar="PLAN", type=click.Path(path_type=Path))
@rules_option
@duty_rules_options
@pins_option
@from_option
@now_option
@dates_option
@click.option("--json", "as_json", is_flag=True, help="Print the whole report as JSON.")
def check(
    instance_path: Path,
    plan_path: Path,
    rules: Reading | None,
    pins_path: Path | None,
    parent_path: Path | None,
    now: Moment | None,
    dates: DateOrder | None,
    duty_rules: str | None,
    extensions: bool | None,
    as_json: bool,
) -> None:
    """Check and cost anybody's plan.

    INSTANCE and PLAN are folders or archives (zip, tar, tar.gz). For an airline's own day, they may
    also be its schedule alone and a plan.csv alone.
    """
    with reading():
        instance = read_under_duty_rules(instance_path, dates, duty_rules, extensions)
    orders = read_orders(instance, pins_path, parent_path, now)
    with reading():
        plan = read_plan(plan_path, warn, instance=instance, parent=orders.parent, now=now)
    situation = orders.situation(instance, rules_for(instance, rules))
    report = check_plan(situation, plan)
    if as_json:
        click.echo(json.dumps(report.as_dict() | orders.as_dict(), indent=2))
    else:
        show_report(report, summary_of(situation, plan))
    if not report.valid:
        raise SystemExit(NOT_VALID)
