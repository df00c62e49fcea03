"""Airports' limits on movements as quotas, of which each take-off and landing uses one unit."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from solver.model.capacity import ARRIVALS, DEPARTURES, Limit, Slot
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation
from solver.problem.lines import with_frozen


@dataclass(eq=False, slots=True)
class Quota:
    """Something that only so many flights may use: a limit on a slot, or a line of the timetable."""

    subject: Slot | FlightKey
    room: int
    """How many may use it besides the flights that cannot move."""
    holders: list[Any] = field(default_factory=list)
    """The movable flights that use it now, in whatever form the method keeps them."""

    @property
    def free(self) -> int:
        """How many more may use it. It is below zero when the quota is overfull."""
        return self.room - len(self.holders)


@dataclass(eq=False, slots=True, kw_only=True)
class SlotQuota(Quota):
    """One limit on an airport's take-offs or landings in a clock hour, or in a part of it."""

    subject: Slot
    limit: Limit
    fixed: list[Flight] = field(default_factory=list)
    """The flights that use it and cannot move."""


class QuotaPeriod(NamedTuple):
    """The minutes before ``end`` in which the same quotas apply. Usually they are a whole hour."""

    quotas: tuple[SlotQuota, ...]
    end: Moment


class Hop(Protocol):
    """A flight whose time may still be open."""

    @property
    def origin(self) -> str: ...
    @property
    def destination(self) -> str: ...
    @property
    def duration(self) -> int: ...


class Slots:
    """The quotas of every airport, each made when it is first needed.

    The ``fixed`` flights, by default the frozen ones, are taken off the room. Shuttles use no slots.
    """

    def __init__(self, situation: Situation, fixed: Iterable[Flight] | None = None) -> None:
        self._capacity = situation.capacity
        self._quotas: dict[Slot, list[SlotQuota]] = {}
        self._periods: dict[tuple[str, int, int], list[QuotaPeriod]] = {}
        self.overfull: list[SlotQuota] = []
        """The quotas that the fixed flights alone exceed."""
        for flight in with_frozen(situation, ()) if fixed is None else fixed:
            if flight.aircraft and not situation.instance.fleet[flight.aircraft].is_shuttle:
                self._fix(flight)

    def quotas(self, slot: Slot) -> list[SlotQuota]:
        """Returns a quota for each limit of the slot."""
        if slot not in self._quotas:
            self._quotas[slot] = [
                SlotQuota(subject=slot, room=max(0, limit.movements), limit=limit)
                for limit in self._capacity.limits(slot)
            ]
        return self._quotas[slot]

    def at(self, airport: str, direction: int, moment: Moment) -> QuotaPeriod:
        """Returns the quotas that a movement at this moment uses, and until when that is so."""
        key = airport, moment // HOUR, direction
        periods = self._periods.get(key)
        if periods is None:
            periods = self._periods[key] = self._divide(Slot(*key))
        for period in periods:
            if moment < period.end:
                break
        return period

    def during(self, airport: str, direction: int, first: Moment, last: Moment) -> Iterator[SlotQuota]:
        """Yields each quota that applies to some minute from ``first`` to ``last``, once."""
        seen: set[SlotQuota] = set()
        while first <= last:
            quotas, first = self.at(airport, direction, first)
            yield from (quota for quota in quotas if quota not in seen)
            seen.update(quotas)

    def used_by(self, flight: Hop, departure: Moment) -> tuple[SlotQuota, ...]:
        """Returns the quotas of the take-off and the landing if the flight leaves then."""
        return (
            self.at(flight.origin, DEPARTURES, departure).quotas
            + self.at(flight.destination, ARRIVALS, departure + flight.duration).quotas
        )

    def _divide(self, slot: Slot) -> list[QuotaPeriod]:
        quotas = self.quotas(slot)
        edges = {edge for quota in quotas for edge in (quota.limit.start, quota.limit.end) if edge % HOUR}
        return [
            QuotaPeriod(tuple(quota for quota in quotas if quota.limit.start < end <= quota.limit.end), end)
            for end in [*sorted(edges), (slot.hour + 1) * HOUR]
        ]

    def _fix(self, flight: Flight) -> None:
        for quota in self.used_by(flight, flight.departure):
            quota.fixed.append(flight)
            if quota.room:
                quota.room -= 1
            elif quota not in self.overfull:
                self.overfull.append(quota)
