"""What a flight's crew has to do with its delay or its cancellation."""

from collections.abc import Iterator

from solver.control.causes import Lead
from solver.control.evidence import Evidence
from solver.model.clock import Moment
from solver.model.flights import Flight


def crew_waits(evidence: Evidence, flight: Flight) -> Iterator[tuple[Moment, Lead]]:
    """Yields each moment before which a crew on board could not have left, with the cause."""
    yield from ()
