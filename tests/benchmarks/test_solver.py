"""The benchmark's own logic, with a stand-in solver and a stand-in judge."""

import json
import os
import shlex
import sys
from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest

from benchmarks.page import write_between_markers
from benchmarks.solver.cases import Case, size_class
from benchmarks.solver.command import main
from benchmarks.solver.contenders import reported_speed
from benchmarks.solver.process import measure
from benchmarks.solver.results import Row, append_row, read_rows
from benchmarks.solver.schedule import next_time
from benchmarks.solver.targets import missed_targets
from solver.formats import read_instance, write_instance, write_plan
from solver.generate import generate_instance
from tests.solver.small_airline import airline, booking, flight, key, later, outage, plan_for, trip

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

    def run(self, *arguments, part="table"):
        command = shlex.join([sys.executable, str(self.solver)])
        places = ["--material", self.folder, "--out", self.folder / "out", "--page", self.page]
        return main([*map(str, places), "--command", command, "--part", part, *arguments])

    def calls(self):
        return (self.folder / "calls").read_text().splitlines()


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.setattr("benchmarks.solver.contenders.PROJECT", tmp_path)
    return Bench(tmp_path)


def test_a_good_solver_meets_every_target(bench):
    assert bench.run() == 0

    _warm_up, operations, challenge, quiet = bench.calls()
    assert "--time-limit 30 --profile operations" in operations
    assert "--time-limit 30 --profile challenge" in challenge
    assert "--time-limit 600 --profile operations" in quiet
    assert not read_instance(bench.folder / "out" / "B01-undisrupted").disruptions
    assert "| B01 | 0.00 | 100.00 | 0 |" in bench.page.read_text()


def test_finished_runs_are_repeated_only_when_asked(bench):
    bench.run("--profiles", "challenge")
    bench.page.unlink()
    assert bench.run("--profiles", "challenge") == bench.run("--profiles", "challenge", "--table-only") == 0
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
        ("stand_in.py", "", "no readable plan"),
        ("answer/report.json", "{", "no readable report.json"),
        ("judge.py", "raise SystemExit('lost')", "the judge gave no ruling (lost)"),
    ],
)
def test_a_failing_program_is_a_missed_target(bench, script, source, words):
    (bench.folder / script).write_text(source)
    assert bench.run("--profiles", "challenge") == 1
    assert words in bench.page.read_text()


@pytest.mark.parametrize(
    "arguments",
    [
        ("--instances", "Z99"),
        ("--time-limit", "0"),
        ("--limits", "nan"),
        ("--seeds", "0"),
        ("--until", "25:00"),
        ("--command", ""),
        ("--peer", "true {instance} {out}"),
        ("--peer", "true {instance} {out} {seconds} {cores}"),
        ("--peer", "no-such-program {instance} {out} {seconds}"),
    ],
)
def test_bad_usage(bench, arguments):
    with pytest.raises(SystemExit, match="2"):
        bench.run(*arguments)


def peer_command(bench):
    script = bench.folder / "peer.py"
    script.write_text(SOLVER + """print('{"moves_per_second": 1000}')\nprint("done")""")
    return shlex.join([sys.executable, str(script)]) + " {instance} --out {out} --t={seconds} {seed}"


def test_the_contenders_take_turns_and_the_peer_s_changes_are_counted_from_its_plan(bench):
    moved = plan_for(INSTANCE, later(INSTANCE.schedule[key(3)], 5))
    write_plan(moved, bench.folder / "answer")
    assert bench.run("--peer", peer_command(bench), "--seeds", "2", part="peer") == 1  # a tie is no win

    rows = read_rows(bench.folder / "out" / "results.jsonl")
    assert [(case.contender, case.seed) for case in rows] == [
        ("skymend", 0),
        ("peer", 0),
        ("peer", 1),
        ("skymend", 1),
    ]
    assert bench.calls()[-2].endswith("--t=30 1")
    peer = rows[Case("B01", "challenge", 30, contender="peer")]
    assert (peer.changes["retimed"], peer.moves_per_second) == (1, 1000)
    assert "**Missed so far**, measured on 1 of 1, with 2 seeds of 3" in bench.page.read_text()


