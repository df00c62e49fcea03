"""The names of an airline's files, and of its plans' files."""

from solver.formats.names import (
    CREW_RULES,
    CREWS,
    CRUISE,
    MAINTENANCE,
    MAINTENANCE_DISRUPTIONS,
    is_leftover,
    is_workbook_name,
    parsed_path,
)

SCHEDULE = "schedule.csv"
FLEET = "fleet.csv"
STATIONS = "stations.csv"
DISRUPTIONS = "disruptions.csv"
CONNECTIONS = "connections.csv"
SETTINGS = "settings.csv"
ACTUALS = "actuals.csv"
ASSUMPTIONS = "assumptions.csv"
ROSTER = "roster.csv"
PLAN = "plan.csv"
PASSENGERS = "passengers.csv"
VISITS = "visits.csv"

AIRLINE_FILES = (
    *(SCHEDULE, FLEET, STATIONS, DISRUPTIONS, CONNECTIONS, SETTINGS, ACTUALS, ASSUMPTIONS),
    *(ROSTER, CREWS, CREW_RULES, CRUISE, MAINTENANCE, MAINTENANCE_DISRUPTIONS),
)
AIRLINE_PLAN_FILES = (PLAN, PASSENGERS, VISITS, ROSTER)

_OTHER_TITLES = {"aircraft": FLEET, "airports": STATIONS, "disruption": DISRUPTIONS}
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".ssim", ".sim", ".dat", ".gz")


def holds_data(path: str) -> bool:
    """Says whether a file's name is that of a table or a schedule."""
    is_text = parsed_path(path).suffix.lower() in _TEXT_SUFFIXES and not is_leftover(path)
    return is_text or is_workbook_name(path)


def name_of_file(path: str) -> str | None:
    """Returns ``fleet.csv`` for ``Week 2/Fleet.xlsx``, and None for a file that is not named as ours."""
    return name_of_sheet(parsed_path(path.removesuffix(".gz")).stem) if holds_data(path) else None


def name_of_sheet(title: str) -> str | None:
    """Returns ``crew_rules.csv`` for a sheet called ``Crew rules``."""
    stem = title.strip().lower().removesuffix(".csv").replace(" ", "_")
    return f"{stem}.csv" if f"{stem}.csv" in AIRLINE_FILES + AIRLINE_PLAN_FILES else _OTHER_TITLES.get(stem)
