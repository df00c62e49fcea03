"""Flight lists as people save them."""

import gzip
import io
from datetime import date, datetime, time

import pytest
import xlsxwriter

from solver import InputError, read_instance
from solver.formats import (
    ImportChoices,
    Question,
    import_airline,
    pack,
    parse_instance,
    preview,
    template_files,
    template_workbook,
)
from solver.model import day_from
from tests.solver.formats.airline.days import (
    HEADER,
    SCHEDULE,
    assert_needs_no_change,
    assert_survives,
    day,
    errors,
    imported,
    legs,
)

RED_EYE = ["XY4 2026-03-14T22:30-07:00 2026-03-15T06:50-04:00"]


def workbook(**sheets):
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"default_date_format": "dd/mm/yyyy"}) as book:
        clock = book.add_format({"num_format": "hh:mm"})
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                for place, cell in enumerate(row):
                    sheet.write(number, place, cell, clock if isinstance(cell, time) else None)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "Flt No.;Date;Dep;Arr;STD;STA\nXY4;14.03.2026;lax;jfk;22.30;6.50",
        "Week 11, A\n\n\tFLIGHT\tDAY\tFROM\tTO\tDEP\tARR\n\tXY4\t14-Mar-26\tLAX\tJFK\t2230\t650\n\tEnd",
        "sep=|\nArr Time|Dep Time|To|From|Date|Flight\n6:50 AM|10:30 PM|JFK|LAX|Sat, March 14, 2026|XY4",
        "Airline,Number,Date,Orig,Dest,STD,STA\nXY,4,3/14/2026 12:00:00 AM,LAX,JFK,22:30:00,06:50 (+1)",
        "flight,origin,destination,departure,arrival\nXY4,LAX,JFK,2026-03-15T05:30Z,2026-03-15T11:50+01:00",
        "flight,origin,destination,departure,arrival\nXY4,LAX,JFK,14/03/2026 22:30,15/03/2026 06:50",
        "flight,date,from,to,STD (UTC),STA (UTC)\nXY4,2026-03-14,LAX,JFK,05:30,10:50",
        "flight,date UTC,from,to,std,sta\nXY4,15MAR26,LAX,JFK,0530Z,1050Z",
        "flight,date,from,to,std,sta\nXY4,46095,LAX,JFK,0.9375,0.284722",
        "flight date from to std sta\nXY4 20260314 LAX JFK 22h30 06h50",
        '"flight,date,from,to,std,sta"\n"XY4,2026-03-14,LAX,JFK,22:30,06:50"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_each_spelling_gives_the_same_leg(text, encoding):
    assert legs(day(text.encode(encoding))) == RED_EYE


def test_the_schedule_is_found_in_any_container(tmp_path):
    rows = [["Week 11"], [], ["Flt", "Date", "From", "To", "STD", "STA", "Gate"]]
    rows += [["XY4", date(2026, 3, 14), "LAX", "JFK", time(22, 30), datetime(2026, 3, 15, 6, 50), "A1"]]
    book = workbook(
        Notes=[["Ask dispatch"]], Saturday=rows, Fleet=[["Reg", "Seats", "Start"], ["N9", 99, "LAX"]]
    )
    text = f"{HEADER}\nXY4,2026-03-14,LAX,JFK,22:30,06:50,N9\n".encode()
    containers = {
        "ops.xlsx": book,
        "book.zip": pack({"week/ops.xlsx": book}),
        "flights.csv": text,
        "export.txt.gz": gzip.compress(text),
        "day.zip": pack({"a/Schedule.CSV": text, "a/notes.txt": b"Ask dispatch"}),
    }
    for name, data in containers.items():
        (tmp_path / name).write_bytes(data)
        instance = read_instance(tmp_path / name)
        assert (legs(instance), list(instance.fleet)) == (RED_EYE, ["N9"]), name
    warnings = []
    assert read_instance(tmp_path / "ops.xlsx", warnings.append).fleet["N9"].seats.economy == 99
    assert "ops.xlsx, sheet Saturday, line 3: these columns are not known, and are left out: 'Gate'" in map(
        str, warnings
    )


def test_several_schedules_are_asked_about(tmp_path):
    other = SCHEDULE.replace("XY", "ZZ")
    (tmp_path / "week.zip").write_bytes(
        pack({"sat/schedule.csv": SCHEDULE.encode(), "sun/schedule.csv": other.encode()})
    )
    with pytest.raises(Question) as asked:
        read_instance(tmp_path / "week.zip")
    assert (asked.value.argument, list(asked.value.choices)) == ("folder", ["sat", "sun"])
    assert read_instance(tmp_path / "week.zip" / "sun").airline.carrier == "ZZ"


def test_an_ambiguous_date_is_asked_about():
    text = f"{HEADER}\nXY1,03/04/2026,JFK,BOS,07:00,08:15,N1"
    with pytest.raises(Question) as asked:
        day(text)
    assert asked.value.argument == "dates"
    assert legs(day(text, {"dates": "month-first"}))[0].startswith("XY1 2026-03-04")
    assert legs(day(f"{text}\nXY2,03/05/2026,BOS,JFK,07:00,08:15,N1"))[1].startswith("XY2 2026-03-05")


def test_dates_beside_utc_times_follow_the_rotations():
    rows = "XY1,2026-03-14,JFK,LAX,20:00,02:00,N1\nXY2,2026-03-{},LAX,SFO,03:00,04:30,N1\n"
    rows += "XY3,2026-03-15,SFO,JFK,15:00,20:30,N1"
    for written in (14, 15):
        instance, warnings, _ = imported(f"{HEADER}\n{rows.format(written)}", {"times": "utc"})
        assert legs(instance)[1] == "XY2 2026-03-14T20:00-07:00 2026-03-14T21:30-07:00"
        assert f"read as {'UTC' if written == 15 else 'local'} dates" in warnings[0].message