def test_parts_share_their_runs_and_pass_their_switches(bench):
    bench.run("--part", "threads", "--instances", "B01", part="records")
    calls = bench.calls()[1:]
    assert len(calls) == len(set(calls)) == (2 if os.cpu_count() == 2 else 3)
    assert any(call.endswith("--time-limit 10 --profile challenge --seed 0 --threads 1") for call in calls)


def test_moves_a_second_come_from_the_report():
    search = {"name": "oscillation", "figures": {"moves": 300, "search_seconds": 2}}
    assert reported_speed({"stages": [search, {"name": "columns", "figures": {}}, search]}) == 150
    assert reported_speed({"stages": [{"name": "oscillation", "figures": {}}]}) is None


def test_runs_of_an_earlier_solver_are_marked_and_repeated(bench):
    source = bench.folder / "solver" / "search.py"
    source.parent.mkdir()
    bench.run(part="records")
    source.write_text("faster = True")
    bench.run("--keep-stale", part="records")
    assert len(bench.calls()) == 2
    assert "1 of these 1 runs are of an earlier solver" in bench.page.read_text()

    bench.run(part="records")
    assert len(bench.calls()) == 4
    assert "earlier solver" not in bench.page.read_text()


def test_the_peer_runs_again_beside_a_changed_solver(bench):
    source = bench.folder / "solver" / "search.py"
    source.parent.mkdir()
    arguments = ("--peer", peer_command(bench), "--seeds", "1")
    results = bench.folder / "out" / "results.jsonl"
    bench.run(*arguments, part="peer")
    bench.run(*arguments, part="peer")
    assert results.read_text().count('"contender": "peer"') == 1

    source.write_text("faster = True")
    bench.run(*arguments, part="peer")
    assert results.read_text().count('"contender": "peer"') == 2


def test_nothing_starts_that_would_end_too_late(bench):
    soon = f"{datetime.now() + timedelta(minutes=10):%H:%M}"
    assert (
        bench.run("--part", "records", "--time-limit", "900", "--profiles", "challenge", "--until", soon) == 0
    )
    assert [case.time_limit for case in read_rows(bench.folder / "out" / "results.jsonl")] == [10]
    assert f"{START}\n\n**Not measured.**\n\n{END}" in bench.page.read_text()


@pytest.mark.parametrize(
    ("clock", "day"), [(time(23, 50), 1), (time(0, 30), 2), (time(8, 0), 2), (time(22, 0), 2)]
)
def test_a_time_that_has_just_passed_is_not_tomorrow_s(clock, day):
    assert next_time(clock, datetime(2026, 3, 2, 0, 10)) == datetime.combine(datetime(2026, 3, day), clock)


def test_the_storms_for_tuning_and_for_reporting_differ(bench):
    write_instance(generate_instance(12), bench.folder / "instances" / "B01")
    assert bench.run("--write-storms", str(bench.folder / "storms"), "--instances", "B01") == 0
    folders = sorted((bench.folder / "storms").glob("*/*"))
    assert [folder.parent.name for folder in folders] == ["reporting", "reporting", "tuning", "tuning"]
    assert len({read_instance(folder).disruptions for folder in folders}) == 4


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


def test_a_stopped_command_gets_an_interrupt(tmp_path):
    waiting = "import signal, sys; signal.signal(2, lambda *_: sys.exit(7)); signal.pause()"
    assert measure([sys.executable, "-Sc", waiting], tmp_path / "log", 60, stop_after=2).exit_status == 7


def test_peak_memory_covers_what_the_command_holds(tmp_path):
    command = [sys.executable, "-c", "held = b'x' * 100_000_000"]
    assert 100 < measure(command, tmp_path / "log", patience=60).peak_megabytes < 20_000


@pytest.mark.parametrize(("name", "size"), [("XA04", "A"), ("A05", "A"), ("XB01", "B"), ("X01", "X")])
def test_size_classes(roadef, name, size):
    assert size_class(read_instance(roadef / "instances" / name)) == size
