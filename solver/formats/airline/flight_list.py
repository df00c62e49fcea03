"""A flight list: one row for each dated leg, under whatever headers an airline uses."""

import re
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise

from solver.formats.airline import values
from solver.formats.airline.headers import (
    AIRCRAFT_HEADERS,
    DESTINATION_HEADERS,
    LEG_COLUMNS,
    Columns,
    clock_of,
)
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.stations import Stations
from solver.formats.airline.tables import Fields
from solver.formats.airline.times import Time, date_order, is_fraction, read_date, read_time
from solver.formats.limits import MAX_LEGS
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import DAY, HOUR, Day, Moment, show_time
from solver.model.instance import Seats
from solver.model.naming import next_occurrence
from solver.model.zones import to_local

MOST_SEATS = 1000

COLUMNS: Columns = {
    **LEG_COLUMNS,
    "destination": DESTINATION_HEADERS,
    "departure": "std scheduleddeparture scheduleddeparturetime scheddep scheddeparture scheddeptime sobt "
    "departure departuretime deptime dep departs depart offblock offblocks etd abflug salida partenza",
    "arrival": "sta scheduledarrival scheduledarrivaltime schedarr schedarrival schedarrtime sibt "
    "arrival arrivaltime arrtime arr arrives arrive onblock onblocks eta ankunft arrivee llegada arrivo",
    "aircraft": AIRCRAFT_HEADERS,
    "type": "aircrafttype actype acft equipment equip eqp eqpt model fleet subfleet typ tipo aircraft ac",
    "passengers": "pax booked bookedpax paxbooked totalpax paxtotal paxcount totalpassengers passengercount "
    "bookings load passagiere passagers pasajeros",
    "first": "passengersfirst firstpassengers firstclass paxfirst paxf fpax f",
    "business": "passengersbusiness businesspassengers businessclass paxbusiness paxc paxj cpax jpax c j",
    "economy": "passengerseconomy economypassengers economyclass paxeconomy paxy ypax y",
    "fare": "averagefare avgfare price ticketprice",
    "carrier": "airline airlinecode carriercode al",
}
SCHEDULE_FIELDS = {field: field.capitalize() for field in COLUMNS} | {
    "aircraft": "Aircraft (tail)",
    "type": "Aircraft type",
    **{cabin: f"Passengers in {cabin}" for cabin in Seats._fields},
}
"""Each field of a flight list, with its label for a form."""
REQUIRED_FIELDS = ("flight", "origin", "destination", "departure", "arrival")
"""A date is needed too, but it may be part of the departure."""

_CURRENCY_MARKS = {"EUR": "€|EUR", "GBP": "£|GBP", "USD": "USD"}
_LONGEST_FLIGHT = 2 * DAY


def read_flight_list(schedule: Schedule, stations: Stations) -> None:
    """Adds the legs to the schedule. Raises ``Question`` if the order of day and month is in doubt."""
    table = schedule.table
    table.find_columns(COLUMNS, REQUIRED_FIELDS, schedule.choices.columns)
    table.note_unknown()
    rows: dict[int | None, Fields] = {}
    for row in table.rows():
        if len(rows) > 4 * MAX_LEGS:
            table.fail(f"a flight list may have {4 * MAX_LEGS:,} rows at most")
            return
        if _is_a_note(row):
            text = quoted(" ".join(filter(None, row.values())))
            table.warn(f"{text} has no airports and times, so it is taken as a note, and skipped")
        else:
            rows[table.line] = row
    reader = _Reader(schedule, stations, rows)
    legs = reader.legs()
    schedule.legs += (leg for leg in legs if schedule.wants(leg.carrier, leg.date))
    fares = " ".join([table.header_of("fare"), *{row["fare"] for row in rows.values()}])
    schedule.currency = next((code for code, mark in _CURRENCY_MARKS.items() if re.search(mark, fares)), "")


def _is_a_note(row: Fields) -> bool:
    """Says whether a row is a total, a subtitle or a footer."""
    return sum(bool(row[field]) for field in REQUIRED_FIELDS[1:]) <= 1 and not (
        values.carrier_of(row["flight"]) and row["date"]
    )


