"""Airports' limits on take-offs and landings, hour by hour, under each rule set."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from solver.model.clock import DAY, HOUR, Moment
from solver.model.disruptions import UNCHANGED, CapacityChange
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.options import Reading
from solver.model.restrictions import Limit, Restriction, curfew_periods, restricted, share_of

DEPARTURES, ARRIVALS = 0, 1
DIRECTIONS = ("departures", "arrivals")


class Slot(NamedTuple):
    """An airport's clock hour in one direction. The hour is ``moment // 60``."""

    airport: str
    hour: int
    direction: int


def movements_of(flight: Flight, departure: Moment) -> tuple[tuple[Slot, Moment], ...]:
    """Returns the slot and the moment of the take-off and of the landing, if the flight leaves then."""
    arrival = departure + flight.duration
    return (
        (Slot(flight.origin, departure // HOUR, DEPARTURES), departure),
        (Slot(flight.destination, arrival // HOUR, ARRIVALS), arrival),
    )


class Capacity:
    """The limits of every slot. A slot without limits takes any number of movements."""

    def __init__(self, instance: Instance, reading: Reading) -> None:
        self._instance, self._reading = instance, reading
        self._usual = {
            (airport.code, hour): (band.departures, band.arrivals)
            for airport in instance.airports.values()
            for band in airport.bands
            for hour in range(band.start // HOUR, -(-band.end // HOUR))
        }
        self._official: dict[Slot, CapacityChange] = {}
        self._plain: defaultdict[Slot, list[CapacityChange]] = defaultdict(list)
        self._restrictions: defaultdict[Slot, list[Restriction]] = defaultdict(list)
        self._curfews: defaultdict[tuple[str, int], list[Restriction]] = defaultdict(list)
        window = instance.window
        self.hours = range(window.start // DAY * 24, (window.end // DAY + 1) * 24)
        """The hours that are checked, which are all those of every date that the window touches."""
        for change in instance.disruptions.capacity_changes:
            for direction, movements in enumerate(change.movements):
                if movements != UNCHANGED:
                    (self._restrict if change.is_restriction else self._replace)(change, direction)
        for airport in instance.airports.values():
            for start, end in curfew_periods(airport, self.hours.start * HOUR, self.hours.stop * HOUR):
                for hour in range(start // HOUR, -(-end // HOUR)):
                    self._curfews[airport.code, hour].append(Restriction(0, start, end))

    def limits(self, slot: Slot) -> list[Limit]:
        """Returns everything that a plan must keep in this slot, the curfew included."""
        if slot.hour not in self.hours:
            return []
        limits = self._limits(slot, self._curfews.get((slot.airport, slot.hour), []))
        official = self.official_limit(slot) if self._reading == "roadef" else None
        return limits if official is None or official in limits else [official, *limits]

    def official_limit(self, slot: Slot) -> Limit | None:
        """Returns the limit as the official checker sees it."""
        change = self._official.get(slot)
        if change is None:
            return self._usual_limit(slot)
        return Limit(change.movements[slot.direction], slot.hour * HOUR, (slot.hour + 1) * HOUR)

    def plain_limits(self, slot: Slot) -> list[Limit]:
        """Returns the limits as written, without the curfew. A change binds only its own minutes."""
        return self._limits(slot, [])

    def _limits(self, slot: Slot, curfew: list[Restriction]) -> list[Limit]:
        usual = self._usual_limit(slot)
        limits = [usual] if usual else []
        for change in self._plain.get(slot, ()):
            start, end = max(change.start, slot.hour * HOUR), min(change.end, (slot.hour + 1) * HOUR)
            not_replaced = [limit for limit in limits if limit.start < start or limit.end > end]
            limits = [*not_replaced, Limit(change.movements[slot.direction], start, end)]
        if curfew or slot in self._restrictions:
            return restricted(limits, self._restrictions.get(slot, []) + curfew, slot.hour)
        return limits

    def _usual_limit(self, slot: Slot) -> Limit | None:
        movements = self._usual.get((slot.airport, slot.hour % 24), (-1, -1))[slot.direction]
        return None if movements == -1 else Limit(movements, slot.hour * HOUR, (slot.hour + 1) * HOUR)

    def _replace(self, change: CapacityChange, direction: int) -> None:
        for hour in officially_covered_hours(change, self._instance.window.start, self.hours):
            self._official[Slot(change.airport, hour, direction)] = change
        for hour in touched_hours(change, self.hours):
            self._plain[Slot(change.airport, hour, direction)].append(change)

    def _restrict(self, change: CapacityChange, direction: int) -> None:
        """Adds a restriction. With no usual limit, a percentage is of the period's busiest scheduled hour."""
        slots = [Slot(change.airport, hour, direction) for hour in touched_hours(change, self.hours)]
        busiest = max([1, *(self._scheduled[slot] for slot in slots)]) if change.percent else 0
        for slot in slots:
            rate, usual = change.movements[direction], self._usual_limit(slot)
            if change.percent:
                rate = share_of(usual.movements if usual else busiest, rate)
            self._restrictions[slot].append(Restriction(rate, change.start, change.end, change.spread))

    @cached_property
    def _scheduled(self) -> Counter[Slot]:
        flights = self._instance.schedule.values()
        return Counter(slot for flight in flights for slot, _ in movements_of(flight, flight.departure))


def touched_hours(change: CapacityChange, among: range) -> range:
    """Returns the clock hours with a minute inside the change's period."""
    return range(max(among.start, change.start // HOUR), min(among.stop, -(-change.end // HOUR)))


def officially_covered_hours(change: CapacityChange, window_start: Moment, among: range) -> Iterator[int]:
    """Yields the clock hours to which the official checker applies a change.

    A change over midnight takes whole days, except on the window's first date, and one that does
    not start on the hour is lost on its own first date.
    """
    first_day, last_day = change.start // DAY, change.end // DAY
    touched = touched_hours(change, among)
    for hour in range(max(among.start, first_day * 24), min(among.stop, (last_day + 1) * 24)):
        day = hour // 24
        whole_day = first_day != last_day and day != window_start // DAY
        lost = day == first_day and change.start % HOUR != 0
        if whole_day or (hour in touched and not lost):
            yield hour
