"""Combines a scenario's capacity entries into lines, of which the later one counts where two overlap."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.db import models

from recovery_site.scenarios.snapshots import Entry
from solver.model import CapacityChange, Instance, LimitPeriod, Reading, raised_limits, strictest_lines


class Overlap(models.TextChoices):
    """What a capacity entry does where it meets the airport's bands or earlier entries."""

    LATER = "later", "It replaces their limits, as a later line of a ROADEF file does"
    STRICTEST = "strictest", "The strictest limit holds"
    RAISES = "raises", "It replaces their limits, because its author chose to raise them"


class Limits:
    """The capacity lines of the entries that it has been given so far, in their order."""

    def __init__(self, airline: Instance, reading: Reading) -> None:
        self._airline, self._reading = airline, reading
        self._lines: defaultdict[str, list[CapacityChange]] = defaultdict(list)

    def add(self, change: CapacityChange, overlap: str) -> list[CapacityChange]:
        """Adds a capacity entry, and returns the lines that stand for it."""
        earlier, lines = self._lines[change.airport], [change]
        if overlap == Overlap.STRICTEST:
            lines = strictest_lines(self._airline, earlier, change, self._reading)
        earlier.extend(lines)
        return lines

    def stricter_than(self, change: CapacityChange) -> list[LimitPeriod]:
        return raised_limits(self._airline, self._lines[change.airport], change, self._reading)


def as_lines(airline: Instance, reading: Reading, entries: Iterable[tuple[Entry, str]]) -> Iterator[Entry]:
    """Yields the entries, each given with its ``Overlap``, as the solver and the ROADEF files take them."""
    limits = Limits(airline, reading)
    for entry, overlap in entries:
        yield from limits.add(entry, overlap) if isinstance(entry, CapacityChange) else [entry]
