"""The files' names, and finding them among whatever else a folder or an archive holds."""

from collections.abc import Mapping
from pathlib import PurePosixPath

from solver.formats.problems import quoted, refusal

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
PLAN_VISITS = "sol_visits.csv"
PLAN_DUTIES = "sol_duties.csv"

OPTIONAL_FILES = (BOOKINGS, POSITIONS, FLIGHT_DISRUPTIONS, OUTAGES, CAPACITY_CHANGES)
ROADEF_FILES = (CONFIG, AIRPORTS, DISTANCES, TIMETABLE, FLEET, ROTATIONS, *OPTIONAL_FILES)
EXTRA_FILES = (CRUISE, MAINTENANCE, MAINTENANCE_DISRUPTIONS, CREWS, CREW_RULES, CREW_DISRUPTIONS)
INSTANCE_FILES = ROADEF_FILES + EXTRA_FILES
PLAN_FILES = (PLAN_FLIGHTS, PLAN_TRIPS, PLAN_VISITS, PLAN_DUTIES)


def standard_name(path: str) -> str | None:
    """``flights.csv`` for ``Week 2/Flights.CSV``; None for a file that is not one of ours."""
    parsed = _parsed(path)
    name = parsed.name.lower()
    return name if name in INSTANCE_FILES + PLAN_FILES and "__MACOSX" not in parsed.parts else None


def pick(files: Mapping[str, bytes], names: tuple[str, ...], what: str, source: str) -> dict[str, bytes]:
    """The files with these names, by standard name. They must lie in one folder."""
    paths = {path: name for path in files if (name := standard_name(path)) and name in names}
    folders = sorted({str(_parsed(path).parent) for path in paths})
    if len(folders) > 1:
        shown = ", ".join(map(quoted, folders[:10])) + (", ..." if len(folders) > 10 else "")
        raise refusal(source, f"there are several {what}s, in the folders {shown}; give one at a time")
    picked: dict[str, bytes] = {}
    for path, name in paths.items():
        if name in picked:
            raise refusal(name, "two files have this name, in different letter case; remove one")
        picked[name] = files[path]
    return picked


def _parsed(path: str) -> PurePosixPath:
    return PurePosixPath(path.replace("\\", "/"))
