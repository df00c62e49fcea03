"""Stage 1 with random pins on stormy synthetic airlines."""

from dataclasses import replace
from random import Random

import pytest

from solver.methods.feasibility.result import Routing
from tests.solver.methods.feasibility.drawn_pins import only, pinned_storm, pins_kept_by, routed


@pytest.mark.parametrize("seed", range(24))
def test_pins_are_kept_or_a_minimal_set_is_refused(seed):
    situation = pinned_storm(seed)
    outcome = routed(situation)
    if isinstance(outcome, Routing):
        return
    assert outcome.proved
    assert routed(only(situation, outcome.pins)).pins == tuple(range(len(outcome.pins)))
    for dropped in outcome.pins:
        assert isinstance(
            routed(only(situation, [place for place in outcome.pins if place != dropped])), Routing
        )


@pytest.mark.parametrize("seed", range(12))
def test_pins_that_some_routing_keeps_are_met_without_being_shown_it(seed):
    """The hidden routing is bent by other pins, so it has swaps, ferries and odd times."""
    random = Random(seed)
    situation = pinned_storm(1000 + seed)
    while not isinstance(hidden := routed(situation), Routing):
        situation = only(
            situation, [place for place in range(len(situation.pins)) if place != hidden.pins[0]]
        )
    on_flights, limits = pins_kept_by(situation, hidden.flights)
    given = (*random.sample(on_flights, min(len(on_flights), 8)), *limits)
    assert isinstance(routed(replace(situation, pins=given)), Routing)
