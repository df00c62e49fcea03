from dataclasses import replace

import pytest

from solver.analysis.cruise import cut_rows
from solver.model.cruise import Cruise, CruiseData, Engines
from solver.model.instance import Period
from solver.model.situation import Situation
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    flight,
    later,
    limit,
    outage,
    plan_for,
    tail,
    visit,
)

OUT = flight(1, "ORY-FCO", "11:40")
HURRIED = replace(OUT, departure=at("12:05"), arrival=at("13:55"))
DATA = CruiseData({1: Cruise(100, 3000)}, {"a": Engines(0.1, 2)})


def rows(*others, line=HURRIED, **changes):
    instance = airline(OUT, *others, **{"cruise": DATA, **changes})
    return cut_rows(Situation(instance), plan_for(instance, line))


def test_a_row_has_the_minutes_and_their_fuel():
    (row,) = rows()
    assert (row.id, row.aircraft, row.minutes, row.fuel) == ("1-2026-03-10", "a", 10, 703.70)


def test_there_is_no_row_without_a_cut_or_without_data():
    assert rows(line=later(OUT, 25)) == rows(cruise=None) == []


@pytest.mark.parametrize(
    ("others", "changes", "gain"),
    [
        ([], {}, "lands it 10 minutes nearer to its scheduled arrival"),
        ([], {"bookings": [booking("1E")]}, "spares 10 passengers 100 minutes of delay in all"),
        ([flight(2, "FCO-ORY", "14:39")], {}, "frees a 6 minutes sooner for flight 2"),
        (
            [flight(2, "FCO-ORY", "14:25", "b")],
            {"bookings": [booking("1E 2E")]},
            "keeps the connection of 10 passengers to flight 2",
        ),
        (
            [],
            {"limits": [limit("FCO", "14:00", "15:00")]},
            "avoids 14:05 at FCO, which has no room for another arrival",
        ),
        ([], {"outages": [outage("14:00", "18:00")]}, "lands it before a becomes unavailable"),
        (
            [],
            {"fleet": [tail(maintenance=visit("FCO", "14:00", "18:00"))]},
            "brings a in for its maintenance",
        ),
        ([], {"window": Period(at("10:00"), at("14:00"))}, "lands it before the recovery window closes"),
        (
            [],
            {"line": replace(OUT, arrival=at("13:35"))},
            "gains nothing for its passengers or its aircraft's next flight",
        ),
    ],
)
def test_the_reason_is_what_the_planned_speed_would_lose(others, changes, gain):
    (row,) = rows(*others, **changes)
    assert row.reason == f"The cut {gain}."
