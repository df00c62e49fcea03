"""The flights that one flight depends on, and those that depend on it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from solver.analysis import flight_id
from solver.model import FlightKey, Situation

Row = Mapping[str, Any]


class Link(NamedTuple):
    """A change from one flight to the next, by an aircraft, a crew or some passengers."""

    kind: str
    """``aircraft``, ``crew`` or ``passengers``."""
    who: str
    other: Row
    is_inbound: bool
    minutes: int | None
    """From the arrival to the departure, or None if either flight does not fly."""
    is_missed: bool


def links_of(situation: Situation, rows: Mapping[str, Row], key: FlightKey) -> list[Link]:
    """Returns a flight's links at the times now expected. ``rows`` holds the board's flights by id."""
    own, found = flight_id(key), []
    for kind, who, first, second in _changes(situation, rows, key):
        if first not in rows or second not in rows:
            continue
        arriving, leaving = rows[first], rows[second]
        flies = _flies(arriving) and _flies(leaving)
        minutes = leaving["departure"] - arriving["arrival"] if flies else None
        needed = situation.instance.connections.get(leaving["origin"], 0) if kind == "passengers" else 0
        is_missed = minutes is None or minutes < needed or arriving["destination"] != leaving["origin"]
        found.append(
            Link(kind, who, arriving if second == own else leaving, second == own, minutes, is_missed)
        )
    return found


def _flies(row: Row) -> bool:
    return row["status"] not in ("cancelled", "cannot_fly")


def _changes(
    situation: Situation, rows: Mapping[str, Row], key: FlightKey
) -> Iterator[tuple[str, str, str, str]]:
    own = rows[flight_id(key)]
    if _flies(own):
        route = [row for row in rows.values() if row["aircraft"] == own["aircraft"] and _flies(row)]
        for first, second in pairwise(sorted(route, key=lambda row: row["departure"])):
            if own["id"] in (first["id"], second["id"]):
                yield "aircraft", own["aircraft"], first["id"], second["id"]
    for duty in _duties(situation):
        for pair in pairwise(leg.flight for leg in duty.legs):
            if key in pair:
                yield "crew", f"Crew {duty.crew}", flight_id(pair[0]), flight_id(pair[1])
    for pair, count in _connecting(situation, key).most_common():
        yield "passengers", f"{count} passenger{'s' * (count != 1)}", flight_id(pair[0]), flight_id(pair[1])


def crews_on(situation: Situation, key: FlightKey) -> list[str]:
    """Returns the names of the crews that work the flight or deadhead on it."""
    return [
        duty.crew + (" (deadheading)" if leg.cabin else "")
        for duty in _duties(situation)
        for leg in duty.legs
        if leg.flight == key
    ]


def passengers_on(situation: Situation, key: FlightKey) -> int:
    """Returns how many passengers are on the flight in the plan being flown."""
    return sum(group.count for group in _groups(situation) if any(leg.flight == key for leg in group.legs))


def _duties(situation: Situation) -> Any:
    planned = situation.instance.crew.duties if situation.instance.crew else ()
    return situation.parent.duties if situation.parent and situation.parent.duties else planned


def _groups(situation: Situation) -> Any:
    return situation.parent.trips if situation.parent else situation.instance.bookings.values()


def _connecting(situation: Situation, key: FlightKey) -> Counter[tuple[FlightKey, FlightKey]]:
    counts: Counter[tuple[FlightKey, FlightKey]] = Counter()
    for group in _groups(situation):
        for first, second in pairwise(group.legs):
            if key in (first.flight, second.flight) and group.count > 0:
                counts[first.flight, second.flight] += group.count
    return counts
