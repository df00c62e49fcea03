"""The flights that a route is made of, and the prices at which a search may use quotas."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple, TypeAlias

from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.problem.lines import UNNUMBERED
from solver.problem.slots import Quota, Slots


@dataclass(eq=False, slots=True)
class Candidate:
    """A flight that an aircraft could fly: an intended one that is not frozen, or a ferry."""

    origin: str
    destination: str
    duration: int
    earliest: Moment
    scheduled: Flight | None = None
    """The flight as it is meant to be flown, or None for a new ferry."""
    quotas: tuple[Quota, ...] = ()
    """The quotas that it uses whenever it leaves. They let a scheduled flight be flown only once."""
    previous_leg: int = 0
    passengers: int = 0
    worth: float = 0.0
    """An estimate of the harm in cancelling it."""
    insistence: float = 0.0
    """A further price of cancelling it, if that breaks a pin or strands passengers who must arrive."""
    latest: float = inf
    only: str | None = None
    """The one aircraft that may fly it."""

    @property
    def key(self) -> FlightKey:
        """The key of its line in a plan. A ferry has no number or date yet."""
        return self.scheduled.key if self.scheduled else UNNUMBERED

    @property
    def due(self) -> Moment:
        """The moment at which it leaves if nothing is in its way."""
        return max(self.earliest, self.scheduled.departure) if self.scheduled else self.earliest

    @property
    def loss(self) -> float:
        """The whole price of cancelling it."""
        return self.worth + self.insistence


class Move(NamedTuple):
    """A candidate with its aircraft and its time."""

    aircraft: str
    candidate: Candidate
    departure: Moment
    quotas: tuple[Quota, ...]

    @property
    def line(self) -> Flight:
        """The flight as a plan holds it."""
        flight = self.candidate
        times = self.departure, self.departure + flight.duration
        return Flight(
            flight.key, flight.origin, flight.destination, *times, flight.previous_leg, self.aircraft
        )


Route: TypeAlias = tuple[Move, ...]
"""All that an aircraft flies besides its frozen flights, in order."""

Price: TypeAlias = Callable[[Quota], float]
"""What a search pays to use a quota: zero or more, and infinite where it may not."""


def if_free(quota: Quota) -> float:
    """Return the price for an aircraft that may take nothing from another."""
    return 0.0 if len(quota.holders) < quota.room else inf


def if_alone(quota: Quota) -> float:
    """Return the price for an aircraft that has only the frozen flights in its way."""
    return 0.0 if quota.room else inf


def quotas_of(route: Route) -> list[Quota]:
    """Return the route's quotas, each as often as it is used."""
    return [quota for move in route for quota in move.quotas]


def openings(
    slots: Slots, candidate: Candidate, spans: Iterable[tuple[Moment, Moment]], price: Price, below: float
) -> Iterator[tuple[Moment, float, tuple[Quota, ...]]]:
    """Yield each departure that is cheaper than ``below`` and all earlier ones, with its price and quotas.

    The spans include both ends. An aircraft can always wait on the ground, so no other minute is needed.
    """
    own = sum(map(price, candidate.quotas))
    for departure, last in spans:
        while departure <= last and own < below:
            leaving, leaving_ends = slots.at(candidate.origin, DEPARTURES, departure)
            total = own + sum(map(price, leaving))
            if total >= below:
                departure = leaving_ends
                continue
            landing, landing_ends = slots.at(candidate.destination, ARRIVALS, departure + candidate.duration)
            total += sum(map(price, landing))
            if total < below:
                below = total
                yield departure, total, candidate.quotas + leaving + landing
            departure = min(leaving_ends, landing_ends - candidate.duration)
