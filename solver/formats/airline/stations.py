"""Airports: what ``airportsdata`` knows of them, what ``stations.csv`` adds, and the times between them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from itertools import permutations
from statistics import median_high
from typing import Any, Literal
from zoneinfo import available_timezones

from solver.formats.airline import names, values
from solver.formats.airline.headers import Columns
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.airline.times import read_time
from solver.formats.limits import MAX_COUNT
from solver.formats.problems import LineError, Problem, Question, quoted, refusal
from solver.formats.text import cells
from solver.model.clock import DAY, show_time
from solver.model.disruptions import UNCHANGED
from solver.model.entitlements import kilometres
from solver.model.instance import Airport, CapacityBand, Curfew, Distance, Instance, Position, TimetableLine

COLUMNS: Columns = {
    "airport": "station code iata icao airportcode stationcode apt stn",
    "zone": "timezone tz",
    "country": "",
    "latitude": "lat",
    "longitude": "lon lng long",
    "curfew_start": "curfewfrom curfewbegins",
    "curfew_end": "curfewto curfewuntil curfewends",
    "curfew": "",
    "departures": "departuresanhour departuresperhour",
    "arrivals": "arrivalsanhour arrivalsperhour",
    "movements": "movementsanhour movementsperhour movementshour hourlymovements capacity",
    "connection": "connectiontime mct connectionminutes minimumconnection minimumconnectiontime",
}
_WRITTEN = tuple(field for field in COLUMNS if field not in ("curfew", "movements"))

_TAXI_AND_CLIMB = 35
"""The minutes of a flight that do not depend on its length."""
_KILOMETRES_A_MINUTE = 13
_CONTINENTAL = 4000
"""The kilometres up to which a flight between two countries is continental."""
_ALL_PAIRS_UP_TO = 400
"""In a network of more airports, flights can be created only between airports that the schedule joins."""


class Stations:
    """The airports of a day. One that nobody knows is noted, so that all such can be asked about at once."""

    def __init__(self, zones: Mapping[str, str]) -> None:
        self.used: dict[str, Airport] = {}
        self.connections_given: set[str] = set()
        self.zones_given: set[str] = set()
        self._described: dict[str, dict[str, Any]] = {}
        self._unknown: dict[str, Problem] = {}
        try:
            self._answers = {code.upper(): _located(zone) for code, zone in zones.items() if zone.strip()}
        except LineError as error:
            raise refusal("the time zones", str(error)) from None

    def read(self, table: HeadedTable, is_carried: bool) -> None:
        """Takes in a stations file. The day's own also adds its airports to the network."""
        lines: dict[str, int | None] = {}

        def add(row: Fields) -> None:
            code = values.airport(row["airport"], "the airport")
            if lines.setdefault(code, table.line) != table.line:
                raise LineError(f"{code} is already on line {lines[code]}")
            self._described[code] = self._described.get(code, {}) | _details(table, row)
            if not is_carried:
                self.airport(code, table)

        table.read(add)

    def airport(self, code: str, table: HeadedTable) -> Airport:
        """Returns an airport that the table's current line uses. An unknown one has no zone."""
        if code not in self.used:
            details = self._described.get(code, {}) | self._answers.get(code, {})
            self.connections_given.update([code] * ("connection" in details))
            self.zones_given.update([code] * ("zone" in details))
            is_complete = {"zone", "position", "country"} <= details.keys()
            self.used[code] = replace(Airport(code, ()), **({} if is_complete else _listed(code)) | details)
            if not self.used[code].zone:
                advice = f"give its zone, such as Europe/Paris, or a nearby airport, in {names.STATIONS}"
                self._unknown[code] = Problem(
                    table.source, table.line, f"airport {code} is not known; {advice}"
                )
        return self.used[code]

    def question(self) -> Question | None:
        """Returns the question about the airports that are not known, if there are any."""
        if not self._unknown:
            return None
        places = {code: f"first on line {problem.line}" for code, problem in self._unknown.items()}
        text = "Which time zone is each of these airports in? The code of an airport nearby will do."
        return Question(list(self._unknown.values())[:50], "zones", text, places)


@cache
def zone_names() -> list[str]:
    """Returns the IANA names of all time zones."""
    return sorted(available_timezones() - {"localtime", "Factory"})


@cache
def _directory(kind: Literal["IATA", "ICAO"]) -> Mapping[str, Any]:
    import airportsdata  # It takes a moment to load, and clean files do not need it.

    return airportsdata.load(kind)


def _listed(code: str) -> dict[str, Any]:
    entry = _directory("IATA" if len(code) == 3 else "ICAO").get(code)
    if entry is None:
        return {}
    return {
        "zone": entry["tz"],
        "country": entry["country"],
        "position": Position(entry["lat"], entry["lon"]),
    }


