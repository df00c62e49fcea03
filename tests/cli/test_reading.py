"""What every command that reads files has in common."""

import json
from dataclasses import replace

import pytest

from solver.formats import read_plan, write_files, write_instance, write_plan
from solver.model.instance import Settings
from solver.model.options import Prices
from tests.scheduled import as_scheduled
from tests.solver.formats.conftest import SMALL

QUICKLY = ("--time-limit", 20, "--work-limit", 200, "--threads", 1)


@pytest.fixture
def one_day(tmp_path):
    """A day with a round flight, whose date could be 7 January or 1 July."""
    lines = {
        "config.csv": ["7/1/2026 06:00 7/1/2026 23:00", *SMALL["config.csv"][1:]],
        "airports.csv": ["AAA", "BBB"],
        "dist.csv": ["AAA BBB 60 D", "BBB AAA 60 D"],
        "flights.csv": ["1 AAA AAA 08:00 09:00 0", "2 AAA BBB 10:00 11:00 0"],
        "aircraft.csv": ["T1 J100 Jets 0/0/100 300 1000 30 30 AAA NULL"],
        "rotations.csv": ["1 7/1/2026 T1", "2 7/1/2026 T1"],
        "itineraries.csv": ["1 A 900 80 1 7/1/2026 E", "2 A 900 80 2 7/1/2026 E"],
        "alt_flights.csv": ["1 7/1/2026 60"],
    }
    write_files({name: "\n".join([*rows, "#"]).encode() for name, rows in lines.items()}, tmp_path / "day")
    return tmp_path / "day"


@pytest.mark.parametrize(("order", "date"), [("day-first", "07/01/26"), ("month-first", "01/07/26")])
def test_the_flag_settles_the_order_of_day_and_month(run, tmp_path, one_day, order, date):
    copy = ("augment", one_day, "--with", "cruise", "--out", tmp_path / "copy")
    refused = run(*copy)
    assert refused.exit_code == 2 and "--dates month-first" in refused.stderr
    assert run(*copy, "--dates", order).exit_code == 0
    assert (tmp_path / "copy/config.csv").read_text().startswith(date)


def test_a_late_round_flight_is_recovered_and_checked(run, tmp_path, one_day):
    out, reading = tmp_path / "out", ("--now", "7/1/2026 07:00", "--dates", "month-first")
    assert run("solve", one_day, "--out", out, *reading, *QUICKLY).exit_code == 0
    assert sorted(flight.departure % 1440 for flight in read_plan(out).flown.values()) == [
        9 * 60,
        10 * 60 + 30,
    ]
    report = json.loads(run("check", one_day, out, "--json", *reading).stdout)
    assert (report["valid"], report["now"]) == (True, "01/07/26 07:00")


def test_a_refusal_shows_its_warnings(run, tmp_path, quiet):
    (quiet / "aircraft.csv").write_text("#\n" + (quiet / "aircraft.csv").read_text())
    done = run("solve", quiet, "--out", tmp_path / "out")
    assert done.exit_code == 2 and "Warning: aircraft.csv, line 2: " in done.stderr


def test_the_rules_of_a_downloaded_scenario_hold_unless_others_are_given(run, tmp_path, airline):
    write_instance(replace(airline, settings=Settings("plain", Prices(swap=7))), tmp_path / "day")
    write_plan(as_scheduled(airline), tmp_path / "plan")
    check = ("check", tmp_path / "day", tmp_path / "plan")
    assert "under plain rules" in run(*check).stdout
    assert "under roadef rules" in run(*check, "--rules", "roadef").stdout
    run("solve", tmp_path / "day", "--out", tmp_path / "out", "--price-cancel", 0, *QUICKLY)
    options = json.loads((tmp_path / "out/report.json").read_text())["options"]
    assert (options["rules"], options["prices"]["swap"], options["prices"]["cancel"]) == ("plain", 7, 0)
