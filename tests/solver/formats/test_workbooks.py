from datetime import date, datetime, time, timedelta

import pytest

from solver.formats import pack, parse_instance, parse_plan, read_instance, render_plan, unpack, write_files
from tests.scheduled import as_scheduled
from tests.solver.formats.saving import typed_rows, workbook


@pytest.fixture
def sheets(files):
    return {name: typed_rows(data) for name, data in files.items()}


def test_one_workbook_holds_an_instance_and_its_plan(tmp_path, sheets, instance):
    plan = as_scheduled(instance)
    sheets |= {
        name.replace("_", " ").title()[:-4]: typed_rows(data) for name, data in render_plan(plan).items()
    }
    book = workbook({"Notes": [["by the desk"]]} | sheets)
    write_files({"week.xlsx": book, "~$week.xlsx": b"lock", "a.zip": pack({"in/week.xlsx": book})}, tmp_path)
    for path in ("", "week.xlsx", "a.zip", "a.zip/in"):
        assert read_instance(tmp_path / path) == instance
    assert parse_plan(unpack("week.xlsx", book)) == plan


def test_a_workbook_can_stand_for_one_file(files, sheets, instance):
    del files["flights.csv"]
    book = workbook({"Notes": [["by the desk"]], "Flights": sheets["flights.csv"]})
    assert parse_instance(files | {"Flights.XLSX": book}) == (instance, [])


def test_dates_and_times_are_read_as_a_spreadsheet_holds_them(files, instance):
    outage = [["A320#1", datetime(2025, 3, 11, 12), datetime(2025, 3, 12), timedelta(hours=4)]]
    delays = [[1, datetime(2025, 3, 10), 25], [2, datetime(2025, 3, 10), -1]]
    books = {"alt_aircraft.csv": workbook({"a": outage}), "alt_flights.csv": workbook({"a": delays})}
    assert parse_instance(files | books) == (instance, [])


def test_dates_that_an_american_spreadsheet_turned_round_are_turned_back(sheets, instance):
    def turned(cell):
        return date(cell.year, cell.day, cell.month) if isinstance(cell, date) else cell

    sheets = {name: [list(map(turned, row)) for row in rows] for name, rows in sheets.items()}
    assert parse_instance({"week.xlsx": workbook(sheets)})[0] == instance


def test_a_lost_next_day_is_restored(sheets, instance):
    sheets["flights.csv"][1][4] = time(1, 30)
    read, (warning,) = parse_instance({"week.xlsx": workbook(sheets)})
    assert (read, warning.file, warning.line) == (instance, "flights.csv", 2)


def test_an_error_names_the_row_of_the_sheet(sheets, errors):
    sheets["alt_flights.csv"] = [["Delays of week 2"], [], [1, date(2025, 3, 10), "soon"]]
    assert errors(parse_instance, {"week.xlsx": workbook(sheets)})[0].startswith("alt_flights.csv, line 3:")


@pytest.mark.parametrize(
    ("book", "cause"),
    [
        (lambda: workbook({"May": [[1]], "June": [[2]]}), "'May', 'June'; name one of them dist"),
        (lambda: b"\xd0\xcf\x11\xe0 old", "save it as .xlsx"),
        (lambda: pack({"xl/workbook.xml": b"<"}), "damaged"),
    ],
)
def test_a_workbook_that_cannot_be_read_says_why(files, errors, book, cause):
    (error,) = errors(parse_instance, files | {"dist.csv": book()})
    assert error.startswith("dist.csv: ") and cause in error
