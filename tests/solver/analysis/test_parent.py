from dataclasses import replace

from solver.analysis import FlightRow, differing_flights, tabulate
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, key, later

LATER = Situation(INSTANCE, parent=PLAN, now=at("11:45"))
CHILD = replace(
    PLAN,
    flights=tuple(
        later(line, 10) if line.key == key(4) else line for line in PLAN.flights if line.key != key(903)
    ),
)


def test_changes_are_shown_against_the_parent():
    rows = {row.number: row for row in tabulate(LATER, CHILD)[FlightRow]}
    assert {number: row.status for number, row in rows.items() if row.differs} == {
        4: "delayed",
        903: "cancelled",
    }
    assert (rows[4].delay, rows[4].scheduled_aircraft, rows[5].status) == (10, "d", "cancelled before")


def test_a_created_flight_is_the_same_flight_in_the_plan_that_inherits_it():
    before, after = tabulate(Situation(INSTANCE), PLAN)[FlightRow], tabulate(LATER, CHILD)[FlightRow]
    assert [each.flight.number for each in differing_flights(before, after)] == [4, 903]
