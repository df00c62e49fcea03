"""Every run holds a valid plan early, and goes on to search for a better one."""

from dataclasses import replace

import pytest

from solver import Options, check, solve
from solver.control.damage import damage
from solver.engine import fallback_timing
from solver.engine.run import Run
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.crewing import Crewing
from solver.methods.fallback import Fallback
from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.repair import keep_parents_visits
from solver.methods.oscillation.stage import Oscillation
from solver.model.clock import as_datetime
from solver.model.disruptions import Disruptions, Outage
from solver.model.pins import Cancel, KeepCrew, KeepVisit, NeverCancel
from solver.model.situation import Situation
from solver.rules import broken_round_trips, objective
from tests.solver.hangars import counters, maintained, stay
from tests.solver.methods.crew.crewed import absence, crew, crewed, duty
from tests.solver.small_airline import airline, at, booking, flight, key, later, plan_for, tail, trip

OPTIONS = Options(work_limit=20_000, threads=1, rules="plain")
OUT, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "16:00")


def solved(instance, options=OPTIONS, **keywords):
    costs = []
    result = solve(instance, options, on_plan=lambda _, report: costs.append(report.cost.total), **keywords)
    return result, costs


def test_the_first_plan_is_the_one_in_which_nobody_acts_and_the_search_improves_on_it():
    instance = generate_instance(6, 1)
    unattended = damage(Situation(instance, "plain")).report
    result, costs = solved(instance, replace(OPTIONS, profile="challenge"))
    assert costs[0] == unattended.cost.total
    assert costs == sorted(costs, reverse=True)
    assert result.report.cost.total < unattended.cost.total
    assert result.caveats == ()


def test_a_large_day_that_is_stopped_at_once_ends_no_dearer_than_if_nobody_acts(monkeypatch):
    monkeypatch.setattr(fallback_timing, "RUN", replace(fallback_timing.RUN, small_day=0))
    instance = generate_instance(6, 1)
    monkeypatch.setattr("solver.engine.improvement.plan_of", lambda *_: cancelling_everything(instance))
    result, costs = solved(instance, should_stop=lambda: True)
    situation = Situation(instance, "plain")
    unattended = damage(situation)
    assert costs[0] > costs[-1]
    assert result.plan.flown == unattended.plan.flown
    found = objective(situation, result.plan, result.report, OPTIONS)
    assert found <= objective(situation, unattended.plan, unattended.report, OPTIONS)
    assert result.caveats == (
        "The search found no better routes, so the flights are those of the plan in which nobody acts.",
    )


def cancelling_everything(instance):
    return Fallback(Situation(instance, "plain")).least_flying()


def test_flights_for_which_no_crew_is_found_are_cancelled_and_the_report_says_so(monkeypatch):
    monkeypatch.setattr(Oscillation, "close_gaps", lambda self, *_: self.best)
    monkeypatch.setattr(Crewing, "crewed", lambda self, plan, *_, **__: CrewPlan.of(self._problem, plan, ()))
    monkeypatch.setattr(Crewing, "troubles", lambda *_: [])
    monkeypatch.setattr("solver.engine.crew.steering_pins", lambda *_: [])
    instance = crewed(absences=[absence("y", "10:00", "23:00")])
    result = solve(instance, replace(OPTIONS, without=("oscillation",)))
    assert check(instance, result.plan, "plain").valid
    assert sorted(each.number for each in result.plan.flown) == [1, 2, 3, 4]
    assert result.stages[-1].name == "fallback"
    assert "a plan that cancels" in result.caveats[0]


def test_pins_that_clash_are_still_named():
    result = solve(crewed(), OPTIONS, pins=[NeverCancel(key(3)), Cancel(key(5)), Cancel(key(3))])
    assert (result.plan, result.conflict.proved, result.conflict.pins) == (None, True, (0, 2))


def test_a_crew_pin_on_a_flight_that_has_left_is_named():
    result = solve(crewed(), OPTIONS, pins=[KeepCrew(key(2), "x"), KeepCrew(key(1), "y")])
    assert (result.plan, result.conflict.proved, result.conflict.pins) == (None, True, (1,))


