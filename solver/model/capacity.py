"""Airports' hourly limits on movements, under each reading of the rules."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.model.clock import DAY, HOUR, Moment
from solver.model.disruptions import UNCHANGED, CapacityChange
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.options import Reading

DEPARTURES, ARRIVALS = 0, 1
DIRECTIONS = ("departures", "arrivals")


class Slot(NamedTuple):
    """An airport's clock hour in one direction. The hour is ``moment // 60``."""

    airport: str
    hour: int
    direction: int


class Limit(NamedTuple):
    """At most ``movements`` from ``start`` to just before ``end``, both within one clock hour."""

    movements: int
    start: Moment
    end: Moment


def movements_of(flight: Flight, departure: Moment) -> tuple[tuple[Slot, Moment], ...]:
    """The take-off and the landing of a flight that leaves then, each with its slot."""
    arrival = departure + flight.duration
    return (
        (Slot(flight.origin, departure // HOUR, DEPARTURES), departure),
        (Slot(flight.destination, arrival // HOUR, ARRIVALS), arrival),
    )


class Capacity:
    """The limits of every slot. No limit means that any number of movements is allowed."""

    def __init__(self, instance: Instance, reading: Reading) -> None:
        self._reading = reading
        self._usual = {
            (airport.code, hour): (band.departures, band.arrivals)
            for airport in instance.airports.values()
            for band in airport.bands
            for hour in range(band.start // HOUR, -(-band.end // HOUR))
        }
        self._official: dict[Slot, CapacityChange] = {}
        self._plain: defaultdict[Slot, list[CapacityChange]] = defaultdict(list)
        window = instance.window
        self._window_start = window.start
        self.hours = range(window.start // DAY * 24, (window.end // DAY + 1) * 24)
        """The hours that are checked: all of every date that the window touches."""
        for change in instance.disruptions.capacity_changes:
            self._add(change)

    def _add(self, change: CapacityChange) -> None:
        """Take a later line into account. It replaces the limits of its period."""
        for direction, movements in enumerate(change.movements):
            if movements == UNCHANGED:
                continue
            for hour in officially_covered_hours(change, self._window_start, self.hours):
                self._official[Slot(change.airport, hour, direction)] = change
            for hour in touched_hours(change, self.hours):
                self._plain[Slot(change.airport, hour, direction)].append(change)

    def limits(self, slot: Slot) -> list[Limit]:
        """Everything that a plan must keep in this slot."""
        if slot.hour not in self.hours:
            return []
        limits = self.plain_limits(slot)
        official = self.official_limit(slot) if self._reading == "roadef" else None
        return limits if official is None or official in limits else [official, *limits]

    def official_limit(self, slot: Slot) -> Limit | None:
        """The limit as the official checker sees it."""
        change = self._official.get(slot)
        if change is None:
            return self._usual_limit(slot)
        return Limit(change.movements[slot.direction], slot.hour * HOUR, (slot.hour + 1) * HOUR)

    def plain_limits(self, slot: Slot) -> list[Limit]:
        """The limits as written: a change over part of the hour binds that part alone."""
        usual = self._usual_limit(slot)
        limits = [usual] if usual else []
        for change in self._plain.get(slot, ()):
            start, end = max(change.start, slot.hour * HOUR), min(change.end, (slot.hour + 1) * HOUR)
            not_replaced = [limit for limit in limits if limit.start < start or limit.end > end]
            limits = [*not_replaced, Limit(change.movements[slot.direction], start, end)]
        return limits

    def _usual_limit(self, slot: Slot) -> Limit | None:
        movements = self._usual.get((slot.airport, slot.hour % 24), (-1, -1))[slot.direction]
        return None if movements == -1 else Limit(movements, slot.hour * HOUR, (slot.hour + 1) * HOUR)


def touched_hours(change: CapacityChange, among: range) -> range:
    """The clock hours with a minute inside the change's period."""
    return range(max(among.start, change.start // HOUR), min(among.stop, -(-change.end // HOUR)))


def officially_covered_hours(change: CapacityChange, window_start: Moment, among: range) -> Iterator[int]:
    """The clock hours to which the official checker applies a change.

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
