import pytest

from solver.formats import parse_instance, reads_differently
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import CapacityChange, FlightDisruption, Outage
from solver.model.flights import FlightKey


def hours(instance, *offsets):
    """Moments, counted in hours from the midnight before the window opens at 10:00."""
    return [instance.window.start // DAY * DAY + round(offset * HOUR) for offset in offsets]


@pytest.mark.parametrize(
    ("number", "delay", "differs"),
    [(1, 59, False), (1, 60, True), (2, 0, True), (2, None, False), (3, 30, False)],
    ids=["has left", "leaves as the window opens", "planned inside it", "cancelled", "shuttle"],
)
def test_a_delay_differs_until_the_flight_has_left(instance, number, delay, differs):
    entry = FlightDisruption(FlightKey(number, instance.window.start // DAY), delay)
    assert (reads_differently(instance, entry) is not None) == differs


def test_an_outage_differs_unless_it_outlasts_its_date_and_the_window(instance):
    def difference(*period):
        return reads_differently(instance, Outage("A320#1", *hours(instance, *period)))

    assert "all of 10/03/25, under plain rules only from 10:00 to 14:00" in difference(10, 14)
    assert "cannot wait" in difference(10, 30)
    assert difference(10, 52) is None


@pytest.mark.parametrize(
    ("period", "limit", "differs"),
    [
        ((14, 16), 0, False),
        ((14, 16), 9, False),
        ((22, 26), 0, True),
        ((14, 15.5), 0, True),
        ((14.5, 16), 0, False),
        ((14.5, 16), 9, True),
    ],
    ids=["closed", "raised", "over midnight", "ends off the hour", "starts off the hour", "raise is lost"],
)
def test_a_capacity_change_differs_where_the_official_limit_is_tighter(instance, period, limit, differs):
    entry = CapacityChange("ORY", *hours(instance, *period), limit, limit)
    assert (reads_differently(instance, entry) is not None) == differs


def test_the_import_warns_of_every_such_line(files, edit):
    edit("alt_flights.csv", "25 25", "25 90")
    edit("alt_flights.csv", "-1", "10")
    edit("alt_aircraft.csv", "12/03/25 04:00", "11/03/25 14:00")
    edit("alt_airports.csv", "16:00", "16:30")
    delays, outage, closure = map(str, parse_instance(files)[1])
    assert delays.startswith("alt_flights.csv, line 1: ")
    assert delays.endswith("(also on line 2)")
    assert outage.startswith("alt_aircraft.csv, line 1: ")
    assert "in 1 hour from 10/03/25 16:00 to 10/03/25 17:00" in closure
