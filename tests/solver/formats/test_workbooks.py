import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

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
    assert (read, warning.file, warning.line) == (instance, "week.xlsx, sheet flights", 2)


def test_an_error_names_the_row_of_the_sheet(sheets, errors):
    sheets["alt_flights.csv"] = [["Delays of week 2"], [], [1, date(2025, 3, 10), "soon"]]
    (error,) = errors(parse_instance, {"week.xlsx": workbook(sheets)})
    assert error.startswith("week.xlsx, sheet alt_flights, line 3:")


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


def test_messages_name_the_file_that_was_given(files, sheets, errors):
    del files["flights.csv"], sheets["flights.csv"][2]
    sheets["flights.csv"][0][3] = "soon"
    archive = pack(files | {"flights.xlsx": workbook({"a": sheets["flights.csv"]})})
    first, second = errors(parse_instance, unpack("week.zip", archive))
    assert first.startswith("flights.xlsx, line 1: 'soon' is not a time")
    assert second == "rotations.csv, line 3: flight 3 is not in flights.xlsx"


def test_times_of_flights_may_have_their_dates(files, sheets, instance):
    for row, line in zip(sheets["flights.csv"], instance.timetable.values(), strict=True):
        row[3:5] = [datetime(2025, 3, 10) + timedelta(minutes=at) for at in (line.departure, line.arrival)]
    read, (warning,) = parse_instance(files | {"flights.csv": workbook({"a": sheets["flights.csv"]})})
    assert read == instance
    assert "rotations.csv dates each flight" in warning.message


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_a_time_past_midnight_is_the_same_in_both_date_systems(files, sheets, instance, epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in sheets["flights.csv"]:
        book.active.append(row)
    book.active["E2"] = 25.5 / 24
    book.active["E2"].number_format = "h:mm"
    book.save(saved := io.BytesIO())
    assert parse_instance(files | {"flights.csv": saved.getvalue()}) == (instance, [])


def delays_with_formula(**saved):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [1, "10/03/25"])
        sheet.write_formula(0, 2, "=20+5", **saved)
        sheet.write_row(1, 0, [2, "10/03/25", -1])
    return data.getvalue()


@pytest.mark.parametrize(
    "book",
    [delays_with_formula, lambda: workbook({"a": [[1, "10/03/25", "=20+5"]]})],
    ids=["zero", "no value"],
)
def test_a_formula_that_was_never_calculated_is_refused(files, errors, book):
    del files["alt_flights.csv"]
    (error,) = errors(parse_instance, files | {"alt_flights.xlsx": book()})
    assert error.startswith("alt_flights.xlsx, line 1: the formula in cell C1 was never calculated")


def test_a_formula_counts_as_its_saved_value(files, instance):
    assert parse_instance(files | {"alt_flights.csv": delays_with_formula(value=25)}) == (instance, [])


def test_a_zero_that_a_spreadsheet_calculated_is_read(files):
    with zipfile.ZipFile(io.BytesIO(delays_with_formula())) as book:
        parts = {name: book.read(name).replace(b' fullCalcOnLoad="1"', b"") for name in book.namelist()}
    assert parse_instance(files | {"alt_flights.csv": pack(parts)})[0].disruptions.flights[0].delay == 0
