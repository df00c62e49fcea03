"""The commands on an airline's own files."""

import csv
import json

import pytest

from tests.solver.formats.airline.days import SCHEDULE
from tests.solver.formats.airline.test_real_files import EXPO

QUICK = ("--work-limit", 300, "--threads", 1, "--time-limit", 600)


@pytest.fixture
def day(run, tmp_path):
    (tmp_path / "list.csv").write_text(SCHEDULE)
    result = run("import", tmp_path / "list.csv", "--out", tmp_path / "day")
    assert "6 of 6 flights were imported" in result.stdout and "80% of the seats" in result.stdout
    return tmp_path / "day"


def plan_rows(folder):
    with (folder / "plan.csv").open() as file:
        return {row["flight"]: row for row in csv.DictReader(file)}


def test_from_a_flight_list_to_a_plan_and_the_next(run, day, tmp_path):
    (day / "disruptions.csv").write_text("kind,flight,minutes\ndelay,XY1,100\n")
    first, second, now = tmp_path / "first", tmp_path / "second", "2026-03-14T06:30-04:00"
    assert run("solve", day, "--now", now, "--out", first, *QUICK).exit_code == 0
    assert plan_rows(first)["XY1"]["departure"] == "2026-03-14T08:40-04:00"
    report = json.loads((first / "report.json").read_text())
    checked = json.loads(run("check", day, first, "--now", now, "--json").stdout)
    assert (checked["valid"], checked["cost"], checked["now"]) == (
        True,
        report["cost"],
        "2026-03-14T10:30+00:00",
    )
    assert run("check", day, first / "plan.csv", "--now", now).stdout.startswith("The plan is valid.\n")

    (tmp_path / "pins").write_text("cancel XY6\n#")
    later = ("--from", first, "--now", "2026-03-14T12:00-04:00", "--pins", tmp_path / "pins")
    assert run("solve", day, "--out", second, *later, *QUICK).exit_code == 0
    assert (plan_rows(second)["XY2"], plan_rows(second)["XY6"]["status"]) == (
        plan_rows(first)["XY2"],
        "cancelled",
    )
    compared = json.loads(run("compare", day, first, second, "--json").stdout)
    assert (compared["flights"], compared["plan"]["cancelled"], compared["other"]["cancelled"]) == (5, 0, 1)
    assert "give a second plan" in run("compare", day, first).stderr


def test_a_bts_day_is_left_alone_and_set_beside_the_real_one(run, tmp_path):
    (tmp_path / "month.csv").write_text(EXPO)
    run(
        "import", tmp_path / "month.csv", "--carrier", "B6", "--from", "2008-02-01", "--out", tmp_path / "day"
    )
    assert run("solve", tmp_path / "day", "--out", tmp_path / "plan", *QUICK).exit_code == 0
    shown = " ".join(run("compare", tmp_path / "day", tmp_path / "plan").stdout.split())
    assert "Score 0 255" in shown and "does not show that the airline could have done better" in shown


def test_augment_keeps_an_airlines_form(run, day, tmp_path):
    assert (
        run("augment", day, "--with", "cruise", "--with", "maintenance", "--out", tmp_path / "more").exit_code
        == 0
    )
    assert "flight,XY1,2026-03-14,JFK" in (tmp_path / "more" / "cruise.csv").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("import", "{day}/schedule.csv", "--out", "{day}"), "would replace"),
        (("import", "{day}", "--out", "{day}/x", "--from", "2027-01-01"), "no flight on the chosen dates"),
        (("import", "{day}", "--out", "{day}/x", "--column", "gate=Gate"), "the fields are"),
        (("import", "{day}", "--out", "{day}/x", "--storm-from", "2026-03-14T06:00Z"), "only a BTS file"),
        (("solve", "{day}", "--out", "{day}/x", "--rules", "roadef"), "only the plain rules"),
        (("solve", "{day}", "--out", "{day}/x", "--now", "2026-04-01T00:00Z"), "1 Apr 00:00 UTC is after"),
        (("check", "{day}", "{day}"), "there is no plan.csv"),
    ],
)
def test_refusals(run, day, words, cause):
    result = run(*(word.format(day=day) for word in words))
    assert (result.exit_code, cause in " ".join(result.stderr.split())) == (2, True), result.stderr
