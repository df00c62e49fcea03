"""What the route map draws: airports at their places on the globe, or laid out as a network."""

import math
from collections.abc import Sequence
from typing import Any

from solver.analysis import AirportRow, RouteRow

ENOUGH_KNOWN = 0.9
"""The share of airports that must have a known place for the map to be the first choice."""

MOST_CHANGES = 0.9
"""The share of the changes that the map opens on. One late long-haul flight must not shrink the rest."""

GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def suits_a_map(airports: Sequence[AirportRow]) -> bool:
    return sum(airport.latitude is not None for airport in airports) >= ENOUGH_KNOWN * len(airports)


def chart(
    airports: Sequence[AirportRow], routes: Sequence[RouteRow], *, geographic: bool, whole: bool
) -> dict[str, Any]:
    """Returns the map's data. Unless ``whole`` is set, it opens on the disrupted and changed airports."""
    busiest_first = sorted(airports, key=lambda airport: -airport.movements)
    if geographic:
        places = {row: (row.longitude, row.latitude) for row in busiest_first if row.latitude is not None}
    else:
        places = {row: _on_spiral(rank) for rank, row in enumerate(busiest_first)}
    codes = {airport.code for airport in places}
    focus = (_in_trouble(airports, routes) & codes if geographic and not whole else None) or codes
    return {
        "geographic": geographic,
        "airports": [
            {
                "code": row.code,
                "x": x,
                "y": y,
                "disrupted": row.disrupted,
                "in_focus": row.code in focus,
                "hover": _hover(row),
            }
            for row, (x, y) in places.items()
        ],
        "routes": [route._asdict() for route in routes if {route.one_end, route.other_end} <= codes],
    }


def _in_trouble(airports: Sequence[AirportRow], routes: Sequence[RouteRow]) -> set[str]:
    """Returns the disrupted airports and the ends of the most changed routes, which ``routes`` has first."""
    codes = {airport.code for airport in airports if airport.disrupted}
    left = MOST_CHANGES * sum(route.changed for route in routes)
    for route in routes:
        if left > 0:
            codes |= {route.one_end, route.other_end}
        left -= route.changed
    return codes


def _on_spiral(rank: int) -> tuple[float, float]:
    """Returns a place on a golden-angle spiral, which keeps the hubs in the middle and airports apart."""
    radius, angle = math.sqrt(rank), rank * GOLDEN_ANGLE
    return radius * math.cos(angle), radius * math.sin(angle)


def _hover(airport: AirportRow) -> list[str]:
    lines = [f"{airport.code} {airport.name}".strip(), f"{airport.movements:,} movements"]
    return [*lines, "Capacity changed by the disruption"] if airport.disrupted else lines
