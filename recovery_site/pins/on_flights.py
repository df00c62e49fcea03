"""Pinning a flight as a plan flies it."""

from django.core.exceptions import ValidationError

from recovery_site.pins.checks import enter_pins
from recovery_site.pins.created import fit_to_scenario, pins_adding
from recovery_site.pins.keeping import KeptPin, by_subject, pins_of
from recovery_site.pins.kinds import make_pin
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenarios.models import Scenario
from solver.analysis import FlightRow
from solver.model import FlightKey, Pin, pins, working_crews

CHOICES = {
    "keep_aircraft": "Keep its aircraft",
    "keep_time": "Keep its time",
    "keep_both": "Keep both",
    "never_cancel": "Never cancel",
    "cancel": "Always cancel",
    "keep_route": "Leave its aircraft's route alone",
    "keep_speed": "Keep its planned speed",
    "keep_crew": "Keep its crew",
}
_NEEDS = {"keep_speed": "cruise", "keep_crew": "crew"}


def choices_for(plan: Plan, flight: FlightRow) -> dict[str, str]:
    if flight.is_new:
        return {"keep_both": "Keep this flight", "cancel": "Do without it"}
    if flight.aircraft is None:
        return {name: CHOICES[name] for name in ("never_cancel", "cancel")}
    return {
        name: text for name, text in CHOICES.items() if name not in _NEEDS or _NEEDS[name] in plan.data_kinds
    }


def pins_on(plan: Plan, flight: FlightRow) -> list[KeptPin]:
    """Returns the scenario's pins that bind this flight of the plan, or its aircraft's route."""
    key, kept = FlightKey(flight.number, flight.day), pins_of(plan.scenario)
    on_subject = by_subject(kept)
    on_route = on_subject.get(flight.aircraft, []) if flight.aircraft else []
    if not kept or flight.scheduled_aircraft or _is_known(plan.scenario, key, flight):
        return on_subject.get(key, []) + on_route
    barred = pins.NoCreatedBetween(flight.origin, flight.destination)
    return [*(pins_adding(plan, key) or (each for each in kept if each.pin == barred)), *on_route]


def pin_flight(plan: Plan, flight: FlightRow, choice: str) -> list[KeptPin]:
    """Pins a flight as the plan flies it. The pins go to the plan's scenario, and bind its next runs."""
    if choice not in (choices := choices_for(plan, flight)):
        raise ValidationError({"kind": f"For this flight, choose among {', '.join(choices)}."})
    key, scenario = FlightKey(flight.number, flight.day), plan.scenario
    if not _is_known(scenario, key, flight):
        return _pin_created(plan, key, choice)
    if choice in _NEEDS:
        return enter_pins(scenario, [_on_further_data(plan, key, choice)])
    return enter_pins(scenario, _on_standing(key, flight, choice))


def _on_further_data(plan: Plan, key: FlightKey, choice: str) -> Pin:
    crew = working_crews(solution_of(plan).duties).get(key)
    if choice == "keep_crew" and crew is None:
        raise ValidationError({"kind": "No crew works this flight in this plan."})
    return make_pin(plan.scenario, choice, {"flight": key, "crew": crew})


def _is_known(scenario: Scenario, key: FlightKey, flight: FlightRow) -> bool:
    """Returns whether the next run knows the flight, from the timetable or from the plan being flown."""
    line = solution_of(scenario.parent).flown.get(key) if scenario.parent else None
    is_inherited = line is not None and (line.origin, line.destination) == (flight.origin, flight.destination)
    return is_inherited or key in scenario.airline().rotations


def _pin_created(plan: Plan, key: FlightKey, choice: str) -> list[KeptPin]:
    line = solution_of(plan).flown.get(key)
    if line is None or choice in ("keep_route", *_NEEDS):
        raise ValidationError(
            {"kind": "Only an earlier plan had this flight, so the next run does not know it."}
        )
    pin = pins.NoCreatedBetween(line.origin, line.destination) if choice == "cancel" else pins.AddFlight(line)
    new = fit_to_scenario(plan, [pin], dropped=[line])
    return enter_pins(plan.scenario, list(new), new)


def _on_standing(key: FlightKey, flight: FlightRow, choice: str) -> list[Pin]:
    if choice in ("never_cancel", "cancel"):
        return [pins.Cancel(key) if choice == "cancel" else pins.NeverCancel(key)]
    assert flight.aircraft is not None and flight.departure is not None
    aircraft, time = pins.KeepAircraft(key, flight.aircraft), pins.KeepTime(key, flight.departure)
    made: dict[str, list[Pin]] = {
        "keep_aircraft": [aircraft],
        "keep_time": [time],
        "keep_both": [aircraft, time],
        "keep_route": [pins.KeepRoute(flight.aircraft)],
    }
    return made[choice]
