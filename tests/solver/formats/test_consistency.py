"""Warnings of a day that contradicts itself, and of a line that raises a limit."""

import pytest

from solver.formats import parse_instance, read_instance, render_instance
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented


def warnings_of(files):
    return [str(warning) for warning in parse_instance(files)[1]]


@pytest.mark.parametrize(
    ("name", "old", "new", "place", "cause"),
    [
        ("flights.csv", "12:25", "12:25+1", "flights.csv, line 3", "1,525 minutes, but dist.csv gives 85"),
        ("flights.csv", "12:25", "12:25+1", "flights.csv, line 3", "check the +1"),
        ("flights.csv", "10:20", "11:20", "flights.csv, line 1", "must be on one clock"),
        ("flights.csv", "10:20", "09:20", "flights.csv, line 1", "takes 20 minutes"),
        ("flights.csv", "12:25 0", "12:25 2", "flights.csv, line 3", "flight 2, lands at LIS"),
        (
            "flights.csv",
            "23:00 01:30+1",
            "10:00 12:30",
            "rotations.csv, line 2",
            "20 minutes before flight 1",
        ),
        ("flights.csv", "23:00 01:30+1", "10:40 13:10", "rotations.csv, line 2", "needs 30 on the ground"),
        ("flights.csv", "23:00 01:30+1", "10:40 13:10", "itineraries.csv, line 1", "need 30 to connect"),
        ("flights.csv", "09:00 10:20", "05:00 06:20", "airports.csv, line 1", "NCE allows 0 departures"),
        ("rotations.csv", "Bus#1", "A320#1", "rotations.csv, line 2", "A320#1 is at NCE after flight 3"),
        ("rotations.csv", "3 10/03", "3 12/03", "rotations.csv, line 3", "after the recovery window closes"),
        ("aircraft.csv", "30 NCE", "30 LIS", "rotations.csv, line 1", "A320#1 starts at LIS"),
        ("aircraft.csv", " 400 ", " 100 ", "rotations.csv, line 2", "the range of A320#1 is 100"),
        ("aircraft.csv", "LIS-11", "NCE-11", "aircraft.csv, line 1", "due for maintenance at NCE"),
        ("aircraft.csv", "-900", "-100", "aircraft.csv, line 1", "has only 100 left"),
        ("aircraft.csv", "Bus#1 Bus", "Bus#1 a320", "aircraft.csv, line 2", "another model than 'A320'"),
        ("itineraries.csv", "210.5 12", "210.5 13", "rotations.csv, line 2", "13 passengers in business"),
    ],
)
def test_what_cannot_be_flown_or_travelled_is_named_by_its_line(edit, name, old, new, place, cause):
    warnings = warnings_of(edit(name, old, new))
    assert any(warning.startswith(f"{place}: ") and cause in warning for warning in warnings), warnings


def test_a_short_flight_is_suspect_only_if_the_way_back_is_as_much_too_long(edit):
    assert warnings_of(edit("flights.csv", "11:00 12:25", "11:00 11:35")) == []
    places = [warning.split(":")[0] for warning in warnings_of(edit("flights.csv", "10:20", "11:10"))]
    assert places == ["flights.csv, line 1", "flights.csv, line 3"]


@pytest.mark.parametrize("seed", range(4))
def test_a_synthetic_airline_does_not_contradict_itself(seed):
    files = render_instance(augmented(generate_instance(aircraft=4 + 3 * seed, seed=seed), KINDS, seed))
    assert [warning for warning in warnings_of(files) if "under roadef rules" not in warning] == []


@pytest.mark.parametrize("name", ["A01", "X03"])
def test_a_real_instance_does_not_contradict_itself(roadef, name):
    """These have the flights that are shortest against dist.csv: by a share, and in minutes."""
    warnings = []
    read_instance(roadef / "instances" / name, warnings.append)
    assert [warning for warning in warnings if "under roadef rules" not in warning.message] == []


@pytest.mark.parametrize(
    ("line", "lost"),
    [
        (
            "ORY 10/03/25 13:00 10/03/25 20:00 3 1",
            "departures 0 an hour from 10/03/25 14:00 to 10/03/25 16:00",
        ),
        ("NCE 11/03/25 04:00 11/03/25 08:00 1 1", "closed from 11/03/25 04:00 to 11/03/25 06:00"),
        ("NCE 11/03/25 10:00 11/03/25 11:00 4 4", "arrivals 3 an hour from 11/03/25 10:00 to 11/03/25 11:00"),
    ],
)
def test_a_line_that_raises_a_limit_holds_and_gets_a_warning(edit, line, lost):
    instance, (warning,) = parse_instance(edit("alt_airports.csv", "#", f"{line}\n#"))
    assert (warning.file, warning.line) == ("alt_airports.csv", 2)
    assert warning.message.endswith(lost)
    assert render_instance(instance)["alt_airports.csv"].decode().splitlines()[1] == line


def test_a_line_that_only_cuts_gets_no_warning(edit):
    assert warnings_of(edit("alt_airports.csv", "#", "ORY 10/03/25 13:00 10/03/25 20:00 0 0\n#")) == []
