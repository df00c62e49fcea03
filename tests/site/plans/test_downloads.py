import csv
import io
import json
import zipfile
from datetime import datetime

import openpyxl
import pytest

from recovery_site.api.plans.spreadsheets import write_csv, write_workbook
from recovery_site.plans.labels import label_plan
from recovery_site.plans.saving import save_plan
from solver import formats, rules
from tests.site.plans.helpers import MARKUP, renamed, scenario_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN

FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", "{=1+1}"]


@pytest.fixture
def download(owner_client):
    return lambda plan, file: owner_client.get(f"{plan.get_absolute_url()}download/{file}")


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def test_the_two_archives_give_the_plans_own_report_after_the_scenario_changed(scenario, plan, download):
    scenario.disruptions.all().delete()
    solution = download(plan, "solution.zip").content
    airline, _ = formats.parse_instance(formats.unpack("scenario", download(plan, "scenario.zip").content))
    report = rules.check(airline, formats.parse_plan(formats.unpack("solution", solution)))
    assert report.valid
    written = json.loads(zipfile.ZipFile(io.BytesIO(solution)).read("report.json"))
    assert written.pop("summary")["flights_completed"] == 4 and written.pop("decisions")
    assert report.as_dict() == written


def test_csv_has_a_row_for_each_flight_and_group(plan, download):
    flights = {row["number"]: row for row in records(download(plan, "flights.csv").content)}
    assert len(flights) == len(PLAN.flights)
    assert (flights["4"]["departure"], flights["4"]["aircraft"]) == ("2026-03-10 14:20:00", "d")
    assert sum(int(row["passengers"]) for row in records(download(plan, "bookings.csv").content)) == 28


def test_the_workbook_has_numbers_and_times_to_calculate_with(plan, download):
    sheets = workbook(download(plan, "workbook.xlsx").content)
    assert sheets.sheetnames == [
        "Summary",
        "Cost",
        "Flights",
        "Bookings",
        "Charges",
        "Objective",
        "Decisions",
        "Reasons",
        "Actions",
        "Rebookings",
    ]
    assert sum(cell.value for cell in sheets["Cost"]["E"][1:]) == plan.cost
    assert datetime(2026, 3, 10, 14, 20) in [cell.value for cell in sheets["Flights"]["I"]]


def test_an_invalid_plans_workbook_lists_its_violations(invalid_plan, download):
    sheets = workbook(download(invalid_plan, "workbook.xlsx").content)
    assert dict(sheets["Summary"].values)["valid"].startswith("NO")
    assert sheets["Violations"].max_row == 1 + len(invalid_plan.report["violations"])


@pytest.mark.parametrize("text", FORMULAS)
def test_text_never_becomes_a_formula(text):
    sheet = [["text", "number"], [text, -1]]
    cell = workbook(write_workbook({"Sheet": sheet}))["Sheet"]["A2"]
    [row] = records(write_csv(sheet))
    assert (cell.value, cell.data_type) == (text, "s")
    assert row["text"][0] in "'{"
    assert (row["text"].removeprefix("'"), row["number"]) == (text, "-1")


def test_names_from_people_stay_text_in_files_and_their_names(owner, download):
    airline, _ = formats.parse_instance(
        renamed(formats.render_instance(INSTANCE), {"bus ": "=1+1 ", " bus": " =1+1"})
    )
    scenario = scenario_of(owner, airline)
    solution = formats.parse_plan(renamed(formats.render_plan(PLAN), {" bus": " =1+1"}))
    plan = save_plan(scenario, scenario.snapshot(), solution)
    label_plan(plan, name=f'../"{MARKUP}\r\n', note="=HYPERLINK(1)\x07")
    response = download(plan, "workbook.xlsx")
    assert (
        response["Content-Disposition"]
        == 'attachment; filename="plan-1-img-srcx-onerroralert1-workbook.xlsx"'
    )
    cells = [cell for sheet in workbook(response.content) for row in sheet.rows for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
    assert "'=1+1" in [row["aircraft"] for row in records(download(plan, "flights.csv").content)]
