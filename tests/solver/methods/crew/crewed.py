"""Crews for the tiny airlines that are built by hand."""

from dataclasses import replace

from solver.model.crew import Crew, CrewAbsence, CrewData, CrewLeg, Duty, DutyRules
from tests.solver.small_airline import airline, at, booking, flight, key

RULES = DutyRules(hourly_pay=100.0, overnight=frozenset({"NCE"}))

FLIGHTS = (
    flight(1, "ORY-NCE", "08:00"),
    flight(2, "NCE-ORY", "11:00"),
    flight(3, "ORY-TLS", "12:40"),
    flight(4, "TLS-ORY", "14:20"),
    flight(5, "ORY-FCO", "12:50", "b"),
    flight(6, "FCO-ORY", "15:30", "b"),
)


def duty(name, legs):
    """``"1 2E 3+1"``: work flight 1, deadhead in economy on flight 2, and work tomorrow's flight 3."""
    parts = [word.partition("+") for word in legs.split()]
    return Duty(
        name,
        tuple(
            CrewLeg(key(int(leg.rstrip("FBE")), int(day or 0)), leg.lstrip("0123456789") or None)
            for leg, _, day in parts
        ),
    )


def crew(name, start="ORY", **changes):
    return replace(Crew(name, "Airbus", "ORY", start), **changes)


def absence(name, start, end):
    return CrewAbsence(name, at(start), at(end))


CREWS = (crew("x"), crew("y"), crew("r", is_reserve=True))
DUTIES = (duty("x", "1 2 3 4"), duty("y", "5 6"))


def crewed(flights=FLIGHTS, crews=CREWS, duties=DUTIES, absences=(), rules=RULES, **changes):
    """Ten passengers on each flight. Flight 1 has left when the window opens."""
    seats = (f"{line.key.number}E+{line.key.day - key(0).day}" for line in flights)
    bookings = [booking(seat, number) for number, seat in enumerate(seats, 1)]
    instance = airline(*flights, **{"bookings": bookings, **changes})
    data = CrewData({"Airbus": rules}, {one.name: one for one in crews}, tuple(duties))
    disruptions = replace(instance.disruptions, crew_absences=tuple(absences))
    return replace(instance, crew=data, disruptions=disruptions)
