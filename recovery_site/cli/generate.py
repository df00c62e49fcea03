"""``skymend generate``."""

from pathlib import Path

import click

from recovery_site.cli.messages import writing
from recovery_site.cli.options import out_option
from solver.formats import write_instance
from solver.generate import DEMO_AIRCRAFT, MAX_AIRCRAFT, MIN_AIRCRAFT, generate_instance


@click.command()
@out_option
@click.option(
    "--aircraft",
    metavar="N",
    type=click.IntRange(MIN_AIRCRAFT, MAX_AIRCRAFT),
    default=DEMO_AIRCRAFT,
    help="The size of the fleet.",
)
@click.option(
    "--seed", metavar="N", type=click.IntRange(min=0), default=0, help="Each seed gives a different airline."
)
def generate(out: Path, aircraft: int, seed: int) -> None:
    """Write a synthetic disrupted airline as ROADEF files."""
    instance = generate_instance(aircraft, seed)
    with writing(out):
        write_instance(instance, out)
    passengers = sum(booking.count for booking in instance.bookings.values())
    click.echo(
        f"Wrote a synthetic airline to {out}: {aircraft:,} aircraft, {len(instance.airports)} airports, "
        f"{len(instance.rotations):,} flights, {passengers:,} passengers, "
        f"{len(instance.disruptions):,} disruptions."
    )
