"""The flights that are open to a decision, and the routes that take them."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.constraints import FlightConstraints
from solver.model.flights import Flight
from solver.model.maintenance import PlannedVisit
from solver.model.timing import leaving_at


@dataclass(eq=False, slots=True)
class Service:
    """A flight that a plan may fly, delay or leave out: a scheduled one, or a created one."""

    line: Flight
    """The flight, with the departure and the aircraft that changes count from."""
    constraints: FlightConstraints
    is_new: bool
    """Whether flying it is a change, and leaving it out is none."""
    cancel_cost: float = 0.0

    def flown(self, aircraft: str, departure: Moment) -> Flight:
        """Return the flight as this aircraft flies it at this time."""
        return leaving_at(self.line, departure, aircraft)

    def changes(self, aircraft: str, departure: Moment) -> int:
        """Count the changes in flying it on this aircraft at this time."""
        return 1 if self.is_new else (aircraft != self.line.aircraft) + (departure != self.line.departure)


class Route(NamedTuple):
    """All that is chosen for one aircraft: the paper's recovery scheme."""

    aircraft: str
    legs: tuple[tuple[Service, Moment], ...]
    visits: tuple[PlannedVisit, ...] = ()
    grounded: bool = False
    """Whether the aircraft ends in need of a visit."""

    @property
    def changes(self) -> int:
        """The number of swaps, retimings and new flights in the route."""
        return sum(service.changes(self.aircraft, departure) for service, departure in self.legs)
