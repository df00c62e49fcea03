from dataclasses import replace

import pytest

from solver import Options, read_instance, solve
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.model.clock import as_datetime
from solver.model.crew import EarlierWork, working_crews
from solver.model.disruptions import Disruptions
from solver.model.pins import KeepCrew, KeepDuties, NeverCancel
from solver.rules import Changes
from tests.solver.methods.crew.crewed import CREWS, DUTIES, FLIGHTS, RULES, absence, crew, crewed, duty
from tests.solver.small_airline import at, booking, flight, key

QUICK = Options(time_limit=120, threads=1, work_limit=2000)
Y_IS_ILL = [absence("y", "10:00", "23:00")]


def recovered(instance, options=QUICK, **more):
    result = solve(instance, options, **more)
    assert result.conflict is None
    assert result.report.valid
    return result


def test_with_no_disruption_nothing_changes():
    instance = replace(augmented(generate_instance(12), ["crew"]), disruptions=Disruptions())
    result = recovered(instance, Options(time_limit=600, threads=1))
    assert (result.plan.duties, result.report.changes) == (instance.crew.duties, Changes())
    assert result.report.cost.total == 0


@pytest.mark.parametrize("variant", [None, "irp", "all-rows", "aircraft-first"])
def test_a_reserve_replaces_a_crew_that_is_unavailable(variant):
    result = recovered(crewed(absences=Y_IS_ILL), replace(QUICK, method="crew", variant=variant))
    assert set(result.plan.duties) == {DUTIES[0], duty("r", "5 6")}
    assert result.report.cost.total == 2600


def test_the_papers_method_reports_its_objective_bound_and_gap():
    result = recovered(crewed(absences=Y_IS_ILL), replace(QUICK, method="crew"))
    (figures,) = (stage.figures for stage in result.stages if "gap" in stage.figures)
    assert figures["objective"] == pytest.approx(2600, abs=0.1)
    assert figures["model_bound"] <= figures["objective"]
    assert figures["gap"] <= 0.05


def test_what_has_no_crew_is_cancelled():
    result = recovered(crewed(crews=CREWS[:2], absences=Y_IS_ILL, rules=replace(RULES, flying_limit=240)))
    assert {line.key.number for line in result.plan.flights if line.aircraft is None} == {5, 6}


def test_waiting_for_the_crew_beats_cancelling():
    instance = crewed(crews=CREWS[:2], absences=[absence("y", "10:00", "13:20")])
    baseline = recovered(instance, replace(QUICK, method="crew", variant="aircraft-first"))
    result = recovered(instance)
    assert (result.report.changes.cancelled, baseline.report.changes.cancelled) == (0, 2)
    assert result.report.cost.total < baseline.report.cost.total


def test_a_deadhead_takes_seats_even_from_passengers():
    bookings = [
        booking(f"5{cabin}", place, count)
        for place, (cabin, count) in enumerate(zip("FBE", (2, 5, 20), strict=True))
    ]
    instance = crewed(
        FLIGHTS[4:],
        duties=DUTIES[1:],
        crews=CREWS[:2],
        bookings=bookings,
        absences=[absence("y", "15:00", "23:00+2"), absence("x", "10:00", "10:10")],
    )
    pins = [KeepCrew(key(5), "y"), NeverCancel(key(5)), NeverCancel(key(6))]
    plan = recovered(instance, pins=pins).plan
    assert duty("x", "5E 6") in plan.duties
    assert sum(trip.count for trip in plan.trips if trip.cancelled) == 2


def test_a_delay_that_eats_into_a_rest_moves_the_next_morning():
    flights = flight(1, "ORY-NCE", "19:00"), flight(2, "NCE-ORY", "07:00+1")
    instance = crewed(
        flights,
        CREWS[:1],
        [duty("x", "1"), duty("x", "2+1")],
        delays={1: 38},
        rules=replace(RULES, duty_limit=600),
    )
    plan = recovered(instance).plan
    assert (plan.duties, plan.flown[key(2, 1)].departure) == (instance.crew.duties, at("07:23+1"))


def test_earlier_work_rules_out_a_crew():
    tired = crew("t", earlier=EarlierWork(at("02:00"), at("09:00"), 300))
    result = recovered(crewed(crews=(*CREWS, tired), absences=Y_IS_ILL))
    assert working_crews(result.plan.duties)[key(6)] == "r"


def test_pins_on_crews_are_kept():
    result = recovered(crewed(), pins=[KeepCrew(key(5), "r"), NeverCancel(key(5)), KeepDuties("x")])
    assert working_crews(result.plan.duties)[key(5)] == "r"
    assert DUTIES[0] in result.plan.duties


def test_a_pinned_flight_with_no_crew_is_a_conflict():
    instance = crewed(absences=[absence("y", "10:00", "23:00+3")])
    conflict = solve(
        instance, QUICK, pins=[KeepDuties("x"), KeepCrew(key(5), "y"), NeverCancel(key(5))]
    ).conflict
    assert "There is no legal crew for flight 5 (ORY-FCO" in conflict.message
    assert (conflict.proved, conflict.pins) == (False, (1, 2))


def test_solving_again_keeps_what_the_parents_crews_have_done():
    parent = recovered(crewed(absences=Y_IS_ILL)).plan
    later = crewed(
        absences=[*Y_IS_ILL, absence("x", "12:10", "23:00")], crews=(*CREWS, crew("s", is_reserve=True))
    )
    result = recovered(later, parent=parent, now=as_datetime(at("12:30")))
    assert set(result.plan.duties) == {duty("x", "1 2"), duty("r", "5 6"), duty("s", "3 4")}
    assert result.plan.flown[key(3)].departure >= at("13:15")


@pytest.mark.parametrize("profile", ["operations", "challenge"])
def test_all_three_kinds_of_data_give_one_valid_plan(profile):
    options = replace(QUICK, profile=profile, time_limit=900)
    result = recovered(augmented(generate_instance(6), KINDS), options)
    assert None not in (result.report.cost.crew, result.report.cost.fuel, result.report.cost.maintenance)


def test_a_real_network_gets_a_crew_for_every_flight(roadef):
    instance = augmented(read_instance(roadef / "instances" / "A01"), ["crew"])
    plan = recovered(instance).plan
    flown = {key for key, line in plan.flown.items() if not instance.fleet[line.aircraft].is_shuttle}
    assert working_crews(plan.duties).keys() == flown
