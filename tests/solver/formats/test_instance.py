import pickle
from datetime import datetime

import pytest

from solver.formats import InputError, Problem, parse_instance, read_instance, render_instance
from solver.model.clock import DAY, moment_from
from solver.model.disruptions import CapacityChange, FlightDisruption, Outage
from solver.model.flights import FlightKey, Leg
from solver.model.instance import Aircraft, Booking, CapacityBand, Seats, TimetableLine, Visit, WantedAircraft


def march(day, hour=0):
    return moment_from(datetime(2025, 3, day, hour))


def test_every_field_lands_in_its_place(files):
    instance, warnings = parse_instance(files)
    one, two = (FlightKey(number, march(10) // DAY) for number in (1, 2))
    visit = Visit("LIS", march(11, 23), march(12, 5), 900)
    assert warnings == []
    assert instance.window == (march(10, 10), march(12, 4))
    assert instance.costs.delay_per_minute["E", "C"] == 2
    assert instance.costs.downgrading["F", "E", "I"] == 6
    assert (instance.costs.position, instance.costs.weights) == ((300, 20, 1), (1, 2, 0.5))
    assert instance.airports["NCE"].bands == (CapacityBand(0, 0, 0, 360), CapacityBand(4, 3, 360, DAY))
    assert instance.distances["ORY", "NCE"] == (85, "D")
    assert instance.timetable[2] == TimetableLine(2, "ORY", "LIS", 23 * 60, DAY + 90, 1)
    assert instance.fleet["A320#1"] == Aircraft(
        "A320#1", "A320", "Airbus", Seats(0, 12, 150), 400, 2000.5, 40, 30, "NCE", visit
    )
    assert instance.rotations[two] == "A320#1"
    assert instance.bookings[0] == Booking(0, "A", 210.5, 12, (Leg(one, "E"), Leg(two, "B")))
    assert instance.positions == {"LIS": (WantedAircraft("A320", Seats(0, 12, 150), 1),)}
    assert instance.disruptions.flights == (FlightDisruption(one, 25), FlightDisruption(two, None))
    assert instance.disruptions.outages == (Outage("A320#1", march(11, 12), march(12, 4)),)
    assert instance.disruptions.capacity_changes == (
        CapacityChange("ORY", march(10, 14), march(10, 16), 0, 1),
    )


def test_what_is_written_reads_back_the_same(instance):
    assert parse_instance(render_instance(instance)) == (instance, [])


def test_a_proximity_route_keeps_its_type(edit):
    instance, warnings = parse_instance(edit("dist.csv", "80 D", "80 P"))
    assert (next(iter(instance.distances.values())), warnings) == ((80, "P"), [])


def test_files_are_written_in_the_official_form(files, instance):
    written = render_instance(instance)
    del files["config.csv"], written["config.csv"]  # whose whole numbers gain a decimal point
    assert written == files


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("config.csv", "12/03/25", "09/03/25", 1, "must end after it starts"),
        ("config.csv", "12/03/25", "12/03/26", 1, "longer than 31 days"),
        ("config.csv", " E I 3", "", 2, "no cost for E I"),
        ("config.csv", "F C 9", "F D 9", 2, "two costs for 'F D'"),
        ("config.csv", "F B D", "B F D", 5, "not 'B F D'"),
        ("config.csv", "0.5", "nan", 7, "gamma value must be a number"),
        ("config.csv", "0.5", "1e999", 7, "must be from 0"),
        ("airports.csv", "00:00 06:00", "00:00 05:30", 1, "full hour"),
        ("airports.csv", "00:00 06:00", "00:00 07:00", 1, "two bands cover the hour from 06:00"),
        ("airports.csv", "5 5", "5 -2", 2, "limit on arrivals"),
        ("airports.csv", "5 5", "5", 2, "each band has 4 fields"),
        ("dist.csv", "80 D", "0 D", 1, "flying time must be from 1"),
        ("dist.csv", "150 C", "150 X", 3, "must be D, C, I or P"),
        ("flights.csv", "09:00", "9h00", 1, "'9h00' is not a time"),
        ("flights.csv", "09:00", "49:00", 1, "'49:00' is not a time"),
        ("flights.csv", "10:20", "08:20", 1, "must be after the departure"),
        ("flights.csv", "NCE ORY", "NCE LIS", 1, "from 'NCE' to 'LIS' is not in dist.csv"),
        ("flights.csv", "ORY NCE", "ORY XXX", 3, "airport 'XXX' is not in airports.csv"),
        ("flights.csv", "+1 1", "+1 8", 2, "previous leg, flight 8"),
        ("flights.csv", "#", "1 NCE ORY 07:00 08:20 0\n#", 4, "flight 1 is already on line 1"),
        ("aircraft.csv", "0/12/150", "12/150", 1, "first/business/economy"),
        ("aircraft.csv", "0/12/150", "-1/-1/-1", 1, "seats must be from 0"),
        ("aircraft.csv", "400", "4_00", 1, "range must be a whole number"),
        ("aircraft.csv", "LIS-11", "XXX-11", 1, "airport 'XXX'"),
        ("aircraft.csv", "-900", "", 1, "maintenance must be NULL or"),
        ("aircraft.csv", "Airbus", "Air\x1b[2Jbus", 1, r"printable characters, not 'Air\x1b[2Jbus'"),
        ("aircraft.csv", " NULL", "", 2, "expected 10 fields"),
        ("rotations.csv", "Bus#1", "Bus#2", 3, "aircraft 'Bus#2' is not in aircraft.csv"),
        ("rotations.csv", "3 10/03/25", "4 10/03/25", 3, "flight 4 is not in flights.csv"),
        ("rotations.csv", "3 10/03/25", "3 03/13/25", 3, "there is no date"),
        ("rotations.csv", "3 10/03/25", "3 03/10/25", 3, "more than 60 days from"),
        ("rotations.csv", "3 10/03/25", "3 10/03/1925", 3, "years 2000 to 2099"),
        ("itineraries.csv", "1 10/03/25", "1 11/03/25", 1, "flight 1 of 11/03/25 is not in rotations.csv"),
        ("itineraries.csv", "E 2", "E 1", 1, "lands at ORY, but the next leg"),
        ("itineraries.csv", "25 B", "25 Y", 1, "must be F, B or E"),
        ("itineraries.csv", "E 2 10/03/25 B", "E two 10/03/25 b", 1, "must be a whole number"),
        ("itineraries.csv", "25 B", "25", 1, "'2 10/03/25' is left over"),
        ("itineraries.csv", "99.0 3", "99.0 -3", 2, "number of passengers"),
        ("itineraries.csv", "99.0 3", "99.0 1.000", 2, "whole number"),
        ("itineraries.csv", "1 R", "1 X", 2, "must be A or R"),
        ("position.csv", "LIS", "XXX", 1, "airport 'XXX'"),
        ("alt_flights.csv", "-1", "-2", 2, "delay"),
        ("alt_aircraft.csv", "11/03/25", "13/03/25", 1, "outage must end after it starts"),
        ("alt_airports.csv", " 0 1", " 0 -2", 1, "limit on arrivals"),
    ],
)
def test_a_mistake_gives_one_error_with_its_file_line_and_cause(edit, errors, name, old, new, line, cause):
    (error,) = errors(parse_instance, edit(name, old, new))
    assert error.startswith(f"{name}, line {line}: ")
    assert cause in error


