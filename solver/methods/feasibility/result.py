"""The result of the search for valid routes."""

from dataclasses import dataclass

from solver.model.flights import Flight


@dataclass(frozen=True, slots=True)
class Routing:
    """The flight lines of a plan that keeps every rule on flights and aircraft. It has no trips yet."""

    flights: tuple[Flight, ...]
    """A line for every scheduled flight, cancelled ones as planned with no aircraft, and the created ones."""
    note: str
    """A sentence or two on what the repair and the MIP did."""
