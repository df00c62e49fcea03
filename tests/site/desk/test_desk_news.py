"""News at the desk: the clock, entries and their edits, and a feed."""

from datetime import timedelta
from random import Random

import pytest
from django.core.exceptions import ValidationError

from recovery_site.core.timestamps import write_day, write_moment
from recovery_site.desk import live, news, state
from recovery_site.desk.picture import picture_of
from recovery_site.instances.importing import store_instance
from recovery_site.runs.models import Run
from recovery_site.scenario_editing.downloads import scenario_archive
from recovery_site.scenario_editing.editing import create_scenario
from solver import formats
from solver.analysis import flight_id
from solver.model import FlightDisruption, Movement, Outage, OutageEnd


def row_of(day, flight):
    return next(row for row in state.flight_rows(day) if row["id"] == flight_id(flight.key))


def item(name, kind, flight, start, **more):
    about = {"flight": flight.key.number, "date": write_day(flight.key.day)}
    return {"id": name, "kind": kind, **about, "start": write_moment(start), **more}


def send(api, day, items, **more):
    response = api.post(f"/api/v1/scenarios/{day.pk}/live/news/", {"items": items, **more}, format="json")
    assert response.status_code == 200, response.data
    return [receipt["outcome"] for receipt in response.data["items"]]


def test_time_and_punctual_flights_ask_for_no_proposal(day, flights):
    first, before = flights[0], state.version(day)
    live.set_clock(day, first.departure + 1)
    news.enter(day, Movement(first.key, "off_block", first.departure - 2))
    shown = state.board_state(day)
    assert (shown["proposal"], shown["alerts"], shown["punctuality"]["percent"]) == (None, [], 100)
    assert before != shown["version"] == state.version(day)
    assert (row_of(day, first)["status"], row_of(day, first)["delay"]) == ("airborne", -2)
    with pytest.raises(ValidationError, match="cannot go back"):
        live.set_clock(day, first.departure)
    with pytest.raises(ValidationError, match="in the future"):
        news.enter(day, Movement(first.key, "on_block", first.arrival))


def test_an_entry_moves_a_running_day_to_the_present(day, flights):
    start = day.present()
    live.set_clock(day, running=True)
    day.clock_set -= timedelta(minutes=20)
    day.save()
    news.enter(day, FlightDisruption(flights[-1].key, 30))
    assert day.scenario.now == start + 20


def test_a_grounded_aircraft_does_not_leave_while_nobody_decides(day, flights):
    flight = flights[0]
    news.enter(day, Outage(flight.aircraft, flight.departure - 5, flight.departure + 50))
    live.set_clock(day, flight.departure + 30)
    assert not picture_of(day).situation.has_left(flight.key)
    news.enter(day, OutageEnd(flight.aircraft, flight.departure + 40))
    live.set_clock(day, flight.departure + 60)
    assert picture_of(day).situation.has_left(flight.key)
    assert row_of(day, flight)["delay"] == 40


def test_newer_news_takes_the_place_of_a_waiting_run(day, flights):
    for minutes in (30, 60):
        news.enter(day, FlightDisruption(flights[0].key, minutes))
    assert [run.snapshot["disruptions"][0]["minutes"] for run in Run.objects.all()] == [60]
    assert state.board_state(day)["proposal"]["status"] == "working"


def test_two_edits_of_one_entry_are_both_kept_and_a_withdrawal_restores_the_earlier_news(day, flights):
    flight = flights[0]
    news.enter(day, FlightDisruption(flight.key, 10))
    entered = news.enter(day, Movement(flight.key, "estimate", flight.departure + 20))
    news.edit(day, entered.pk, Movement(flight.key, "estimate", flight.departure + 30), entered.revision)
    with pytest.raises(news.Conflict, match=r"\+30 min"):
        news.edit(day, entered.pk, Movement(flight.key, "estimate", flight.departure + 45), entered.revision)
    assert row_of(day, flight)["delay"] == 30
    assert "+45 min" in day.scenario.log.first().text
    news.withdraw(day, entered.pk, entered.revision + 1)
    assert row_of(day, flight)["delay"] == 10


