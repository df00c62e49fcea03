"""``--pins``, ``--from``, ``--now`` and ``--alternatives``."""

import json
from dataclasses import replace

import pytest

from solver.formats import read_plan, write_instance, write_plan
from tests.solver.small_airline import airline, booking, flight, key, later, on, plan_for

OUT, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "13:00")
AIRLINE = airline(OUT, BACK, bookings=[booking("1E"), booking("2E", number=2)])
PARENT = plan_for(AIRLINE, later(OUT, 10))
QUICK = "--work-limit", 2000, "--threads", 1


@pytest.fixture
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance(AIRLINE, "day")
    write_plan(PARENT, "parent")
    write_plan(plan_for(AIRLINE), "planned")
    (tmp_path / "pins.txt").write_text("keep-aircraft 2 10/03/26 c\n")
    return tmp_path


def test_solve_keeps_the_pins_and_the_past_and_records_them(run, day):
    orders = "--pins", "pins.txt", "--from", "parent", "--now", "10/03/26 12:00"
    assert run("solve", "day", "--out", "new", *QUICK, *orders).exit_code == 0
    assert read_plan("new").flown == {key(1): later(OUT, 10), key(2): on(BACK, "c")}
    report = json.loads((day / "new" / "report.json").read_text())
    assert report["changes"] == {"cancelled": 0, "created": 0, "swapped": 1, "retimed": 0}
    recorded = ["Flight 2 of 10/03/26 is flown by c."], "parent", "10/03/26 12:00"
    assert (report["pins"], report["from"], report["now"]) == recorded
    assert run("check", "day", "new", *orders).exit_code == run("check", "day", "new").exit_code == 0


def test_check_finds_a_broken_pin_and_a_changed_past(run, day):
    result = run(
        "check",
        "day",
        "planned",
        "--pins",
        "pins.txt",
        "--from",
        "parent",
        "--now",
        "10/03/26 12:00",
        "--json",
    )
    assert result.exit_code == 1
    assert {found["rule"] for found in json.loads(result.stdout)["violations"]} == {"pin", "past_changed"}


def test_conflicting_pins_are_named(run, day):
    (day / "pins.txt").write_text("no-swaps\ncancel 1 10/03/26\nnever-cancel 1 10/03/26\n")
    result = run("solve", "day", "--out", "new", "--pins", "pins.txt", *QUICK)
    assert result.exit_code == 1
    assert "(2) Flight 1 of 10/03/26 is cancelled. (3)" in result.stdout
    assert json.loads((day / "new" / "report.json").read_text())["conflict"]["pins"] == [1, 2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--now", "noon"), "dd/mm/yy hh:mm"),
        (("--now", "31/02/26 10:00"), "there is no date"),
        (("--now", "03/10/26 10:00"), "after the recovery window"),
        (("--pins", "none.txt"), "none.txt: cannot be read"),
        (("--pins", "day/flights.csv"), "is no kind of pin"),
        (("--from", "nowhere"), "nowhere: cannot be read"),
        (("--from", "foreign"), "not a plan for this instance"),
    ],
)
@pytest.mark.parametrize("command", [("solve", "day", "--out", "new"), ("check", "day", "planned")])
def test_bad_orders_are_refused_before_anything_is_written(run, day, command, words, cause):
    write_plan(replace(PARENT, flights=(on(OUT, "z"), BACK)), "foreign")
    result = run(*command, *words)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert not (day / "new").exists()


def test_the_parent_is_never_overwritten(run, day):
    assert run("solve", "day", "--out", "parent", "--from", "parent").exit_code == 2
    assert read_plan("parent") == PARENT


def test_alternatives_get_folders_which_a_later_run_clears(run, day):
    assert run("solve", "day", "--out", "new", "--alternatives", *QUICK).exit_code == 0
    assert read_plan("new/alternative-1") == read_plan("new")
    assert run("solve", "day", "--out", "new", *QUICK).exit_code == 0
    assert not (day / "new" / "alternative-1").exists()
