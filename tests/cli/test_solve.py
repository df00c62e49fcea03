import json
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import solver
from solver.formats import read_plan, write_plan
from solver.model.options import Options, Prices
from solver.model.result import Conflict, Result
from solver.rules import check
from tests.scheduled import as_scheduled


@pytest.fixture
def asked(monkeypatch):
    """The options of each call to a stand-in solver, which finds no plan."""
    calls = []

    def no_plan(instance, options, on_progress, should_stop, *, started, pins, parent, now, start):
        calls.append(options)
        return Result(
            plan=None,
            report=None,
            conflict=Conflict(proved=True, message="[bold]A320#1 cannot reach its maintenance."),
            options=options,
            stages=(),
            first_valid_seconds=None,
            stopped=False,
        )

    monkeypatch.setattr(solver, "solve", no_plan)
    return calls


def report_in(folder):
    return json.loads((folder / "report.json").read_text())


def test_it_writes_a_valid_plan_that_costs_what_its_report_says(run, disrupted, tmp_path):
    out = tmp_path / "out"
    done = run("solve", disrupted, "--out", out, "--time-limit", 3, "--threads", 1)
    assert done.exit_code == 0
    assert {path.name for path in out.iterdir()} == {
        "sol_rotations.csv",
        "sol_itineraries.csv",
        "report.json",
    }
    checked = json.loads(run("check", disrupted, out, "--json").stdout)
    assert checked["valid"]
    assert checked.items() <= report_in(out).items()
    assert f"{checked['cost']['total']:,.2f}" in done.stdout
    report = report_in(out)
    assert next(iter(report)) == "summary" and done.stdout.splitlines()[2].startswith("Flights completed")
    assert report["summary"]["flights_cancelled"] == report["changes"]["cancelled"]
    assert report["decisions"][0]["title"] in done.stdout
    assert f"{report['objective']['total']:,.0f}"[:-2] in done.stdout


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_writes_the_best_plan_so_far(disrupted, tmp_path, airline, interrupt):
    words = ["solve", disrupted, "--out", tmp_path, "--time-limit", "300", "--profile", "challenge"]
    command = [sys.executable, "-m", "recovery_site.cli", *words]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "best cost" in line)
        process.send_signal(interrupt)
        rest = process.stderr.read()
    assert process.returncode == 0, rest
    assert report_in(tmp_path)["stopped"]
    assert check(airline, read_plan(tmp_path)).valid


def test_every_option_reaches_the_solver(run, disrupted, tmp_path, asked):
    words = (
        "--time-limit 2.5 --profile challenge --rules plain --method matheuristic --seed 7 --threads 3 "
        "--price-cancel 1 --price-create 2 --price-swap 3 --price-retime 4"
    )
    run("solve", disrupted, "--out", tmp_path)
    run("solve", disrupted, "--out", tmp_path, *words.split())
    chosen = Options(
        time_limit=2.5,
        profile="challenge",
        rules="plain",
        method="matheuristic",
        seed=7,
        threads=3,
        prices=Prices(cancel=1, create=2, swap=3, retime=4),
    )
    # Under operations, the search's time limit leaves a little room for the summary and the decisions.
    assert asked[0].time_limit < Options().time_limit
    for given, wanted in zip(asked, [Options(), chosen], strict=True):
        assert 0.6 * wanted.time_limit < given.time_limit <= wanted.time_limit
        assert replace(given, time_limit=wanted.time_limit) == wanted


@pytest.mark.usefixtures("asked")
def test_with_no_plan_it_exits_with_1_and_leaves_no_earlier_plan(run, disrupted, tmp_path, airline):
    out = tmp_path / "out"
    write_plan(as_scheduled(airline), out)
    done = run("solve", disrupted, "--out", out)
    assert done.exit_code == 1
    assert "No valid plan exists.\n[bold]A320#1 cannot reach" in done.stdout
    assert [path.name for path in out.iterdir()] == ["report.json"]
    assert report_in(out)["valid"] is False


@pytest.mark.parametrize(
    "words",
    ["--time-limit 0", "--time-limit nan", "--threads 0", "--seed -1", "--price-swap -1", "--rules x"],
)
def test_a_bad_option_exits_with_2(run, disrupted, tmp_path, asked, words):
    assert (run("solve", disrupted, "--out", tmp_path, *words.split()).exit_code, asked) == (2, [])


def test_an_unwritable_folder_is_found_before_solving(run, disrupted, tmp_path, asked):
    (tmp_path / "report.json").mkdir()
    for out in (disrupted / "dist.csv", disrupted / "dist.csv" / "inside", tmp_path):
        assert run("solve", disrupted, "--out", out).exit_code == 2
    assert asked == []


def test_bad_input_exits_with_2_and_makes_no_folder(run, disrupted, tmp_path):
    (disrupted / "dist.csv").unlink()
    done = run("solve", disrupted, "--out", tmp_path / "out")
    assert (done.exit_code, done.stderr) == (2, "Error: dist.csv: the file is missing\n")
    assert not (tmp_path / "out").exists()
