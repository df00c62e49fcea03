import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks.cruise.command import main
from benchmarks.cruise.hubs import SIZES, Levels, hub_network
from benchmarks.cruise.tables import real_table
from solver.model.disruptions import Disruptions
from solver.rules import check
from tests.scheduled import as_scheduled


@pytest.mark.parametrize("hubs", SIZES)
def test_a_network_has_the_papers_size_and_a_valid_timetable(hubs):
    instance = hub_network(hubs, 5, Levels(), 0)
    assert (len(instance.rotations), len(instance.fleet), len(instance.airports)) == SIZES[hubs]
    assert len(instance.disruptions.flights) == 5
    report = check(replace(instance, disruptions=Disruptions()), as_scheduled(instance))
    assert report.violations == ()


def test_a_case_is_proved_saved_and_not_run_twice(tmp_path):
    arguments = ["--part", "hubs", "--hubs", "1", "--delays", "1", "--seeds", "1"]
    arguments += ["--work", str(tmp_path), "--tables", str(tmp_path)]
    assert "hubs-1-1-0" in CliRunner().invoke(main, arguments, catch_exceptions=False).output
    case = json.loads((tmp_path / "hubs-1-1-0.json").read_text())
    assert case["cost"] <= case["no-swaps"] <= min(case["pb1"], case["pb2"])
    assert (tmp_path / "cruise-hubs.csv").read_text().startswith("Flights,Delays,Mean seconds,")
    again = CliRunner().invoke(main, arguments, catch_exceptions=False).output
    assert "1 of 1 cases are within the target gap" in again
    assert "hubs-1-1-0" not in again


def test_a_run_with_no_plan_shows_as_such():
    assert "| A03 | no | 60.0 | - | - | - |" in real_table({"A03": {"valid": 0, "seconds": 60}})
