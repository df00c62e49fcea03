"""Each kind of alert comes when a delay makes it close, and is broken when the delay is longer."""

from dataclasses import replace

import pytest

from solver.live import Outlook, find_alerts
from solver.model.crew import Crew, CrewData, CrewLeg, Duty, DutyRules
from solver.model.disruptions import FlightDisruption
from solver.model.flights import Leg
from solver.model.instance import Booking, Curfew
from solver.model.situation import Situation
from tests.solver.airline_day import airline_day, disrupted, leg

OUT, BACK = "XY1 JFK-BOS 2026-03-10T08:00-04:00 a", "XY2 BOS-JFK 2026-03-10T10:00-04:00 a"


def alerts(day, delay):
    situation = Situation(disrupted(day, flights=[FlightDisruption(leg(day).key, delay)]), "plain")
    return [
        (each.kind, each.broken, each.due - leg(day).departure) for each in find_alerts(Outlook(situation))
    ]


@pytest.mark.parametrize(
    ("delay", "found"), [(20, []), (30, [("connection", False, 120)]), (31, [("connection", True, 120)])]
)
def test_a_connection(delay, found):
    day = airline_day(OUT, "XY2 BOS-LAX 2026-03-10T10:00-04:00 b")
    through = Booking(1, "A", 100.0, 5, tuple(Leg(key, "E") for key in day.rotations))
    assert alerts(replace(day, bookings={1: through}), delay) == found


@pytest.mark.parametrize(
    ("delay", "found"), [(20, []), (59, [("curfew", False, 59)]), (60, [("curfew", True, 59)])]
)
def test_a_curfew(delay, found):
    assert alerts(airline_day(OUT, airports={"BOS": {"curfew": Curfew(600, 1200)}}), delay) == found


@pytest.mark.parametrize(("spare", "found"), [(30, []), (10, [("crew", False)]), (-1, [("crew", True)])])
def test_a_crew_near_its_limit(spare, found):
    day = airline_day(OUT, BACK)
    rules = DutyRules(duty_limit=8 * 60, sit_time=30)
    duty = Duty("c", tuple(CrewLeg(key) for key in day.rotations))
    day = replace(day, crew=CrewData({"Airbus": rules}, {"c": Crew("c", "Airbus", "JFK", "JFK")}, (duty,)))
    last = leg(day).departure - rules.briefing + rules.duty_limit - 60
    late = FlightDisruption(leg(day, 2).key, last - spare - leg(day, 2).departure)
    situation = Situation(disrupted(day, flights=[late]), "plain", now=leg(day).arrival)
    assert [(each.kind, each.broken) for each in find_alerts(Outlook(situation))] == found


def test_an_aircraft_out_of_place():
    assert alerts(airline_day(OUT, BACK), None) == [("position", True, 120)]
