"""``skymend augment``."""

from pathlib import Path

import click

from recovery_site.cli.duty_rules import duty_rules_options, read_under_duty_rules
from recovery_site.cli.messages import reading, warn, writing
from recovery_site.cli.options import dates_option, instance_argument, out_option
from solver.formats import DateOrder, read_instance, write_instance
from solver.generate import KINDS, augmented
from solver.model import with_duty_rules


@click.command()
@instance_argument
@click.option(
    "--with",
    "kinds",
    type=click.Choice(KINDS),
    multiple=True,
    required=True,
    help="The data to add. Repeat it for several kinds.",
)
@duty_rules_options
@out_option
@dates_option
@click.option(
    "--seed", metavar="N", type=click.IntRange(min=0), default=0, help="The seed of the random values."
)
def augment(
    instance_path: Path,
    kinds: tuple[str, ...],
    out: Path,
    dates: DateOrder | None,
    seed: int,
    duty_rules: str | None,
    extensions: bool | None,
) -> None:
    """Copy an instance, and add synthetic cruise, maintenance or crew data."""
    with reading():
        if "crew" in kinds:
            instance = read_instance(instance_path, warn, dates)
        else:
            instance = read_under_duty_rules(instance_path, dates, duty_rules, extensions)
    instance = with_duty_rules(augmented(instance, kinds, seed, duty_rules), extensions=extensions)
    with writing(out):
        write_instance(instance, out)
    click.echo(f"Wrote the instance with synthetic {' and '.join(dict.fromkeys(kinds))} data to {out}")
