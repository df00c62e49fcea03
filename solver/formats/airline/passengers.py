"""The bookings: each flight's own passengers, and those in ``connections.csv`` who change flights."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solver.formats.airline import costs, values
from solver.formats.airline.assumptions import Assumptions
from solver.formats.airline.flight_list import MOST_SEATS
from solver.formats.airline.headers import Columns
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.references import LegIndex
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import DAY
from solver.model.entitlements import kilometres
from solver.model.flights import CABINS, OUTBOUND, Flight, FlightKey, Leg
from solver.model.instance import Booking, Instance, Seats

CABIN_NAMES = dict(zip(CABINS, Seats._fields, strict=True))
_CABINS_BY_NAME = {name: cabin for cabin, name in CABIN_NAMES.items()} | dict(
    zip("fbcjey", "FBBBEE", strict=True)
)
_MOST_LEGS = 6
_LEG_FIELDS = ("flight", "date", "origin", "cabin")
_PREFIXES = {
    1: ("from", "in", "inbound", "first", "arriving", ""),
    2: ("to", "out", "outbound", "second", "onward", "next", "connecting", "departing"),
}


def _leg_columns(number: int) -> dict[str, str]:
    """Returns the headers of one leg, such as ``flight2``, ``onward flight`` and ``leg 2 date``."""
    prefixes = (f"leg{number}", *_PREFIXES.get(number, ()))
    columns = {f"{field}{number}": " ".join(prefix + field for prefix in prefixes) for field in _LEG_FIELDS}
    columns[f"flight{number}"] += f" {' '.join(filter(None, prefixes))}"
    return columns


COLUMNS: Columns = {
    **{
        field: others for number in range(1, _MOST_LEGS + 1) for field, others in _leg_columns(number).items()
    },
    "passengers": "pax count number",
    "fare": "price",
}


class _Connection(NamedTuple):
    line: int | None
    legs: tuple[Leg, ...]
    passengers: int
    fare: float | None


def cabin_of(cell: str) -> str:
    """Reads a cabin's name or letter."""
    if cell.lower() not in _CABINS_BY_NAME:
        raise LineError(f"the cabin must be first, business or economy, not {quoted(cell)}")
    return _CABINS_BY_NAME[cell.lower()]


def with_bookings(
    instance: Instance, schedule: Schedule, table: HeadedTable | None, assumptions: Assumptions
) -> Instance:
    """Returns the instance with its bookings, all of which fit their aircraft and make their connections."""
    builder = _Builder(instance, dict(zip(instance.rotations, schedule.legs, strict=True)), schedule.table)
    connections = list(builder.connections(table)) if table else []
    booked = [*builder.own_passengers(), *connections]
    bookings = {
        number: Booking(number, OUTBOUND, builder.fare(each), each.passengers, each.legs)
        for number, each in enumerate(booked, start=1)
    }
    _note(instance, schedule.legs, assumptions)
    return replace(instance, bookings=bookings, airports=builder.airports)


