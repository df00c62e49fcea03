"""``skymend augment``."""

from pathlib import Path

import click

from recovery_site.cli.messages import reading, warn, writing
from recovery_site.cli.options import dates_option, instance_argument, out_option
from solver.formats import DateOrder, read_instance, write_instance
from solver.generate import KINDS, augmented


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
@out_option
@dates_option
@click.option("--seed", metavar="N", type=click.IntRange(min=0), default=0, help="Of the random values.")
def augment(
    instance_path: Path, kinds: tuple[str, ...], out: Path, dates: DateOrder | None, seed: int
) -> None:
    """Copy an instance, with synthetic data for a method."""
    with reading():
        instance = augmented(read_instance(instance_path, warn, dates), kinds, seed)
    with writing(out):
        write_instance(instance, out)
    click.echo(f"Wrote the instance with synthetic {' and '.join(dict.fromkeys(kinds))} data to {out}")