@cache
def _zones_by_spelling() -> dict[str, str]:
    return {zone.lower(): zone for zone in zone_names()}


def _located(text: str) -> dict[str, Any]:
    """Reads a zone's name, or the code of an airport whose zone, country and position are to be taken."""
    if zone := _zones_by_spelling().get(text.strip().lower().replace(" ", "_")):
        return {"zone": zone}
    if nearby := _listed(text.strip().upper()):
        return nearby
    raise LineError(f"{quoted(text)} is neither a time zone, such as America/Chicago, nor a known airport")


def _details(table: HeadedTable, row: Fields) -> dict[str, Any]:
    """Returns the fields of ``Airport`` that a row gives."""
    details = _located(row["zone"]) if values.given(row["zone"]) else {}
    if row["country"]:
        if len(row["country"]) == 2 and row["country"].isalpha() and row["country"].isascii():
            details["country"] = row["country"].upper()
        else:
            table.warn(f"the country {quoted(row['country'])} is left out, as it is no code of two letters")
    if row["latitude"] or row["longitude"]:
        north, east = (
            _degrees(row[field], field, most) for field, most in (("latitude", 90), ("longitude", 180))
        )
        details["position"] = Position(north, east)
    start, _, end = values.given(row["curfew"]).replace("\N{EN DASH}", "-").partition("-")
    start, end = (
        values.given(row["curfew_start"]) or start.strip(),
        values.given(row["curfew_end"]) or end.strip(),
    )
    if start or end:
        curfew = Curfew(*(read_time(cell, "each end of a curfew").minutes % DAY for cell in (start, end)))
        if curfew.start == curfew.end:
            raise LineError("a curfew must end at another time than it starts")
        details["curfew"] = curfew
    departures, arrivals = (
        values.count(table.number(row[field] or row["movements"]), f"the {field} an hour", MAX_COUNT)
        for field in ("departures", "arrivals")
    )
    if (departures, arrivals) != (None, None):
        limits = [UNCHANGED if limit is None else limit for limit in (departures, arrivals)]
        details["bands"] = (CapacityBand(limits[0], limits[1], 0, DAY),)
    if values.given(row["connection"]):
        details["connection"] = cells.minutes(row["connection"], "the connection time", 0, DAY)
    return details


def _degrees(cell: str, what: str, most: int) -> float:
    value = cells.amount(cell.replace(",", "."), f"the {what}", -most)
    if value > most:
        raise LineError(f"the {what} must be from {-most} to {most}, not {quoted(cell)}")
    return value


def render_stations(instance: Instance) -> bytes:
    return write_table(_WRITTEN, map(_row, instance.airports.values()))


def _row(airport: Airport) -> list[object]:
    position = map(values.show_number, airport.position) if airport.position else ("", "")
    curfew = map(show_time, airport.curfew) if airport.curfew else ("", "")
    band = airport.bands[0] if airport.bands else CapacityBand(UNCHANGED, UNCHANGED, 0, DAY)
    limits = [None if limit == UNCHANGED else limit for limit in (band.departures, band.arrivals)]
    return [airport.code, airport.zone, airport.country, *position, *curfew, *limits, airport.connection]


def usual_minutes(origin: Airport, destination: Airport) -> int | None:
    """Returns the block time of a jet over the great circle, or None if a position is not known."""
    if origin.position is None or destination.position is None:
        return None
    minutes = _TAXI_AND_CLIMB + kilometres(origin.position, destination.position) / _KILOMETRES_A_MINUTE
    return 5 * round(minutes / 5)


def is_plausible(minutes: int, usual: int | None) -> bool:
    """Says whether wind, taxiing and a slow aircraft can explain a block time. ``usual`` may be unknown."""
    return usual is None or 0.7 * usual - 30 <= minutes <= 1.35 * usual + 75


def distances(
    airports: Mapping[str, Airport], timetable: Iterable[TimetableLine]
) -> dict[tuple[str, str], Distance]:
    """Gives each pair its scheduled block time, or else that of the way back, or else an estimate."""
    flown = defaultdict(list)
    for line in timetable:
        flown[line.origin, line.destination].append(line.arrival - line.departure)
    pairs = {*flown, *((destination, origin) for origin, destination in flown)}
    pairs.update(permutations(airports, 2) if len(airports) <= _ALL_PAIRS_UP_TO else ())
    table = {}
    for origin, destination in sorted(pairs):
        ends = airports[origin], airports[destination]
        times = flown.get((origin, destination)) or flown.get((destination, origin))
        if origin != destination and (minutes := median_high(times) if times else usual_minutes(*ends)):
            table[origin, destination] = Distance(minutes, _leg_type(*ends))
    return table


def _leg_type(origin: Airport, destination: Airport) -> str:
    if origin.country == destination.country:
        return "D"
    return "C" if kilometres(origin.position, destination.position) <= _CONTINENTAL else "I"
