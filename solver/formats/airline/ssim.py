"""Schedules in the form of chapter 7 of IATA's Standard Schedules Information Manual."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.formats.airline import values
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.stations import Stations
from solver.formats.airline.times import read_date, read_time
from solver.formats.limits import MAX_LINES, MAX_PROBLEMS_PER_FILE
from solver.formats.problems import LineError, quoted
from solver.model.clock import DAY, HOUR, Day
from solver.model.instance import Seats
from solver.model.zones import to_local

_RECORD_LENGTH = 200
_START = re.compile(r"1AIRLINE STANDARD SCHEDULE|3.{13}(?:[ \d]\d[A-Z]{3}\d\d){2}[ \d]{8}[A-Z]{3}\d{8}")
_OPEN_ENDED = "00XXX00"
_OFFSET = re.compile(r"([+-])([01]\d)([0-5]\d)", re.ASCII)
_CABIN = re.compile(r"([A-Z])(\d{1,3})", re.ASCII)
_FIRST_CLASSES, _BUSINESS_CLASSES = "FPAR", "JCDIZ"
_WITHOUT_PASSENGERS = "AFHKMPTVWX"
"""The service types of cargo, mail, positioning, training and test flights."""
_THURSDAY = 3
"""The weekday of day 0, counted from Monday."""


class _Times(NamedTuple):
    """A leg record's dates as they are written, and its times in minutes after their UTC midnight."""

    period: str
    departure: int
    arrival: int


def is_ssim(head: list[str]) -> bool:
    """Says whether a file's first lines are those of an SSIM file."""
    return any(_START.match(line) for line in head[:20])


def read_ssim(schedule: Schedule, stations: Stations) -> None:
    """Adds a leg for each date on which a leg record operates."""
    table, reader = schedule.table, _Reader(schedule, stations)
    try:
        for number, line in enumerate(table.lines(), start=1):
            table.line = number
            for start in range(0, len(line.rstrip()), _RECORD_LENGTH):  # Some files have no line breaks.
                reader.add(line[start : start + _RECORD_LENGTH].ljust(_RECORD_LENGTH))
    except LineError as error:
        table.fail_at(error.line or table.line, str(error))
    table.line = None
    if not reader.has_trailer:
        table.warn("there is no trailer record at the end; check that the file is complete")


