"""Properties of the whole stage, on seeded synthetic airlines and on the real instances."""

from dataclasses import replace

import pytest

from solver.formats import read_instance
from solver.generate import generate_instance
from solver.methods.feasibility.result import Routing
from solver.model.disruptions import Disruptions
from solver.model.options import READINGS
from solver.model.situation import Situation
from solver.rules import check_flights
from tests.solver.methods.feasibility.airlines import planted, solve, storm


@pytest.mark.parametrize("reading", READINGS)
def test_with_no_disruption_the_timetable_is_unchanged(reading):
    instance = replace(generate_instance(30, 1), disruptions=Disruptions())
    assert solve(instance, reading).flights == tuple(instance.schedule.values())


@pytest.mark.parametrize("seed", range(40))
def test_a_storm_ends_in_a_valid_routing_or_a_proof(seed):
    """``plain`` is offered exactly when it has a plan."""
    instance = storm(generate_instance(12 + seed % 20, seed), seed)
    roadef, plain = solve(instance, "roadef"), solve(instance, "plain")
    assert isinstance(plain, Routing) or plain.proved
    if not isinstance(roadef, Routing):
        assert roadef.proved
        assert ("has a valid plan" in roadef.message) == isinstance(plain, Routing)


@pytest.mark.parametrize("seed", range(60))
def test_a_routing_is_found_where_one_was_hidden(seed):
    instance, hidden = planted(seed, tails=3 + seed % 10, spare=seed % 2 / 5)
    assert check_flights(Situation(instance), hidden) == []
    assert isinstance(solve(instance), Routing)


def test_the_same_seed_gives_the_same_routing():
    instance, _ = planted(7, tails=12)
    assert solve(instance) == solve(instance)


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize(("name", "needs_mip"), [("A04", False), ("B02", True), ("XB04", False)])
def test_real_instances(roadef, name, needs_mip, reading):
    routing = solve(read_instance(roadef / "instances" / name), reading)
    assert ("The MIP routed" in routing.note) == needs_mip
