"""Finding an airline's flights, aircraft and airports from what somebody types."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from recovery_site.instances import designators, display
from recovery_site.instances.display import Display
from solver.formats import LineError, cells
from solver.model import Aircraft, AirlineNaming, Airport, Crew, Day, Flight, FlightKey, Instance, show_day

Item = TypeVar("Item")

_DASH = re.compile(r"\s*[-\N{HYPHEN}-\N{HORIZONTAL BAR}\N{MINUS SIGN}\N{RIGHTWARDS ARROW}>]+\s*")


def typed_flight(shown: Display, key: FlightKey) -> str:
    """Returns the shortest text from which ``read_flight`` always finds the flight."""
    if shown.airline is None:
        return f"{key.number} {show_day(key.day)}"
    return designators.write(shown.airline, key)


def flight_label(flight: Flight, shown: Display | None = None) -> str:
    """Returns a flight's line in a list of suggestions, which ``read_flight`` reads back."""
    shown = shown or display.current()
    name = typed_flight(shown, flight.key).removesuffix(f" {flight.origin}")
    leaves = shown.clock(flight.departure, flight.origin)
    return f"{name} {flight.origin}-{flight.destination} {leaves} {flight.aircraft}"


def aircraft_label(aircraft: Aircraft) -> str:
    return f"{aircraft.name} {aircraft.model} {aircraft.family} {aircraft.start_airport}"


def search_flights(airline: Instance, text: str) -> list[Flight]:
    by_departure = sorted(airline.schedule.values(), key=lambda flight: flight.departure)
    shown = display.of(airline)
    if shown.is_airline:
        text = designators.respelled(airline, text)
    return search(by_departure, lambda flight: flight_label(flight, shown), text)


def search_aircraft(airline: Instance, text: str) -> list[Aircraft]:
    return search(airline.fleet.values(), aircraft_label, text)


def search_airports(airline: Instance, text: str) -> list[Airport]:
    return search(airline.airports.values(), lambda airport: airport.code, text)


def search_crews(airline: Instance, text: str) -> list[Crew]:
    crews = airline.crew.crews.values() if airline.crew else ()
    return search(crews, lambda crew: f"{crew.name} {crew.family} {crew.base}", text)


def station_choices(airline: Instance) -> list[tuple[str, str]]:
    return [(code, code) for code in (airline.maintenance.stations if airline.maintenance else ())]


def read_flight(airline: Instance, text: str) -> FlightKey:
    """Finds a flight from ``4302 07/01/06`` or ``B6 98 22 Feb JFK``. Needless parts may be left off."""
    if airline.airline is not None:
        return designators.read(airline, text)
    number, *rest = text.split()
    try:
        return find_flight(airline, cells.any_whole(number, "it"), cells.day(rest[0]) if rest else None)
    except LineError:
        raise _refusal(
            "flight", "Choose a flight from the list, or type its number and date as dd/mm/yy."
        ) from None


def find_flight(
    airline: Instance, number: int | str, day: Day | None, origin: str | None = None
) -> FlightKey:
    """Finds a scheduled flight by its number, or on an airline's day by its designator."""
    if airline.airline is not None:
        return designators.find(airline, str(number), day, origin)
    dated = sorted(key for key in airline.rotations if key.number == number)
    matching = [key for key in dated if day in (None, key.day)]
    if len(matching) == 1:
        return matching[0]
    if not dated:
        raise _refusal("flight", f"There is no flight {number} in the schedule.")
    dates = " and ".join(show_day(key.day) for key in dated)
    raise _refusal("flight", f"Flight {number} flies on {dates}. Give the date that you mean.")


def find_created(airline: Instance, name: int | str, flown: Iterable[FlightKey]) -> FlightKey | None:
    """Finds a flight that a plan created, by its number or designator, among the keys that are ``flown``."""
    naming = airline.naming
    number = naming.created_number(str(name).upper()) if isinstance(naming, AirlineNaming) else name
    if number is None or number in airline.timetable:
        return None
    return next((key for key in flown if key.number == number), None)


def find_aircraft(airline: Instance, name: str) -> str:
    return _find_name(airline.fleet, name, "aircraft")


def find_airport(airline: Instance, code: str) -> str:
    return _find_name(airline.airports, code, "airport")


def find_crew(airline: Instance, name: str) -> str:
    return _find_name(airline.crew.crews if airline.crew else (), name, "crew", "scenario")


def with_names_found(airline: Instance, values: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the values with any ``aircraft``, ``airport`` and ``crew`` as the airline spells them."""
    finders = {"aircraft": find_aircraft, "airport": find_airport, "crew": find_crew}
    return {
        name: finders[name](airline, value) if name in finders else value for name, value in values.items()
    }


def _find_name(names: Iterable[str], typed: str, what: str, where: str = "instance") -> str:
    """Returns the name that was typed. Letter case matters only where two names differ in nothing else."""
    alike = [name for name in names if name.casefold() == typed.casefold()]
    if typed in alike:
        return typed
    if len(alike) == 1:
        return alike[0]
    raise _refusal(what, f"There is no {what} “{typed}” in this {where}.")


def search(items: Iterable[Item], label: Callable[[Item], str], text: str) -> list[Item]:
    """Returns the items whose label has every word: exact names first, then those that start with it.

    A word that some label has whole, such as ``A320#1``, is not also looked for inside longer ones.
    Any dash or arrow joins the two airports of a route.
    """
    words = _words(text)
    if not words:
        return list(items)
    found = [(_words(label(item)), item) for item in items]
    whole = {word for word in words if any(_has_whole(shown, word) for shown, _ in found)}
    for word in words:
        has = _has_whole if word in whole else _has_within
        found = [(shown, item) for shown, item in found if has(shown, word)]
    found.sort(key=lambda pair: (pair[0][0] != words[0], not pair[0][0].startswith(words[0])))
    return [item for _, item in found]


def _words(text: str) -> list[str]:
    return _DASH.sub("-", text).casefold().split()


def _has_whole(shown: list[str], word: str) -> bool:
    return any(word == each or word in each.split("-") for each in shown)


def _has_within(shown: list[str], word: str) -> bool:
    return any(word in each for each in shown)


def _refusal(field: str, message: str) -> ValidationError:
    return ValidationError({field: message})
