import random
from dataclasses import replace
from itertools import combinations

import pytest

from solver.model.capacity import ARRIVALS, DEPARTURES, Capacity, Slot
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import UNCHANGED, CapacityChange
from solver.model.instance import CapacityBand, Curfew
from solver.model.strictest import strictest_lines
from solver.model.zones import local_datetime
from tests.solver.airline_day import AIRPORTS, airline_day, disrupted, utc

ELEVEN = utc("2026-03-10T11:00-04:00")
INBOUND = [f"XY{n} BOS-JFK 2026-03-10T10:{n:02}-04:00 t{n}" for n in range(6)]


def change(arrivals, start=0, end=60, **how):
    return CapacityChange("JFK", ELEVEN + start, ELEVEN + end, UNCHANGED, arrivals, **how)


def day(usual=None, curfew=None):
    bands = () if usual is None else (CapacityBand(usual, usual, 0, DAY),)
    return airline_day(*INBOUND, airports={"JFK": {"bands": bands, "curfew": curfew}})


def limits(*changes, direction=ARRIVALS, hour=0, **airport):
    capacity = Capacity(disrupted(day(**airport), capacity_changes=changes), "plain")
    found = capacity.limits(Slot("JFK", ELEVEN // HOUR + hour, direction))
    return [(movements, start - ELEVEN, end - ELEVEN) for movements, start, end in found]


@pytest.mark.parametrize(("percent", "left"), [(100, 9), (50, 4), (1, 1), (0, 0), (200, 9)])
def test_a_percentage_is_of_the_usual_limit(percent, left):
    assert limits(change(percent, percent=True), usual=9) == [(left, 0, 60)]


def test_without_a_usual_limit_a_percentage_is_of_the_busiest_scheduled_hour():
    half = change(50, end=120, percent=True)
    assert (limits(half), limits(half, hour=1), limits(half, hour=2)) == ([(3, 0, 60)], [(3, 60, 120)], [])


def test_a_change_binds_its_own_direction_and_minutes():
    half = change(50, start=20, percent=True)
    assert limits(half, usual=10) == [(10, 0, 60), (5, 20, 60)]
    assert limits(half, usual=10, direction=DEPARTURES) == [(10, 0, 60)]


def test_spread_movements_each_have_a_share_of_the_hour():
    assert limits(change(5, spread=True), usual=10) == [(1, start, start + 12) for start in range(0, 60, 12)]
    assert limits(change(4, start=30, spread=True)) == [(1, 30, 45), (1, 45, 60)]
    assert limits(change(0, spread=True)) == [(0, 0, 60)]
    assert sum(movements for movements, *_ in limits(change(150, spread=True))) == 150


def test_a_curfew_takes_its_minutes_off_the_other_limits():
    assert limits(usual=10, curfew=Curfew(23 * HOUR, 11 * HOUR + 25)) == [(10, 25, 60), (0, 0, 25)]
    assert limits(change(30), curfew=Curfew(10 * HOUR, 12 * HOUR)) == [(0, 0, 60)]


def test_the_editor_keeps_a_restriction_whole_and_copies_no_curfew_into_a_line():
    airline, half = day(usual=10, curfew=Curfew(11 * HOUR, 11 * HOUR + 30)), change(50, percent=True)
    assert strictest_lines(airline, [], half, "plain") == [half]
    assert strictest_lines(airline, [half], change(8), "plain") == [change(8)]


def test_restrictions_never_overlap_each_other():
    chance = random.Random(1)
    for _ in range(200):
        periods = [sorted(chance.sample(range(-10, 70), 2)) for _ in range(3)]
        changes = [change(chance.randrange(100), *period, percent=True) for period in periods]
        changes = [replace(each, spread=chance.random() < 0.5) for each in changes]
        found = limits(*changes, curfew=Curfew(10 * HOUR, 11 * HOUR + chance.randrange(30)))
        assert all(0 <= start < end <= 60 for _, start, end in found)
        assert all(one[2] <= other[1] or other[2] <= one[1] for one, other in combinations(found, 2))


@pytest.mark.parametrize("curfew", [Curfew(23 * HOUR + 15, 5 * HOUR + 45), Curfew(90, 150), Curfew(0, 165)])
@pytest.mark.parametrize(
    ("code", "date"),
    [("JFK", "2026-03-08"), ("JFK", "2026-11-01"), ("ADL", "2026-04-05"), ("ADL", "2026-10-04")],
)
def test_a_curfew_follows_the_airports_clocks_to_the_minute(code, date, curfew):
    capacity = Capacity(
        airline_day(f"XY1 BOS-LAX {date}T12:00Z a", airports={code: {"curfew": curfew}}), "plain"
    )
    for hour in capacity.hours:
        closed = {at for _, *period in capacity.limits(Slot(code, hour, DEPARTURES)) for at in range(*period)}
        for moment in range(hour * HOUR, (hour + 1) * HOUR):
            shown = local_datetime(moment, AIRPORTS[code].zone)
            after, before = (minute := shown.hour * HOUR + shown.minute) >= curfew.start, minute < curfew.end
            assert (moment in closed) == (after and before if curfew.start < curfew.end else after or before)
