"""What every large step promises."""

import math
import random
from dataclasses import astuple, replace
from functools import cache

import pytest

from solver.engine.main_method import seated
from solver.methods.feasibility.method import find_routes
from solver.methods.large_steps.working_plan import WorkingPlan
from solver.methods.mansi import stage as mansi
from solver.methods.sinclair.integrated import stage as integrated
from solver.methods.sinclair.rebuilding import stage as rebuilding
from solver.model import pins
from solver.model.clock import DAY
from solver.model.cruise import Cruise, CruiseData, Engines
from solver.model.maintenance import Allowance, Counters, MaintenanceData
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.methods.large_steps.steps import cost_of, needless_cancellation, take
from tests.solver.small_airline import at, flight, key
from tests.solver.storms import storm

every_step = pytest.mark.parametrize(
    "step", [mansi.improve, rebuilding.improve, integrated.improve], ids=["mansi", "rebuilding", "integrated"]
)
CASES = [
    (seed, ("operations", "challenge")[seed % 2], ("roadef", "plain")[seed // 2 % 2]) for seed in range(8)
]


@pytest.fixture(autouse=True)
def nothing_is_refused(caplog):
    """A step hands back its task's plan if the checker refuses its own, which would hide the fault."""
    yield
    assert not [record.getMessage() for record in caplog.get_records("call")]


@cache
def first_plan(seed, profile, reading):
    options = Options(profile=profile, rules=reading, prices=FLIGHTS_ONLY)
    for attempt in range(20):
        situation = Situation(storm(4 + seed % 3, 100 * attempt + seed), reading)
        routing = find_routes(situation, options, math.inf, lambda: False)
        if not isinstance(routing, Conflict):
            return situation, seated(situation, options, Plan(routing.flights, ()))
    raise AssertionError("no storm has a valid plan")


@pytest.fixture
def running_costs(monkeypatch):
    """Collects each working plan's own cost at the moment when it is written out."""
    costs, write = [], WorkingPlan.plan
    monkeypatch.setattr(WorkingPlan, "plan", lambda plan: costs.append(plan.cost) or write(plan))
    return costs


@every_step
@pytest.mark.parametrize(("seed", "profile", "reading"), CASES)
def test_a_storm_gets_a_valid_plan_that_saves_what_the_working_plan_says(
    step, seed, profile, reading, running_costs
):
    situation, plan = first_plan(seed, profile, reading)
    _, cost = take(step, situation, plan, profile, iterations=3)
    assert cost - cost_of(situation, plan, profile) == pytest.approx(sum(running_costs), abs=0.03)


@every_step
def test_a_seed_gives_one_plan(step):
    situation, plan = first_plan(*CASES[1])
    first, second = (take(step, situation, plan, "challenge", iterations=3)[0] for _ in range(2))
    assert first == second
    assert first.plan is not plan


def pins_kept_by(situation, plan, draw):
    free = [line for line in plan.flown.values() if not situation.is_frozen(line.key)]
    scheduled = [line for line in free if line.key in situation.statuses]
    one, two, three = draw.choices(scheduled, k=3)
    bookings = situation.instance.bookings
    as_booked = [
        t.booking
        for t in plan.trips
        if (t.legs, t.count) == (bookings[t.booking].legs, bookings[t.booking].count)
    ]
    return (
        pins.KeepAircraft(one.key, one.aircraft),
        pins.KeepTime(two.key, two.departure),
        pins.NeverCancel(three.key),
        *map(pins.ProtectBooking, draw.sample(as_booked, min(8, len(as_booked)))),
    )


@every_step
@pytest.mark.parametrize(("seed", "profile", "reading"), CASES[:4])
def test_pins_hold(step, seed, profile, reading):
    situation, plan = first_plan(seed, profile, reading)
    changes = sum(astuple(check_plan(situation, plan).changes))
    given = *pins_kept_by(situation, plan, random.Random(seed)), pins.MostChanges(changes + 2)
    take(step, replace(situation, pins=given), plan, profile, iterations=3)


@every_step
@pytest.mark.parametrize(("seed", "profile", "reading"), CASES[:4])
def test_changes_count_from_a_parent_plan_whose_past_stays(step, seed, profile, reading, running_costs):
    situation, plan = first_plan(seed, profile, reading)
    parent = take(rebuilding.improve, situation, plan, profile, iterations=2)[0].plan
    later = replace(situation, parent=parent, now=situation.clock + 150)
    running_costs.clear()
    _, cost = take(step, later, parent, profile, iterations=3)
    assert cost - cost_of(later, parent, profile) == pytest.approx(sum(running_costs), abs=0.03)


@every_step
def test_cancelled_flights_are_flown_again(step):
    assert take(step, *needless_cancellation())[1] == 0


@every_step
def test_a_flight_that_a_pin_cancels_stays_cancelled(step):
    answer, _ = take(step, *needless_cancellation(pins.Cancel(key(2)), pins.NoCreatedFlights()))
    assert list(answer.plan.flown) == [key(1)]


@every_step
@pytest.mark.parametrize("polls", [0, 3, 40])
def test_a_stop_leaves_a_valid_plan(step, polls):
    situation, plan = first_plan(*CASES[1])
    asked = []
    take(
        step,
        situation,
        plan,
        "challenge",
        iterations=None,
        stop=lambda: asked.append(1) or len(asked) > polls,
    )
    assert len(asked) < polls + 30


def needless_cancellation_with(**data):
    situation, plan = needless_cancellation()
    return Situation(replace(situation.instance, **data)), plan


@every_step
@pytest.mark.parametrize(("minutes", "cycles", "flown"), [(120, 2, 2), (119, 9, 1), (999, 1, 1)])
def test_the_counters_between_visits_hold(step, minutes, cycles, flown):
    counters = Counters(Allowance(minutes, cycles, 10 * DAY), 0, 0, at("00:00"), Allowance(0, 0, 0))
    answer, _ = take(step, *needless_cancellation_with(maintenance=MaintenanceData({"a": counters}, {})))
    assert len(answer.plan.flown) == flown


@every_step
def test_a_flight_that_is_sped_up_stays_as_it_is(step):
    cruise = CruiseData({1: Cruise(40.0, 100.0)}, {"a": Engines(0.2, 2.0)})
    situation, plan = needless_cancellation_with(cruise=cruise)
    quick = flight(1, "ORY-NCE", "11:05", minutes=55)
    answer, _ = take(step, situation, replace(plan, flights=(quick, plan.flights[1])))
    assert list(answer.plan.flown.values()) == [quick, situation.instance.schedule[key(2)]]
