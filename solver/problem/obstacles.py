"""What keeps a flight from leaving at a given moment: its aircraft's groundings, and the airports' slots."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from solver.model.capacity import ARRIVALS, Limit, Slot, movements_of
from solver.model.clock import DAY, HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation


class Obstacle(NamedTuple):
    kind: Literal["outage", "visit", "closure", "reduced_capacity", "full_slot"]
    start: Moment
    end: Moment
    retry: Moment | None
    """The first departure that is clear of it, if any is."""
    airport: str | None = None
    direction: int | None = None
    holders: tuple[FlightKey, ...] = ()
    """The flights that fill the slot."""


class Obstacles:
    def __init__(self, situation: Situation, visits: Iterable[PlannedVisit]) -> None:
        self._situation = situation
        self._fleet = situation.instance.fleet
        self._limits = cache(situation.capacity.limits)
        self._movements: defaultdict[Slot, dict[FlightKey, Moment]] = defaultdict(dict)
        self._taken: dict[FlightKey, Flight] = {}
        self.visits: defaultdict[str, list[PlannedVisit]] = defaultdict(list)
        """By aircraft: the instance's fixed visit, and those that a plan chose."""
        for name, aircraft in self._fleet.items():
            if fixed := aircraft.maintenance:
                self.visits[name].append(PlannedVisit(name, fixed.airport, fixed.start, fixed.end))
        for visit in visits:
            self.visits[visit.aircraft].append(visit)

    def take_slots(self, flight: Flight) -> None:
        """Whether or not there is room."""
        self.release_slots(flight.key)
        if not self._fleet[flight.aircraft or ""].is_shuttle:
            self._taken[flight.key] = flight
            for slot, moment in movements_of(flight, flight.departure):
                self._movements[slot][flight.key] = moment

    def release_slots(self, key: FlightKey) -> None:
        if flight := self._taken.pop(key, None):
            for slot, _ in movements_of(flight, flight.departure):
                del self._movements[slot][key]

    def in_the_way(self, flight: Flight, departure: Moment) -> Obstacle | None:
        return self.grounding(flight, departure) or self.lack_of_slot(flight, departure)

    def grounding(self, flight: Flight, departure: Moment) -> Obstacle | None:
        """Under ``roadef`` a grounding goes by the flight's date, so waiting does not always clear it."""
        name, arrival = flight.aircraft or "", departure + flight.duration
        day, by_date = flight.key.day, self._situation.reading == "roadef"
        for outage in self._situation.outages[name]:
            if by_date and day == outage.start // DAY and arrival > outage.start:
                return Obstacle("outage", outage.start, outage.end, None)
            if departure < outage.end and (arrival > outage.start or (by_date and day == outage.end // DAY)):
                return Obstacle("outage", outage.start, outage.end, outage.end)
        for visit in self.visits[name]:
            if departure < visit.end and arrival > visit.start:
                fixed = self._fleet[name].maintenance
                is_barred = by_date and fixed and fixed.start == visit.start and day < visit.start // DAY
                return Obstacle(
                    "visit", visit.start, visit.end, None if is_barred else visit.end, visit.airport
                )
        return None

    def lack_of_slot(self, flight: Flight, departure: Moment) -> Obstacle | None:
        """A closure comes before a slot that is merely full."""
        found = None
        for slot, moment in movements_of(flight, departure):
            for limit in self._limits(slot):
                if limit.start <= moment < limit.end and len(self._movements[slot]) >= limit.movements:
                    obstacle = self._if_full(flight.key, slot, limit, departure + limit.end - moment)
                    if obstacle and obstacle.kind == "closure":
                        return obstacle
                    found = found or obstacle
        return found

    def _if_full(self, key: FlightKey, slot: Slot, limit: Limit, retry: Moment) -> Obstacle | None:
        movements = self._movements[slot].items()
        holders = tuple(other for other, at in movements if other != key and limit.start <= at < limit.end)
        if len(holders) < limit.movements:
            return None
        kind: Literal["closure", "reduced_capacity", "full_slot"] = "full_slot"
        if self._is_disrupted(slot, limit):
            kind = "reduced_capacity" if limit.movements > 0 else "closure"
        return Obstacle(kind, limit.start, limit.end, retry, slot.airport, slot.direction, holders)

    def _is_disrupted(self, slot: Slot, limit: Limit) -> bool:
        minute = slot.hour % 24 * HOUR
        for band in reversed(self._situation.instance.airports[slot.airport].bands):
            if band.start < minute + HOUR and minute < band.end:
                usual = band.arrivals if slot.direction == ARRIVALS else band.departures
                return usual == -1 or limit.movements < usual
        return True
