from dataclasses import replace
from itertools import permutations
from typing import get_args

import pytest

from solver.formats import InputError
from solver.formats.pins import parse_pins, read_pins, render_pins
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.model import pins
from solver.model.maintenance import PlannedVisit
from solver.rules.pins import describe_pin
from tests.solver.small_airline import airline, at, booking, cancelled, flight, key, later, on, plan_for

OUT, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "13:00")
FERRY = flight(900, "ORY-TLS", "23:30", "b")
AIRLINE = airline(OUT, BACK, bookings=[booking("1E")], delays={2: 20})


def test_every_kind_of_pin_is_written_read_and_described():
    instance = augmented(generate_instance(4, 0), ("maintenance", "crew"))
    line, crew = next(iter(instance.schedule.values())), next(iter(instance.crew.crews))
    minutes = instance.distances[line.origin, line.destination].minutes
    added = replace(line, key=line.key._replace(number=99_000), arrival=line.departure + minutes)
    given = (
        pins.KeepAircraft(line.key, line.aircraft),
        pins.KeepTime(line.key, line.departure + 1500),
        pins.KeepSpeed(line.key),
        pins.NeverCancel(line.key),
        pins.Cancel(line.key),
        pins.AddFlight(added),
        pins.KeepRoute(line.aircraft),
        pins.ProtectBooking(next(iter(instance.bookings))),
        pins.NoCreatedFlights(),
        pins.NoCreatedBetween(line.origin, line.destination),
        pins.NoSwaps(),
        pins.LongestDelay(90),
        pins.MostChanges(0),
        pins.KeepVisit(PlannedVisit(line.aircraft, line.origin, line.departure, line.departure + 2000)),
        pins.KeepCrew(line.key, crew),
        pins.KeepDuties(crew),
    )
    assert {type(pin) for pin in given} == set(get_args(pins.Pin))
    assert parse_pins(render_pins(given), instance) == given
    for pair in permutations(given, 2):  # no first line may be taken for a title
        assert parse_pins(render_pins(pair), instance) == pair
    assert len({describe_pin(pin) for pin in given}) == len(given)


def test_what_is_left_out_is_as_the_disruption_or_the_parent_has_it():
    text = b"keep-flight 2 10/03/26\n"
    assert parse_pins(text, AIRLINE) == (pins.KeepAircraft(key(2), "a"), pins.KeepTime(key(2), at("13:20")))
    parent = plan_for(AIRLINE, on(later(BACK, 45), "c"), FERRY)
    assert parse_pins(text + b"cancel 900 10/03/26", AIRLINE, parent) == (
        pins.KeepAircraft(key(2), "c"),
        pins.KeepTime(key(2), at("13:45")),
        pins.Cancel(key(900)),
    )
    with pytest.raises(InputError, match="is cancelled, so it has no aircraft"):
        parse_pins(b"keep-time 1 10/03/26", AIRLINE, plan_for(AIRLINE, cancelled(OUT)))


def test_a_file_from_another_editor_is_read():
    text = "% a note\r\nNever_Cancel\t1\t2026-03-10\r\n\r\nadd-flight 900 10/3/2026 ORY TLS 23:30 b\r\n"
    assert parse_pins(text.encode("utf-16"), AIRLINE) == (pins.NeverCancel(key(1)), pins.AddFlight(FERRY))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hold 1 10/03/26", "'hold' is no kind of pin"),
        ("cancel 1", "expected cancel NUMBER DATE"),
        ("no-swaps please", "expected no-swaps"),
        ("cancel 1 11/03/26", "flight 1 of 11/03/26 is not in the schedule"),
        ("keep-time 1 10/03/26 noon", "'noon' is not a time"),
        ("keep-route z", "aircraft 'z' is not in the fleet"),
        ("protect-booking 7", "there is no booking 7"),
        ("no-created-between ORY LAX", "airport 'LAX' is not in the network"),
        ("add-flight 2 10/03/26 ORY NCE 12:00 a", "not in the timetable"),
        ("most-changes -1", "must be from 0"),
        ("keep-duties C1", "no crew data"),
    ],
)
def test_a_bad_line_is_refused_with_its_place_and_cause(line, cause):
    with pytest.raises(InputError) as raised:
        parse_pins(f"no-swaps\n{line}\n".encode(), AIRLINE, name="mine.txt")
    [problem] = raised.value.problems
    assert (problem.file, problem.line) == ("mine.txt", 2)
    assert cause in problem.message


def test_a_spreadsheet_with_a_header_is_read():
    text = b"Kind;Flight;Date\r\ncancel;1;10.03.2026\r\nno-swaps;;\r\n"
    assert parse_pins(text, AIRLINE) == (pins.Cancel(key(1)), pins.NoSwaps())


def test_pins_after_a_hash_are_never_lost_unnoticed():
    with pytest.raises(InputError, match=r"line 2: .* a comment starts with %"):
        parse_pins(b"#\nno-swaps\n", AIRLINE)
    assert parse_pins(b"# my pins\nno-swaps\n", AIRLINE) == (pins.NoSwaps(),)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.txt: cannot be read"):
        read_pins(tmp_path / "nothing.txt", AIRLINE)
