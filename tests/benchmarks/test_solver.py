"""The benchmark's own logic, with a stand-in solver and a stand-in judge."""

import json
import shlex
import sys
from dataclasses import replace

import pytest

from benchmarks.page import write_between_markers
from benchmarks.solver.cases import Case, size_class
from benchmarks.solver.command import main
from benchmarks.solver.process import measure
from benchmarks.solver.results import Row, append_row, read_rows
from benchmarks.solver.targets import missed_targets
from solver.formats import read_instance, write_instance, write_plan
from tests.solver.small_airline import airline, booking, flight, outage, plan_for, trip

START, END = "<!-- solver benchmark: start -->", "<!-- solver benchmark: end -->"

INSTANCE = airline(
    flight(1, "ORY-NCE", "12:00"),
    flight(2, "NCE-ORY", "18:00"),
    flight(3, "NCE-ORY", "15:00", "c"),
    bookings=[booking("1E 2E")],
    outages=[outage("12:00", "13:00", "b")],
)
REPORT = {"cost": {"total": 0.0}, "changes": {"cancelled": 0}, "first_valid_seconds": 0.5}
RULING = {"valid": True, "violations": [], "strict_violations": [], "cost": {"total": 0.0}}
SOLVER = """
import pathlib, shutil, sys
here = pathlib.Path(__file__).parent
with (here / "calls").open("a") as calls:
    print(*sys.argv[1:], file=calls)
shutil.copytree(here / "answer", sys.argv[sys.argv.index("--out") + 1])
"""


class Bench:
    def __init__(self, folder):
        self.folder, self.page, self.solver = folder, folder / "page.md", folder / "stand_in.py"
        write_instance(INSTANCE, folder / "instances" / "B01")
        (folder / "records.csv").write_text("instance,best_published\nB01,100.00\n")
        self.solver.write_text(SOLVER)
        self.answers()

    def answers(self, taken="1E 2E", report=None, ruling=None):
        write_plan(plan_for(INSTANCE, trips=[trip(taken)]), self.folder / "answer")
        (self.folder / "answer" / "report.json").write_text(json.dumps(REPORT | (report or {})))
        (self.folder / "judge.py").write_text(f"print({json.dumps(RULING | (ruling or {}))!r})")

    def run(self, *arguments):
        command = shlex.join([sys.executable, str(self.solver)])
        places = ["--material", self.folder, "--out", self.folder / "out", "--page", self.page]
        return main([*map(str, places), "--command", command, *arguments])

    def calls(self):
        return (self.folder / "calls").read_text().splitlines()


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def test_a_good_solver_meets_every_target(bench):
    assert bench.run() == 0

    _warm_up, operations, challenge, quiet = bench.calls()
    assert "--time-limit 60 --profile operations" in operations
    assert "--time-limit 60 --profile challenge" in challenge
    assert "--time-limit 600 --profile operations" in quiet
    assert not read_instance(bench.folder / "out" / "B01-undisrupted").disruptions
    assert "| B01 | 0.00 | 100.00 | 0 |" in bench.page.read_text()


def test_finished_runs_are_repeated_only_when_asked(bench):
    bench.run("--profiles", "challenge")
    bench.page.unlink()
    assert bench.run("--profiles", "challenge") == bench.run("--table-only") == 0
    assert len(bench.calls()) == 2
    assert "| B01 |" in bench.page.read_text()

    bench.run("--profiles", "challenge", "--again")
    assert len(bench.calls()) == 4


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ({"ruling": {"valid": False, "violations": [{"report": "checkFlight"}]}}, "invalid (checkFlight)"),
        ({"ruling": {"strict_violations": [{"rule": "price_changed"}]}}, "blind spot (price_changed)"),
        ({"report": {"cost": {"total": 0.01}}}, "total is reported as 0.01 and judged as 0.00"),
        ({"taken": "1E 3E"}, "broken round trips: 1"),
    ],
)
def test_a_faulty_plan_fails_the_benchmark(bench, capsys, answer, words):
    bench.answers(**answer)
    assert bench.run("--profiles", "operations") == 1
    assert words in capsys.readouterr().out
    assert words in bench.page.read_text()


def test_challenge_may_break_round_trips(bench):
    bench.answers(taken="1E 3E")
    assert bench.run("--profiles", "challenge") == 0


@pytest.mark.parametrize(
    ("script", "source", "words"),
    [
        ("stand_in.py", "raise SystemExit(3)", "ended with status 3"),
        ("stand_in.py", "", "no readable report.json"),
        ("judge.py", "raise SystemExit('lost')", "the judge gave no ruling (lost)"),
    ],
)
def test_a_failing_program_is_a_missed_target(bench, script, source, words):
    (bench.folder / script).write_text(source)
    assert bench.run("--profiles", "challenge") == 1
    assert words in bench.page.read_text()


@pytest.mark.parametrize("arguments", [("--instances", "Z99"), ("--time-limit", "0"), ("--command", "")])
def test_bad_usage(bench, arguments):
    with pytest.raises(SystemExit, match="2"):
        bench.run(*arguments)


ROW = Row(
    case=Case("B01", "challenge", 60),
    size="B",
    machine="any",
    seconds=63.0,
    peak_megabytes=1999,
    cost=99.99,
    first_valid_seconds=10.0,
)
QUIET = replace(ROW, case=Case("B01", "operations", 600, quiet=True), seconds=15.0, cost=0.0)


@pytest.mark.parametrize(
    ("row", "change", "words"),
    [
        (ROW, {"seconds": 63.1}, "over 63 s"),
        (ROW, {"peak_megabytes": 2000}, "2,000 MB"),
        (ROW, {"cost": 100.0}, "best published"),
        (ROW, {"first_valid_seconds": 10.1}, "over 10 s"),
        (ROW, {"size": "A"}, "over 5 s"),
        (QUIET, {"seconds": 15.1}, "over 15 s"),
        (QUIET, {"cost": -1.0}, "with no disruption"),
        (QUIET, {"changes": {"swapped": 2}}, "with no disruption: 2"),
    ],
)
def test_each_target_at_its_edge(row, change, words):
    assert missed_targets(row, {"B01": 100.0}) == []
    (missed,) = missed_targets(replace(row, **change), {"B01": 100.0})
    assert words in missed


def test_a_row_cut_short_loses_no_other(tmp_path):
    results = tmp_path / "results.jsonl"
    append_row(results, ROW)
    results.write_text(results.read_text() + '{"case": {"inst')
    append_row(results, QUIET)
    assert list(read_rows(results).values()) == [ROW, QUIET]


def test_the_prose_around_the_table_stays(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"Before\n{START}\nold\n{END}\nAfter\n")
    write_between_markers(page, "solver", "new")
    assert page.read_text() == f"Before\n{START}\n\nnew\n\n{END}\nAfter\n"


def test_a_command_that_hangs_is_killed(tmp_path):
    command = [sys.executable, "-c", "import signal; signal.pause()"]
    assert measure(command, tmp_path / "log", patience=0.1).exit_status < 0


def test_peak_memory_covers_what_the_command_holds(tmp_path):
    command = [sys.executable, "-c", "held = b'x' * 100_000_000"]
    assert 100 < measure(command, tmp_path / "log", patience=60).peak_megabytes < 20_000


@pytest.mark.parametrize(("name", "size"), [("XA04", "A"), ("A05", "A"), ("XB01", "B"), ("X01", "X")])
def test_size_classes(roadef, name, size):
    assert size_class(read_instance(roadef / "instances" / name)) == size
