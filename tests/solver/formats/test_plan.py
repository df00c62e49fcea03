from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.formats import parse_plan, read_plan, render_plan
from solver.model.clock import DAY, day_from
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.plan import Plan, Trip

TENTH = day_from(date(2025, 3, 10))

names = st.text("ABZ#é7-", min_size=1, max_size=5)
numbers = st.integers(-(2**31) + 1, 2**31 - 1)
keys = st.builds(FlightKey, numbers, st.integers(TENTH - 400, TENTH + 400))


@st.composite
def flights(draw):
    key = draw(keys)
    departure, arrival = (key.day * DAY + draw(st.integers(0, 4 * DAY)) for _ in range(2))
    return Flight(key, draw(names), draw(names), departure, arrival, draw(numbers), draw(st.none() | names))


@st.composite
def trips(draw):
    legs, cancelled = draw(st.lists(st.builds(Leg, keys, names), max_size=3)), draw(st.booleans())
    after = draw(st.integers(0, len(legs))) if cancelled else 0
    price = draw(st.floats(-1e9, 1e9))
    return Trip(draw(numbers), draw(names), price, draw(numbers), tuple(legs), cancelled, after)


def plan_files(flights="", trips=""):
    return {"sol_rotations.csv": f"{flights}#\n".encode(), "sol_itineraries.csv": f"{trips}#\n".encode()}


@given(st.lists(flights(), max_size=4), st.lists(trips(), max_size=4))
def test_any_plan_reads_back_the_same_valid_or_not(some_flights, some_trips):
    plan = Plan(tuple(some_flights), tuple(some_trips))
    assert parse_plan(render_plan(plan)) == plan


def test_a_flight_delayed_past_midnight_keeps_its_date():
    files = plan_files("7 NCE ORY 00:30+1 01:50+1 0 10/03/25 A320#1\n", "4 A 80.0 2 7 10/03/25 E cancelled\n")
    key, midnight = FlightKey(7, TENTH), (TENTH + 1) * DAY
    plan = Plan(
        (Flight(key, "NCE", "ORY", midnight + 30, midnight + 110, 0, "A320#1"),),
        (Trip(4, "A", 80.0, 2, (Leg(key, "E"),), cancelled=True),),
    )
    assert parse_plan(files) == plan
    assert render_plan(plan) == files


def test_times_are_kept_as_written_even_if_the_flight_lands_before_it_leaves():
    (flight,) = parse_plan(plan_files("7 NCE ORY 23:30 00:50 0 10/03/25 cancelled\n")).flights
    assert (flight.duration, flight.aircraft) == (80 - DAY, None)


def test_a_time_before_the_date_of_its_line_cannot_be_written():
    flight = Flight(FlightKey(7, TENTH), "NCE", "ORY", TENTH * DAY - 1, TENTH * DAY + 80, 0, "A320#1")
    with pytest.raises(ValueError, match="before the date"):
        render_plan(Plan((flight,), ()))


def test_unreadable_lines_of_both_files_are_errors(errors):
    found = errors(
        parse_plan, plan_files("7 NCE ORY 10:00\n", "4 A 80.0 2 cancelled\n4 A 80.0 two cancelled\n")
    )
    assert [error.split(":")[0] for error in found] == [
        "sol_rotations.csv, line 1",
        "sol_itineraries.csv, line 2",
    ]


def test_a_missing_file_is_an_error(errors):
    assert errors(parse_plan, {"sol_rotations.csv": b"#"}) == ["sol_itineraries.csv: the file is missing"]


def test_rows_after_the_end_are_ignored_with_a_warning():
    warnings = []
    assert parse_plan(plan_files(trips="#\n4 A 80.0 2 cancelled\n"), warnings.append).trips == ()
    assert [(warning.file, warning.line) for warning in warnings] == [("sol_itineraries.csv", 2)]


def test_every_conformance_plan_reads_and_writes(roadef):
    plans = [read_plan(case) for case in (roadef / "conformance" / "cases").iterdir()]
    assert plans
    assert [parse_plan(render_plan(plan)) for plan in plans] == plans