@pytest.mark.parametrize("seed", range(3))
def test_a_feed_may_repeat_itself_and_come_in_any_order(owner_api, day, flights, seed):
    one, other = flights[0], next(each for each in flights if each.aircraft != flights[0].aircraft)
    start, late = one.departure, other.departure + 300

    def sent(minutes):
        return write_moment(start + minutes)

    items = [
        item("a", "off_block", one, start),
        item("b", "return_to_gate", one, start + 10),
        item("c", "off_block", one, start + 55),
        item("d", "estimate", other, late, sent=sent(1)),
        item("e", "estimate", other, late + 10, sent=sent(2)),
        item("e", "estimate", other, late + 20, sent=sent(3)),
        item("f", "cancellation", other, start, sent=sent(0)),
        item("f", "cancellation", other, start, sent=sent(4), withdrawn=True),
    ]
    Random(seed).shuffle(items)
    assert "refused" not in send(owner_api, day, items[:4], now=sent(60)) + send(owner_api, day, items[4:])
    runs = set(Run.objects.values_list("id"))
    assert set(send(owner_api, day, items, now=sent(30))) <= {"repeated", "outdated"}
    assert set(Run.objects.values_list("id")) == runs
    day.scenario.refresh_from_db()
    assert (row_of(day, one)["departure"], row_of(day, other)["departure"]) == (start + 55, late + 20)


def test_a_faulty_item_does_not_hold_up_the_others(owner_api, day, flights):
    flight = flights[0]
    items = [
        "nonsense",
        item("a", "diversion", flight, flight.arrival),
        item("b", "diversion", flight, flight.arrival, airport="no such place"),
        item("c", "estimate", flight, flight.departure + 5) | {"flight": 999999},
        item("d", "estimate", flight, flight.departure + 5),
    ]
    assert send(owner_api, day, items) == ["refused"] * 4 + ["entered"]


def test_a_board_that_has_seen_the_version_gets_no_body(owner_api, day, flights):
    path = f"/api/v1/scenarios/{day.pk}/live/"
    seen = {"If-None-Match": owner_api.get(path)["ETag"]}
    assert owner_api.get(path, headers=seen).status_code == 304
    news.enter(day, FlightDisruption(flights[0].key, 30))
    assert owner_api.get(path, headers=seen).data["news"][0]["entry"]["minutes"] == 30
    assert owner_api.get(f"{path}flights/").data["results"][0]["actual_departure"] is None


def test_a_download_has_the_movements(day, flights):
    flight = flights[0]
    live.set_clock(day, flight.departure + 20)
    told = [
        Movement(flight.key, "off_block", flight.departure + 3, aircraft=flight.aircraft),
        Movement(flight.key, "diversion", flight.arrival, "NEW"),
    ]
    for entry in told:
        news.enter(day, entry)
    instance, _ = formats.parse_instance(formats.unpack("day.zip", scenario_archive(day.scenario).content))
    assert list(instance.disruptions.movements) == told


def test_an_airlines_times_are_read_at_the_airport_where_they_happen(owner, owner_api):
    schedule = b"flight,date,origin,destination,departure,arrival\nXY1,2026-03-10,JFK,LAX,08:00,11:00\n"
    airline, _ = formats.parse_instance({"schedule.csv": schedule})
    scenario = create_scenario(store_instance(owner, "One flight", airline, []), "Today")
    path = f"/api/v1/scenarios/{scenario.pk}/live/"
    assert owner_api.post(path, {"now": "09:00"}, format="json").data["clock"] == "2026-03-10T09:00-04:00"

    def arrival_after(**fields):
        assert send(owner_api, scenario, [{"id": fields["kind"], "flight": "XY 1", **fields}]) == ["entered"]
        return owner_api.get(f"{path}flights/").data["results"][0]["arrival"]

    assert arrival_after(kind="arrival_estimate", start="11:20") == "2026-03-10T11:20-07:00"
    assert arrival_after(kind="diversion", airport="den", start="10:15") == "2026-03-10T10:15-06:00"
