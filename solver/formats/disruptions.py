"""The three ``alt_`` files. Entries are keyed by line, for warnings that need the whole instance."""

from collections.abc import Iterator

from solver.formats import cells
from solver.formats.fleet import Fleet
from solver.formats.network import Airports
from solver.formats.schedule import Rotations
from solver.formats.table import Table
from solver.formats.text import Cells
from solver.model.disruptions import CapacityChange, FlightDisruption, Outage
from solver.model.flights import FlightKey
from solver.model.instance import Instance

_CANCELLED = -1


def read_flight_disruptions(table: Table, rotations: Rotations) -> dict[int | None, FlightDisruption]:
    seen: set[FlightKey] = set()

    def entry(row: Cells) -> FlightDisruption:
        number, day, minutes = table.columns(row, ("flight number", "date", "delay"))
        flight = rotations.require(cells.flight_key(number, day))
        delay = cells.whole(minutes, "the delay (-1 cancels)", _CANCELLED)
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
    for outage in instance.disruptions.outages:
        yield f"{outage.aircraft} {cells.show_period(outage.start, outage.end)}"


def read_capacity_changes(table: Table, airports: Airports) -> dict[int | None, CapacityChange]:
    def entry(row: Cells) -> CapacityChange:
        airport, *period, departures, arrivals = table.columns(
            row, ("airport", *cells.PERIOD, "departures", "arrivals")
        )
        return CapacityChange(
            airports.require(airport),
            *cells.period(period, "the change of capacity"),
            cells.whole(departures, "the limit on departures"),
            cells.whole(arrivals, "the limit on arrivals"),
        )

    return table.by_line(entry)


def capacity_change_rows(instance: Instance) -> Iterator[str]:
    for change in instance.disruptions.capacity_changes:
        period = cells.show_period(change.start, change.end)
        yield f"{change.airport} {period} {change.departures} {change.arrivals}"
