import pytest

from solver.model.capacity import ARRIVALS, DEPARTURES, Capacity, Limit, Slot
from solver.model.clock import DAY, HOUR
from solver.model.instance import Airport, CapacityBand
from tests.solver.small_airline import (
    airline,
    at,
    limit,
)


def limits(reading, time, *changes, direction=DEPARTURES, **settings):
    capacity = Capacity(airline(limits=changes, **settings), reading)
    return capacity.limits(Slot("ORY", at(time) // HOUR, direction))


def hourly(movements, time):
    return Limit(movements, at(time), at(time) + HOUR)


@pytest.mark.parametrize("reading", ["roadef", "plain"])
class TestBothReadings:
    @pytest.mark.parametrize(
        ("time", "movements"), [("11:00", 9), ("12:00", 20), ("13:00", 20), ("14:00", 9)]
    )
    def test_a_change_replaces_the_limit_up_to_its_end(self, reading, time, movements):
        assert limits(reading, time, limit("ORY", "12:00", "14:00", 20)) == [hourly(movements, time)]

    def test_directions_are_apart(self, reading):
        change = limit("ORY", "12:00", "13:00", 1, 2)
        assert limits(reading, "12:00", change, direction=ARRIVALS) == [hourly(2, "12:00")]

    def test_the_later_change_wins(self, reading):
        changes = limit("ORY", "12:00", "14:00", 1), limit("ORY", "13:00", "14:00", 5)
        assert limits(reading, "13:00", *changes) == [hourly(5, "13:00")]

    def test_whole_dates_of_the_window_are_limited_and_no_others(self, reading):
        assert [bool(limits(reading, time)) for time in ("00:00", "23:00+2", "00:00+3")] == [
            True,
            True,
            False,
        ]

    @pytest.mark.parametrize("band", [CapacityBand(-1, -1, 0, DAY), CapacityBand(3, 3, 0, 12 * HOUR)])
    def test_minus_one_or_no_band_is_no_limit(self, reading, band):
        assert limits(reading, "12:00", airports={"ORY": Airport("ORY", (band,))}) == []

    def test_a_change_over_part_of_an_hour_binds_that_part(self, reading):
        expected = [hourly(9, "12:00"), Limit(0, at("12:30"), at("13:00"))]
        assert limits(reading, "12:00", limit("ORY", "12:30", "14:00")) == expected


def test_a_change_over_midnight_officially_takes_the_whole_next_day():
    closure = limit("ORY", "22:00", "06:00+1")
    assert limits("plain", "12:00+1", closure) == [hourly(9, "12:00+1")]
    assert limits("roadef", "12:00+1", closure) == [hourly(0, "12:00+1"), hourly(9, "12:00+1")]
    assert limits("roadef", "12:00", closure) == [hourly(9, "12:00")]
