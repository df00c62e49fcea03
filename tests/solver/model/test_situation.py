import pytest

from solver.model.situation import Situation
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    cancelled,
    flight,
    key,
    later,
    legs,
    on,
    outage,
    shuttle,
    tail,
    visit,
)

EARLY, EARLY_BACK = flight(1, "ORY-NCE", "07:00"), flight(2, "NCE-ORY", "09:00")
NOON = flight(3, "ORY-TLS", "12:00")


def situation(reading, **settings):
    return Situation(airline(EARLY, EARLY_BACK, NOON, **settings), reading)


@pytest.mark.parametrize(
    ("reading", "delays", "frozen"),
    [
        ("roadef", {}, [1, 2]),
        ("plain", {}, [1, 2]),
        ("roadef", {3: 10}, [1, 2, 3]),
        ("plain", {3: 10}, [1, 2]),
        ("plain", {3: None}, [1, 2, 3]),
        ("plain", {2: 59}, [1, 2]),
        ("plain", {2: 60}, [1]),
        ("roadef", {1: 200}, [1, 2]),
        ("plain", {1: 200}, []),
        ("plain", {1: 20}, [1, 2]),
        ("plain", {1: 21}, [1]),
        ("plain", {1: 150}, [1]),
        ("plain", {1: None}, [1]),
        ("roadef", {1: 150}, [1, 2]),
    ],
)
def test_what_is_frozen(reading, delays, frozen):
    found = situation(reading, delays=delays)
    assert [number for number in (1, 2, 3, 99) if found.is_frozen(key(number))] == frozen


@pytest.mark.parametrize("delay", [None, 10, 21, 150, 200])
def test_news_from_before_the_window_means_the_same_once_the_clock_has_moved(delay):
    opening = situation("plain", delays={1: delay})
    moved_on = Situation(opening.instance, "plain", now=at("10:01"))
    assert opening.is_frozen(key(2)) == moved_on.is_frozen(key(2)) == (delay == 10)


def test_a_shuttle_is_always_frozen():
    assert Situation(airline(on(NOON, "bus"), fleet=[shuttle()]), "plain").is_frozen(key(3))


def test_a_free_flight_waits_for_its_delay_and_for_the_window():
    statuses = situation("plain", delays={1: 200}).statuses
    assert [status.earliest for status in statuses.values()] == [at("10:20"), at("10:00"), at("12:00")]


def test_references_and_frozen_routes_carry_the_disruption():
    found = situation("roadef", delays={1: 10, 2: None})
    assert [one.reference for one in found.statuses.values()] == [
        later(EARLY, 10),
        cancelled(EARLY_BACK),
        NOON,
    ]
    assert found.frozen_routes == {"a": (later(EARLY, 10),), "b": (), "c": ()}


def test_outages_come_by_aircraft_in_order():
    first, second = outage("11:00", "12:00"), outage("15:00", "16:00")
    assert situation("roadef", outages=[second, first]).outages == {"a": (first, second), "b": (), "c": ()}


@pytest.mark.parametrize(
    ("due", "plain"),
    [
        (visit("ORY", "11:00", "12:00"), visit("ORY", "11:00", "12:00")),
        (visit("ORY", "11:00", "12:00", 100), visit("ORY", "11:00", "12:00", 120)),
        (visit("ORY", "10:00", "12:00"), None),
    ],
)
def test_plain_does_not_answer_for_a_settled_visit(due, plain):
    aircraft = tail(maintenance=due)
    assert situation("roadef", fleet=[aircraft]).open_visit(aircraft) == due
    assert situation("plain", fleet=[aircraft]).open_visit(aircraft) == plain


@pytest.mark.parametrize("reading", ["roadef", "plain"])
@pytest.mark.parametrize(
    ("delays", "flown"),
    [({}, "1E 2E"), ({1: 20}, "1E 2E"), ({1: 31}, "1E"), ({2: 60}, "1E"), ({1: None}, ""), ({1: 180}, "")],
)
def test_the_flown_part_stops_at_the_first_leg_not_boarded(reading, delays, flown):
    assert situation(reading, delays=delays).flown_part(booking("1E 2E 3E")) == legs(flown)
