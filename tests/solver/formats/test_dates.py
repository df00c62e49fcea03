import pytest

from solver.formats import Question, parse_instance, parse_plan
from solver.model.clock import show_day, show_moment
from tests.solver.formats.saving import redated

AMERICAN = "{month}/{day}/{year}"


@pytest.fixture
def one_day(files):
    """Every date is 10/03/25."""
    files["config.csv"] = files["config.csv"].replace(b"12/03/25 04:00", b"10/03/25 23:00")
    files["aircraft.csv"] = files["aircraft.csv"].replace(b"LIS-11/03/25-23:00-12/03/25-05:00-900", b"NULL")
    return files | {"alt_aircraft.csv": b"#"}


def plan_of(*dates):
    rows = "".join(f"7 NCE ORY 9:00 10:20 0 {date} A320#1\n" for date in dates)
    return {"sol_rotations.csv": f"{rows}#".encode(), "sol_itineraries.csv": b"#"}


def days_of(plan):
    return [show_day(flight.key.day) for flight in plan.flights]


@pytest.mark.parametrize("name", ["config.csv", "aircraft.csv", "rotations.csv", "alt_aircraft.csv"])
@pytest.mark.parametrize("form", [AMERICAN, "{month:02}/{day:02}/25"])
def test_the_window_tells_that_one_file_has_the_month_first(files, instance, name, form):
    read, (warning,) = parse_instance(files | {name: redated(files[name], form)})
    assert (read, warning.file) == (instance, name)
    assert "month first" in warning.message


def test_of_two_possible_windows_the_shorter_is_taken(files, edit):
    clean = parse_instance(edit("config.csv", "12/03/25", "11/03/25"))[0]
    assert parse_instance({name: redated(data, AMERICAN) for name, data in files.items()})[0] == clean


def test_seats_are_not_taken_for_a_date(files, edit):
    files["aircraft.csv"] = redated(edit("aircraft.csv", "0/12/150", "2/12/50")["aircraft.csv"], AMERICAN)
    assert parse_instance(files)[0].fleet["A320#1"].seats == (2, 12, 50)


def test_seats_that_a_spreadsheet_made_a_date_of_are_refused(edit, errors):
    assert "has made the date" in errors(parse_instance, edit("aircraft.csv", "0/12/150", "2/12/1950"))[0]


def test_the_official_form_has_the_day_first(one_day):
    assert show_moment(parse_instance(one_day)[0].window.start) == "10/03/25 10:00"


def test_a_single_day_in_another_form_is_asked_about(one_day):
    saved = {name: redated(data, AMERICAN) for name, data in one_day.items()}
    with pytest.raises(Question, match="'3/10/2025' could be 3 October 2025 or 10 March 2025"):
        parse_instance(saved)
    assert parse_instance(saved, "month-first")[0] == parse_instance(one_day)[0]
    assert show_moment(parse_instance(saved, "day-first")[0].window.start) == "03/10/25 10:00"


@pytest.mark.parametrize("name", ["config.csv", "rotations.csv"])
def test_one_file_of_iso_dates_settles_the_doubt(one_day, name):
    saved = {file: redated(data, AMERICAN) for file, data in one_day.items()}
    saved[name] = redated(one_day[name], "{year}-{month:02}-{day:02}")
    assert parse_instance(saved)[0] == parse_instance(one_day)[0]


@pytest.mark.parametrize("dates", [("10/3/2025", "11/3/2025"), ("3/10/2025", "3/11/2025")])
def test_a_plan_alone_is_read_in_the_order_that_keeps_its_dates_together(dates):
    assert days_of(parse_plan(plan_of(*dates))) == ["10/03/25", "11/03/25"]


def test_a_plan_of_one_day_needs_its_window(instance):
    with pytest.raises(Question, match="could be"):
        parse_plan(plan_of("3/10/2025"))
    assert days_of(parse_plan(plan_of("3/10/2025"), window=instance.window)) == ["10/03/25"]


def test_a_plan_in_the_official_form_is_kept_as_written_until_its_window_says_otherwise(instance):
    files, warnings = plan_of("03/10/25", "03/11/25"), []
    assert days_of(parse_plan(files, warnings.append)) == ["03/10/25", "03/11/25"]
    assert "closer together with the month first" in warnings[0].message
    assert days_of(parse_plan(files, window=instance.window)) == ["10/03/25", "11/03/25"]


def test_one_wrong_date_does_not_turn_a_plan_round(instance):
    assert days_of(parse_plan(plan_of("10/03/25", "03/11/25"), window=instance.window)) == [
        "10/03/25",
        "03/11/25",
    ]
