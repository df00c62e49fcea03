"""Finding an airline's flights, aircraft and airports from what somebody types."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from solver.formats import cells
from solver.formats.problems import LineError
from solver.model.clock import Day, show_day, show_time
from solver.model.crew import Crew
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft, Airport, Instance

Item = TypeVar("Item")


def flight_label(flight: Flight) -> str:
    """It starts with the number and the date, which is all that ``read_flight`` needs."""
    number, day = flight.key
    route = f"{flight.origin}-{flight.destination}"
    return f"{number} {show_day(day)} {route} {show_time(flight.departure)} {flight.aircraft}"


def aircraft_label(aircraft: Aircraft) -> str:
    return f"{aircraft.name} {aircraft.model} {aircraft.family} {aircraft.start_airport}"


def search_flights(airline: Instance, text: str) -> list[Flight]:
    by_departure = sorted(airline.schedule.values(), key=lambda flight: flight.departure)
    return _search(by_departure, flight_label, text)


def search_aircraft(airline: Instance, text: str) -> list[Aircraft]:
    return _search(airline.fleet.values(), aircraft_label, text)


def search_airports(airline: Instance, text: str) -> list[Airport]:
    return _search(airline.airports.values(), lambda airport: airport.code, text)


def search_crews(airline: Instance, text: str) -> list[Crew]:
    crews = airline.crew.crews.values() if airline.crew else ()
    return _search(crews, lambda crew: f"{crew.name} {crew.family} {crew.base}", text)


def station_choices(airline: Instance) -> list[tuple[str, str]]:
    return [(code, code) for code in (airline.maintenance.stations if airline.maintenance else ())]


def read_flight(airline: Instance, text: str) -> FlightKey:
    """From ``4302 07/01/06``, or from the number alone where that leaves no doubt."""
    number, *rest = text.split()
    try:
        return find_flight(airline, cells.any_whole(number, "it"), cells.day(rest[0]) if rest else None)
    except LineError:
        raise _refusal(
            "flight", "Choose a flight from the list, or type its number and date as dd/mm/yy."
        ) from None


def find_flight(airline: Instance, number: int, day: Day | None) -> FlightKey:
    dated = sorted(key for key in airline.rotations if key.number == number)
    matching = [key for key in dated if day in (None, key.day)]
    if len(matching) == 1:
        return matching[0]
    if not dated:
        raise _refusal("flight", f"There is no flight {number} in the schedule.")
    dates = " and ".join(show_day(key.day) for key in dated)
    raise _refusal("flight", f"Flight {number} flies on {dates}. Give the date that you mean.")


def find_aircraft(airline: Instance, name: str) -> str:
    return _find_name(airline.fleet, name, "aircraft")


def find_airport(airline: Instance, code: str) -> str:
    return _find_name(airline.airports, code, "airport")


def find_crew(airline: Instance, name: str) -> str:
    return _find_name(airline.crew.crews if airline.crew else (), name, "crew", "scenario")


def with_names_found(airline: Instance, values: Mapping[str, Any]) -> dict[str, Any]:
    """With any ``aircraft``, ``airport`` and ``crew`` as the airline spells them."""
    finders = {"aircraft": find_aircraft, "airport": find_airport, "crew": find_crew}
    return {
        name: finders[name](airline, value) if name in finders else value for name, value in values.items()
    }


def _find_name(names: Iterable[str], typed: str, what: str, where: str = "instance") -> str:
    """Letter case matters only where two names differ in nothing else."""
    alike = [name for name in names if name.casefold() == typed.casefold()]
    if typed in alike:
        return typed
    if len(alike) == 1:
        return alike[0]
    raise _refusal(what, f"There is no {what} “{typed}” in this {where}.")


def _search(items: Iterable[Item], label: Callable[[Item], str], text: str) -> list[Item]:
    """Those whose label holds every word: first the one named, then those that start with the text."""
    words = text.casefold().split()
    if not words:
        return list(items)
    labelled = ((label(item).casefold(), item) for item in items)
    found = [(shown, item) for shown, item in labelled if all(word in shown for word in words)]
    found.sort(key=lambda pair: (pair[0].split()[0] != words[0], not pair[0].startswith(words[0])))
    return [item for _, item in found]


def _refusal(field: str, message: str) -> ValidationError:
    return ValidationError({field: message})
