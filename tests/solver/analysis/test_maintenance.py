from dataclasses import replace

import pytest

from solver.analysis.maintenance import allowance_rows, bay_rows, visit_rows
from tests.solver.hangars import counters, maintained, stay
from tests.solver.small_airline import airline, at, flight, plan_for

DAY_TRIP = airline(flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-ORY", "14:00"))
PLAN = replace(plan_for(DAY_TRIP), visits=(stay("11:00", "12:00"),))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ({"a": counters(minutes=100)}, "flight 2 of 10/03/26 would land 0:20 hours of flying time past"),
        ({"a": counters(cycles=2, reserve=(0, 1, 0))}, "1 cycle short of its end allowance"),
        ({"checks": [("a", "10:30")]}, "needs a check"),
        ({"a": counters()}, "would keep every limit without it"),
    ],
)
def test_a_visits_reason_comes_from_the_plan(data, reason):
    (row,) = visit_rows(maintained(DAY_TRIP, **data), PLAN)
    assert row[:5] == ("a", "ORY", at("11:00"), at("12:00"), 500)
    assert reason in row.reason


def test_the_allowance_falls_in_flight_and_returns_when_a_visit_ends():
    rows = allowance_rows(maintained(DAY_TRIP, a=counters(minutes=100)), PLAN)
    times = ["10:00", "12:00", "12:00", "12:00", "13:00", "14:00", "15:00", "22:00+2"]
    assert [row.moment for row in rows] == [at(time) for time in times]
    assert [row.minutes for row in rows] == [100, 100, 600, 600, 540, 540, 480, 480]


def test_bays_cover_the_window():
    rows = bay_rows(maintained(DAY_TRIP, closures=[("ORY", "12:00", "18:00")]), PLAN)
    assert [(row.end, row.used, row.is_open) for row in rows] == [
        (at("11:00"), 0, True),
        (at("12:00"), 1, True),
        (at("18:00"), 0, False),
        (at("22:00+2"), 0, True),
    ]
