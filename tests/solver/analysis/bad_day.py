"""A small day with one of everything, and a valid plan for it.

Flight 1 is late and flight 7 cancelled by the disruption. The plan delays 2, swaps 3, swaps and delays 4,
cancels 5 and 6, and creates 900 to 903.
"""

from tests.solver.small_airline import (
    airline,
    booking,
    cancelled,
    flight,
    later,
    limit,
    on,
    outage,
    plan_for,
    shuttle,
    tail,
    trip,
    visit,
)

FLIGHTS = {
    line.key.number: line
    for line in (
        flight(1, "ORY-NCE", "09:00", "a"),
        flight(2, "NCE-ORY", "11:00", "a"),
        flight(3, "ORY-TLS", "12:00", "b"),
        flight(4, "TLS-ORY", "14:00", "b"),
        flight(5, "NCE-FCO", "12:00", "c"),
        flight(6, "FCO-NCE", "15:00", "c"),
        flight(7, "ORY-JFK", "09:30", "d"),
        flight(8, "ORY-TLS", "12:10", "bus"),
    )
}
INSTANCE = airline(
    *FLIGHTS.values(),
    fleet=(
        tail("a"),
        tail("b"),
        tail("c", "NCE", maintenance=visit("NCE", "08:00+1", "12:00+1")),
        tail("d", hourly_cost=1500.0),
        shuttle(),
    ),
    bookings=(
        booking("1E 2E", 1, count=10),
        booking("3B", 2, count=4),
        booking("1E 5E", 3, count=3),
        booking("7E", 4, count=2),
        booking("4E", 5, count=8),
        booking("3B", 6, count=1),
    ),
    delays={1: 50, 7: None},
    outages=[outage("10:00", "10:00+1", "b")],
    limits=[limit("FCO", "13:00", "16:00")],
)
PLAN = plan_for(
    INSTANCE,
    later(FLIGHTS[1], 50),
    later(FLIGHTS[2], 30),
    on(FLIGHTS[3], "d"),
    on(later(FLIGHTS[4], 20), "d"),
    *(cancelled(FLIGHTS[number]) for number in (5, 6, 7)),
    flight(900, "NCE-TLS", "12:00", "c"),
    flight(901, "TLS-NCE", "14:00", "c"),
    flight(902, "NCE-ORY", "16:00", "c"),
    flight(903, "ORY-NCE", "18:00", "c"),
    trips=[
        trip("1E 2E", 1, count=10),
        trip("3B", 2, count=4),
        trip("", 4, count=2),
        trip("4E", 5, count=5),
        trip("901E 902E", 5, count=3),
        trip("3E", 6, count=1),
        trip("1E", 3, count=3, cancelled=True),
    ],
)
