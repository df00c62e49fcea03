"""The names of the ROADEF files and of the extra files beside them."""

import re
from pathlib import PurePosixPath

CONFIG = "config.csv"
AIRPORTS = "airports.csv"
DISTANCES = "dist.csv"
TIMETABLE = "flights.csv"
FLEET = "aircraft.csv"
ROTATIONS = "rotations.csv"
BOOKINGS = "itineraries.csv"
POSITIONS = "position.csv"
FLIGHT_DISRUPTIONS = "alt_flights.csv"
OUTAGES = "alt_aircraft.csv"
CAPACITY_CHANGES = "alt_airports.csv"
PLAN_FLIGHTS = "sol_rotations.csv"
PLAN_TRIPS = "sol_itineraries.csv"
CRUISE = "cruise.csv"
MAINTENANCE = "maintenance.csv"
MAINTENANCE_DISRUPTIONS = "alt_maintenance.csv"
CREWS = "crews.csv"
CREW_RULES = "crew_rules.csv"
CREW_DISRUPTIONS = "alt_crews.csv"
MOVEMENTS = "alt_movements.csv"
SETTINGS = "skymend_settings.csv"
PLAN_VISITS = "sol_visits.csv"
PLAN_DUTIES = "sol_duties.csv"

REQUIRED_FILES = (CONFIG, AIRPORTS, DISTANCES, TIMETABLE, FLEET, ROTATIONS)
OPTIONAL_FILES = (BOOKINGS, POSITIONS, FLIGHT_DISRUPTIONS, OUTAGES, CAPACITY_CHANGES)
ROADEF_FILES = REQUIRED_FILES + OPTIONAL_FILES
EXTRA_FILES = (CRUISE, MAINTENANCE, MAINTENANCE_DISRUPTIONS, CREWS, CREW_RULES, CREW_DISRUPTIONS)
INSTANCE_FILES = ROADEF_FILES + EXTRA_FILES + (MOVEMENTS, SETTINGS)
PLAN_FILES = (PLAN_FLIGHTS, PLAN_TRIPS, PLAN_VISITS, PLAN_DUTIES)

OFFICIAL_FILES = (*ROADEF_FILES, PLAN_FLIGHTS, PLAN_TRIPS)
UNDATED_FILES = (AIRPORTS, DISTANCES, TIMETABLE, POSITIONS, CRUISE)
FILES_OF_DATES_ALONE = (ROTATIONS, BOOKINGS, FLIGHT_DISRUPTIONS, PLAN_FLIGHTS, PLAN_TRIPS)

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_STEMS = sorted((name.removesuffix(".csv") for name in INSTANCE_FILES + PLAN_FILES), key=len, reverse=True)
_WITHIN_A_NAME = re.compile(rf"(?<![^\W_])(?:{'|'.join(_STEMS)})(?![^\W\d_])", re.IGNORECASE | re.ASCII)

WHAT_IS_NEEDED = (
    f"an instance needs {', '.join(REQUIRED_FILES[:-1])} and {REQUIRED_FILES[-1]}, "
    f"and a plan needs {PLAN_FLIGHTS} and {PLAN_TRIPS}"
)


def standard_name(path: str) -> str | None:
    """Returns ``flights.csv`` for ``Week 2/Flights.CSV`` or ``flights.xlsx``, or None for another file."""
    parsed = parsed_path(path)
    if is_leftover(path) or parsed.suffix.lower() not in (".csv", *_WORKBOOK_SUFFIXES):
        return None
    return sheet_name(parsed.stem)


def labelled_name(path: str) -> tuple[str, str] | None:
    """Returns the standard name that is part of a longer file name, and the pattern of the whole name.

    ``run7_sol_rotations.csv`` gives ``sol_rotations.csv`` and ``run7_*``.
    """
    parsed = parsed_path(path)
    if is_leftover(path) or standard_name(path) or parsed.suffix.lower() not in (".csv", *_WORKBOOK_SUFFIXES):
        return None
    found = _WITHIN_A_NAME.search(parsed.stem)
    if found is None:
        return None
    return f"{found[0].lower()}.csv", f"{parsed.stem[: found.start()]}*{parsed.stem[found.end() :]}"


def sheet_name(title: str) -> str | None:
    """Returns the file that a sheet stands for, such as ``alt_flights.csv`` for ``Alt flights``, or None."""
    name = title.strip().lower().removesuffix(".csv").replace(" ", "_") + ".csv"
    return name if name in INSTANCE_FILES + PLAN_FILES else None


def is_workbook_name(path: str) -> bool:
    return parsed_path(path).suffix.lower() in _WORKBOOK_SUFFIXES and not is_leftover(path)


def is_leftover(path: str) -> bool:
    """Says whether the path is a hidden file, a lock file, or something that macOS keeps for itself."""
    parsed = parsed_path(path)
    return parsed.name.startswith((".", "~$")) or "__MACOSX" in parsed.parts


def parsed_path(path: str) -> PurePosixPath:
    return PurePosixPath(path.replace("\\", "/"))
