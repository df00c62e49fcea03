"""What the board's Gantt chart draws. The browser makes the bars from these rows."""

from collections.abc import Iterator
from typing import Any

from recovery_site.core.timestamps import read_flight_id
from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from recovery_site.desk.state import flight_rows
from recovery_site.instances import display
from recovery_site.pages.plans.gantt import grounding_block, restrictions
from solver.analysis import GroundingRow
from solver.model import HOUR, Situation

_COLUMNS = (
    *("id", "name", "origin", "destination", "aircraft", "scheduled_departure", "scheduled_arrival"),
    *("departure", "arrival", "off_block", "on_block", "delay", "status", "diverted_from"),
)


def chart(day: LiveDay) -> dict[str, Any]:
    """Returns the day's aircraft, flights and restrictions. A flight is a list of its ``columns``."""
    picture, rows, shown = picture_of(day, may_lag=True), flight_rows(day), display.current()
    situation, airline = picture.situation, picture.situation.instance
    span = (airline.window.start // HOUR - 1) * HOUR, (airline.window.end // HOUR + 2) * HOUR
    zones = {code: shown.zone(code) for code in airline.airports}
    an_airport_in = {zone: code for code, zone in zones.items()}
    return {
        "window": list(airline.window),
        "span": span,
        "axis": shown.axis(*span),
        "zones": zones,
        "axes": {zone: shown.axis(*span, code) for zone, code in an_airport_in.items()},
        "fleet": [[aircraft.name, aircraft.model] for aircraft in airline.fleet.values()],
        "columns": [*_COLUMNS, "scheduled_aircraft"],
        "flights": [
            [*(row[column] for column in _COLUMNS), airline.rotations.get(read_flight_id(row["id"]))]
            for row in rows
        ],
        "blocks": [grounding_block(each, 0) | {"aircraft": each.aircraft} for each in _groundings(situation)],
        "restrictions": restrictions(picture.snapshot["disruptions"]),
    }


def _groundings(situation: Situation) -> Iterator[GroundingRow]:
    for name, aircraft in situation.instance.fleet.items():
        for outage in situation.outages[name]:
            yield GroundingRow(aircraft=name, kind="outage", start=outage.start, end=outage.end, airport=None)
        if visit := aircraft.maintenance:
            times = {"start": visit.start, "end": visit.end}
            yield GroundingRow(aircraft=name, kind="maintenance", airport=visit.airport, **times)
    for planned in situation.parent.visits if situation.parent else ():
        times = {"start": planned.start, "end": planned.end}
        yield GroundingRow(aircraft=planned.aircraft, kind="visit", airport=planned.airport, **times)
