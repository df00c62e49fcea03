"""Pins in a controller's words."""

from typing import assert_never

from solver.model import pins
from solver.model.clock import show_moment
from solver.model.pins import Pin
from solver.rules.wording import counted, named, period


def describe_pin(pin: Pin) -> str:
    """One sentence, with its full stop."""
    match pin:
        case pins.KeepAircraft(key, aircraft):
            return f"Flight {key} is flown by {aircraft}."
        case pins.KeepTime(key, departure):
            return f"Flight {key} leaves at {show_moment(departure)}."
        case pins.KeepSpeed(key):
            return f"Flight {key} keeps its planned speed."
        case pins.NeverCancel(key):
            return f"Flight {key} is never cancelled."
        case pins.Cancel(key):
            return f"Flight {key} is cancelled."
        case pins.AddFlight(line):
            return f"Flight {named(line)} is added, on {line.aircraft} at {show_moment(line.departure)}."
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
            return f"{visit.aircraft} is in maintenance at {visit.airport} {period(visit.start, visit.end)}."
        case pins.KeepCrew(key, crew):
            return f"Flight {key} is worked by crew {crew}."
        case pins.KeepDuties(crew):
            return f"Crew {crew} works its own flights and no others."
    assert_never(pin)