def test_all_errors_come_at_once(files, edit, errors):
    edit("flights.csv", "09:00", "soon")
    edit("flights.csv", "11:00", "later")
    edit("alt_flights.csv", "2 10", "7 10")
    del files["dist.csv"]
    places = [error.split(":")[0] for error in errors(parse_instance, files)]
    assert places == ["dist.csv", "flights.csv, line 1", "flights.csv, line 3", "alt_flights.csv, line 2"]


def test_a_file_full_of_errors_is_given_up_on(files, errors):
    found = errors(parse_instance, files | {"itineraries.csv": b"nonsense\n" * 1000})
    assert len(found) == 26
    assert "not read from here on" in found[-1]


def test_a_closing_mark_above_the_data_is_named_as_the_cause(edit, errors):
    found = errors(parse_instance, edit("aircraft.csv", "A320#1", "#\nA320#1"))
    assert found[0].endswith("not in aircraft.csv, which has no rows above its first #")


def test_a_short_configuration_says_what_is_missing(edit, errors):
    assert errors(parse_instance, edit("config.csv", "1.0 2.0 0.5\n", "")) == [
        "config.csv: the file ends before the line with the weights"
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "doubt"),
    [
        ("alt_flights.csv", "#", "#\n\n1 10/03/25 90", 5, "1 row is ignored, since the # on line 3"),
        ("alt_flights.csv", "#", "", None, "no closing #"),
        ("rotations.csv", "A320#1\n", "A320#1 spare\n", 1, "columns after the first 3 are ignored"),
        ("itineraries.csv", "25 B", "25 B checked by Ann", 1, "after the last group"),
        ("airports.csv", "5 5 00:00 00:00", "5 5 00:00 00:00 Orly", 2, "after the last group"),
        ("config.csv", "#", "3 3 3\n#", 8, "after the weights are ignored"),
        ("flights.csv", "01:30+1", "01:30", 2, "on the next day"),
        ("position.csv", "LIS", "LIS A320 0/0/9 2 #\nLIS", 2, "replaces an earlier line"),
    ],
)
def test_a_doubtful_line_is_read_with_a_warning(instance, edit, name, old, new, line, doubt):
    read, (warning,) = parse_instance(edit(name, old, new))
    assert read == instance
    assert (warning.file, warning.line) == (name, line)
    assert doubt in warning.message


def test_one_warning_covers_all_the_lines_that_it_concerns(files):
    _, (warning,) = parse_instance(files | {"dist.csv": files["dist.csv"].replace(b"\n", b" x\n", 3)})
    assert str(warning) == "dist.csv, line 1: columns after the first 4 are ignored (also on lines 2, 3)"


def test_absent_disruptions_positions_and_bookings_mean_none(files):
    absent = ["itineraries.csv", "position.csv", "alt_flights.csv", "alt_aircraft.csv", "alt_airports.csv"]
    instance, warnings = parse_instance({name: files[name] for name in files if name not in absent})
    assert not (instance.bookings or instance.positions or instance.disruptions)
    assert [warning.file for warning in warnings] == absent


def test_an_error_can_cross_between_processes():
    error = pickle.loads(pickle.dumps(InputError([Problem("dist.csv", 3, "wrong")])))
    assert str(error) == "dist.csv, line 3: wrong"


@pytest.mark.parametrize(("name", "aircraft", "flights"), [("A03", 85, 608), ("B10", 255, 2844)])
def test_a_real_instance_reads_and_writes(roadef, name, aircraft, flights):
    warnings = []
    instance = read_instance(roadef / "instances" / name, warnings.append)
    assert (len(instance.fleet), len(instance.schedule)) == (aircraft, flights)
    assert [warning.file for warning in warnings] == ["alt_flights.csv"]
    assert parse_instance(render_instance(instance))[0] == instance