class _Reader:
    def __init__(self, schedule: Schedule, stations: Stations, rows: dict[int | None, Fields]) -> None:
        self._table, self._choices, self._stations, self._rows = (
            schedule.table,
            schedule.choices,
            stations,
            rows,
        )
        times = {row[field] for row in rows.values() for field in ("departure", "arrival")}
        self._fractions = any(map(is_fraction, times))
        written = {row["date"] for row in rows.values()}
        for cell in times:
            with suppress(LineError):
                written.add(read_time(cell, "", self._fractions).date)
        self._order = self._choices.dates or date_order(self._table.source, written)
        self._in_utc = {
            field: (self._choices.times or clock_of(self._table.header_of(field))) == "utc"
            for field in ("departure", "arrival")
        }
        self._shifts: dict[ScheduledLeg, int] = {}
        """For a leg in UTC, the minutes by which it moves if its date is a UTC date and not a local one."""

    def legs(self) -> list[ScheduledLeg]:
        table, legs = self._table, []
        for table.line, row in self._rows.items():
            try:
                legs.append(self._leg(row))
            except LineError as error:
                table.fail(str(error))
        table.line = None
        if self._shifts:
            self._settle_utc_dates(legs)
        return legs

    def _leg(self, row: Fields) -> ScheduledLeg:
        table = self._table
        flight = values.label(row["flight"], "the flight")
        if (
            row["carrier"]
            and flight[0].isdigit()
            and not values.carrier_of(flight)
            and len(row["carrier"]) <= 3
        ):
            flight = values.label(row["carrier"].upper() + flight, "the flight")
        origin, destination = (
            self._stations.airport(values.airport(row[field], f"the {field}"), table)
            for field in ("origin", "destination")
        )
        leaves, lands = (read_time(row[field], f"the {field}", self._fractions) for field in self._in_utc)
        departure, shift = self._departure(row, leaves, origin.zone)
        arrival = self._arrival(lands, departure, leaves, origin.zone, destination.zone)
        leg = ScheduledLeg(
            table.line,
            flight,
            to_local(departure, origin.zone) // DAY,
            origin.code,
            destination.code,
            departure,
            arrival,
            values.word(row["aircraft"], "the aircraft") if values.given(row["aircraft"]) else "",
            values.type_name(row["type"]) if values.given(row["type"]) else "",
            self._passengers(row),
            cells.amount(table.number(row["fare"]), "the fare") if values.given(row["fare"]) else None,
            values.carrier_of(flight),
        )
        if shift:
            self._shifts[leg] = shift
        return leg

    def _departure(self, row: Fields, time: Time, zone: str) -> tuple[Moment, int]:
        """Returns the departure, and the minutes by which it moves if the row's date is a UTC date."""
        day = self._date(time.date or row["date"])
        if self._in_utc["departure"] and time.offset is None:
            time = time._replace(offset=0)
        moment = time.on(day, zone)
        if time.offset is None:
            self._warn_of_clock_change(moment, time, zone)
        elif not time.date and not time.days and time.minutes < DAY:
            shift = (to_local(moment, zone) // DAY - day) * DAY
            return moment - shift, shift
        return moment, 0

    def _date(self, cell: str) -> Day:
        if "date" in self._table.places or cell:
            return read_date(cell, self._order)
        if self._choices.first is None:
            raise LineError("the flight has no date; add a date column, or give the first date of the import")
        return self._choices.first

    def _arrival(self, time: Time, departure: Moment, leaves: Time, home: str, zone: str) -> Moment:
        if self._in_utc["arrival"] and time.offset is None:
            time = time._replace(offset=0)
        if time.date:
            arrival = time.on(read_date(time.date, self._order), zone)
        elif time.days and not leaves.days and time.offset is None and leaves.minutes < DAY:
            arrival = time.on(to_local(departure, home) // DAY, zone)
        elif time.offset is None:
            arrival = next_occurrence(time.minutes % DAY, zone, departure + 1)
        else:
            arrival = next_occurrence((time.minutes - time.offset) % DAY, "", departure + 1)
        if not 0 < arrival - departure <= _LONGEST_FLIGHT:
            raise LineError("the arrival must be after the departure, and within two days of it")
        return arrival

    def _warn_of_clock_change(self, moment: Moment, time: Time, zone: str) -> None:
        shown = to_local(moment, zone)
        if (shown - time.minutes) % DAY:
            self._table.warn(
                f"the clocks skip {show_time(time.minutes)}, so it is read as {show_time(shown)}"
            )
        elif to_local(moment + HOUR, zone) == shown:
            advice = "write the later one as an ISO time with its offset"
            self._table.warn(f"the clocks show {show_time(shown)} twice, and the first is taken; {advice}")

    def _passengers(self, row: Fields) -> int | Seats | None:
        total, first, business, economy = (
            values.count(self._table.number(row[field]), f"the number of {what}", MOST_SEATS)
            for field, what in (
                ("passengers", "passengers"),
                *((each, f"passengers in {each}") for each in Seats._fields),
            )
        )
        if (first, business, economy) == (None, None, None):
            return total
        ahead = (first or 0) + (business or 0)
        cabins = Seats(
            first or 0, business or 0, max(0, (total or 0) - ahead) if economy is None else economy
        )
        if total not in (None, sum(cabins)):
            self._table.warn(f"the cabins have {sum(cabins)} passengers and not {total}; the cabins count")
        return cabins

    def _settle_utc_dates(self, legs: list[ScheduledLeg]) -> None:
        """Takes the dates beside UTC times as UTC dates if the header says so, or the flights plainly do."""
        said = clock_of(self._table.header_of("date"))
        local_breaks, local_span = _disorder(legs, {})
        utc_breaks, utc_span = _disorder(legs, self._shifts)
        is_tighter = local_span > max(DAY, utc_span + DAY // 2)
        in_utc = (
            said == "utc"
            if said
            else utc_breaks < local_breaks or (utc_breaks == local_breaks and is_tighter)
        )
        if not said:
            kind, other = ("UTC", "local") if in_utc else ("local", "UTC")
            first = next(iter(self._shifts))
            self._table.warn_at(
                first.line,
                f"the local and the UTC date differ for {len(self._shifts):,} of the flights, and the "
                f"dates are read as {kind} dates; if they are not, head the column 'date ({other})'",
            )
        for leg, shift in self._shifts.items() if in_utc else ():
            leg.departure, leg.arrival = leg.departure + shift, leg.arrival + shift
            leg.date = to_local(leg.departure, self._stations.used[leg.origin].zone) // DAY


def _disorder(legs: list[ScheduledLeg], shifts: dict[ScheduledLeg, int]) -> tuple[int, int]:
    """Returns the breaks in the aircraft's rotations, and the minutes from the first flight to the last."""
    timed = sorted(((leg.departure + shifts.get(leg, 0), leg) for leg in legs), key=lambda each: each[0])
    routes = defaultdict(list)
    for _, leg in timed:
        routes[leg.aircraft].append(leg)
    turns = (turn for aircraft, route in routes.items() if aircraft for turn in pairwise(route))
    return sum(one.destination != other.origin for one, other in turns), timed[-1][0] - timed[0][0]
