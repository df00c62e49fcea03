"""The room that airports' hourly limits leave for the open flights."""

from collections import defaultdict
from collections.abc import Container, Iterator
from typing import TypeAlias

from solver.methods.crew.draft import Draft
from solver.model.capacity import Limit, Slot, movements_of
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey

Quota: TypeAlias = tuple[Slot, Limit]


class Slots:
    def __init__(self, draft: Draft, open_flights: Container[FlightKey]) -> None:
        self._capacity = draft.terms.situation.capacity
        self._taken: defaultdict[Slot, list[Moment]] = defaultdict(list)
        fleet = draft.terms.instance.fleet
        for key, flight in draft.flights.items() if open_flights else ():
            if flight.aircraft and key not in open_flights and not fleet[flight.aircraft].is_shuttle:
                for slot, moment in movements_of(flight, flight.departure):
                    self._taken[slot].append(moment)

    def quotas(self, flight: Flight) -> Iterator[Quota]:
        for slot, moment in movements_of(flight, flight.departure):
            limits = self._capacity.limits(slot)
            yield from ((slot, limit) for limit in limits if limit.start <= moment < limit.end)

    def room(self, quota: Quota) -> int:
        slot, limit = quota
        return limit.movements - sum(limit.start <= moment < limit.end for moment in self._taken[slot])

    def admit(self, flight: Flight) -> bool:
        return all(self.room(quota) > 0 for quota in self.quotas(flight))
