from dataclasses import replace

import pytest

from solver.model.crew import DutyRules, EarlierWork
from solver.model.pins import KeepCrew, KeepDuties
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.rules.duties import TimedDuty, extra_hours
from tests.solver.methods.crew.crewed import CREWS, DUTIES, FLIGHTS, RULES, absence, crew, crewed, duty
from tests.solver.small_airline import at, booking, cancelled, flight, key, later, on, plan_for, tail


def report(instance, *duties, lines=(), **situation):
    plan = replace(plan_for(instance, *lines), duties=duties or instance.crew.duties)
    return check_plan(Situation(instance, **situation), plan)


def broken(*arguments, **keywords):
    return {violation.rule for violation in report(*arguments, **keywords).violations}


def timed_duty(flying, working):
    return TimedDuty(duty("x", ""), (), (), 0, round(working * 60), round(flying * 60))


@pytest.mark.parametrize(
    ("flying", "working", "planned", "extra"),
    [(5, 10, 6, 0.25), (7.5, 11, 7, 0.5), (3, 5, 7, 0), (3, 5, 0, 6)],
)
def test_duty_cost_of_the_paper(flying, working, planned, extra):
    as_planned = [timed_duty(planned, planned)] if planned else []
    assert extra_hours(DutyRules(), [timed_duty(flying, working)], as_planned) == extra


def test_the_planned_duties_are_valid_and_free():
    result = report(crewed())
    assert (result.valid, result.cost.crew) == (True, 0)


def test_a_reserve_costs_its_guarantee_and_its_fee():
    result = report(crewed(), DUTIES[0], duty("r", "5 6"))
    assert (result.valid, result.cost.crew, result.cost.total) == (True, 2600, 2600)


def test_a_deadhead_and_a_crew_sent_home_are_charged():
    result = report(crewed(), duty("x", "1 2 3 4"), duty("y", "5"), duty("r", "5E 6"))
    assert (result.valid, result.cost.crew) == (True, 1500 + 300 + 2600)


def test_a_deadheading_crew_takes_seats():
    duties = duty("x", "1 2 3 4"), duty("y", "5 6"), duty("r", "5E 6E")
    assert broken(crewed(bookings=[booking("5E", count=18)]), *duties) == set()
    assert broken(crewed(bookings=[booking("5E", count=19)]), *duties) == {"seats"}


@pytest.mark.parametrize(
    ("duties", "rule"),
    [
        ([DUTIES[0]], "flight_without_crew"),
        ([*DUTIES, duty("r", "5 6")], "flight_with_two_crews"),
        ([DUTIES[0], duty("z", "5 6")], "unknown_crew"),
        ([*DUTIES, duty("r", "9")], "crew_leg_not_flown"),
        ([DUTIES[0], duty("y", "5"), duty("r", "6")], "crew_start"),
        ([duty("x", "1 2 4"), DUTIES[1], duty("r", "3")], "crew_gap"),
        ([duty("x", "1 2"), duty("x", "3 4"), DUTIES[1]], "crew_rest"),
        ([duty("r", "1 2 3 4"), DUTIES[1]], "crew_past_changed"),
    ],
)
def test_each_fault_of_the_lines(duties, rule):
    assert broken(crewed(), *duties) == {rule}


def test_a_short_connection_needs_the_same_aircraft():
    swapped = [on(FLIGHTS[2], "b"), on(FLIGHTS[3], "b"), on(FLIGHTS[4], "a"), on(FLIGHTS[5], "a")]
    assert broken(crewed(), lines=swapped) == {"crew_sit_time"}
    assert broken(crewed(rules=replace(RULES, sit_time=40)), lines=swapped) == set()


@pytest.mark.parametrize(
    ("limit", "fits", "rule"),
    [("flying_limit", 240, "crew_flying_limit"), ("duty_limit", 485, "crew_duty_limit")],
)
def test_limits_are_kept_to_the_minute(limit, fits, rule):
    assert broken(crewed(rules=replace(RULES, **{limit: fits}))) == set()
    assert broken(crewed(rules=replace(RULES, **{limit: fits - 1}))) == {rule}


def test_earlier_work_counts_until_a_rest_ends_it():
    def after(start, end):
        return crewed(crews=(CREWS[0], crew("y", earlier=EarlierWork(at(start), at(end), 60))))

    assert broken(after("03:00", "05:00")) == {"crew_duty_limit"}
    assert broken(after("00:00", "02:05")) == set()


def test_rest_is_at_the_base_or_an_overnight_airport():
    flights = (flight(1, "ORY-TLS", "12:00"), flight(2, "TLS-ORY", "12:00+1"))
    duties = duty("x", "1"), duty("x", "2+1")
    assert broken(crewed(flights, duties=duties)) == {"crew_overnight"}
    assert broken(crewed(flights, duties=duties, rules=replace(RULES, overnight=frozenset({"TLS"})))) == set()


def test_a_crew_keeps_to_its_family():
    instance = crewed(fleet=(tail("a"), tail("b", family="Boeing")))
    assert broken(instance) == {"crew_family"}


def test_an_absence_bars_the_flights_in_it():
    assert broken(crewed(absences=[absence("y", "14:50", "15:30")])) == set()
    assert broken(crewed(absences=[absence("y", "14:49", "15:30")])) == {"crew_unavailable"}


def test_what_has_left_only_warns():
    result = report(crewed(absences=[absence("x", "07:00", "09:00")]))
    assert (result.valid, [warning.rule for warning in result.warnings]) == (True, ["crew_unavailable"])


def test_pins():
    reserve = DUTIES[0], duty("r", "5 6")
    assert broken(crewed(), *reserve, pins=(KeepCrew(key(5), "r"),)) == set()
    assert broken(crewed(), *reserve, pins=(KeepCrew(key(5), "y"),)) == {"pin"}
    assert broken(crewed(), *reserve, pins=(KeepDuties("y"),)) == {"pin"}
    assert broken(crewed(), *reserve, pins=(KeepDuties("r"),)) == {"pin"}
    dropped = [cancelled(FLIGHTS[4]), cancelled(FLIGHTS[5])]
    assert broken(crewed(bookings=[]), DUTIES[0], lines=dropped, pins=(KeepDuties("y"),)) == set()


def test_a_parents_past_stays_and_a_reserve_needs_its_briefing():
    instance, reserve = crewed(), (DUTIES[0], duty("r", "5 6"))
    parent = replace(plan_for(instance), duties=reserve)
    assert broken(instance, *reserve, parent=parent, now=at("13:00")) == set()
    assert broken(instance, *DUTIES, parent=parent, now=at("13:00")) == {"crew_past_changed"}
    assert broken(instance, *reserve, now=at("12:30")) == {"crew_called_too_late"}
    waiting = [later(FLIGHTS[4], 25), later(FLIGHTS[5], 25)]
    assert broken(instance, *reserve, lines=waiting, now=at("12:30")) == set()
