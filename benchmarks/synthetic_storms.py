"""Writes synthetic storms on the challenge's networks, as instances for ``skymend bench``."""

from pathlib import Path

import click

from solver import read_instance, write_instance
from solver.generate.storms import REPORTING_SEEDS, TUNING_SEEDS, make_storm

_STORMS_ON_EACH = 2


@click.command()
@click.argument("networks", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path))
def main(networks: tuple[Path, ...], out: Path) -> None:
    """Write two storms for each of the NETWORKS to OUT/tuning, and two others to OUT/reporting."""
    for purpose, numbers in (("tuning", TUNING_SEEDS), ("reporting", REPORTING_SEEDS)):
        # Consecutive seeds make the kinds of storm take turns.
        seeds = iter(numbers)
        for path in networks:
            network = read_instance(path)
            for _ in range(_STORMS_ON_EACH):
                folder = out / purpose / f"{path.name}-storm-{(seed := next(seeds))}"
                write_instance(make_storm(network, seed), folder)
                click.echo(folder)


if __name__ == "__main__":
    main()
