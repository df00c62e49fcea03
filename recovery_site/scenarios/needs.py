"""The further data that a disruption or a pin refers to."""

from recovery_site.scenarios.snapshots import Entry
from solver.model import CheckDue, CrewAbsence, Instance, StationClosure, pins


def lacking(airline: Instance, item: Entry | pins.Pin) -> dict[str, str]:
    """Returns a message, by field, if the airline lacks data that the item needs. Otherwise it is empty."""
    match item:
        case pins.KeepSpeed() if airline.cruise is None:
            return _no_data("cruise")
        case CheckDue(aircraft):
            return _for_aircraft(airline, aircraft)
        case StationClosure(airport):
            return _for_station(airline, airport)
        case pins.KeepVisit(visit):
            return _for_aircraft(airline, visit.aircraft) or _for_station(airline, visit.airport)
        case CrewAbsence(crew=crew) | pins.KeepCrew(crew=crew) | pins.KeepDuties(crew=crew):
            if airline.crew is None:
                return _no_data("crew")
            return {} if crew in airline.crew.crews else {"crew": f"There is no crew “{crew}”."}
    return {}


def _for_aircraft(airline: Instance, name: str) -> dict[str, str]:
    if airline.maintenance is None:
        return _no_data("maintenance")
    if airline.fleet[name].is_shuttle:
        return {"aircraft": f"{name} is a ground shuttle, which has no maintenance."}
    return {}


def _for_station(airline: Instance, airport: str) -> dict[str, str]:
    if airline.maintenance is None:
        return _no_data("maintenance")
    return {} if airport in airline.maintenance.stations else {"airport": f"{airport} has no station."}


def _no_data(kind: str) -> dict[str, str]:
    return {"kind": f"This needs {kind} data, which the scenario lacks."}