def test_a_visit_that_is_pinned_inside_a_closure_of_its_station_is_named():
    instance = maintained(airline(OUT, BACK), closures=[("ORY", "18:00", "23:00")], a=counters())
    result = solve(instance, OPTIONS, pins=[NeverCancel(key(1)), KeepVisit(stay("19:00", "20:00"))])
    assert (result.plan, result.conflict.proved, result.conflict.pins) == (None, True, (1,))


def test_a_family_whose_only_aircraft_is_out_for_the_whole_window_has_its_flights_cancelled():
    instance = augmented(generate_instance(3, 0), ["crew"])
    start, end = instance.window.start - 600, instance.window.end
    outages = tuple(Outage(name, start, end) for name in instance.fleet)
    instance = replace(instance, disruptions=Disruptions(outages=outages))
    result = solve(replace(instance, window=instance.window._replace(start=start)), OPTIONS)
    assert not [stage.failure for stage in result.stages if stage.failure]
    assert not result.plan.flown


def test_a_crew_whose_past_legs_a_delay_has_put_out_of_order_is_where_its_last_leg_ends():
    flights = (
        flight(1, "ORY-NCE", "06:00"),
        flight(2, "NCE-TLS", "08:00", "b"),
        flight(3, "NCE-ORY", "12:00"),
    )
    instance = crewed(
        flights,
        crews=[crew("x"), crew("y", "NCE")],
        duties=[duty("x", "1 2"), duty("y", "3")],
        absences=[absence("y", "10:00", "23:00+2")],
        fleet=[tail(), tail("b", "NCE")],
        delays={1: 150},
    )
    result = solve(instance, OPTIONS)
    assert result.report.valid
    assert not [stage.failure for stage in result.stages if stage.failure]


@pytest.mark.parametrize(("delay", "still_fits"), [(30, True), (150, False)])
def test_solving_again_repairs_only_the_aircraft_whose_visits_no_longer_fit(delay, still_fits):
    instance = maintained(airline(OUT, BACK, fleet=[tail()], delays={2: delay}), a=counters(expires="23:00"))
    visit = stay("19:07", "20:07")
    situation = Situation(instance, "plain", (), replace(plan_for(instance), visits=(visit,)), at("10:30"))
    fleet = FleetRoutes(situation, OPTIONS, plan_for(instance, later(BACK, delay)))
    assert fleet.broken == ["a"]
    keep_parents_visits(fleet)
    assert (fleet.broken, fleet.plan().visits) == (([], (visit,)) if still_fits else (["a"], ()))


ROUND_TRIP = airline(
    OUT,
    flight(3, "NCE-ORY", "13:00"),
    flight(4, "ORY-NCE", "15:00"),
    flight(2, "NCE-ORY", "18:00"),
    fleet=[tail()],
    bookings=[booking("1E 2E")],
)
HOME_EARLY = plan_for(ROUND_TRIP, trips=[trip("1E 3E")])


@pytest.mark.parametrize(("profile", "is_kept"), [("operations", False), ("challenge", True)])
def test_only_challenge_keeps_a_plan_that_takes_a_round_trips_stay(profile, is_kept):
    run = Run(Situation(ROUND_TRIP, "plain"), replace(OPTIONS, profile=profile))
    run.offer(HOME_EARLY)
    assert run.has_plan == is_kept


def test_a_start_that_takes_a_stay_is_mended():
    result = solve(ROUND_TRIP, OPTIONS, start=HOME_EARLY)
    assert result.caveats == ()
    assert not broken_round_trips(Situation(ROUND_TRIP), result.plan)


@pytest.mark.parametrize("now", ["10:30", "12:30", "14:30"])
def test_a_stay_that_the_parent_has_given_up_costs_the_day_no_plan(now):
    result = solve(ROUND_TRIP, OPTIONS, parent=HOME_EARLY, now=as_datetime(at(now)))
    assert result.report.valid
    assert result.caveats == ()
