from dataclasses import replace

from solver.methods.sinclair.rebuilding.stage import improve
from solver.model import pins
from solver.model.instance import Seats, WantedAircraft
from solver.model.situation import Situation
from tests.solver.methods.large_steps.steps import stranded_by_the_disruption, take
from tests.solver.small_airline import (
    SEATS,
    airline,
    at,
    booking,
    cancelled,
    flight,
    key,
    later,
    plan_for,
    tail,
    trip,
)


def test_construction_takes_a_needless_delay_out_of_a_rotation():
    flights = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "13:00")
    instance = airline(*flights, fleet=[tail("a")], bookings=[booking("2E")])
    plan = plan_for(instance, *(later(line, 90) for line in flights))
    assert take(improve, Situation(instance), plan)[1] == 0


def test_repair_creates_a_flight_for_stranded_passengers():
    assert take(improve, *stranded_by_the_disruption())[1] == 5000 + 1000 - 1000


def test_a_flight_waits_for_a_connection():
    first, second = flight(1, "ORY-NCE", "11:00", "a"), flight(2, "NCE-FCO", "12:30", "c")
    instance = airline(first, second, bookings=[booking("1E 2E")], delays={1: 20})
    situation = Situation(instance, pins=(pins.NoCreatedFlights(),))
    answer, cost = take(improve, situation, plan_for(instance, later(first, 20), trips=[trip()]))
    assert answer.plan.flown[key(2)].departure == at("12:50")
    assert cost == 100 + 10 * 20 * 2


def test_passengers_go_through_another_airport_and_on_with_a_created_flight():
    lost, feeder = flight(1, "ORY-NCE", "11:00", "a"), flight(2, "ORY-TLS", "11:00", "a")
    instance = airline(lost, feeder, fleet=[tail("a")], bookings=[booking("1E", 1, 20)], delays={1: None})
    situation = Situation(instance, pins=(pins.NoCreatedBetween("ORY", "NCE"), pins.NeverCancel(key(2))))
    answer, cost = take(
        improve, situation, plan_for(instance, cancelled(lost), trips=[trip("", 1, 20)]), iterations=20
    )
    assert [leg.flight.number for leg in answer.plan.trips[0].legs] == [2, 1000]
    assert cost == 5000 + 20 * 100


def test_later_passengers_move_on_for_those_who_cannot_wait_so_long():
    lines = [
        flight(1, "ORY-NCE", "11:00"),
        flight(2, "ORY-NCE", "20:00", "b"),
        flight(3, "ORY-NCE", "06:00+1", "c"),
    ]
    fleet = [tail(name, seats=Seats(0, 0, 10)) for name in "abc"]
    instance = airline(
        *lines, fleet=fleet, bookings=[booking("1E", 1, kind="A"), booking("2E", 2)], delays={1: None}
    )
    situation = Situation(instance, pins=(pins.NoCreatedFlights(),))
    plan = plan_for(instance, cancelled(lines[0]), trips=[trip("", 1), trip("2E", 2)])
    dearer = {**instance.costs.outbound_cancellation, ("E", "D"): 5000.0}
    situation = replace(
        situation, instance=replace(instance, costs=replace(instance.costs, outbound_cancellation=dearer))
    )
    assert take(improve, situation, plan)[0].plan.trips == (trip("2E", 1), trip("3E+1", 2))


def test_an_aircraft_is_ferried_to_where_it_is_wanted():
    instance = airline(fleet=[tail("a")], positions={"NCE": (WantedAircraft("A320", SEATS, 1),)})
    assert take(improve, Situation(instance), plan_for(instance))[1] == 5000 + 1000
