"""A run's progress on standard error: a bar on a terminal, an occasional line elsewhere."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click
from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from solver.model import Progress

_COMPILING = "compiling"
_COMPILING_NOTICE = (
    "Compiling the search. This happens once, takes a minute or so, and is not part of the time limit."
)
_SECONDS_BETWEEN_LINES = 5


@contextmanager
def shown_progress(time_limit: float) -> Iterator[Callable[[Progress], None]]:
    """Yields the progress callback for ``solve``."""
    console = Console(stderr=True, markup=False, highlight=False)
    if not console.is_interactive:
        yield _Lines().update
        return
    bar = _Bar(console, time_limit)
    with Live(console=console, get_renderable=bar.render, transient=True, redirect_stdout=False):
        yield bar.update


class _Bar:
    def __init__(self, console: Console, time_limit: float) -> None:
        self._console = console
        self._time_limit = time_limit
        self._latest = Progress("starting", 0.0, None)
        self._heard = time.monotonic()

    def update(self, progress: Progress) -> None:
        if progress.stage == _COMPILING != self._latest.stage:
            self._console.print(_COMPILING_NOTICE)
        self._latest, self._heard = progress, time.monotonic()

    def render(self) -> Table:
        """Draws the bar. Its clock keeps running between reports, as a stage may be silent for a while."""
        latest = self._latest
        compiling = latest.stage == _COMPILING
        seconds = min(latest.seconds + time.monotonic() - self._heard, self._time_limit)
        row = Table.grid(padding=(0, 1))
        row.add_row(
            Text(f"{latest.stage:<11}"),
            ProgressBar(self._time_limit, seconds, width=24, pulse=compiling),
            Text("" if compiling else f"{seconds:.0f}/{self._time_limit:g} s  {_best(latest)}"),
        )
        return row


class _Lines:
    """Prints a line for each stage, and one every few seconds while the cost changes."""

    def __init__(self) -> None:
        self._shown: Progress | None = None

    def update(self, progress: Progress) -> None:
        if not self._is_news(progress):
            return
        self._shown = progress
        line = f"{progress.seconds:6.1f} s  {progress.stage:<11}  {_best(progress)}"
        click.echo(_COMPILING_NOTICE if progress.stage == _COMPILING else line, err=True)

    def _is_news(self, progress: Progress) -> bool:
        shown = self._shown
        if shown is None or progress.stage != shown.stage:
            return True
        is_due = shown.cost is None or progress.seconds >= shown.seconds + _SECONDS_BETWEEN_LINES
        return is_due and (progress.cost, progress.objective) != (shown.cost, shown.objective)


def _best(progress: Progress) -> str:
    if progress.cost is None:
        return "no valid plan yet"
    if progress.objective in (None, progress.cost):
        return f"best cost {progress.cost:,.2f}"
    return f"best cost {progress.cost:,.2f}, objective {progress.objective:,.2f}"
