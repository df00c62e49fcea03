"""Airports' limits as quotas, and the times at which a flight finds room at both ends."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.methods.feasibility.moves import Candidate, Price, Quota
from solver.model.capacity import ARRIVALS, DEPARTURES, Limit, Slot
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight
from solver.model.situation import Situation


@dataclass(eq=False, slots=True, kw_only=True)
class SlotQuota(Quota):
    subject: Slot
    limit: Limit
    frozen: list[Flight] = field(default_factory=list)


class Stretch(NamedTuple):
    """Minutes of one hour in which the same limits apply. Usually that is the whole hour."""

    quotas: tuple[SlotQuota, ...]
    end: Moment


class Opening(NamedTuple):
    departure: Moment
    price: float
    quotas: tuple[Quota, ...]


class Slots:
    def __init__(self, situation: Situation) -> None:
        self._capacity = situation.capacity
        self._hours: dict[tuple[str, int, int], list[Stretch]] = {}
        self.overfull: list[SlotQuota] = []
        """The limits that frozen flights alone exceed."""
        for name, route in situation.frozen_routes.items():
            if not situation.instance.fleet[name].is_shuttle:
                for flight in route:
                    self._count_frozen(flight)

    def at(self, airport: str, direction: int, moment: Moment) -> Stretch:
        key = airport, moment // HOUR, direction
        stretches = self._hours.get(key)
        if stretches is None:
            stretches = self._hours[key] = self._stretches(Slot(*key))
        for stretch in stretches:
            if moment < stretch.end:
                break
        return stretch

    def used_by(self, flight: Candidate | Flight, departure: Moment) -> tuple[SlotQuota, ...]:
        return (
            self.at(flight.origin, DEPARTURES, departure).quotas
            + self.at(flight.destination, ARRIVALS, departure + flight.duration).quotas
        )

    def openings(
        self, candidate: Candidate, spans: Iterable[tuple[Moment, Moment]], price: Price, below: float
    ) -> Iterator[Opening]:
        """The departures within the spans (ends included) that are cheaper than every earlier one.

        An aircraft can always wait on the ground, so no other minute is ever needed.
        """
        own = sum(map(price, candidate.quotas))
        for departure, last in spans:
            while departure <= last and own < below:
                leaving, leaving_ends = self.at(candidate.origin, DEPARTURES, departure)
                total = own + sum(map(price, leaving))
                if total >= below:
                    departure = leaving_ends
                    continue
                landing, landing_ends = self.at(
                    candidate.destination, ARRIVALS, departure + candidate.duration
                )
                total += sum(map(price, landing))
                if total < below:
                    below = total
                    yield Opening(departure, total, candidate.quotas + leaving + landing)
                departure = min(leaving_ends, landing_ends - candidate.duration)

    def _stretches(self, slot: Slot) -> list[Stretch]:
        limits = self._capacity.limits(slot)
        quotas = [SlotQuota(subject=slot, room=max(0, limit.movements), limit=limit) for limit in limits]
        edges = {edge for limit in limits for edge in (limit.start, limit.end) if edge % HOUR}
        return [
            Stretch(tuple(quota for quota in quotas if quota.limit.start < end <= quota.limit.end), end)
            for end in [*sorted(edges), (slot.hour + 1) * HOUR]
        ]

    def _count_frozen(self, flight: Flight) -> None:
        for quota in self.used_by(flight, flight.departure):
            quota.frozen.append(flight)
            if quota.room:
                quota.room -= 1
            elif quota not in self.overfull:
                self.overfull.append(quota)
