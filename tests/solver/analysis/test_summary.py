from dataclasses import replace

import pytest

from solver.analysis import flight_rows, summary_of
from solver.control import find_damage
from solver.model.disruptions import FlightDisruption
from solver.model.situation import Situation
from tests.solver.airline_day import airline_day, disrupted, leg


def delayed(minutes):
    """The flight is due in Boston at 21:00 local time, which is 01:00 UTC."""
    day = airline_day("XY1 JFK-BOS 2026-03-10T20:00-04:00 a")
    situation = Situation(disrupted(day, flights=[FlightDisruption(leg(day).key, minutes)]), "plain")
    return situation, find_damage(situation).plan


@pytest.mark.parametrize(
    ("minutes", "punctuality", "very_late", "overnight"),
    [(14, 100, 0, 0), (15, 0, 0, 0), (180, 0, 0, 0), (181, 0, 10, 0), (359, 0, 10, 0), (360, 0, 10, 10)],
)
def test_each_threshold_of_the_summary(minutes, punctuality, very_late, overnight):
    assert summary_of(*delayed(minutes))[:7] == (1, 100, punctuality, minutes, very_late, overnight, 0)


def test_a_booked_flight_with_nobody_aboard_is_a_positioning_flight():
    situation, plan = delayed(20)
    assert [flight_rows(situation, each)[0].is_positioning for each in (plan, replace(plan, trips=()))] == [
        False,
        True,
    ]
