"""Forms that people write and the official files do not have."""

import pytest

from solver.formats import (
    InputError,
    Question,
    pack,
    parse_instance,
    parse_plan,
    read_instance,
    read_plan,
    render_instance,
    render_plan,
    unpack,
    write_files,
)
from solver.model.capacity import ARRIVALS, DEPARTURES, Capacity, Slot
from solver.model.clock import DAY, HOUR
from solver.rules import check
from tests.scheduled import as_scheduled
from tests.solver.formats.saving import workbook


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        *(
            ("flights.csv", "01:30+1", spelt)
            for spelt in ("01:30 +1", "01:30 (+1)", "1:30[+1]", "01:30+1d", "01:30 + 1 day", "01:30 D+1")
        ),
        *(("flights.csv", "01:30+1", spelt) for spelt in ("01:30⁺¹", "25:30", "0130+1", "1:30 a.m. +1")),
        ("flights.csv", "09:00", "09:00:00.000Z"),
        ("alt_flights.csv", "-1", "\N{MINUS SIGN}1"),
        ("alt_flights.csv", "25 25", "25 \uff12\uff15"),
        *(("alt_flights.csv", "25 25", f"25 {spelt}") for spelt in ("25.00", "2.5E+01", "0:25", "25min")),
        ("alt_flights.csv", "10/03/25", "10-Mar-2025"),
        ("dist.csv", "150", "2h30"),
        *(("aircraft.csv", "2000.5", spelt) for spelt in ("2'000.5", "2\xa0000.5", "$2,000.50", "2000,5€")),
        ("airports.csv", "00:00 06:00 4 3 06:00 00:00", "00:00 05:59 4 3 06:00 23:59"),
    ],
)
def test_another_spelling_reads_the_same(instance, edit, name, old, new):
    assert parse_instance(edit(name, old, new)) == (instance, [])


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("flights.csv", "01:30+1", "25:30+1", "is not a time"),
        ("flights.csv", "09:00", "09:00+01:00", "with no time zone"),
        ("flights.csv", "09:00", "10/03/25 09:00", "so the arrival must too"),
        ("flights.csv", "10:20", "10/03/25 10:20", "a date as well as a time"),
        ("flights.csv", "#", "1 ORY NCE 12:00 13:25 0\n#", "each leg needs a number of its own"),
        ("alt_flights.csv", "25 25", "25 2.55E+01", "must be a whole number"),
    ],
)
def test_a_spelling_that_leaves_doubt_is_refused(edit, errors, name, old, new, cause):
    (error,) = errors(parse_instance, edit(name, old, new))
    assert cause in error


def test_a_file_that_groups_thousands_elsewhere_settles_the_doubt(files):
    rows = b"0;A;1.250;3;2;10/03/25;E\n1;A;2.100,50;3;2;10/03/25;E\n#"
    bookings = parse_instance(files | {"itineraries.csv": rows})[0].bookings
    assert [booking.price for booking in bookings.values()] == [1250, 2100.5]


def test_two_currencies_get_a_warning(edit):
    edit("itineraries.csv", "210.5", "$210.5")
    (warning,) = parse_instance(edit("itineraries.csv", "99.0", "99€"))[1]
    assert "$ and €" in warning.message


@pytest.mark.parametrize(
    ("old", "new", "lines"),
    [
        ("1 10", "# flight date delay\n1 10", [1]),
        ("1 10", "#,date,delay\n1 10", [1]),
        ("1 10", "# Exported on 9 March\n# by the desk\n\n1 10", [1, 2]),
        ("2 10", "# cancelled\n2 10", [2]),
        ("#", "# end\n1 10/03/25 90", [4]),
        ("#", "# that is all\nsaved by Ann", [4]),
    ],
)
def test_a_hash_with_words_ends_a_file_only_below_its_data(instance, edit, old, new, lines):
    read, warnings = parse_instance(edit("alt_flights.csv", old, new))
    assert read == instance
    assert [warning.line for warning in warnings] == lines


