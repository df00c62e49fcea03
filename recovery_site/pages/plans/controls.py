"""What an owner can do to a flight from its panel."""

from collections.abc import Sequence
from typing import Any

from recovery_site.instances import display
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.pins.keeping import by_subject, pins_of
from recovery_site.pins.on_flights import choices_for, pins_on
from recovery_site.plans import tables
from recovery_site.scenarios.snapshots import snapshot_clock
from solver.analysis import AircraftRow, FlightRow, flight_id
from solver.model import FlightKey, Pin


def pin_controls(viewer: Viewer, flight: FlightRow) -> dict[str, Any]:
    scenario = viewer.plan.scenario
    return {
        "pins": pins_on(viewer.plan, flight),
        "pin_choices": {} if _has_left(flight, scenario.clock) else choices_for(viewer.plan, flight),
    }


def edit_controls(viewer: Viewer, flight: FlightRow) -> dict[str, Any]:
    fleet = tables.load(viewer.plan, AircraftRow)
    return {
        "can_edit": not _has_left(
            flight, max(snapshot_clock(viewer.plan.snapshot), viewer.plan.scenario.clock)
        ),
        "tails": _other_tails(fleet, flight),
    }


def pinned(viewer: Viewer) -> dict[Any, Any]:
    """Returns the scenario's pins by flight id, aircraft or booking. A share link shows none."""
    if viewer.share:
        return {}
    pins = by_subject(pins_of(viewer.plan.scenario))
    return {flight_id(on) if isinstance(on, FlightKey) else on: kept for on, kept in pins.items()}


def pin_ids(viewer: Viewer) -> dict[Pin, int]:
    """Returns the id of each of the scenario's pins. A share link shows none."""
    return {} if viewer.share else {kept.pin: kept.id for kept in pins_of(viewer.plan.scenario)}


def _has_left(flight: FlightRow, clock: int) -> bool:
    return flight.departure is not None and flight.departure < clock


def _other_tails(fleet: Sequence[AircraftRow], flight: FlightRow) -> list[AircraftRow]:
    """Returns the aircraft that may fly it: its family's, and those that the airline allows instead."""
    airline = display.current().airline
    families = {
        flight.family,
        *(given for own, given in (airline.family_changes if airline else ()) if own == flight.family),
    }
    return [row for row in fleet if row.family in families and row.name != flight.aircraft]
