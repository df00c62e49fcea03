from dataclasses import replace

import pytest

from solver.model.instance import Distance, Seats, WantedAircraft, Weights
from solver.model.plan import Plan
from solver.rules import (
    COMPONENTS,
    Charge,
    Outcome,
    charges,
    check,
    component_weight,
    trip_outcomes,
)
from tests.solver.small_airline import (
    COSTS,
    SEATS,
    airline,
    booking,
    cancelled,
    flight,
    key,
    later,
    on,
    plan_for,
    tail,
    trip,
)

OUT, ONWARD = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-FCO", "13:30", "c")
FLEET = [tail("a"), tail("b", hourly_cost=700.0), tail("c", "NCE"), tail("dear", hourly_cost=1500.0)]


def paid(instance, *lines, trips=None):
    """The components that are not zero."""
    cost = check(instance, plan_for(instance, *lines, trips=trips)).cost
    return {name: getattr(cost, name) for name in COMPONENTS if getattr(cost, name)}


@pytest.mark.parametrize(("minutes", "hours"), [(60, 1), (61, 2)])
def test_flying_is_charged_by_the_started_hour(minutes, hours):
    line = flight(1, "ORY-NCE", "12:00", minutes=minutes)
    instance = airline(line, fleet=FLEET)
    assert paid(instance) == {}
    assert paid(instance, cancelled(line)) == {"operating_decrease": hours * 1000}
    assert paid(instance, on(line, "b")) == {"operating_swap": hours * -300}
    assert paid(instance, flight(7, "ORY-NCE", "12:00", "b", minutes=minutes)) == {
        "operating_increase": hours * 700
    }


@pytest.mark.parametrize("lines", [(), (cancelled(OUT),)])
def test_an_imposed_cancellation_earns_its_credit_once(lines):
    assert check(airline(OUT, delays={1: None}), Plan(lines, ())).cost.total == -1000


def test_every_line_of_a_repeated_flight_is_charged():
    instance = airline(OUT, fleet=FLEET, bookings=[booking("1E")])
    cost = check(instance, Plan((later(on(OUT, "b"), 9), on(OUT, "b")), (trip("1E"),))).cost
    assert (cost.operating_swap, cost.passenger_delay) == (-600, 90)


@pytest.mark.parametrize(
    ("length", "delay", "legal"),
    [
        (119, 120, 0),
        (119, 121, 15),
        (120, 180, 0),
        (269, 181, 15),
        (270, 240, 0),
        (270, 300, 15),
        (270, 301, 75),
    ],
)
def test_delay(length, delay, legal):
    line = flight(1, "ORY-NCE", "12:00", minutes=length)
    amounts = paid(airline(line, bookings=[booking("1E")]), later(line, delay))
    assert amounts == {"passenger_delay": 10 * delay, **({"delay_legal": 10 * legal} if legal else {})}


def test_the_best_cabin_and_the_highest_type_set_the_tariff():
    instance = airline(OUT, ONWARD, bookings=[booking("1B 2E", count=1)])
    assert paid(instance, later(ONWARD, 7)) == {"passenger_delay": 7 * 10 * 2}


def test_arriving_early_earns_nothing():
    instance = airline(OUT, ONWARD, flight(3, "ORY-FCO", "12:00", "b"), bookings=[booking("1E 2E")])
    assert paid(instance, trips=[trip("3E")]) == {}


@pytest.mark.parametrize(("length", "compensation"), [(119, 250), (120, 400), (269, 400), (270, 600)])
@pytest.mark.parametrize(
    ("kind", "table"), [("A", {"outbound_cancellation": 2000}), ("R", {"inbound_cancellation": 7000})]
)
def test_cancellation(length, compensation, kind, table):
    instance = airline(flight(1, "ORY-NCE", "12:00", minutes=length), bookings=[booking("1E", kind=kind)])
    assert paid(instance, trips=[trip(kind=kind)]) == {
        "cancellation_legal": 10 * (100 + compensation),
        **table,
    }


