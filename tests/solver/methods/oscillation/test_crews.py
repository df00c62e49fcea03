"""The running cost with crews and movable visits, held against the checker's after many moves and undos."""

from dataclasses import replace

import pytest

from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.methods.oscillation.annealing import CREW, GAP, VISIT
from solver.model.crew import CrewAbsence, working_crews
from solver.model.disruptions import FlightDisruption
from solver.model.duty_rules import with_duty_rules
from solver.model.maintenance import CheckDue, StationClosure
from solver.model.options import FLIGHTS_ONLY, Prices
from solver.model.pins import KeepCrew, KeepDuties, KeepVisit
from tests.solver.methods.oscillation.bench import Bench, accepted


def troubled(seed, kinds=KINDS):
    """A storm in which a third of the crews are absent for some hours too."""
    instance = augmented(generate_instance(12, seed), kinds)
    start, names = instance.window.start, list(instance.crew.crews)[::3]
    absences = [CrewAbsence(name, start + 60 * at, start + 60 * at + 300) for at, name in enumerate(names, 2)]
    return replace(instance, disruptions=replace(instance.disruptions, crew_absences=tuple(absences)))


@pytest.mark.parametrize(
    ("seed", "profile", "rule_set", "prices"),
    [
        (0, "operations", "paper", None),
        (1, "challenge", "paper", None),
        (2, "operations", "far117", Prices(bump=50)),
        (3, "challenge", "easa", None),
    ],
)
def test_the_books_hold_with_crews_visits_and_cuts(seed, profile, rule_set, prices):
    bench = Bench(with_duty_rules(troubled(seed), rule_set), profile, "plain", prices=prices)
    searcher = bench.follow(10_000)
    assert accepted(searcher)[[CREW, VISIT, GAP]].all()
    plan = bench.hold_against_recount(searcher)
    assert plan.visits
    assert profile == "operations" or any(leg.cabin for duty in plan.duties for leg in duty.legs)


def test_the_books_hold_with_extensions():
    instance = with_duty_rules(troubled(4, ["crew"]), "far117", extensions=True)
    free = {"extension_cost": 1.0, "extension_minute_cost": 0.1}
    rules = {family: replace(own, **free) for family, own in instance.crew.rules.items()}
    bench = Bench(replace(instance, crew=replace(instance.crew, rules=rules)), "challenge", "plain")
    assert any(duty.extension for duty in bench.hold_against_recount(bench.follow(10_000)).duties)


@pytest.mark.parametrize("seed", range(3))
def test_the_books_hold_against_a_parent_plan_with_news_and_pins(seed):
    instance = with_duty_rules(troubled(seed), "far117")
    earlier = Bench(instance, "operations", "plain")
    parent, now = earlier.recount(earlier.oscillation.best)[0], instance.window.start + 300
    crews = working_crews(parent.duties)
    late, pinned, *_ = (
        key for key in crews if key in instance.schedule and parent.flown[key].departure > now
    )
    station = next(iter(instance.maintenance.stations))
    news = replace(
        instance.disruptions,
        flights=(
            *(each for each in instance.disruptions.flights if each.flight != late),
            FlightDisruption(late, 200),
        ),
        checks_due=(CheckDue(parent.flown[late].aircraft, now + 400),),
        station_closures=(StationClosure(station, now + 600, now + 700),),
    )
    pins = KeepCrew(pinned, crews[pinned]), KeepDuties(crews[late])
    pins += tuple(KeepVisit(visit) for visit in parent.visits if visit.airport != station)[:1]
    bench = Bench(
        replace(instance, disruptions=news),
        "operations",
        "plain",
        prices=FLIGHTS_ONLY,
        pins=pins,
        parent=parent,
        now=now,
    )
    assert bench.has_plan
    bench.follow(8_000)
