from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.formats import parse_instance, render_instance
from solver.generate import generate_instance
from solver.model.disruptions import Disruptions
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules import check
from tests.scheduled import as_scheduled

airlines = st.builds(generate_instance, st.integers(2, 30), st.integers(0, 2**32))


def least_flying(instance):
    """Fly what has left, bring each aircraft with a visit home, and cancel the rest."""
    situation = Situation(instance)
    at = {name: aircraft.start_airport for name, aircraft in instance.fleet.items()}
    flights = []
    for status in situation.statuses.values():
        flight = status.reference
        visit = instance.fleet[flight.aircraft].maintenance
        if status.frozen or (visit and at[flight.aircraft] != visit.airport):
            at[flight.aircraft] = flight.destination
            flights.append(flight)
        else:
            flights.append(replace(flight, aircraft=None))
    trips = []
    for booking in instance.bookings.values():
        legs = situation.flown_part(booking)
        trips.append(Trip(booking.id, booking.kind, booking.price, booking.count, legs, legs != booking.legs))
    return Plan(tuple(flights), tuple(trips))


@settings(max_examples=30)
@given(airlines)
def test_the_undisrupted_timetable_is_valid_and_free(instance):
    report = check(replace(instance, disruptions=Disruptions()), as_scheduled(instance)).as_dict()
    assert report["violations"] == []
    assert report["cost"]["total"] == 0


@settings(max_examples=30)
@given(airlines)
def test_a_valid_recovery_exists(instance):
    assert not check(instance, least_flying(instance)).violations


def test_an_airline_with_several_hubs_is_sound_too():
    instance = generate_instance(320, seed=1)
    assert not check(replace(instance, disruptions=Disruptions()), as_scheduled(instance)).violations
    assert not check(instance, least_flying(instance)).violations
    assert len(instance.disruptions.outages) == 2


@settings(max_examples=20)
@given(airlines)
def test_its_files_read_back_the_same_with_no_warning(instance):
    assert parse_instance(render_instance(instance)) == (instance, [])


def test_the_seed_decides_the_airline():
    assert generate_instance(8, seed=1) == generate_instance(8, seed=1)
    assert generate_instance(8, seed=1) != generate_instance(8, seed=2)


def test_the_demo_has_something_of_everything():
    demo = generate_instance()
    trips = [[demo.schedule[leg.flight] for leg in booking.legs] for booking in demo.bookings.values()]
    two_legs = [trip for trip in trips if len(trip) == 2]
    (closure,) = demo.disruptions.capacity_changes
    assert (closure.airport, closure.departures, closure.arrivals) == ("CDG", 0, 0)
    assert len(demo.disruptions.outages) == 1
    assert demo.disruptions.flights
    assert len({aircraft.family for aircraft in demo.fleet.values()}) == 4
    assert any(aircraft.maintenance for aircraft in demo.fleet.values())
    assert any(line.previous_leg for line in demo.timetable.values())
    assert {leg.cabin for booking in demo.bookings.values() for leg in booking.legs} == {"F", "B", "E"}
    assert {first.origin == second.destination for first, second in two_legs} == {True, False}
    assert not check(demo, as_scheduled(demo)).valid


@pytest.mark.parametrize("aircraft", [-1, 1, 10_001])
def test_a_size_out_of_range_is_refused(aircraft):
    with pytest.raises(ValueError, match="from 2 to 10,000 aircraft"):
        generate_instance(aircraft)