def test_the_nights_when_the_clocks_change():
    rows = [
        "XY1,2026-03-08,JFK,BOS,01:30,03:40,A",
        "XY2,2026-11-01,JFK,BOS,01:30,01:20,B",
        "XY3,2026-03-08,JFK,BOS,02:30,04:40,C",
    ]
    instance, warnings, _ = imported("\n".join([HEADER, *rows]))
    assert [leg.duration for leg in instance.schedule.values()] == [70, 70, 50]
    assert [(each.line, each.message[:15]) for each in warnings] == [
        (3, "the clocks show"),
        (4, "the clocks skip"),
    ]
    assert_survives(instance)


def test_utc_times_read_as_local_ones_are_doubted():
    _, warnings, _ = imported(f"{HEADER}\nXY1,2026-03-14,JFK,LAX,12:00,18:15,N1")
    assert "takes 555 minutes" in warnings[0].message


def test_every_bad_row_is_an_error_with_its_line():
    rows = [
        "XY7,2026-02-30,JFK,BOS,07:00,08:00,N3",
        "XY8,2026-03-14,JFK,Boston,07:00,08:00,N3",
        "XY9,2026-03-14,JFK,BOS,7:75,08:00,N3",
    ]
    rows += [
        "=1+1,2026-03-14,JFK,BOS,07:00,08:00,N3",
        "XY10,2026-03-14,,,,,N3",
        "XY11,2026-03-14,JFK,BOS,07:00,08:00,N,3",
    ]
    found = errors(SCHEDULE + "\n".join(rows))
    assert [each.partition(":")[0] for each in found] == [
        f"schedule.csv, line {line}" for line in range(8, 14)
    ]
    assert "line 8: XY7 of 2062-03-14" in errors(f"{SCHEDULE}XY7,2062-03-14,JFK,BOS,07:00,08:00,N3")[0]
    assert "quote is not closed" in errors(SCHEDULE.replace("XY2", '"XY2').replace("XY4", 'XY4"'))[0]


def test_no_flight_is_dropped_in_silence():
    rows = [
        "XY6,2026-03-14,JFK,BOS,18:00,19:15,N2",
        "XY6,2026-03-14,JFK,BOS,20:00,21:15,N3",
        "XY7,2026-03-20,JFK,BOS,20:00,21:15,N3",
    ]
    instance, warnings, tally = imported(SCHEDULE + "\n".join(rows), {"last": day_from(date(2026, 3, 15))})
    assert str(tally) == "7 of 9 flights were imported. Left out: 1 on other dates, 1 listed twice."
    assert [each.line for each in warnings] == [8, 9]
    assert "XY6A 2026-03-14T20:00-04:00 2026-03-14T21:15-04:00" in legs(instance)


def test_an_unknown_airport_is_asked_about():
    text = f"{HEADER}\nXY1,2026-03-14,ATL,PFN,09:00,09:05,N1"
    with pytest.raises(Question) as asked:
        day(text)
    assert (asked.value.argument, asked.value.choices) == ("zones", {"PFN": "first on line 2"})
    answered = day(text, {"zones": {"PFN": "ecp"}}), day(text, stations="airport,zone\nPFN,America/Chicago")
    for instance in answered:
        assert legs(instance) == ["XY1 2026-03-14T09:00-04:00 2026-03-14T09:05-05:00"]
        assert_survives(instance)
    assert "line 2: 'Mars/Base' is neither" in errors(text, stations="airport,zone\nPFN,Mars/Base")[0]


def test_the_preview_shows_what_a_mapping_must_add():
    files = {
        "ops.csv": b"Plan for Saturday\nLeg;Tag;Ab;An;Off;On;Gate\nXY4;14.03.2026;LAX;JFK;22:30;06:50;A1\n"
    }
    first = preview(files)
    assert first.headers == ["Leg", "Tag", "Ab", "An", "Off", "On", "Gate"]
    assert (first.missing, first.rows, first.cells[0][0]) == (
        ["flight", "origin", "destination", "departure", "arrival"],
        [],
        "XY4",
    )
    fields = ("flight", "date", "origin", "destination", "departure", "arrival")
    choices = ImportChoices(columns=dict(zip(fields, first.headers, strict=False)))
    second = preview(files, choices)
    assert (second.unknown, second.problems, second.rows[0].minutes) == (["Gate"], [], 320)
    assert legs(import_airline(files, choices).instance) == RED_EYE


def test_the_template_imports_without_a_doubt():
    instance, warnings = parse_instance(template_files())
    assert parse_instance({"template.xlsx": template_workbook()}) == (instance, [])
    assert (warnings, len(instance.fleet)) == ([], 3)
    assert_needs_no_change(instance)
    assert_survives(instance)


def test_a_file_without_flights_is_refused():
    for data in (
        b"",
        HEADER.encode(),
        b"Dear all,\nthe schedule follows.",
        b"\x00\x01",
        gzip.compress(SCHEDULE.encode())[:-9],
    ):
        with pytest.raises(InputError):
            parse_instance({"day.csv": data})


def test_a_table_with_an_unknown_name_is_not_passed_over_in_silence(tmp_path):
    (tmp_path / "schedule.csv").write_text(SCHEDULE)
    (tmp_path / "delays today.csv").write_text("kind,flight,minutes\ndelay,XY1,30")
    warnings = []
    read_instance(tmp_path, warnings.append)
    assert [warning.file for warning in warnings] == ["'delays today.csv'"]