class _Reader:
    def __init__(self, schedule: Schedule, stations: Stations) -> None:
        self._schedule, self._stations, self._table = schedule, stations, schedule.table
        self._in_utc = schedule.choices.times == "utc"
        self._validity = _OPEN_ENDED * 2
        self._previous: tuple[str, _Times] | None = None
        """The itinerary of the last leg record, with its times."""
        self.has_trailer = False

    def add(self, record: str) -> None:
        if len(self._table.errors) >= MAX_PROBLEMS_PER_FILE:
            raise LineError(f"after {len(self._table.errors)} errors, the file is not read from here on")
        if self._schedule.tally.total > MAX_LINES:
            raise LineError(f"the periods give more than {MAX_LINES:,} flights, which is the limit")
        try:
            self._take(record)
        except LineError as error:
            self._table.fail(str(error))

    def _take(self, record: str) -> None:
        if record[0] == "2":
            if record[1] not in "UL":
                raise LineError(f"the time mode must be U or L, not {quoted(record[1])}")
            self._in_utc, self._validity = record[1] == "U", record[14:28]
        elif record[0] == "3":
            self._add_legs(record)
        elif record[0] not in "0145" and record.strip():
            raise LineError(f"an SSIM record starts with 0 to 5, and this one with {quoted(record[:20])}")
        if record[0] in "235":
            self.has_trailer = record[0] == "5"

    def _add_legs(self, record: str) -> None:
        schedule, table = self._schedule, self._table
        carrier = values.word(record[2:5].strip(), "the airline")
        flight = values.label(_designator(carrier, record[5:9], record[1]), "the flight")
        origin, destination = (
            values.airport(record[36:39], "the origin"),
            values.airport(record[54:57], "the destination"),
        )
        is_wanted = schedule.choices.carrier.upper() in ("", carrier)
        zone = self._stations.airport(origin, table).zone if is_wanted else ""
        times = self._times(record)
        model = values.label(record[72:75].strip(), "the type") if record[72:75].strip() else ""
        empty = record[13] in _WITHOUT_PASSENGERS
        seats = None if empty else _seats(record[172:192])
        onward = _designator(record[137:140].strip(), record[140:144], record[145])
        for day in self._dates(record):
            departure, arrival = day * DAY + times.departure, day * DAY + times.arrival
            date = to_local(departure, zone) // DAY
            if schedule.wants(carrier, date):
                self._stations.airport(destination, table)
                leg = ScheduledLeg(
                    table.line, flight, date, origin, destination, departure, arrival, "", model
                )
                leg.passengers, leg.carrier, leg.seats, leg.onward = (
                    0 if empty else None,
                    carrier,
                    seats,
                    onward,
                )
                schedule.legs.append(leg)

    def _times(self, record: str) -> _Times:
        departure = self._minutes(record[43:47].strip() or record[39:43], record[47:52], "the departure")
        arrival = self._minutes(record[57:61].strip() or record[61:65], record[65:70], "the arrival")
        itinerary, period = record[1:11] + record[127], record[14:35]
        before = self._previous[1] if self._previous and self._previous[0] == itinerary else None
        if before and before.period == period and record[11:13] != "01":
            # A further leg has its own dates, unless the file repeats those of the flight's first leg.
            departure = before.arrival + (departure - before.arrival) % DAY
        elif record[11:13] == "01" and record[192] in "12A":
            departure += DAY * (-1 if record[192] == "A" else int(record[192]))
        times = _Times(period, departure, departure + ((arrival - departure) % DAY or DAY))
        self._previous = itinerary, times
        return times

    def _minutes(self, clock: str, offset: str, what: str) -> int:
        minutes = read_time(clock.strip(), what).minutes
        if self._in_utc:
            return minutes
        if not (found := _OFFSET.fullmatch(offset)):
            raise LineError(f"{what} needs its difference from UTC, such as +0100, not {quoted(offset)}")
        return minutes - (int(found[2]) * HOUR + int(found[3])) * (-1 if found[1] == "-" else 1)

    def _dates(self, record: str) -> Iterator[Day]:
        """Yields the dates of a record's period that fall on its weekdays, in every week or every other."""
        choices, weekdays = self._schedule.choices, record[28:35]
        # The extra day covers a local date that differs from the file's.
        first = self._end(record[14:21], self._validity[:7], choices.first and choices.first - 1, "first")
        last = self._end(record[21:28], self._validity[7:], choices.last and choices.last + 1, "last")
        if last < first and _OPEN_ENDED not in record[14:28]:
            raise LineError(f"the period {record[14:21]} to {record[21:28]} ends before it starts")
        if not re.fullmatch(r"[1-7 ]+", weekdays) or not weekdays.strip() or record[35] not in " 1234":
            raise LineError(f"the days of operation must be like '1 3 5  ', not {quoted(record[28:36])}")
        weeks = int(record[35].strip() or 1)
        days = [day for day in range(first, last + 1) if str((day + _THURSDAY) % 7 + 1) in weekdays]
        if not days and _OPEN_ENDED not in record[14:28]:
            self._table.warn("none of the record's weekdays falls within its period, so it gives no flight")
        return (day for day in days if (day - days[0]) // 7 % weeks == 0)

    def _end(self, own: str, of_file: str, chosen: Day | None, which: str) -> Day:
        if own != _OPEN_ENDED:
            return read_date(own.strip())
        if chosen and (which == "last" or of_file == _OPEN_ENDED):
            return chosen
        if of_file.strip() in ("", _OPEN_ENDED):
            raise LineError(f"the period is open-ended, so the {which} date of the import must be given")
        return read_date(of_file.strip())


def _designator(carrier: str, number: str, suffix: str) -> str:
    return f"{carrier}{number.strip().lstrip('0') or number.strip()[:1]}{suffix.strip()}"


def _seats(configuration: str) -> Seats | None:
    """Reads a configuration such as ``J14W34Y316VV364``. Premium economy counts as economy."""
    cabins = [0, 0, 0]
    for letter, number in _CABIN.findall(configuration.partition("VV")[0]):
        cabins[0 if letter in _FIRST_CLASSES else 1 if letter in _BUSINESS_CLASSES else 2] += int(number)
    return Seats(*cabins) if 0 < sum(cabins) <= 1000 else None
