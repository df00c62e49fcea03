"""``skymend check``."""

import json
from pathlib import Path

import click

from recovery_site.cli.messages import NOT_VALID, reading, warn
from recovery_site.cli.options import instance_argument, rules_option
from recovery_site.cli.summary import show_report
from solver.formats import read_instance, read_plan
from solver.model.options import Reading
from solver.rules import check as check_plan


@click.command()
@instance_argument
@click.argument("plan_path", metavar="PLAN", type=click.Path(path_type=Path))
@rules_option
@click.option("--json", "as_json", is_flag=True, help="Print the whole report as JSON.")
def check(instance_path: Path, plan_path: Path, rules: Reading, as_json: bool) -> None:
    """Check and cost anybody's plan.

    INSTANCE and PLAN are folders or archives (zip, tar, tar.gz).
    """
    with reading():
        instance = read_instance(instance_path, warn)
        plan = read_plan(plan_path, warn)
    report = check_plan(instance, plan, rules)
    if as_json:
        click.echo(json.dumps(report.as_dict(), indent=2))
    else:
        show_report(report)
    if not report.valid:
        raise SystemExit(NOT_VALID)
