from dataclasses import replace

from solver.analysis import AircraftRow, FlightRow, RouteRow, Summary, TripRow, differing_flights, tabulate
from solver.analysis.crew import crew_tables
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.site.plans import further_day
from tests.solver.analysis.bad_day import FLIGHTS, INSTANCE, PLAN
from tests.solver.small_airline import at, key, later

LATER = Situation(INSTANCE, parent=PLAN, now=at("11:45"))
CHILD = replace(
    PLAN,
    flights=tuple(
        later(line, 10) if line.key == key(4) else line for line in PLAN.flights if line.key != key(903)
    ),
)


def rows_of(situation, plan):
    return {row.number: row for row in tabulate(situation, plan)[FlightRow]}


def test_moving_the_day_on_changes_no_figure():
    first, again = tabulate(Situation(INSTANCE), PLAN), tabulate(LATER, PLAN)
    assert again[Summary][0] == first[Summary][0]._replace(changed_since_last_plan=0)
    for table in (TripRow, RouteRow, AircraftRow):
        assert again[table] == first[table]
    before_the_new_fields = FlightRow._fields.index("previous_departure")
    assert [row[:before_the_new_fields] for row in again[FlightRow]] == [
        row[:before_the_new_fields] for row in first[FlightRow]
    ]


def test_lateness_is_against_the_timetable_and_the_change_since_the_last_plan_is_apart():
    rows = rows_of(LATER, CHILD)
    assert (rows[4].status, rows[4].delay, rows[4].scheduled_aircraft) == ("swapped and delayed", 30, "b")
    assert (rows[4].previous_departure, rows[4].previous_aircraft) == (at("14:20"), "d")
    assert {number: row.since_last_plan for number, row in rows.items() if row.changed_since_last_plan} == {
        4: "retimed",
        903: "cancelled",
    }


def test_a_flight_that_only_the_last_plan_had_is_no_cancellation_of_the_timetable():
    tables = tabulate(LATER, CHILD)
    assert rows_of(LATER, CHILD)[903].status == "dropped"
    assert (tables[Summary][0].flights_cancelled, tables[Summary][0].flights_created) == (2, 3)
    assert sum(route.cancelled for route in tables[RouteRow]) == 3


def test_a_restored_flight_is_as_the_timetable_has_it():
    restored = replace(PLAN, flights=(*(line for line in PLAN.flights if line.key != key(6)), FLIGHTS[6]))
    row = rows_of(LATER, restored)[6]
    assert (row.status, row.since_last_plan) == ("unchanged", "restored")


def test_the_report_counts_from_both():
    report = check_plan(LATER, CHILD).as_dict()
    assert report["changes"] == {"cancelled": 1, "created": 0, "swapped": 0, "retimed": 1}
    assert report["changes_from_timetable"] == {"cancelled": 2, "created": 3, "swapped": 2, "retimed": 2}


def test_a_crew_stays_changed_after_the_day_moves_on():
    opening, plan = Situation(further_day.INSTANCE), further_day.PLAN
    plan = replace(plan, duties=tuple(Roster(opening).with_reports(plan.duties, plan.flown)))
    first = crew_tables(opening, plan)
    again = crew_tables(Situation(further_day.INSTANCE, parent=plan, now=at("10:10")), plan)
    assert "changed" in {crew.status for crew in first.crews}
    assert (again.crews, again.legs, again.changes) == (first.crews, first.legs, [])


def test_a_created_flight_is_the_same_flight_in_the_plan_that_inherits_it():
    before, after = tabulate(Situation(INSTANCE), PLAN)[FlightRow], tabulate(LATER, CHILD)[FlightRow]
    assert [each.flight.number for each in differing_flights(before, after)] == [4, 903]
