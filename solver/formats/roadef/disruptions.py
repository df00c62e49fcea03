"""The three ``alt_`` files. Entries are keyed by line, for warnings that need the whole instance."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice

from solver.formats.roadef.fleet import Fleet
from solver.formats.roadef.network import Airports
from solver.formats.roadef.schedule import Rotations
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table
from solver.model.capacity import Capacity, touched_hours
from solver.model.disruptions import UNCHANGED, CapacityChange, FlightDisruption, Outage
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.strictest import raised_limits

_CANCELLED = -1
_STRETCHES_LISTED = 3
_LINES_COMPARED = 20


def read_flight_disruptions(table: Table, rotations: Rotations) -> dict[int | None, FlightDisruption]:
    seen: set[FlightKey] = set()

    def entry(row: Cells) -> FlightDisruption:
        number, day, minutes = table.columns(row, ("flight number", "date", "delay"))
        flight = rotations.require(cells.flight_key(number, day))
        delay = cells.minutes(minutes, "the delay (-1 cancels)", _CANCELLED)
        if flight in seen:
            table.warn("this replaces an earlier line for the same flight")
        seen.add(flight)
        return FlightDisruption(flight, None if delay == _CANCELLED else delay)

    return table.by_line(entry)


def flight_disruption_rows(instance: Instance) -> Iterator[str]:
    for entry in instance.disruptions.flights:
        delay = _CANCELLED if entry.delay is None else entry.delay
        yield f"{entry.flight.number} {cells.show_date(entry.flight.day)} {delay}"


def read_outages(table: Table, fleet: Fleet) -> dict[int | None, Outage]:
    def entry(row: Cells) -> Outage:
        aircraft, *period = table.columns(row, ("aircraft", *cells.PERIOD))
        return Outage(fleet.require(aircraft), *cells.period(period, "the outage"))

    return table.by_line(entry)


def outage_rows(instance: Instance) -> Iterator[str]:
    for outage in instance.disruptions.revised_outages:
        yield f"{outage.aircraft} {cells.show_period(outage.start, outage.end)}"


def read_capacity_changes(table: Table, airports: Airports) -> dict[int | None, CapacityChange]:
    def entry(row: Cells) -> CapacityChange:
        airport, *period, departures, arrivals = table.columns(
            row, ("airport", *cells.PERIOD, "departures", "arrivals")
        )
        return CapacityChange(
            airports.require(airport),
            *cells.period(period, "the change of capacity"),
            cells.whole(departures, "the limit on departures (-1 leaves it as it is)", UNCHANGED),
            cells.whole(arrivals, "the limit on arrivals (-1 leaves it as it is)", UNCHANGED),
        )

    return table.by_line(entry)


def warn_of_capacity_changes(
    table: Table, instance: Instance, changes: Mapping[int | None, CapacityChange]
) -> None:
    """Warns of each line that raises a limit, as when one that is meant as a cut lifts a closure."""
    earlier: defaultdict[tuple[str, int], dict[int, CapacityChange]] = defaultdict(dict)
    checked = Capacity(instance, "plain").hours
    for place, (line, change) in enumerate(changes.items()):
        if UNCHANGED in change.movements:
            table.warn_at(line, "-1 leaves a limit as it is, but the official checker passes no plan with it")
        hours = [earlier[change.airport, hour] for hour in touched_hours(change, checked)]
        # Only the last few lines of each hour are compared, which keeps a long file quick to read.
        met = dict(entry for hour in hours for entry in islice(reversed(hour.items()), _LINES_COMPARED))
        if raised := raised_limits(instance, [met[each] for each in sorted(met)], change):
            shown = "; ".join(map(str, raised[:_STRETCHES_LISTED])) + "; ..." * (
                len(raised) > _STRETCHES_LISTED
            )
            table.warn_at(line, f"this replaces, and so raises, stricter limits of {change.airport}: {shown}")
        for hour in hours:
            hour[place] = change


def capacity_change_rows(instance: Instance) -> Iterator[str]:
    for change in instance.disruptions.capacity_changes:
        period = cells.show_period(change.start, change.end)
        yield f"{change.airport} {period} {change.departures} {change.arrivals}"
