"""What a rule reports when a plan breaks it, and how serious that is under the reading in use."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple

from solver.model.capacity import DIRECTIONS, Slot
from solver.model.clock import HOUR
from solver.model.flights import FlightKey
from solver.model.naming import ROADEF_NAMING, Naming

UNOFFICIAL = "The official checker does not refuse this."


class Official(StrEnum):
    """The reports of the official validity checker."""

    FIXED_FLIGHTS = "checkFixedFlights"
    FLIGHT = "checkFlight"
    SWAP = "checkAircraftSwap"
    CANCELLED_CREATION = "checkCancellationofCreatedRotation"
    ROTATION = "checkRotation"
    OUTAGE = "checkAircraftBreakdownPeriod"
    SLOTS = "checkAirportCapacity"
    SEATS = "checkAircraftCapacity"
    ITINERARY = "checkItinerary"
    REBOOKING = "checkPassengerReac"
    CRASH = "crash"


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule, with its message and the flights, aircraft and slots involved."""

    rule: str
    report: str | None
    """The official report in which it appears, or None where the official checker accepts it."""
    message: str
    flights: tuple[FlightKey, ...] = ()
    aircraft: tuple[str, ...] = ()
    slots: tuple[Slot, ...] = ()
    naming: Naming = field(default=ROADEF_NAMING, compare=False, repr=False)

    def as_dict(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "report": self.report,
            "message": self.message,
            "flights": [self.naming.flight(key) for key in self.flights],
            "aircraft": list(self.aircraft),
            "slots": [show_slot(slot, self.naming) for slot in self.slots],
        }


class Force(Enum):
    """How a broken rule affects the validity of a plan."""

    BINDING = auto()
    """The fault makes the plan invalid."""
    SETTLED = auto()
    """The fault is only a warning, because nobody can change it any more."""
    WAIVED = auto()
    """Only the official checker objects, and the reading in use does not follow it."""


class Finding(NamedTuple):
    """A violation together with its effect on the plan's validity."""

    violation: Violation
    force: Force


def breach(
    rule: str,
    report: Official | None,
    message: str,
    *,
    flights: Iterable[FlightKey] = (),
    aircraft: Iterable[str | None] = (),
    slots: Iterable[Slot] = (),
    force: Force = Force.BINDING,
) -> Finding:
    """Returns a finding. Its message says so if it is binding but the official checker would accept it."""
    if report is None and force is Force.BINDING:
        message = f"{message} {UNOFFICIAL}"
    names = tuple(name for name in aircraft if name is not None)
    violation = Violation(
        rule, report.value if report else None, message, tuple(flights), names, tuple(slots)
    )
    return Finding(violation, force)


def for_airline(findings: Iterable[Finding], naming: Naming) -> list[Finding]:
    """Returns the findings without anything that concerns only the official ROADEF checker."""
    kept = []
    for violation, force in findings:
        if force is not Force.WAIVED:
            message = violation.message.removesuffix(f" {UNOFFICIAL}")
            kept.append(Finding(replace(violation, report=None, message=message, naming=naming), force))
    return kept


def show_slot(slot: Slot, naming: Naming) -> str:
    return f"{slot.airport} {naming.time(slot.hour * HOUR, slot.airport)} {DIRECTIONS[slot.direction]}"


def with_force(findings: Iterable[Finding], force: Force) -> list[Violation]:
    return [finding.violation for finding in findings if finding.force is force]
