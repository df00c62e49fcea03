from dataclasses import replace

import pytest

from solver.generate.airline import generate_instance
from solver.generate.cruise import CruiseDefaults, augment, from_defaults
from solver.model.cruise import Cruise, Engines, ModelCosts
from solver.model.instance import Seats
from tests.solver.small_airline import airline, flight, shuttle, tail


def test_defaults_cover_what_can_be_sped_up_and_nothing_else():
    instance = airline(
        flight(1, "ORY-FCO", "12:00"),
        flight(2, "FCO-NCE", "16:00", minutes=30),
        flight(3, "ORY-TLS", "12:00", "bus"),
        fleet=[tail("a", seats=Seats(0, 0, 300)), shuttle()],
    )
    data = from_defaults(instance, CruiseDefaults(other_minutes=30, fuel_per_minute=10, exponent=2))
    assert data.flights == {1: Cruise(90, 1800)}
    assert data.aircraft == {"a": Engines(0.08, 2)}


@pytest.mark.parametrize(
    "wrong",
    [
        {"largest_cut": 0.6},
        {"exponent": 0.5},
        {"other_minutes": -1},
        {"fuel_per_minute": float("nan")},
        {"costs": ModelCosts(swap=-1)},
    ],
)
def test_wrong_defaults_are_refused(wrong):
    with pytest.raises(ValueError, match="must be"):
        CruiseDefaults(**wrong)


def test_synthetic_values_follow_the_seed_and_change_nothing_else():
    instance = generate_instance(6)
    augmented = augment(instance, 1)
    assert augmented.cruise == augment(instance, 1).cruise != augment(instance, 2).cruise
    assert augmented.cruise.flights.keys() == instance.timetable.keys()
    assert replace(augmented, cruise=None) == instance
