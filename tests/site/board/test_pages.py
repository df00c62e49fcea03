"""The board's pages and updates, without a browser."""

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from recovery_site.desk.state import flight_rows
from recovery_site.plans.saving import save_plan
from solver.model import CapacityChange, DepartureSlot, FlightDisruption, Movement, Outage
from tests.scheduled import as_scheduled
from tests.site.plans.helpers import MARKUP
from tests.solver.airline_day import utc


def signed_in(name):
    client = Client(headers={"HX-Request": "true"})
    client.force_login(User.objects.get(username=name))
    return client


def address(day, page, flight=None, **query):
    ids = [row["id"] for row in flight_rows(day) if row["name"] == flight]
    return reverse(f"board:{page}", args=[day.pk, *ids], query=query)


def at(time):
    return utc(f"2026-03-03T{time}-05:00")


def test_the_home_page_is_the_board_once_a_day_is_live(owner_client, scenario, stranger):
    board = reverse("board:page", args=[scenario.pk])
    assert 'type="file"' in owner_client.get("/").text
    owner_client.post(board, {"now": "2026-03-03 09:45"})
    assert signed_in("vic").get("/")["Location"] == board
    assert 'type="file"' in owner_client.get(reverse("instances:home")).text
    assert 'type="file"' in signed_in("stranger").get("/").text
    owner_client.post(f"{board}end/")
    assert owner_client.get("/").status_code == 200


def test_an_update_brings_only_what_has_changed(day):
    vic = signed_in("vic")
    first = vic.get(address(day, "update")).json()
    poll = address(
        day, "update", version=first["state"]["version"], flights=first["state"]["flights_version"]
    )
    assert (len(first["chart"]["flights"]), vic.get(poll).status_code) == (12, 204)
    signed_in("ana").post(address(day, "note"), {"text": MARKUP})
    second = vic.get(poll).json()
    assert second["chart"] is None
    assert "&lt;img" in second["state"]["html"] and "<img" not in second["state"]["html"]


@pytest.mark.parametrize(
    ("page", "fields", "expected"),
    [
        ("XY3", {"kind": "delay", "minutes": 40}, (FlightDisruption, "delay", 40)),
        ("XY3", {"kind": "cancellation", "minutes": 40}, (FlightDisruption, "delay", None)),
        ("XY3", {"kind": "estimate", "time": "1310"}, (Movement, "time", at("13:10"))),
        ("XY3", {"kind": "slot", "time": "12:50"}, (DepartureSlot, "time", at("12:50"))),
        ("XY21", {"kind": "off_block", "time": "09:38"}, (Movement, "time", at("09:38"))),
        ("XY21", {"kind": "arrival_estimate", "time": "07:50"}, (Movement, "time", at("10:50"))),
        ("XY21", {"kind": "return_to_gate"}, (Movement, "time", at("09:45"))),
        ("XY1", {"kind": "on_block", "time": "09:07"}, (Movement, "time", at("09:07"))),
        ("N4", {"kind": "outage", "end": "23:00"}, (Outage, "end", at("23:00"))),
        ("BOS", {"kind": "capacity", "end": "14:00", "arrivals": "1"}, (CapacityChange, "arrivals", 1)),
    ],
)
def test_news_is_entered_in_one_step_and_can_be_saved_again_as_it_is(day, page, fields, expected):
    ana, (kind, field, value) = signed_in("ana"), expected
    places = {"N4": address(day, "aircraft", name=page), "BOS": address(day, "airport", code=page)}
    ana.post(places.get(page) or address(day, "flight", page), fields)
    news = day.news.get()
    assert isinstance(news.entry, kind) and getattr(news.entry, field) == value
    editing = reverse("board:edit_news", args=[day.pk, news.pk])
    shown = {
        name: text for name, text in ana.get(editing).context["form"].initial.items() if text is not None
    }
    assert "HX-Retarget" in ana.post(editing, shown)
    assert day.news.get().entry == news.entry


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"kind": "estimate", "time": "soon"}, "is not a time"),
        ({"kind": "delay"}, "This is needed"),
        ({"kind": "off_block", "time": "12:00"}, "lies in the future"),
        ({"kind": "diversion", "airport": "Q?Q", "time": "13:00"}, "Q?Q"),
    ],
)
def test_bad_news_comes_back_with_its_cause(day, fields, cause):
    assert cause in signed_in("ana").post(address(day, "flight", "XY3"), fields).text
    assert not day.news.exists()


def test_two_people_who_edit_one_entry_are_both_told_and_keep_their_work(day):
    ana, ben = signed_in("ana"), signed_in("ben")
    ana.post(address(day, "flight", "XY3"), {"kind": "delay", "minutes": 40})
    editing = reverse("board:edit_news", args=[day.pk, day.news.get().pk])
    ana.post(editing, {"kind": "delay", "minutes": 50, "revision": 1})
    refused = ben.post(editing, {"kind": "delay", "minutes": 70, "revision": 1})
    assert "ana has just changed this" in refused.text and 'value="70"' in refused.text
    assert day.news.get().entry.delay == 50
    [told] = ana.get(address(day, "update")).json()["state"]["overridden"]
    assert (told["user"], told["by"]) == (User.objects.get(username="ana").pk, "ben")
    ben.post(editing, refused.context["form"].data.dict())
    assert day.news.get().entry.delay == 70


def test_a_change_is_priced_again_if_a_colleague_has_moved_the_flight_meanwhile(day):
    ana, ben, move = signed_in("ana"), signed_in("ben"), address(day, "move", "XY13")
    seen = ana.get(move, {"minutes": 20}).context["seen"]
    ben.post(move, {"departure": "17:45", "seen": seen})
    again = ana.post(move, {"departure": "17:20", "seen": seen})
    assert "has changed since you priced this" in again.text
    assert again.context["flight"]["departure"] == at("17:45")


def test_a_change_shows_the_rule_that_it_breaks(day):
    answer = signed_in("ana").get(address(day, "move", "XY4", aircraft="N3"))
    assert answer.context["outcome"].report.violations and "Keep it anyway" in answer.text


def test_swap_candidates_come_with_their_gain(day):
    ana = signed_in("ana")
    ana.post(address(day, "aircraft", name="N1"), {"kind": "outage", "start": "11:05", "end": "16:00"})
    answer = ana.get(address(day, "swaps", "XY3"))
    gains = [candidate["gain"] for candidate in answer.context["candidates"]]
    assert gains[0] > 0 and gains == sorted(gains, reverse=True) and "Gains" in answer.text


def test_another_plan_can_become_the_one_being_flown(day, scenario):
    plan = save_plan(scenario, scenario.snapshot(), as_scheduled(scenario.instance.parsed()))
    signed_in("ana").post(reverse("board:fly", args=[plan.pk]))
    scenario.refresh_from_db()
    assert scenario.parent == plan


def test_the_actions_that_are_due_are_ticked_off_together(day):
    for due in ("09:00", "09:45", "09:46"):
        day.actions.create(due=at(due), desk="dispatch", airport="JFK", kind="retimed", text="Hold it")
    signed_in("ana").post(address(day, "tick_due"))
    assert [action.done is not None for action in day.actions.all()] == [True, True, False]
