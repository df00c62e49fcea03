"""What the Gantt chart draws, for one page of aircraft."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from recovery_site.core.timestamps import read_moment
from recovery_site.instances import display
from recovery_site.pages.plans import wording
from recovery_site.scenarios.snapshots import Snapshot, snapshot_clock, snapshot_now, snapshot_window
from solver.analysis import AircraftRow, FlightRow, GroundingRow, bars_of, look_of
from solver.model import DAY, HOUR, Moment, Period

ROWS_A_PAGE = 30


def aircraft_to_show(
    fleet: Iterable[AircraftRow],
    found: Iterable[FlightRow] | None,
    groundings: Iterable[GroundingRow],
    edited: Iterable[FlightRow],
) -> list[AircraftRow]:
    """Returns the aircraft of the flights found, or all of them.

    Edited aircraft come first, then those that are out of service, then those with changes.
    """
    if found is not None:
        tails = {tail for flight in found for tail in flight.tails}
        fleet = [aircraft for aircraft in fleet if aircraft.name in tails]
    broken = {grounding.aircraft for grounding in groundings if grounding.kind == "outage"}
    touched = {flight.aircraft for flight in edited}
    return sorted(
        fleet,
        key=lambda row: (
            row.name not in touched,
            row.name not in broken,
            not row.changed,
            row.family,
            _natural(row.name),
        ),
    )


def chart(
    snapshot: Snapshot,
    aircraft: Sequence[AircraftRow],
    flights: Iterable[FlightRow],
    groundings: Iterable[GroundingRow],
    found: Iterable[FlightRow] | None,
    address: str,
) -> dict[str, Any]:
    """Returns the data of the Gantt chart. A flight's panel is at ``address`` followed by its id."""
    rows = {row.name: place for place, row in enumerate(aircraft)}
    shown = [flight for flight in flights if any(bar.aircraft in rows for bar in bars_of(flight))]
    wanted = set(shown if found is None else found)
    return {
        **backdrop(snapshot, [flight.start for flight in shown]),
        "names": [
            {"name": row.name, "about": f"{row.changed} changed" if row.changed else row.model}
            for row in aircraft
        ],
        "opening": _opening(
            snapshot_clock(snapshot),
            [flight for flight in shown if flight in wanted],
            found is not None,
        ),
        "blocks": [
            grounding_block(each, rows[each.aircraft]) for each in groundings if each.aircraft in rows
        ],
        "flights": [
            {**_flight(flight, rows), "url": f"{address}{flight.id}/", "faded": flight not in wanted}
            for flight in shown
        ],
    }


def backdrop(snapshot: Snapshot, starts: Iterable[Moment]) -> dict[str, Any]:
    """Returns the chart's window, clock, axis and restrictions, for bars that begin at ``starts``."""
    window = snapshot_window(snapshot)
    span = _span(window, starts)
    return {
        "window": list(window),
        "now": snapshot_now(snapshot),
        "span": span,
        "axis": display.current().axis(span[0], span[1]),
        "restrictions": restrictions(snapshot["disruptions"]),
    }


def _natural(name: str) -> str:
    """Returns a sort key that puts A320#2 before A320#10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(10), name)


def _span(window: Period, starts: Iterable[Moment]) -> list[Moment]:
    """Returns the chart's first and last hour, around the window and up to two days of earlier bars."""
    first = min([window.start, *starts])
    start = max(first, window.start - 2 * DAY)
    return [(start // HOUR - 1) * HOUR, (window.end // HOUR + 2) * HOUR]


def _opening(clock: Moment, wanted: Sequence[FlightRow], filtered: bool) -> Moment:
    """Returns the time at which the chart opens: the first change, else a flight found, else the clock.

    Changes since the last plan count before those against the timetable.
    """
    changed = [flight for flight in wanted if flight.changed_since_last_plan]
    changed = changed or [flight for flight in wanted if flight.differs]
    starts = [flight.start for flight in changed or (wanted if filtered else ())]
    return min([start for start in starts if start >= clock] or starts or [clock])


def restrictions(disruptions: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Returns a snapshot's changes of airport capacity, with those that overlap joined into one period."""
    changes = [entry for entry in disruptions if entry["kind"] == "capacity"]
    groups: list[list[dict[str, Any]]] = []
    for change in sorted(changes, key=lambda change: change["start"]):
        if not groups or change["start"] > max(earlier["end"] for earlier in groups[-1]):
            groups.append([])
        groups[-1].append(change)
    return [_restriction(group) for group in groups]


def _restriction(changes: Sequence[dict[str, Any]]) -> dict[str, Any]:
    codes = ", ".join(sorted({change["airport"] for change in changes}))
    is_shut = all(change["departures"] == change["arrivals"] == 0 for change in changes)
    return {
        "start": read_moment(changes[0]["start"]),
        "end": read_moment(max(change["end"] for change in changes)),
        "label": f"{codes} closed" if is_shut else f"{codes} limited",
        "airport": changes[0]["airport"],
    }


def _flight(flight: FlightRow, rows: dict[str, int]) -> dict[str, Any]:
    drawn: dict[str, Any] = {
        "look": look_of(flight),
        "id": flight.id,
        "label": _label(flight),
        "hover": _hover(flight),
        "faster": flight.minutes_gained > 0,
    }
    for bar in bars_of(flight):
        if bar.aircraft in rows:
            drawn[bar.lane] = {"row": rows[bar.aircraft], "start": bar.start, "end": bar.end}
    return drawn


def _label(flight: FlightRow) -> dict[str, str]:
    """Returns the parts of a bar's label. The chart leaves out the route where the bar is too short."""
    note = f"{flight.delay:+}" if flight.delay else "" if flight.aircraft else "CNX"
    note += f" »{flight.minutes_gained}" if flight.minutes_gained else ""
    return {"name": wording.designator(flight.number), "route": wording.route(flight), "note": note.strip()}


def _hover(flight: FlightRow) -> list[str]:
    late = f", {wording.lateness(flight)}" if flight.delay else ""
    lines = [
        f"Flight {wording.designator(flight.number)}, {wording.route(flight)}, {wording.flight_date(flight)}",
        flight.status.capitalize() + late,
    ]
    if flight.scheduled_aircraft:
        lines.append(f"Scheduled {wording.scheduled_times(flight)} on {flight.scheduled_aircraft}")
    if flight.aircraft and flight.differs:
        lines.append(f"Now {wording.flown_times(flight)} on {flight.aircraft}")
    if flight.changed_since_last_plan:
        was = f"{wording.previous_times(flight)} on {flight.previous_aircraft}"
        lines.append(f"Changed since the last plan: {flight.since_last_plan}")
        lines.append(f"In the last plan {was if flight.previous_aircraft else 'not flown'}")
    if flight.minutes_gained:
        lines.append(f"Sped up by {wording.duration(flight.minutes_gained)}")
    return [*lines, f"{flight.passengers} passengers, {flight.booked} booked"]


def grounding_block(grounding: GroundingRow, row: int) -> dict[str, Any]:
    """Returns the block for a period on the ground. The chart takes the first of its labels that fits."""
    what = "Visit" if grounding.kind == "visit" else "Maintenance"
    title = "Out of service" if grounding.kind == "outage" else f"{what} at {grounding.airport}"
    return {
        "row": row,
        "start": grounding.start,
        "end": grounding.end,
        "look": grounding.kind,
        "labels": [
            f"{title} until {wording.moment(grounding.end, grounding.airport)}",
            title,
            title.split()[0],
        ],
        "hover": [title, wording.period(grounding.start, grounding.end, grounding.airport)],
    }
