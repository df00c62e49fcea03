"""Pins on created flights.

Each plan numbers its created flights afresh, so one number may mean different flights in two plans. Among
a scenario's pins and the plan that is being flown, a number is kept to one flight.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from recovery_site.pins.keeping import KeptPin, pins_of
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.stored_pins import read_pins, write_pin
from solver.model import AddFlight, Flight, FlightKey, NoCreatedBetween, Pin
from solver.rules import airports


def pins_adding(plan: Plan, key: FlightKey) -> dict[KeptPin, Flight]:
    """Returns the scenario's pins that add this flight of the plan, each with the flight as it is pinned."""
    line = solution_of(plan).flown.get(key)
    added = _added(plan.scenario).items()
    return {kept: pinned for kept, pinned in added if line and _is_same_flight(plan, line, pinned)}


def fit_to_scenario(
    plan: Plan, new: Sequence[Pin], dropped: Iterable[Flight] = ()
) -> dict[Pin, list[KeptPin]]:
    """Returns the new pins with free flight numbers, each with the earlier pins that added its flight.

    ``dropped`` are the plan's flights that the new pins rule out.
    """
    taken = numbers_taken(plan.scenario)
    fitted: dict[Pin, list[KeptPin]] = {}
    for pin in new:
        if isinstance(pin, AddFlight):
            earlier = pins_adding(plan, pin.line.key)
            own = next((line.key.number for line in earlier.values()), None)
            number = own or _free_number(pin.line, taken)
            taken.add(number)
            fitted[AddFlight(_numbered(pin.line, number))] = list(earlier)
        else:
            keys = [line.key for line in dropped if pin == NoCreatedBetween(*airports(line))]
            fitted[pin] = [kept for key in keys for kept in pins_adding(plan, key)]
    return fitted


def renumber_added_flights(scenario: Scenario) -> None:
    """Makes the numbers of the pinned created flights agree with the plan that is now being flown."""
    parent = scenario.parent
    if parent is None or not (added := _added(scenario)):
        return
    flown, taken = solution_of(parent).flown.values(), numbers_taken(scenario)
    for kept, pinned in added.items():
        if same := next((line for line in flown if _is_same_flight(parent, line, pinned)), None):
            line = replace(pinned, key=same.key)
        elif any(line.key.number == pinned.key.number for line in flown):
            line = _numbered(pinned, _free_number(pinned, taken))
            taken.add(line.key.number)
        else:
            continue
        scenario.pins.filter(id=kept.id).update(content=write_pin(AddFlight(line)))


def numbers_taken(scenario: Scenario) -> set[int]:
    """Returns the flight numbers of the timetable, of the plan that is being flown, and of the pins."""
    inherited = solution_of(scenario.parent).flown if scenario.parent else ()
    keys = (*inherited, *(line.key for line in _added(scenario).values()))
    return {*scenario.airline().timetable, *(key.number for key in keys)}


def _added(scenario: Scenario) -> dict[KeptPin, Flight]:
    return {kept: kept.pin.line for kept in pins_of(scenario) if isinstance(kept.pin, AddFlight)}


def _is_same_flight(plan: Plan, line: Flight, pinned: Flight) -> bool:
    """Returns whether a plan's flight is the pinned created flight.

    It is if they differ only in number, or if the plan got its flight from a pin with this number.
    """
    if replace(line, key=pinned.key) == pinned:
        return line.key not in plan.scenario.airline().rotations
    if (line.key, airports(line)) != (pinned.key, airports(pinned)):
        return False
    made_under = read_pins(plan.snapshot.get("pins", ()))
    return any(isinstance(pin, AddFlight) and pin.line.key == line.key for pin in made_under)


def _free_number(line: Flight, taken: set[int]) -> int:
    return max(taken) + 1 if line.key.number in taken else line.key.number


def _numbered(line: Flight, number: int) -> Flight:
    return replace(line, key=FlightKey(number, line.key.day))
