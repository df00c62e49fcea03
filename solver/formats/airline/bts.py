"""The on-time files of the US Bureau of Transportation Statistics, in their several forms."""

import re
from contextlib import suppress
from functools import cache, lru_cache
from operator import itemgetter

from solver.formats.airline import values
from solver.formats.airline.headers import Columns
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.stations import Stations, is_plausible, usual_minutes
from solver.formats.airline.tables import Fields
from solver.formats.airline.times import read_date, read_time
from solver.formats.problems import LineError, quoted
from solver.formats.text.dates import MONTH_FIRST
from solver.model.airline import Actual
from solver.model.clock import DAY, HOUR, Day, Moment
from solver.model.instance import Airport
from solver.model.naming import next_occurrence
from solver.model.zones import to_local, to_utc

_COLUMNS: Columns = {
    "date": "flightdate fldate",
    "year": "",
    "month": "",
    "day": "dayofmonth day",
    "carrier": "codereportingairline reportingairline opuniquecarrier uniquecarrier opcarrier airlinecode "
    "codeoperatingairline operatingairline carrier mktuniquecarrier marketingairlinenetwork airline",
    "flight": "flightnumberreportingairline opcarrierflnum flightnum flnum flnumber "
    "flightnumberoperatingairline flightnumber mktcarrierflnum flightnumbermarketingairline",
    "aircraft": "tailnumber tailnum",
    "origin": "originairport",
    "destination": "dest destinationairport",
    "departure": "crsdeptime scheddeptime scheduleddeparture",
    "arrival": "crsarrtime schedarrtime scheduledarrival",
    "minutes": "crselapsedtime scheduledtime",
    "left": "deptime departuretime",
    "landed": "arrtime arrivaltime",
    "departure_delay": "depdelay departuredelay",
    "arrival_delay": "arrdelay arrivaldelay divarrdelay",
    "cancelled": "",
    "diverted": "",
}
_REQUIRED = ("carrier", "flight", "origin", "destination", "departure", "arrival")
_MARKS = re.compile(
    r"^(?=.*crs.?dep.?time).*crs.?arr.?time|^\W*year\W.*sched\w*_dep.*dep\w*_delay", re.IGNORECASE
)
_NO_TAIL = re.compile(r"0*|unknow\w*|.?nkno.?", re.IGNORECASE)
_LONGEST_FLIGHT = 15 * HOUR
"""No domestic flight is this long, so a longer one is a mistake in the data."""
_LONGEST_DELAY = 7 * DAY


def is_bts(head: list[str]) -> bool:
    """Says whether a file's first lines are those of an on-time file."""
    return any(_MARKS.search(line[:3000]) for line in head[:10])


def read_bts(schedule: Schedule, stations: Stations) -> None:
    """Adds the chosen carrier's legs on the chosen dates. A row that cannot be read is reported."""
    table = schedule.table
    table.find_columns(_COLUMNS, _REQUIRED)
    places = table.places
    dated = ("year", "month", "day") if {"year", "month", "day"} <= places.keys() else ("date",)
    if table.errors or dated[0] not in places:
        if not table.errors:
            table.fail("the on-time file has no FlightDate, nor Year, Month and DayofMonth")
        return
    selector = itemgetter(*(places[field] for field in ("carrier", *dated)))

    @cache
    def selected(carrier: str, *date: str) -> tuple[str, Day]:
        text = "-".join(part.strip().removesuffix(".0") for part in date)
        return values.word(carrier.strip().upper(), "the carrier"), read_date(
            text, schedule.choices.dates or MONTH_FIRST
        )

    for cells in table.cells():
        counted = schedule.tally.imported
        try:
            if len(cells) <= places["arrival"] or len(cells) < len(table.headers) // 2:
                raise LineError("the row is cut short")
            carrier, day = selected(*selector(cells))
            if schedule.wants(carrier, day):
                row = Fields(
                    {field: cells[place].strip() for field, place in places.items() if place < len(cells)}
                )
                schedule.legs.append(_leg(schedule, stations, row, carrier, day))
        except (LineError, IndexError) as error:
            if cells != table.headers:  # Files that were joined repeat their header.
                fault = error if isinstance(error, LineError) else "the row is cut short"
                table.warn(f"{fault}, so the flight is left out")
                schedule.tally.imported = counted
                schedule.tally.unreadable += 1


