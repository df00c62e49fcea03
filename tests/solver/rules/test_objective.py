from dataclasses import replace

import pytest

from solver.model.instance import Weights
from solver.model.options import FLIGHTS_ONLY, Options, Prices
from solver.model.situation import Situation
from solver.rules import (
    Changes,
    change_kinds,
    change_prices,
    check,
    check_plan,
    objective,
)
from tests.solver.small_airline import (
    COSTS,
    airline,
    cancelled,
    flight,
    later,
    on,
    plan_for,
    tail,
)

LINES = [flight(number, "ORY-NCE", "12:00", f"t{number}") for number in range(1, 6)]
FLEET = [
    *(tail(line.aircraft) for line in LINES),
    tail("cheap", hourly_cost=700.0),
    tail("dear", hourly_cost=1500.0),
]
INSTANCE = airline(
    *LINES, fleet=FLEET, delays={1: None, 2: 30}, costs=replace(COSTS, weights=Weights(2.0, 1.0, 1.0))
)
PLAN = plan_for(
    INSTANCE,
    cancelled(LINES[0]),
    later(LINES[1], 30),
    cancelled(LINES[2]),
    on(LINES[3], "cheap"),
    later(on(LINES[4], "dear"), 5),
    flight(7, "ORY-FCO", "12:00", "t1"),
)


def test_changes_are_counted_beyond_what_the_disruption_imposes():
    kinds = [change_kinds(Situation(INSTANCE), line) for line in PLAN.flights]
    assert kinds == [(), (), ("cancelled",), ("swapped",), ("swapped", "retimed"), ("created",)]
    assert check(INSTANCE, PLAN).changes == Changes(cancelled=1, created=1, swapped=2, retimed=1)


def test_each_change_has_its_own_price():
    assert change_prices(Changes(1, 2, 3, 4), Prices(cancel=1000, create=100, swap=10, retime=1)) == 1234


@pytest.mark.parametrize(
    ("profile", "expected"),
    [
        ("challenge", 2 * (-1000 - 1000 - 300 + 500 + 2000)),
        ("operations", 2 * (-1000 + 500 + 2000) + 3000 + 5000 + 2 * 300 + 100),
    ],
)
def test_operations_gives_up_chosen_credits_and_pays_for_changes(profile, expected):
    situation = Situation(INSTANCE)
    options = Options(profile=profile, prices=FLIGHTS_ONLY)
    assert objective(situation, PLAN, check_plan(situation, PLAN), options) == expected
