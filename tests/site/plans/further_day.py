"""A hand-built day with all three kinds of further data, and a valid plan that uses each.

Flight 1 is 25 minutes late, and is sped up by 5 to make its turn. Aircraft b needs a check. Crew C2 is
unavailable, so two reserves share its flights, and each deadheads on the other's.
"""

from dataclasses import replace

from solver.model.crew import Crew, CrewAbsence, CrewData, CrewLeg, Duty, DutyRules
from solver.model.cruise import Cruise, CruiseData, Engines
from tests.solver.hangars import counters, maintained, stay
from tests.solver.small_airline import airline, at, booking, flight, key, plan_for


def duty(crew, *legs):
    """A leg is a flight's number, and below zero for a deadhead."""
    return Duty(crew, tuple(CrewLeg(key(abs(leg)), "E" if leg < 0 else None) for leg in legs))


PLAIN = airline(
    flight(1, "ORY-NCE", "11:00"),
    flight(2, "NCE-ORY", "13:00"),
    flight(3, "ORY-TLS", "11:00", "b"),
    flight(4, "TLS-ORY", "13:00", "b"),
    bookings=[booking("2E")],
    delays={1: 25},
)
_CREWS = {name: Crew(name, "Airbus", "ORY", "ORY", name[0] == "R") for name in ("C1", "C2", "R1", "R2", "R3")}
_MAINTAINED = maintained(PLAIN, checks=[("b", "10:00")], a=counters(), b=counters(cycles=4))
INSTANCE = replace(
    _MAINTAINED,
    cruise=CruiseData({1: Cruise(50, 900.0)}, {"a": Engines(0.1, 1.0)}),
    crew=CrewData({"Airbus": DutyRules()}, _CREWS, (duty("C1", 1, 2), duty("C2", 3, 4))),
    disruptions=replace(
        _MAINTAINED.disruptions, crew_absences=(CrewAbsence("C2", at("10:00"), at("20:00")),)
    ),
)
PLAN = replace(
    plan_for(INSTANCE, flight(1, "ORY-NCE", "11:25", minutes=55)),
    visits=(stay("10:00", "11:00", "b"),),
    duties=(duty("C1", 1, 2), duty("R1", 3, -4), duty("R2", -3, 4)),
)
