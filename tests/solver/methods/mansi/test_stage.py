from dataclasses import replace

from solver.methods.mansi.stage import improve
from solver.model import pins
from solver.model.situation import Situation
from tests.solver.methods.large_steps.steps import stranded_by_the_disruption, take
from tests.solver.small_airline import airline, booking, cancelled, flight, later, plan_for, tail, trip


def recombining(task):
    """With no iterations, recombination is all that the step does."""
    return improve(replace(task, iterations=0))


def test_the_constructive_phase_creates_a_flight_for_stranded_passengers():
    answer, cost = take(improve, *stranded_by_the_disruption())
    assert [(line.origin, line.destination) for line in answer.plan.flown.values()] == [("ORY", "NCE")]
    assert cost == 5000 + 1000 - 1000


def test_no_flight_is_created_against_a_pin():
    situation, plan = stranded_by_the_disruption(pins.NoCreatedBetween("ORY", "NCE"))
    assert take(improve, situation, plan)[0].plan is plan


def test_the_destructive_phase_deletes_a_circuit_whose_passengers_fit_elsewhere():
    flights = [flight(n, "ORY-NCE", "11:00", name) for n, name in ((1, "a"), (2, "b"))]
    flights += [flight(n, "NCE-ORY", "13:00", name) for n, name in ((3, "a"), (4, "b"))]
    instance = airline(*flights, bookings=[booking(f"{n}E", n) for n in range(1, 5)])
    answer, cost = take(improve, Situation(instance), plan_for(instance), "challenge")
    assert (len(answer.plan.flown), cost) == (2, -2000)


def test_recombining_takes_the_better_half_of_each_plan():
    one, two = flight(1, "ORY-NCE", "11:00", "a"), flight(2, "ORY-TLS", "11:00", "b")
    instance = airline(one, two, bookings=[booking("1E", 1), booking("2E", 2)])
    plan, other = plan_for(instance, later(one, 30)), plan_for(instance, later(two, 50))
    answer, cost = take(recombining, Situation(instance), plan, met=(other,))
    assert (answer.plan.flights, cost) == ((one, two), 0)


def test_created_flights_that_share_a_number_are_told_apart():
    one, two = flight(1, "ORY-NCE", "11:00", "a"), flight(2, "ORY-TLS", "11:00", "b")
    bookings = [booking("1E", 1, 20), booking("2E", 2, 20)]
    instance = airline(one, two, fleet=[tail("a"), tail("b")], bookings=bookings, delays={1: None, 2: None})
    number = flight(1000, "ORY-NCE", "11:00").key

    def rescuing(line, saved, lost):
        trips = [trip("1000E", saved, 20), trip("", lost, 20)]
        return plan_for(instance, cancelled(one), cancelled(two), replace(line, key=number), trips=trips)

    answer, cost = take(recombining, Situation(instance), rescuing(one, 1, 2), met=(rescuing(two, 2, 1),))
    assert sorted(line.destination for line in answer.plan.flown.values()) == ["NCE", "TLS"]
    assert cost == 2 * (5000 + 1000 - 1000)
