"""Pins that can be seen not to hold without a search."""

from dataclasses import replace
from random import Random

import pytest

from solver.control.pin_checks import clashes
from solver.methods.feasibility.pin_conflicts import visit_conflict
from solver.methods.feasibility.result import Routing
from solver.model import pins
from solver.model.crew import Crew, CrewAbsence
from solver.model.situation import Situation
from tests.site.plans import further_day
from tests.solver.hangars import maintained, stay
from tests.solver.methods.feasibility.drawn_pins import pins_kept_by, routed
from tests.solver.small_airline import airline, at, flight, key, limit, outage
from tests.solver.storms import storm

FLIGHTS = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "13:00"), flight(3, "ORY-TLS", "12:00", "b")
AIRLINE = maintained(
    airline(
        *FLIGHTS,
        outages=[outage("18:00", "20:00", "b")],
        limits=[limit("NCE", "15:00", "17:00"), limit("ORY", "21:00", "22:00", 1, 9)],
    ),
    closures=[("ORY", "08:00+1", "10:00+1")],
)
IDLE = pins.MostChanges(99)


def leaves(number, time):
    return pins.KeepTime(key(number), at(time))


def first_clash(*given, instance=AIRLINE, **others):
    return next(clashes(Situation(instance, "plain", (IDLE, *given), **others)), None)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([leaves(2, "15:30")], "NCE is closed to departures"),
        ([leaves(1, "14:30")], "NCE is closed to arrivals"),
        ([leaves(3, "17:30"), pins.KeepAircraft(key(3), "b")], "b is out of service"),
        ([leaves(1, "21:00"), leaves(3, "21:30")], "ORY has no slot left for departures"),
        ([pins.AddFlight(flight(9, "ORY-TLS", "19:00", "b"))], "b is out of service"),
        (
            [pins.AddFlight(flight(9, "ORY-TLS", "14:00")), pins.AddFlight(flight(10, "TLS-ORY", "15:10"))],
            "a flies 10 of 10/03/26",
        ),
        ([pins.KeepVisit(stay("09:00+1", "11:00+1"))], "meets the station's closure"),
        ([pins.KeepVisit(stay("15:00", "16:00")), pins.KeepVisit(stay("15:30", "17:00", "b"))], "has 1 bay"),
        (
            [pins.KeepVisit(stay("15:00", "16:00")), pins.AddFlight(flight(9, "ORY-TLS", "15:30"))],
            "a is in maintenance",
        ),
    ],
)
def test_the_pins_that_clash_are_found_with_the_cause(given, cause):
    clash = first_clash(*given)
    assert clash.places == tuple(range(1, len(given) + 1))
    assert cause in clash.cause
    assert first_clash(*given[1:]) is None


def test_a_time_in_an_outage_is_possible_while_another_aircraft_may_take_the_flight():
    assert first_clash(leaves(3, "18:30")) is None


def test_a_visit_pinned_in_a_closure_is_a_proved_conflict_that_names_the_pin():
    conflict = visit_conflict(Situation(AIRLINE, pins=(IDLE, pins.KeepVisit(stay("09:00+1", "11:00+1")))))
    assert (conflict.proved, conflict.pins, conflict.aircraft) == (True, (1,), ("a",))
    assert "This pin cannot hold: (2) a is in maintenance at ORY" in conflict.message
    assert "closure" in conflict.message and "official checker" not in conflict.message


def test_an_arrival_in_a_closure_is_possible_if_speed_can_avoid_it():
    closed = airline(*FLIGHTS, limits=[limit("NCE", "15:00", "17:00")])
    faster = replace(closed, cruise=further_day.INSTANCE.cruise)
    assert first_clash(leaves(1, "14:04"), instance=faster) is None
    assert first_clash(leaves(1, "14:05"), instance=faster).places == (1,)


def test_a_crew_is_not_pinned_to_a_flight_that_it_cannot_work():
    day = further_day.INSTANCE
    crews = {**day.crew.crews, "B1": Crew("B1", "Boeing", "ORY", "ORY")}
    away = (CrewAbsence("R3", at("10:00"), day.window.end),)
    instance = replace(
        day, crew=replace(day.crew, crews=crews), disruptions=replace(day.disruptions, crew_absences=away)
    )

    def clash(crew, *more, **others):
        return first_clash(pins.KeepCrew(key(3), crew), *more, instance=instance, **others)

    assert clash("R1") is None
    assert "flies the Boeing family" in clash("B1").cause
    assert "is unavailable" in clash("R3").cause
    assert "with another crew" in clash("R1", now=at("12:00")).cause
    assert clash("R1", pins.KeepDuties("C2")).places == (1, 2)


@pytest.mark.parametrize("reading", ["roadef", "plain"])
def test_no_clash_is_found_among_pins_that_a_valid_routing_keeps(reading):
    situations = [Situation(storm(Random(seed).randint(2, 4), seed), reading) for seed in range(12)]
    solved = [(one, found) for one in situations if isinstance(found := routed(one), Routing)]
    assert len(solved) >= 4
    for situation, routing in solved:
        on_flights, limits = pins_kept_by(situation, routing.flights)
        assert list(clashes(replace(situation, pins=(*on_flights, *limits)))) == []
