"""Pins in a controller's words."""

from typing import assert_never

from solver.model import pins
from solver.model.naming import ROADEF_NAMING, Naming
from solver.model.pins import Pin
from solver.rules.wording import counted


def describe_pin(pin: Pin, naming: Naming = ROADEF_NAMING) -> str:
    """Returns the pin as one sentence. Pass ``instance.naming``, or flights are named as ROADEF does."""
    match pin:
        case pins.KeepAircraft(key, aircraft):
            return f"Flight {naming.flight(key)} is flown by {aircraft}."
        case pins.KeepTime(key, departure):
            return f"Flight {naming.flight(key)} leaves at {naming.time(departure, naming.origin(key))}."
        case pins.KeepSpeed(key):
            return f"Flight {naming.flight(key)} keeps its planned speed."
        case pins.NeverCancel(key):
            return f"Flight {naming.flight(key)} is never cancelled."
        case pins.Cancel(key):
            return f"Flight {naming.flight(key)} is cancelled."
        case pins.AddFlight(line):
            return f"Flight {naming.leg(line)} is added, on {line.aircraft} at {naming.departure(line)}."
        case pins.KeepRoute(aircraft):
            return f"{aircraft} flies its own flights and no others."
        case pins.ProtectBooking(booking):
            return f"Booking {booking} keeps its flights and cabins."
        case pins.NoCreatedFlights():
            return "No flight is created."
        case pins.NoCreatedBetween(origin, destination):
            return f"No flight is created from {origin} to {destination}."
        case pins.NoSwaps():
            return "No flight changes aircraft."
        case pins.LongestDelay(minutes):
            return f"No flight is delayed by more than {counted(minutes, 'minute')}."
        case pins.MostChanges(count):
            return f"The plan makes at most {counted(count, 'change')}."
        case pins.KeepVisit(visit):
            return (
                f"{visit.aircraft} is in maintenance at {visit.airport} "
                f"{naming.period(visit.start, visit.end, visit.airport)}."
            )
        case pins.KeepCrew(key, crew):
            return f"Flight {naming.flight(key)} is worked by crew {crew}."
        case pins.KeepDuties(crew):
            return f"Crew {crew} works its own flights and no others."
    assert_never(pin)