class _Builder:
    def __init__(
        self, instance: Instance, legs: Mapping[FlightKey, ScheduledLeg], table: HeadedTable
    ) -> None:
        assert instance.airline is not None
        self._instance, self._airline, self._legs, self._table = instance, instance.airline, legs, table
        self.airports = dict(instance.airports)
        self._connecting: Counter[Leg] = Counter()

    def connections(self, table: HeadedTable) -> Iterator[_Connection]:
        index = LegIndex(self._instance)
        for connection in table.read(lambda row: self._connection(table, index, row)):
            if self._can_be_made(table, connection):
                free = min(self._free_seats(leg) for leg in connection.legs)
                if free < connection.passengers:
                    table.warn_at(
                        connection.line,
                        f"there are seats for only {free} of these passengers, so the others are left out",
                    )
                if passengers := min(free, connection.passengers):
                    self._connecting.update(dict.fromkeys(connection.legs, passengers))
                    yield connection._replace(passengers=passengers)

    def _connection(self, table: HeadedTable, index: LegIndex, row: Fields) -> _Connection:
        flights: list[Flight] = []
        cabins = []
        for number in (number for number in range(1, _MOST_LEGS + 1) if row[f"flight{number}"]):
            name, date, origin, cabin = (row[f"{field}{number}"] for field in _LEG_FIELDS)
            if flights and not date:
                flights.append(_onward(index.all(name, None, origin), flights[-1]))
            else:
                found = index.all(name, index.date(date), origin)
                flights.append(_onward(found, flights[-1]) if flights else self._first(index, found, row))
            cabins.append(cabin_of(cabin or row["cabin1"] or "economy"))
        if len(flights) < 2 or len(set(flights)) < len(flights):
            raise LineError("a connection needs two or more different flights")
        passengers = cells.whole(table.number(row["passengers"]), "the number of passengers", 0, MOST_SEATS)
        fare = cells.amount(table.number(row["fare"]), "the fare") if values.given(row["fare"]) else None
        legs = tuple(Leg(flight.key, cabin) for flight, cabin in zip(flights, cabins, strict=True))
        return _Connection(table.line, legs, passengers, fare)

    def _first(self, index: LegIndex, found: list[Flight], row: Fields) -> Flight:
        """Of several legs under one number, takes the one that lands where the second flight leaves."""
        if len(found) > 1 and row["flight2"]:
            stops = {flight.origin for flight in index.all(row["flight2"], None, row["origin2"])}
            if len(meeting := [flight for flight in found if flight.destination in stops]) == 1:
                return meeting[0]
        return index.flights[index.find(row["flight1"], index.date(row["date1"]), row["origin1"])]

    def _can_be_made(self, table: HeadedTable, connection: _Connection) -> bool:
        turns = list(pairwise(self._legs[leg.flight] for leg in connection.legs))
        for before, after in turns:
            if before.destination != after.origin or after.departure < before.arrival:
                fault = f"{after} cannot be reached from {before}"
                table.warn_at(
                    connection.line, f"{fault}, so these passengers are taken to fly each leg alone"
                )
                return False
        for before, after in turns:
            airport, wait = self.airports[after.origin], after.departure - before.arrival
            if wait < airport.connection:
                fault = f"{after} leaves {wait} minutes after {before} lands"
                outcome = (
                    f"that is taken as the connection time at {airport.code}, and not {airport.connection}"
                )
                table.warn_at(connection.line, f"{fault}, so {outcome}")
                self.airports[airport.code] = replace(airport, connection=wait)
        return True

    def _free_seats(self, leg: Leg) -> int:
        return self._seats(leg.flight)[CABINS.index(leg.cabin)] - self._connecting[leg]

    def _seats(self, key: FlightKey) -> Seats:
        return self._instance.fleet[self._instance.rotations[key]].seats

    def own_passengers(self) -> Iterator[_Connection]:
        """Yields the passengers of each flight and cabin who have no other flight."""
        for key, leg in self._legs.items():
            seats, places = self._seats(key), [Leg(key, cabin) for cabin in CABINS]
            connecting = [self._connecting.get(place, 0) for place in places]
            if leg.passengers is None:
                wanted = [round(number * self._airline.load_factor) for number in seats]
            elif isinstance(leg.passengers, Seats):
                wanted = list(leg.passengers)
            else:
                wanted = [*connecting[:2], leg.passengers - sum(connecting[:2])]
            own = [max(0, number - taken) for number, taken in zip(wanted, connecting, strict=True)]
            if leg.passengers is not None and sum(connecting) > sum(wanted):
                self._table.warn_at(
                    leg.line,
                    f"{leg} has {sum(connecting)} connecting passengers, more than its {sum(wanted)}",
                )
            seated = _seated(own, [number - taken for number, taken in zip(seats, connecting, strict=True)])
            if over := sum(own) - sum(seated):
                fault = f"{leg} has {over} more passengers than the {sum(seats)} seats of {leg.aircraft}"
                self._table.warn_at(leg.line, f"{fault}, so these are left out")
            for place, passengers in zip(places, seated, strict=True):
                if passengers:
                    yield _Connection(leg.line, (place,), passengers, None)

    def fare(self, booking: _Connection) -> float:
        if booking.fare is not None:
            return booking.fare
        return sum(self._fare_of(self._legs[leg.flight]) for leg in booking.legs)

    def _fare_of(self, leg: ScheduledLeg) -> float:
        if leg.fare is not None:
            return leg.fare
        length = kilometres(self.airports[leg.origin].position, self.airports[leg.destination].position)
        return costs.fare(length, self._airline.euro_rate)


def _onward(found: list[Flight], before: Flight) -> Flight:
    """Returns the first of some legs that passengers can reach from a flight, or else the first of all."""
    reached = (flight for flight in found if flight.origin == before.destination)
    return next((flight for flight in reached if 0 <= flight.departure - before.arrival <= 2 * DAY), found[0])


def _seated(wanted: list[int], free: list[int]) -> list[int]:
    """Seats passengers in their own cabins, and any left over in the lowest cabin that has room."""
    seated = list(map(min, wanted, free))
    for cabin in reversed(range(len(CABINS))):
        seated[cabin] += min(free[cabin] - seated[cabin], sum(wanted) - sum(seated))
    return seated


def _note(instance: Instance, legs: list[ScheduledLeg], assumptions: Assumptions) -> None:
    assert instance.airline is not None
    rate, currency = instance.airline.euro_rate, instance.costs.currency
    carrying = [leg for leg in legs if leg.passengers not in (0, Seats(0, 0, 0))]
    load = f"{instance.airline.load_factor:.0%} of the seats are taken as sold"
    base, more = costs.fare(0, rate), costs.fare(1000, rate) - costs.fare(0, rate)
    fare = f"the fare is taken as {base:,.0f} {currency}, and {more:,.0f} more for each 1,000 km"
    for topic, text in (("passengers", load), ("fare", fare)):
        if missing := sum(getattr(leg, topic) is None for leg in carrying):
            which = "every flight" if missing == len(carrying) else f"{missing:,} of the flights"
            assumptions.add(topic, "" if missing == len(carrying) else "some flights", f"On {which}, {text}.")


def render_connections(instance: Instance) -> bytes | None:
    """Returns the file, or None if no passenger changes flights."""
    bookings = [booking for booking in instance.bookings.values() if len(booking.legs) > 1]
    if not bookings:
        return None
    index, most = LegIndex(instance), max(len(booking.legs) for booking in bookings)
    header = ["passengers", "fare", *(f"{field}{n}" for n in range(1, most + 1) for field in _LEG_FIELDS)]
    rows = (
        [booking.count, values.show_number(booking.price)]
        + [cell for leg in booking.legs for cell in (*index.cells(leg.flight), CABIN_NAMES[leg.cabin])]
        + [""] * (most - len(booking.legs)) * len(_LEG_FIELDS)
        for booking in bookings
    )
    return write_table(header, rows)
