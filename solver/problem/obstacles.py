"""What keeps a flight from leaving at a given moment: its aircraft's ground periods, and airports' slots."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

from solver.model.capacity import ARRIVALS
from solver.model.clock import HOUR, Moment
from solver.model.disruptions import Outage
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.restrictions import curfew_periods
from solver.model.situation import Situation
from solver.problem.ground_periods import NEVER, barred_departures, ground_periods
from solver.problem.slots import SlotQuota, Slots


class Obstacle(NamedTuple):
    """An outage, a visit or a limit at an airport, with the period in which it applies."""

    kind: Literal["outage", "visit", "closure", "curfew", "reduced_capacity", "full_slot"]
    start: Moment
    end: Moment
    retry: Moment | None
    """The first departure that is clear of it, if any is."""
    airport: str | None = None
    direction: int | None = None
    holders: tuple[FlightKey, ...] = ()
    """The flights that fill the slot."""


class Obstacles:
    """Names what is in a flight's way. No flight holds a slot, frozen or not, until it is given one."""

    def __init__(self, situation: Situation, visits: Iterable[PlannedVisit]) -> None:
        self._situation, self._fleet = situation, situation.instance.fleet
        self._slots = Slots(situation, fixed=())
        self._taken: dict[FlightKey, tuple[SlotQuota, ...]] = {}
        self.visits: defaultdict[str, list[PlannedVisit]] = defaultdict(list)
        """The visits of each aircraft: its fixed one, and then those that a plan chose."""
        for visit in visits:
            self.visits[visit.aircraft].append(visit)
        self._periods = {}
        for name, aircraft in self._fleet.items():
            self._periods[name] = list(ground_periods(situation, aircraft, self.visits[name]))
            if fixed := aircraft.maintenance:
                self.visits[name].insert(0, PlannedVisit(name, fixed.airport, fixed.start, fixed.end))

    def take_slots(self, flight: Flight) -> None:
        """Gives the flight the slots of its present times, whether or not there is room."""
        self.release_slots(flight.key)
        if not self._fleet[flight.aircraft or ""].is_shuttle:
            self._taken[flight.key] = self._slots.used_by(flight, flight.departure)
            for quota in self._taken[flight.key]:
                quota.holders.append(flight.key)

    def release_slots(self, key: FlightKey) -> None:
        """Frees any slots that the flight holds."""
        for quota in self._taken.pop(key, ()):
            quota.holders.remove(key)

    def in_the_way(self, flight: Flight, departure: Moment) -> Obstacle | None:
        """Returns the first thing that keeps the flight from leaving then, if anything does."""
        return self.grounding(flight, departure) or self.lack_of_slot(flight, departure)

    def grounding(self, flight: Flight, departure: Moment) -> Obstacle | None:
        """Returns an outage or a visit in the way. Waiting may not clear one that goes by the date column."""
        for period in self._periods[flight.aircraft or ""]:
            cause, (first, until) = period.cause, barred_departures(period, flight.duration, flight.key.day)
            # The checker accepts some routes with a flight of an earlier date once the visit is over.
            if first <= departure < until and (period.kind != "visit_by_date" or departure < cause.end):
                retry = None if period.end == NEVER else period.end
                if isinstance(cause, Outage):
                    return Obstacle("outage", cause.start, cause.end, retry)
                return Obstacle("visit", cause.start, cause.end, retry, cause.airport)
        return None

    def lack_of_slot(self, flight: Flight, departure: Moment) -> Obstacle | None:
        """Returns a limit that leaves the flight no slot. A closure is named before one that is only full."""
        found = None
        for quota in self._slots.used_by(flight, departure):
            if quota.free + (flight.key in quota.holders) <= 0:
                obstacle = self._as_obstacle(quota, flight)
                if obstacle.kind in ("closure", "curfew"):
                    return obstacle
                found = found or obstacle
        return found

    def _as_obstacle(self, quota: SlotQuota, flight: Flight) -> Obstacle:
        (airport, _, direction), (movements, start, end) = quota.subject, quota.limit
        kind: Literal["closure", "curfew", "reduced_capacity", "full_slot"] = "full_slot"
        if movements == 0 and any(curfew_periods(self._situation.instance.airports[airport], start, end)):
            kind = "curfew"
        elif self._is_disrupted(quota):
            kind = "reduced_capacity" if movements > 0 else "closure"
        retry = end - flight.duration if direction == ARRIVALS else end
        holders = tuple(key for key in quota.holders if key != flight.key)
        return Obstacle(kind, start, end, retry, airport, direction, holders)

    def _is_disrupted(self, quota: SlotQuota) -> bool:
        slot = quota.subject
        minute = slot.hour % 24 * HOUR
        for band in reversed(self._situation.instance.airports[slot.airport].bands):
            if band.start < minute + HOUR and minute < band.end:
                usual = band.arrivals if slot.direction == ARRIVALS else band.departures
                return usual == -1 or quota.limit.movements < usual
        return True