def test_a_header_after_a_hash_must_have_the_columns_in_order(edit, errors):
    (error,) = errors(parse_instance, edit("dist.csv", "NCE", "# to from minutes type\nNCE"))
    assert error.startswith("dist.csv, line 1: the header has 'to' before 'from'")


def test_a_closure_to_arrivals_leaves_departures_as_they_were(edit):
    instance, (warning,) = parse_instance(
        edit("alt_airports.csv", "#", "ORY 10/03/25 15:00 10/03/25 17:00 -1 0\n#")
    )
    assert "official checker" in warning.message
    assert parse_instance(render_instance(instance))[0] == instance
    first = instance.disruptions.capacity_changes[1].start // HOUR
    for rules in ("roadef", "plain"):
        capacity = Capacity(instance, rules)
        limits = [
            [limit.movements for limit in capacity.limits(Slot("ORY", hour, way))]
            for hour in (first, first + 1)
            for way in (DEPARTURES, ARRIVALS)
        ]
        assert limits == [[0], [0], [5], [0]]


def test_a_limit_left_as_it_was_fails_only_the_official_checker(files):
    quiet = {"alt_flights.csv": b"#", "alt_airports.csv": b"ORY 10/03/25 15:00 10/03/25 17:00 -1 0\n#"}
    instance, _ = parse_instance(files | quiet)
    report = check(instance, as_scheduled(instance))
    assert (report.valid, report.official_valid) == (True, False)


@pytest.mark.parametrize("end", ["06:00", "06:00+1", "30:00"])
def test_a_band_over_midnight_is_two(edit, end):
    files = edit("airports.csv", "0 0 00:00 06:00 4 3 06:00 00:00", f"0 0 23:00 {end} 4 3 06:00 23:00")
    instance, warnings = parse_instance(files)
    closed = [(band.start, band.end) for band in instance.airports["NCE"].bands if band.departures == 0]
    assert (closed, warnings) == ([(23 * HOUR, DAY), (0, 6 * HOUR)], [])
    assert parse_instance(render_instance(instance))[0] == instance


def test_a_station_that_is_open_over_midnight_closes_the_next_day(files):
    instance, (warning,) = parse_instance(
        files | {"maintenance.csv": b"station NCE 22:00 06:00 1 500 1 *\n#"}
    )
    assert instance.maintenance.stations["NCE"].closes == DAY + 6 * HOUR
    assert "next day" in warning.message


@pytest.mark.parametrize("route", ["ORY ORY 60 D\n", "ORY ORY 0 D\n", ""])
def test_a_round_flight_is_read_with_or_without_its_route(edit, route):
    edit("dist.csv", "#", f"{route}#")
    edit("flights.csv", "#", "4 ORY ORY 17:00 18:00 0\n#")
    instance, _ = parse_instance(edit("rotations.csv", "\n#", "\n4 10/03/25 A320#1\n#"))
    assert instance.distances["ORY", "ORY"] == (60, "D")
    assert parse_instance(render_instance(instance))[0] == instance


@pytest.mark.parametrize("name", ["config.csv", "flights.csv", "itineraries.csv", "airports.csv"])
@pytest.mark.parametrize("form", ["workbook", ",", ";"])
def test_notes_beside_whole_lines_are_ignored(files, instance, name, form):
    rows = [
        [line, "checked twice" if place != 1 else ""]
        for place, line in enumerate(files[name].decode().splitlines()[:-1])
    ]
    saved = workbook({"a": rows}) if form == "workbook" else "\n".join([*map(form.join, rows), "#"]).encode()
    read, (warning,) = parse_instance(files | {name: saved})
    assert read == instance
    assert "column B" in warning.message


def test_a_note_after_the_costs_is_ignored(instance, edit):
    read, (warning,) = parse_instance(edit("config.csv", "E I 3", "E I 3 per minute"))
    assert (read, warning.line) == (instance, 2)


