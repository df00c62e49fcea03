import json
from dataclasses import replace

import pytest

from solver.formats import pack, render_plan, write_plan
from tests.scheduled import as_scheduled


@pytest.fixture
def plan(tmp_path, airline):
    (tmp_path / "plan.zip").write_bytes(pack(render_plan(as_scheduled(airline))))
    return tmp_path / "plan.zip"


def test_a_valid_plan_exits_with_0(run, quiet, plan):
    done = run("check", quiet, plan)
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout.startswith(
        "The plan is valid under roadef rules. The official checker would accept it."
    )
    assert "total 0.00" in " ".join(done.stdout.split())


def test_an_invalid_plan_exits_with_1_and_says_why(run, disrupted, plan, airline):
    done = run("check", disrupted, plan)
    assert done.exit_code == 1
    assert "not valid" in done.stdout
    assert airline.disruptions.outages[0].aircraft in done.stdout


def test_json_is_alone_on_standard_output(run, quiet, plan):
    (quiet / "alt_flights.csv").unlink()
    done = run("check", quiet, plan, "--json")
    report = json.loads(done.stdout)
    assert (report["valid"], report["official_valid"], report["violations"]) == (True, True, [])
    assert (len(report["cost"]), len(report["changes"])) == (11, 4)
    assert done.stderr.startswith("Warning: alt_flights.csv")


def test_the_reading_of_the_rules_can_be_chosen(run, quiet, plan, airline):
    (quiet / "alt_aircraft.csv").write_text(f"{next(iter(airline.fleet))} 11/03/25 01:00 11/03/25 02:00\n#\n")
    assert run("check", quiet, plan).exit_code == 1
    assert run("check", quiet, plan, "--rules", "plain").exit_code == 0


def test_a_repeated_fault_is_cut_short(run, quiet, airline):
    write_plan(replace(as_scheduled(airline), trips=()), quiet)
    lines = run("check", quiet, quiet).stdout.splitlines()
    assert len(lines) < 40
    assert any("more, which `skymend check --json` lists" in line for line in lines)


def test_bad_input_exits_with_2_and_lists_every_error_as_plain_text(run, quiet, plan):
    (quiet / "alt_aircraft.csv").write_text("[/bold]:smile: 10/03/25 10:00 10/03/25 12:00\nshort\n#")
    done = run("check", quiet, plan)
    assert (done.exit_code, done.stdout) == (2, "")
    assert "alt_aircraft.csv, line 1: aircraft '[/bold]:smile:' is not in aircraft.csv" in done.stderr
    assert "alt_aircraft.csv, line 2: " in done.stderr


def test_a_missing_plan_exits_with_2(run, quiet, tmp_path):
    done = run("check", quiet, tmp_path / "absent")
    assert done.exit_code == 2
    assert "absent: cannot be read" in done.stderr
