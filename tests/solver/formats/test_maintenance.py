from dataclasses import replace

import pytest

from solver.formats import InputError
from solver.formats.roadef.instance import parse_instance, render_instance
from solver.formats.roadef.plan import parse_plan, render_plan
from tests.solver.hangars import counters, maintained, station, stay
from tests.solver.small_airline import airline, flight, plan_for

INSTANCE = maintained(
    airline(flight(1, "ORY-NCE", "12:00")),
    [station(), station("NCE", opens=1320, closes=1800, families=("Airbus",))],
    checks=[("b", "11:00")],
    closures=[("NCE", "11:00", "02:00+1")],
    a=counters(minutes=95, reserve=(30, 1, 600)),
)
STATION = "station ORY 00:00 24:00 1.5 500 1 *"
AIRCRAFT = "aircraft a 60 40 168 12:30 3 09/03/26 04:00 3 2 12"


def read(**texts):
    files = {f"{name}.csv": f"{text}\n#".encode() for name, text in ({"alt_maintenance": ""} | texts).items()}
    return parse_instance(render_instance(INSTANCE) | files)[0]


def test_data_disruptions_and_visits_survive_their_files():
    again = parse_instance(render_instance(INSTANCE))[0]
    assert (again.maintenance, again.disruptions) == (INSTANCE.maintenance, INSTANCE.disruptions)
    plan = replace(plan_for(INSTANCE), visits=(stay("23:00", "01:00+1"),))
    assert parse_plan(render_plan(plan)) == plan


def test_hours_are_read_in_both_forms():
    data = read(maintenance=f"{STATION}\n{AIRCRAFT}").maintenance
    assert (data.stations["ORY"].minutes, data.counters["a"].minutes_used) == (90, 750)


@pytest.mark.parametrize(
    ("file", "line", "cause"),
    [
        ("maintenance", AIRCRAFT.replace(" 3 2 12", " -3 2 12"), "must not be negative"),
        ("maintenance", AIRCRAFT.replace("12:30", "60:01"), "negative allowance"),
        ("maintenance", AIRCRAFT.replace(" 2 12", " 41 12"), "no visit could give it"),
        ("maintenance", AIRCRAFT.replace(" a ", " z "), "is not in aircraft.csv"),
        ("maintenance", "aircraft a 60", "expected 12 fields"),
        ("maintenance", STATION.replace("ORY", "XXX"), "is not in airports.csv"),
        ("maintenance", STATION, "already on line 1"),
        ("maintenance", "station NCE 22:00 22:00 1 500 1 *", "must close after it opens"),
        ("maintenance", "station NCE 22:00 23:00 2 500 1 *", "does not fit"),
        ("maintenance", "station NCE 00:00 24:00 2 500 1 Boeing", "of the family"),
        ("alt_maintenance", "closed TLS 10/03/26 11:00 10/03/26 12:00", "is not in maintenance.csv"),
        ("alt_maintenance", "check z 10/03/26 11:00", "is not in aircraft.csv"),
    ],
)
def test_bad_data_gets_its_file_line_and_cause(file, line, cause):
    first = STATION if file == "maintenance" else "check a 10/03/26 11:00"
    with pytest.raises(InputError) as refusal:
        read(**{file: f"{first}\n{line}"})
    (problem,) = refusal.value.problems
    assert (problem.file, problem.line) == (f"{file}.csv", 2)
    assert cause in problem.message