def _leg(schedule: Schedule, stations: Stations, row: Fields, carrier: str, day: Day) -> ScheduledLeg:
    table = schedule.table
    flight = values.label(carrier + values.label(row["flight"], "the flight number"), "the flight")
    leaves = _clock(row["departure"], "the scheduled departure")
    origin = stations.airport(values.airport(row["origin"], "the origin"), table)
    destination = stations.airport(values.airport(row["destination"], "the destination"), table)
    departure = to_utc(day * DAY + leaves, origin.zone)
    arrival = _arrival(schedule, row, departure, origin, destination)
    tail = _tail(row["aircraft"])
    leg = ScheduledLeg(
        table.line, flight, day + leaves // DAY, origin.code, destination.code, departure, arrival, tail
    )
    leg.carrier = carrier
    if {"cancelled", "departure_delay", "left"} & table.places.keys():
        left = _actual_time(departure, row["departure_delay"], row["left"], origin.zone)
        landed = _actual_time(arrival, row["arrival_delay"], row["landed"], destination.zone)
        if _flag(row["cancelled"]) or (left is None and "cancelled" not in table.places):
            leg.actual = Actual(aircraft=tail or None, cancelled=True)
        else:
            leg.actual = Actual(left, landed, tail or None, diverted=_flag(row["diverted"]))
    return leg


def _arrival(
    schedule: Schedule, row: Fields, departure: Moment, origin: Airport, destination: Airport
) -> Moment:
    """Returns the scheduled arrival. Where that is impossible, the block time gives one."""
    with suppress(LineError):
        arrival = next_occurrence(_clock(row["arrival"], "") % DAY, destination.zone, departure + 1)
        if arrival - departure <= _LONGEST_FLIGHT or not (origin.zone and destination.zone):
            return arrival
    listed, usual = _minutes(row["minutes"]) or 0, usual_minutes(origin, destination)
    minutes = listed if 10 <= listed <= _LONGEST_FLIGHT and is_plausible(listed, usual) else usual
    fault = f"the scheduled arrival {quoted(row['arrival'])} does not fit the departure"
    if minutes is None:
        raise LineError(fault)
    schedule.table.warn(f"{fault}, so the flight is taken to last {minutes} minutes")
    return departure + minutes


def _actual_time(scheduled: Moment, delay: str, clock: str, zone: str) -> Moment | None:
    if (minutes := _minutes(delay)) is not None:
        return scheduled + minutes
    if not values.given(clock):
        return None
    with suppress(LineError):
        early = 2 * HOUR  # A clock time alone is taken as late, unless it is just before the scheduled one.
        return scheduled + (_clock(clock, "") - to_local(scheduled, zone) + early) % DAY - early
    return None


@lru_cache(maxsize=1 << 12)
def _clock(cell: str, what: str) -> int:
    """Reads ``hhmm``, which may lack its leading zeros and have decimals."""
    whole, _, decimals = cell.replace(",", ".").partition(".")
    return read_time(cell if decimals.strip("0") else whole, what).minutes


def _minutes(cell: str) -> int | None:
    try:
        minutes = round(float(cell.replace(",", ".")))
    except (ValueError, OverflowError):
        return None
    return minutes if abs(minutes) <= _LONGEST_DELAY else None


def _flag(cell: str) -> bool:
    return cell.lower() in ("true", "yes") or bool(_minutes(cell))


def _tail(cell: str) -> str:
    with suppress(LineError):
        return "" if _NO_TAIL.fullmatch(values.given(cell)) else values.word(cell, "the tail")
    return ""
