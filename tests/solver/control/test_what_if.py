import pytest

from solver.control.what_if import forbidding, what_if_not
from solver.model import pins
from solver.model.options import Options
from solver.model.situation import Situation
from tests.solver.small_airline import airline, at, booking, cancelled, flight, key, later, on, plan_for

OUT, BACK, OTHER = (
    flight(1, "ORY-NCE", "09:30"),
    flight(2, "NCE-ORY", "11:30"),
    flight(3, "ORY-TLS", "12:00", "b"),
)
AIRLINE = airline(OUT, BACK, OTHER, bookings=[booking("2E", count=20)], delays={1: 60})
PLAN = plan_for(
    AIRLINE, later(OUT, 60), on(later(BACK, 5), "c"), cancelled(OTHER), flight(900, "ORY-FCO", "12:00", "b")
)


@pytest.mark.parametrize(
    ("number", "kind", "pin"),
    [
        (2, "swapped", pins.KeepAircraft(key(2), "a")),
        (2, "retimed", pins.KeepTime(key(2), at("11:30"))),
        (3, "cancelled", pins.NeverCancel(key(3))),
        (900, "created", pins.NoCreatedBetween("ORY", "FCO")),
    ],
)
def test_each_kind_of_change_has_its_pin(number, kind, pin):
    assert forbidding(Situation(AIRLINE), PLAN, key(number), kind) == (pin,)


@pytest.mark.parametrize(("number", "kind"), [(1, "retimed"), (2, "cancelled"), (77, "created")])
def test_a_change_that_the_plan_does_not_make_is_refused(number, kind):
    with pytest.raises(ValueError, match=f"is not {kind}"):
        forbidding(Situation(AIRLINE), PLAN, key(number), kind)


def test_without_the_swap_the_flight_waits_for_its_aircraft():
    options = Options(threads=1, work_limit=5000)
    result = what_if_not(AIRLINE, options, PLAN, key(2), "swapped", pins=[pins.Cancel(key(3))])
    assert result.plan.flown[key(2)] == later(BACK, 40)
    assert key(3) not in result.plan.flown


def test_a_pinned_created_flight_is_named_as_the_conflict_and_not_flown_in_silence():
    given = [pins.AddFlight(PLAN.flown[key(900)])]
    result = what_if_not(AIRLINE, Options(threads=1, work_limit=5000), PLAN, key(900), "created", pins=given)
    assert (result.plan, result.conflict.proved, result.conflict.pins) == (None, True, (0, 2))


def test_a_created_flight_of_the_plan_being_flown_is_cancelled_by_name():
    later_on = Situation(AIRLINE, parent=PLAN, now=at("11:00"))
    assert forbidding(Situation(AIRLINE), PLAN, key(900), "created", later_on) == (pins.Cancel(key(900)),)
