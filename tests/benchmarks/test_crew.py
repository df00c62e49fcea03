from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks.crew import closures, networks
from benchmarks.crew.airline import CLOSURES, airline
from benchmarks.crew.command import main
from solver.rules import check
from tests.scheduled import as_scheduled


def test_the_airline_has_the_papers_size_and_a_valid_timetable():
    instance = airline()
    crews = [crew for crew in instance.crew.crews.values() if not crew.is_reserve]
    assert (len(instance.rotations), len(instance.fleet), len(crews)) == (262, 48, 79)
    assert (len(instance.airports), len(CLOSURES)) == (20, 16)
    plan = replace(as_scheduled(instance), duties=instance.crew.duties)
    assert check(instance, plan).violations == ()


@pytest.mark.parametrize(
    ("gap", "seconds", "verdict"), [(0.05, 10, "met"), (0.06, 10, "missed"), (0, 120, "missed")]
)
def test_a_closure_is_judged_by_its_gap_and_its_time(gap, seconds, verdict):
    full = {
        "valid": True,
        "cost": 80,
        "gap": gap,
        "seconds": seconds,
        "cancelled": 1,
        "stranded": 0,
        "rows": 5,
    }
    text = closures.report({CLOSURES[0]: [full, full | {"cost": 100}, full | {"seconds": 2 * seconds}]})
    assert f"| 5 of 5 | {verdict} |" in text
    assert "| Saving over IRP, on average | 20.0% |" in text
    assert "| Time saved against it, on average | 50.0% |" in text


@pytest.mark.parametrize(
    ("run", "ending"),
    [
        ({"valid": True, "objective": 90, "baseline": 100}, "| 10.0% | met |"),
        ({"valid": True, "objective": 100, "baseline": 100}, "| 0.0% | missed |"),
        ({"valid": False, "baseline": 100}, "| - | missed |"),
    ],
)
def test_a_network_must_be_cheaper_than_aircraft_first(run, ending):
    assert networks.report({networks.CASES[0]: run}).endswith(ending)


def test_missing_material_is_refused_before_any_case(tmp_path):
    result = CliRunner().invoke(main, ["--work", str(tmp_path), "--tables", str(tmp_path)])
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "--material" in result.output
