"""Separators, decimal marks and headings."""

from functools import cache

import pytest

from solver.formats import parse_instance, parse_plan, render_instance, render_plan
from solver.formats.names import EXTRA_FILES
from solver.formats.pins import parse_pins
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from tests.scheduled import as_scheduled
from tests.solver.formats.saving import SAVED_AS, delimited

every_form = pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)


@cache
def airline_with_everything():
    return augmented(generate_instance(aircraft=6, seed=1), KINDS, 0)


@every_form
def test_an_instance_reads_the_same_however_it_was_saved(files, instance, save):
    assert parse_instance({name: save(data) for name, data in files.items()})[0] == instance


@every_form
def test_a_plan_reads_the_same_however_it_was_saved(instance, save):
    plan = as_scheduled(instance)
    saved = {name: save(data) for name, data in render_plan(plan).items()}
    assert parse_plan(saved, window=instance.window) == plan


@every_form
def test_crew_maintenance_and_cruise_files_read_the_same_however_they_were_saved(save):
    files = render_instance(airline_with_everything())
    saved = {name: save(files[name]) for name in EXTRA_FILES}
    assert parse_instance(files | saved)[0] == airline_with_everything()


@every_form
def test_visits_and_duties_read_the_same_however_they_were_saved(instance, save):
    files = render_plan(as_scheduled(instance)) | {
        "sol_visits.csv": b"A320#1 LIS 11/03/25 23:00 12/03/25 05:00\n#\n",
        "sol_duties.csv": b"C1 1 10/03/25 W 2 10/03/25 E\nC2 2 10/03/25 W\n#\n",
    }
    saved = {name: save(data) for name, data in files.items()}
    assert parse_plan(saved, window=instance.window) == parse_plan(files)


@pytest.mark.parametrize("form", sorted(SAVED_AS.keys() - {"title", "header", "short dates", "month first"}))
def test_pins_read_the_same_however_they_were_saved(instance, form):
    data = b"no-swaps\nkeep-route A320#1\nkeep-time 2 10/03/25 23:30\n#\n"
    assert parse_pins(SAVED_AS[form](data), instance) == parse_pins(data, instance)


@pytest.mark.parametrize("name", ["A,1", "x;y;z", '"><b>', '=SUM(1,2;"x")'])
def test_separators_and_quotes_inside_a_name_are_part_of_it(files, name):
    renamed = {file: data.replace(b"A320#1", name.encode()) for file, data in files.items()}
    assert name in parse_instance(renamed)[0].fleet


def bookings_priced(files, *prices):
    rows = "".join(f"{number};A;{price};3;2;10/03/25;E\n" for number, price in enumerate(prices))
    return files | {"itineraries.csv": f"{rows}#".encode()}


@pytest.mark.parametrize(
    ("prices", "first"),
    [
        (["1.234,5"], 1234.5),
        (["1\u202f234,5"], 1234.5),
        (["1,234.5"], 1234.5),
        (["1,250"], 1.25),
        (["1.250", "3.5"], 1.25),
    ],
)
def test_a_number_is_read_where_its_marks_leave_no_doubt(files, prices, first):
    assert parse_instance(bookings_priced(files, *prices))[0].bookings[0].price == first


@pytest.mark.parametrize("prices", [["1.250"], ["1.250", "3,5"], ["1,250", "3.5"]])
def test_a_number_that_could_be_thousands_is_refused(files, errors, prices):
    (error,) = errors(parse_instance, bookings_priced(files, *prices))
    assert error.startswith(f"itineraries.csv, line 1: '{prices[0]}' could be a decimal or thousands")


@pytest.mark.parametrize("separator", ",;\t")
def test_an_empty_cell_is_not_filled_from_the_next(files, errors, separator):
    rows = "1|10/03/25|25|7\n2|10/03/25||7\n#".replace("|", separator)
    (error,) = errors(parse_instance, files | {"alt_flights.csv": rows.encode()})
    assert error.startswith("alt_flights.csv, line 2: the delay")


def test_a_column_of_notes_is_ignored_with_a_warning(files, instance):
    rows = b'1,10/03/25,25,"late crew,\nfrom Nice"\n2,10/03/25,-1,no aircraft at all\n#'
    read, (warning,) = parse_instance(files | {"alt_flights.csv": rows})
    assert read == instance
    assert str(warning).endswith("line 1: columns after the first 3 are ignored (also on line 3)")


def test_data_above_a_header_is_not_taken_for_a_title(edit, errors):
    (error,) = errors(
        parse_instance, edit("dist.csv", "ORY NCE", "origin destination minutes type\nORY NCE")
    )[:1]
    assert error.startswith("dist.csv, line 2: ")


def test_an_open_quote_does_not_swallow_the_rows_below(files, errors):
    rows = b'1,10/03/25,25,"late\n2,10/03/25,-1\n#'
    assert "line 1: a quote is not closed" in errors(parse_instance, files | {"alt_flights.csv": rows})[0]


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("airports.csv", "Airports"),
        ("dist.csv", "ORIGIN;DESTINATION;MINUTES;TYPE"),
        ("flights.csv", "Flights, week 2;;;"),
        ("flights.csv", "numéro;origine;arrivée;départ"),
        ("rotations.csv", "flightNumber;flight_date;Tail"),
        ("itineraries.csv", "id;kind;price;pax;Flight 1;Date 1;Cabin 1"),
    ],
)
def test_a_heading_is_skipped_with_a_warning(files, instance, name, heading):
    files[name] = f"{heading}\n".encode() + delimited(files[name], ";")
    read, (warning,) = parse_instance(files)
    assert (read, warning.file, warning.line) == (instance, name, 1)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("dist.csv", "LIS NCE eighty D"),
        ("alt_flights.csv", "one 10/03/25 25"),
        ("alt_aircraft.csv", "A320#1 all day"),
        ("position.csv", "Lisbon #"),
        ("cruise.csv", "aircraft Bravo some much"),
        ("cruise.csv", "Swap dear"),
        ("maintenance.csv", "station DAY open"),
    ],
)
def test_a_mistake_in_the_first_row_is_not_taken_for_a_heading(files, errors, name, row):
    files[name] = f"{row}\n".encode() + files.get(name, b"swap 5\n#")
    assert errors(parse_instance, files)[0].startswith(f"{name}, line 1: ")


@pytest.mark.parametrize(
    ("name", "header"), [("dist.csv", "to from minutes type"), ("itineraries.csv", "id kind pax price")]
)
def test_a_header_with_the_columns_in_another_order_is_refused(files, errors, name, header):
    (error,) = errors(parse_instance, files | {name: f"{header}\n".encode() + files[name]})
    assert error.startswith(f"{name}, line 1: the header has")
