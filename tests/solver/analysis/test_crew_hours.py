from dataclasses import replace

from solver.analysis.crew import crew_tables
from solver.analysis.crew_hours import crew_outlook
from solver.model.duty_rules import with_duty_rules
from solver.model.situation import Situation
from solver.problem.nobody_acts import nobody_acts
from solver.rules import check_plan
from tests.solver.methods.crew.crewed import DUTIES, FLIGHTS, crewed, duty
from tests.solver.small_airline import at, key, later, plan_for


def test_each_flight_has_its_latest_legal_departure():
    """Crew x reported at 07:15, so its 13 hours end at 20:15."""
    outlook = crew_outlook(Situation(crewed()))
    assert (outlook.latest_departures[key(4)], outlook.out_of_hours) == (at("19:15"), [])
    assert key(1) not in outlook.latest_departures


def test_a_long_delay_puts_the_crew_out_of_hours_and_stops_its_flight():
    situation = Situation(crewed(delays={3: 320}))
    (late,) = crew_outlook(situation).out_of_hours
    assert late[:4] == ("x", key(4), at("20:15"), 25)
    plan, held_by, *_ = nobody_acts(situation)
    assert (key(3) in plan.flown, key(4) in plan.flown, held_by[key(4)]) == (True, False, "crew_hours")
    assert check_plan(situation, plan).valid


def test_if_nobody_acts_a_flight_waits_for_its_crew():
    instance = crewed(duties=(duty("x", "1 2 5 6"), duty("y", "3 4")), delays={2: 60})
    plan, held_by, *_ = nobody_acts(Situation(instance))
    assert (plan.flown[key(5)].departure, held_by[key(5)]) == (at("13:45"), "crew")
    assert check_plan(Situation(instance), plan).valid


def test_a_new_report_and_an_extension_are_things_to_do():
    instance = with_duty_rules(crewed(), extensions=True)
    late = later(FLIGHTS[3], 315), later(FLIGHTS[4], 180), later(FLIGHTS[5], 180)
    duties = replace(DUTIES[0], extension=20), replace(DUTIES[1], report=at("15:05"))
    plan = replace(plan_for(instance, *late), duties=duties)
    assert check_plan(Situation(instance), plan).valid
    assert [(change.action, change.due) for change in crew_tables(Situation(instance), plan).changes] == [
        ("Tell crew y to report at ORY at 10/03/26 15:05, and not at 10/03/26 12:05.", at("10:05")),
        ("Confirm an extension of 20 minutes with the captain of crew x.", at("18:50")),
    ]
    assert [each.crew for each in crew_outlook(Situation(instance), plan).out_of_hours] == ["x"]