@pytest.mark.parametrize(
    "times",
    ["3/10/2025 23:00 3/11/2025 01:30", "2025-03-10 23:00 2025-03-11 01:30", "10/3/25 23:00 11/3/25 1:30"],
)
def test_dated_times_in_a_timetable_give_the_day_offset(instance, edit, times):
    assert parse_instance(edit("flights.csv", "23:00 01:30+1", times))[0] == instance


def test_dated_times_in_a_plan_count_from_its_date_column(instance):
    files = render_plan(as_scheduled(instance))
    late = files["sol_rotations.csv"].replace(b"23:00 01:30+1", b"11/03/25 00:30 11/03/25 03:00")
    flight = parse_plan(files | {"sol_rotations.csv": late}, window=instance.window).flights[1]
    assert (flight.departure - flight.key.day * DAY, flight.duration) == (DAY + 30, 150)


def labelled(files, pattern):
    return {pattern.replace("*", name.removesuffix(".csv")) + ".csv": data for name, data in files.items()}


@pytest.mark.parametrize("pattern", ["run7_*", "* (1)", "A01-*_v2"])
def test_files_with_one_label_are_read(tmp_path, files, instance, pattern):
    plan = as_scheduled(instance)
    everything = labelled(files | render_plan(plan), pattern)
    write_files(everything, tmp_path)
    assert (read_instance(tmp_path), read_plan(tmp_path)) == (instance, plan)
    assert parse_plan(unpack("a.zip", pack(everything))) == plan


def test_two_labels_must_be_chosen_between(tmp_path, instance):
    plan = as_scheduled(instance)
    empty = dict.fromkeys(render_plan(plan), b"#")
    write_files(labelled(render_plan(plan), "run7_*") | labelled(empty, "run8_*"), tmp_path)
    with pytest.raises(Question, match=r"'run7_\*', 'run8_\*'"):
        read_plan(tmp_path)
    assert read_plan(tmp_path / "run7_*") == plan
    write_files(empty, tmp_path)
    assert (read_plan(tmp_path).flights, read_plan(tmp_path / "run7_*")) == ((), plan)


def test_a_lone_labelled_file_is_named_when_it_is_left_out(tmp_path, files):
    files["new_alt_flights.csv"] = files.pop("alt_flights.csv")
    write_files(files | {"old_flights.csv": b"nonsense"}, tmp_path)
    warnings = []
    read_instance(tmp_path, warnings.append)
    assert [warning.file for warning in warnings] == ["'new_alt_flights.csv'", "alt_flights.csv"]


@pytest.mark.parametrize(
    "text", [b"Flight,From,To,Departure\nZZ11,AAA,BBB,0800\n", b"1AIRLINE STANDARD SCHEDULE DATA SET"]
)
def test_one_schedule_file_is_refused_with_the_files_that_are_needed(errors, text):
    (error,) = errors(unpack, "schedule.csv", text)
    assert "this is one schedule file" in error and "needs config.csv, airports.csv" in error


def test_a_bad_first_line_is_blamed_and_not_the_file_that_needs_it(files, errors):
    files["aircraft.csv"] = b"A320#1 A320 Airbus\n" + files["aircraft.csv"].split(b"\n", 1)[1]
    files = {name: data.replace(b"A320#1", b"Alpha") for name, data in files.items()}
    (error,) = errors(parse_instance, files)
    assert error.startswith("aircraft.csv, line 1: ") and "'Alpha'" in error


def test_a_refusal_keeps_its_warnings(tmp_path, edit):
    write_files(edit("aircraft.csv", "A320#1", "#\nA320#1"), tmp_path)
    heard = []
    with pytest.raises(InputError) as refusal:
        read_instance(tmp_path, heard.append)
    assert heard == refusal.value.warnings
    assert (heard[0].file, heard[0].line) == ("aircraft.csv", 2)
