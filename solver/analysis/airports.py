"""The network: each airport's movements against its capacity, and what happens on each route."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow
from solver.analysis.places import place_of
from solver.model.capacity import ARRIVALS, DEPARTURES, Capacity, Slot, movements_of, touched_hours
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight
from solver.model.instance import Airport, Instance
from solver.model.plan import Plan
from solver.model.situation import Situation


class HourRow(NamedTuple):
    """An airport's clock hour. Shuttles take no slot, so they are not counted."""

    airport: str
    start: Moment
    disrupted: bool
    scheduled_departures: int
    departures: int
    departures_limit: int | None
    """The limit on the whole hour, if there is one."""
    departures_over: bool
    """Whether the departures exceed any limit, including one on a part of the hour."""
    scheduled_arrivals: int
    arrivals: int
    arrivals_limit: int | None
    arrivals_over: bool

    @property
    def is_over(self) -> bool:
        return self.departures_over or self.arrivals_over

    @property
    def is_full(self) -> bool:
        """Whether the hour has traffic and no slot left in one of the directions."""
        return 0 < self.departures == self.departures_limit or 0 < self.arrivals == self.arrivals_limit


class AirportRow(NamedTuple):
    code: str
    name: str
    latitude: float | None
    longitude: float | None
    disrupted: bool
    movements: int
    full_hours: int
    over_hours: int


class RouteRow(NamedTuple):
    """The flights between two airports, both ways, with their differences from the timetable."""

    one_end: str
    other_end: str
    flights: int
    cancelled: int
    created: int
    delayed: int

    @property
    def changed(self) -> int:
        return self.cancelled + self.created + self.delayed


def hour_rows(situation: Situation, plan: Plan) -> list[HourRow]:
    """Returns a row for every airport and every hour in which capacity is checked."""
    instance, capacity = situation.instance, situation.capacity
    scheduled = _movements(instance, instance.schedule.values())
    flown = _movements(instance, plan.flights)
    disrupted = {
        (change.airport, hour)
        for change in instance.disruptions.capacity_changes
        for hour in touched_hours(change, capacity.hours)
    }

    def traffic(slot: Slot) -> tuple[int, int, int | None, bool]:
        moments = flown.get(slot, [])
        return len(scheduled.get(slot, ())), len(moments), *_against_capacity(capacity, slot, moments)

    return [
        HourRow(
            code,
            hour * HOUR,
            (code, hour) in disrupted,
            *traffic(Slot(code, hour, DEPARTURES)),
            *traffic(Slot(code, hour, ARRIVALS)),
        )
        for code in instance.airports
        for hour in capacity.hours
    ]


def _movements(instance: Instance, flights: Iterable[Flight]) -> dict[Slot, list[Moment]]:
    moments = defaultdict(list)
    for flight in flights:
        aircraft = instance.fleet.get(flight.aircraft or "")
        if aircraft and not aircraft.is_shuttle:
            for slot, moment in movements_of(flight, flight.departure):
                moments[slot].append(moment)
    return moments


def _against_capacity(capacity: Capacity, slot: Slot, moments: Sequence[Moment]) -> tuple[int | None, bool]:
    limits = capacity.limits(slot)
    whole_hour = min((limit.movements for limit in limits if limit.end - limit.start == HOUR), default=None)
    over = any(sum(limit.start <= at < limit.end for at in moments) > limit.movements for limit in limits)
    return whole_hour, over


def airport_rows(hours: Iterable[HourRow], airports: Mapping[str, Airport] | None = None) -> list[AirportRow]:
    """Returns a row for each airport: those over capacity first, then the disrupted, then the busiest."""
    by_airport = defaultdict(list)
    for hour in hours:
        by_airport[hour.airport].append(hour)
    rows = [
        AirportRow(
            code,
            *place_of(code, airports[code].position if airports else None),
            disrupted=any(hour.disrupted for hour in own),
            movements=sum(hour.departures + hour.arrivals for hour in own),
            full_hours=sum(hour.is_full for hour in own),
            over_hours=sum(hour.is_over for hour in own),
        )
        for code, own in by_airport.items()
    ]
    return sorted(rows, key=lambda row: (not row.over_hours, not row.disrupted, -row.movements, row.code))


def route_rows(flights: Iterable[FlightRow]) -> list[RouteRow]:
    """Returns a row for each pair of airports, with the most changed first."""
    counts: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for flight in flights:
        if flight.status == "dropped":
            continue
        count = counts[min(flight.origin, flight.destination), max(flight.origin, flight.destination)]
        count["flights"] += 1
        count["cancelled"] += flight.aircraft is None
        count["created"] += flight.status == "created"
        count["delayed"] += flight.is_late
    rows = [RouteRow(one, other, **count) for (one, other), count in counts.items()]
    return sorted(rows, key=lambda row: (-row.changed, row.one_end, row.other_end))
