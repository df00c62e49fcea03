"""The commands, under one name."""

import click

from recovery_site.cli.augment import augment
from recovery_site.cli.backup import backup, restore
from recovery_site.cli.bench.command import bench
from recovery_site.cli.check import check
from recovery_site.cli.compare import compare
from recovery_site.cli.generate import generate
from recovery_site.cli.importing import import_
from recovery_site.cli.prepare import prepare
from recovery_site.cli.site import serve, user, worker
from recovery_site.cli.solve import solve


@click.group(
    commands=[
        solve,
        check,
        compare,
        import_,
        augment,
        generate,
        bench,
        prepare,
        serve,
        worker,
        user,
        backup,
        restore,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
    epilog="Exit status: 0 done and valid, 1 invalid or no valid plan, 2 bad input or usage.",
)
@click.version_option(package_name="skymend")
def skymend() -> None:
    """Recover a disrupted airline's aircraft and passengers in one plan, from its own or ROADEF files."""
