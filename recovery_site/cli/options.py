"""Arguments and options that several commands share."""

from pathlib import Path

import click

from solver.model.options import READINGS

instance_argument = click.argument("instance_path", metavar="INSTANCE", type=click.Path(path_type=Path))

out_option = click.option(
    "--out",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to. It is made if need be.",
)

rules_option = click.option(
    "--rules",
    type=click.Choice(READINGS),
    default="roadef",
    help="roadef also satisfies the official checker; plain takes times as written.",
)