@pytest.mark.parametrize(
    ("order", "inbound"), [(["", "1E", "1E 2E"], 1), (["1E", "", "1E 2E"], 2), (["1E", "1E 2E", ""], 1)]
)
def test_a_stranded_line_makes_the_next_cancelled_lines_inbound(order, inbound):
    instance = airline(OUT, ONWARD, bookings=[booking("1E 2E", count=3)])
    amounts = paid(instance, trips=[trip(taken, count=1) for taken in order])
    assert amounts["inbound_cancellation"] == inbound * 1400
    assert amounts.get("outbound_cancellation", 0) == (2 - inbound) * 400


@pytest.mark.parametrize(
    ("booked", "taken", "price"),
    [
        ("1B 2B", "1E 2B", 30),
        ("1B 2B", "1B 2E", 60),
        ("1E 2B", "1E 2F", 0),
        ("1E 2B", "3E 2B", 30),
        ("1E 2F", "1B 2F", 11),
        ("1E 2E", "3B 2F", 0),
    ],
)
def test_downgrading(booked, taken, price):
    instance = airline(OUT, ONWARD, flight(3, "ORY-NCE", "12:00", "b"), bookings=[booking(booked, count=2)])
    assert paid(instance, trips=[trip(taken, count=2)]) == ({"downgrading": 2 * price} if price else {})


def test_a_proximity_leg_is_domestic_for_delays_and_free_for_downgrading():
    instance = airline(OUT, bookings=[booking("1B", count=2)])
    instance = replace(instance, distances={**instance.distances, ("ORY", "NCE"): Distance(60, "P")})
    assert paid(instance, later(OUT, 5), trips=[trip("1E", count=2)]) == {"passenger_delay": 2 * 5 * 10}


@pytest.mark.parametrize(
    ("present", "penalty"),
    [
        ([tail("x"), tail("y", model="A319"), tail("surplus")], 0),
        ([tail("x", seats=Seats(0, 0, 9)), tail("y", model="A319")], 1000),
        ([tail("x"), tail("y")], 5000),
        ([tail("x")], 20000),
        ([tail("x"), tail("y", model="B777", family="Wide")], 20000),
    ],
)
def test_position_pairs_the_closest_likeness_first(present, penalty):
    wanted = (WantedAircraft("A319", SEATS, 1), WantedAircraft("A320", SEATS, 1))
    instance = airline(fleet=[*present, tail("away", "TLS", model="A319")], positions={"ORY": wanted})
    assert paid(instance) == ({"position_penalty": penalty} if penalty else {})


@pytest.mark.parametrize(("leaves", "expected"), [("21:00+2", {}), ("21:01+2", {"position_penalty": 20000})])
def test_an_aircraft_in_the_air_is_nowhere(leaves, expected):
    instance = airline(flight(1, "ORY-TLS", leaves), positions={"TLS": (WantedAircraft("A320", SEATS, 1),)})
    assert paid(instance) == expected


def test_charges_name_their_cause_and_add_up_to_the_weighted_total():
    instance = airline(
        OUT,
        bookings=[booking("1E", number=4)],
        positions={"TLS": (WantedAircraft("A320", SEATS, 1),)},
        costs=replace(COSTS, weights=Weights(2.0, 3.0, 0.5)),
    )
    plan = plan_for(instance, cancelled(OUT), trips=[trip(number=4)])

    items = list(charges(instance, plan))

    assert set(items) == {
        Charge("cancellation_legal", 3500, trip=0, booking=4),
        Charge("outbound_cancellation", 2000, trip=0, booking=4),
        Charge("operating_decrease", 1000, flight=key(1)),
        Charge("position_penalty", 20000, airport="TLS", model="A320"),
    }
    total = sum(item.amount * component_weight(item.component, instance.costs.weights) for item in items)
    assert total == check(instance, plan).cost.total == 2 * (3500 - 1000) + 3 * 2000 + 0.5 * 20000


def test_trip_outcomes():
    instance = airline(OUT, ONWARD, bookings=[booking("1E 2E"), booking("1E", number=2)])
    plan = plan_for(
        instance, later(ONWARD, 20), trips=[trip("1E 2E"), trip("1E"), trip(), trip("1E", number=2)]
    )
    expected = [Outcome("arrives", 20), Outcome("stranded"), Outcome("cancelled"), Outcome("arrives", 0)]
    assert trip_outcomes(instance, plan) == expected
