from dataclasses import replace

import pytest

from solver.formats import parse_instance, render_instance
from solver.generate import generate_instance
from solver.generate.storms import REPORTING_SEEDS, TUNING_SEEDS, make_storm, storm_kind
from tests.solver.small_airline import airline, flight, tail, visit

NETWORK = generate_instance(30)
ENTRIES = {"closures": "capacity_changes", "groundings": "outages", "delays": "flights"}


@pytest.mark.parametrize("seed", range(8))
def test_a_storm_is_of_its_kind_and_survives_its_files(seed):
    storm = make_storm(NETWORK, seed)
    for kind, entries in ENTRIES.items():
        assert bool(getattr(storm.disruptions, entries)) == (storm_kind(seed) in (kind, "everything"))
    assert replace(storm, disruptions=NETWORK.disruptions) == NETWORK
    assert parse_instance(render_instance(storm))[0] == storm


def test_the_seed_decides_the_storm():
    assert make_storm(NETWORK, 3) == make_storm(NETWORK, 3) != make_storm(NETWORK, 7)
    assert not set(TUNING_SEEDS) & set(REPORTING_SEEDS)


def test_a_network_with_no_valid_plan_is_refused():
    fleet = [tail("a"), tail("b", maintenance=visit("JFK", "11:00", "15:00"))]
    with pytest.raises(ValueError, match="valid plan"):
        make_storm(airline(flight(1, "ORY-NCE", "12:00"), fleet=fleet), 1)
