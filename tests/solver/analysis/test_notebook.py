import json
from datetime import UTC, date, datetime
from pathlib import Path

import pandas as pd

import solver
from solver.generate import generate_instance
from tests.scheduled import as_scheduled
from tests.solver.small_airline import airline, cancelled, flight, later, on, plan_for, tail

EXAMPLE = Path(__file__).parents[3] / "examples" / "research.ipynb"
OUT, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "16:00")
INSTANCE = airline(OUT, BACK, fleet=[tail("a"), tail("<b>"), tail("idle")])
PLAN = plan_for(INSTANCE, on(later(OUT, 25), "<b>"), cancelled(BACK))


def test_the_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solver.write_instance(generate_instance(5), "demo")
    names = {}
    for cell in json.loads(EXAMPLE.read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["report"].cost.total > names["result"].report.cost.total
    assert solver.cost_curve(names["result"]).data[0].y[-1] == names["result"].report.cost.total


def test_tables_have_real_times():
    flights = pd.DataFrame(solver.tables(INSTANCE, PLAN)["flights"])
    assert flights["departure"].tolist() == [datetime(2026, 3, 10, 11, 25), pd.NaT]
    assert (flights["departure"] - flights["scheduled_departure"])[0] == pd.Timedelta(minutes=25)
    assert flights.loc[0, ["number", "day", "delay"]].tolist() == [1, date(2026, 3, 10), 25]


def test_an_airlines_tables_have_its_designators_and_utc(tmp_path):
    rows = "flight,date,origin,destination,departure,arrival\nXY12,2026-01-15,JFK,BOS,21:00,22:10\n"
    (tmp_path / "schedule.csv").write_text(rows)
    instance = solver.read_instance(tmp_path)
    [row] = solver.tables(instance, as_scheduled(instance))["flights"]
    assert (row["number"], row["day"]) == ("XY12", date(2026, 1, 15))
    assert row["departure"] == datetime(2026, 1, 16, 2, 0, tzinfo=UTC)


def test_the_gantt_shows_the_changed_aircraft_and_keeps_names_as_text():
    figure = solver.gantt(INSTANCE, PLAN)
    assert figure.layout.yaxis.ticktext == ("a", "&lt;b&gt;")
    traces = {trace.name: trace for trace in figure.data}
    assert set(traces) == {"As planned", "Swapped and delayed", "Cancelled"}
    flown = traces["Swapped and delayed"]
    assert (list(flown.base), flown.y) == ([datetime(2026, 3, 10, 11, 25)], (1,))
