"""``skymend prepare``."""

import time

import click


@click.command()
def prepare() -> None:
    """Compile every method now, so that no run has to wait for it.

    The machine code goes to the user's cache folder, or to SKYMEND_CACHE_DIR if that is set.
    """
    # This import loads the compiler, which the other commands should not wait for.
    from solver.control import prepare as compile_methods

    began = time.monotonic()
    compile_methods()
    click.echo(f"The solver is ready after {time.monotonic() - began:.0f} s.")
