"""A change of capacity, written so that it raises no limit."""

import random
from dataclasses import replace

import pytest

from solver.model.capacity import ARRIVALS, DEPARTURES, Capacity, Slot
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import UNCHANGED, CapacityChange
from solver.model.instance import Airport, CapacityBand
from solver.model.strictest import LimitPeriod, raised_limits, strictest_lines
from tests.solver.small_airline import airline, at, limit

CURFEW = Airport("NCE", (CapacityBand(4, -1, 0, 21 * HOUR), CapacityBand(0, 0, 21 * HOUR, DAY)))
DAY_WITH_CURFEW = airline(airports={"NCE": CURFEW})


def capacity_with(lines, reading="plain"):
    return Capacity(airline(limits=lines, airports={"NCE": CURFEW}), reading)


def test_a_cut_leaves_a_closure_and_a_curfew_alone():
    closure, cut = limit("NCE", "16:00", "18:00"), limit("NCE", "14:00", "23:00", 3, 3)
    assert strictest_lines(DAY_WITH_CURFEW, [closure], cut, "roadef") == [
        limit("NCE", "14:00", "16:00", 3, 3),
        limit("NCE", "18:00", "21:00", 3, 3),
    ]
    assert raised_limits(DAY_WITH_CURFEW, [closure], cut) == [
        LimitPeriod(at("16:00"), at("18:00"), 0, 0),
        LimitPeriod(at("21:00"), at("23:00"), 0, 0),
    ]


def test_each_direction_keeps_its_own_strictest_limit():
    change = limit("NCE", "12:00", "14:00", 9, 0)
    assert strictest_lines(DAY_WITH_CURFEW, [], change, "plain") == [replace(change, departures=4)]
    (raised,) = raised_limits(DAY_WITH_CURFEW, [], change)
    assert str(raised) == "departures 4 an hour from 10/03/26 12:00 to 10/03/26 14:00"


def test_a_change_that_raises_nothing_stays_one_line_even_beyond_the_window():
    closure = limit("NCE", "12:10", "07:00+5")
    assert strictest_lines(DAY_WITH_CURFEW, [], closure, "roadef") == [closure]
    assert raised_limits(DAY_WITH_CURFEW, [], closure) == []


@pytest.mark.parametrize("reading", ["plain", "roadef"])
def test_a_line_may_leave_one_direction_as_it_was(reading):
    capacity = capacity_with(
        [limit("NCE", "12:00", "13:00", 1, 1), limit("NCE", "12:00", "13:00", UNCHANGED)], reading
    )
    limits = [capacity.limits(Slot("NCE", at("12:00") // HOUR, way)) for way in (DEPARTURES, ARRIVALS)]
    assert [[each.movements for each in way] for way in limits] == [[1], [0]]


def _implies(limits, wanted):
    return any(
        each.start <= wanted.start and wanted.end <= each.end and each.movements <= wanted.movements
        for each in limits
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_lines_allow_just_what_every_change_and_band_allows(seed):
    chance, changes, lines = random.Random(seed), [], []
    for _ in range(5):
        start = at("17:00") + 20 * chance.randrange(20)
        end = start + 20 * chance.randint(1, 12)
        changes.append(CapacityChange("NCE", start, end, chance.randrange(7), chance.randrange(7)))
        lines += strictest_lines(DAY_WITH_CURFEW, lines, changes[-1], "plain")
    together, apart = capacity_with(lines), [capacity_with([]), *(capacity_with([each]) for each in changes)]
    for hour in range(at("16:00") // HOUR, at("05:00+1") // HOUR):
        for slot in (Slot("NCE", hour, DEPARTURES), Slot("NCE", hour, ARRIVALS)):
            held, asked = together.limits(slot), [each for one in apart for each in one.limits(slot)]
            assert all(_implies(held, each) for each in asked)
            assert all(_implies(asked, each) for each in held)
