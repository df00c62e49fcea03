"""What is entered is what holds: limits that meet, entries that replace others, and the download."""

from dataclasses import replace
from itertools import permutations

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from recovery_site.instances import lookup
from recovery_site.instances.data import texts_of
from recovery_site.pins.keeping import add_pins
from recovery_site.scenario_editing.data import take_from
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import build_instance
from solver import formats
from solver.model.capacity import ARRIVALS, Capacity, Slot
from solver.model.clock import DAY, HOUR
from solver.model.instance import Airport, CapacityBand
from solver.model.pins import NoSwaps
from tests.site.plans.helpers import scenario_of
from tests.solver import small_airline
from tests.solver.small_airline import at, flight, limit

FLIGHTS = (
    flight(1, "ORY-NCE", "05:00"),
    flight(2, "NCE-ORY", "07:00"),
    flight(3, "ORY-NCE", "12:00"),
)
OPEN = small_airline.airline(*FLIGHTS)
CURFEW = Airport("NCE", (CapacityBand(9, 9, 0, 21 * HOUR), CapacityBand(0, 0, 21 * HOUR, DAY)))
AIRLINE = replace(OPEN, airports={**OPEN.airports, "NCE": CURFEW})


def capacity(start, end, movements, **others):
    period = {"start": f"2026-03-10T{start}:00", "end": f"2026-03-10T{end}:00"}
    limits = {"departures": movements, "arrivals": movements}
    return {"kind": "capacity", "airport": "NCE", **period, **limits, **others}


CLOSURE, CUT = capacity(16, 18, 0), capacity(14, 23, 3)


@pytest.fixture
def day(owner):
    return scenario_of(owner, AIRLINE)


@pytest.fixture
def add(owner_api, day):
    def post(entry):
        answer = owner_api.post(f"/api/v1/scenarios/{day.pk}/disruptions/", entry, format="json")
        assert answer.status_code == 201, answer.json()
        day.refresh_from_db()
        return answer.json()

    return post


def hourly(instance, reading):
    """The most arrivals at NCE in each hour from 13:00 to midnight."""
    limits = Capacity(instance, reading).limits
    slots = [Slot("NCE", at("13:00") // HOUR + hour, ARRIVALS) for hour in range(11)]
    return "".join(str(min(each.movements for each in limits(slot))) for slot in slots)


def held(scenario):
    return hourly(build_instance(scenario.instance, scenario.snapshot()), scenario.rules)


@pytest.mark.parametrize("entries", list(permutations([CLOSURE, CUT])))
def test_the_strictest_limit_holds_in_any_order_and_after_a_removal(add, day, owner_api, entries):
    ids = {entry["arrivals"]: add(entry)["id"] for entry in entries}
    assert (held(day), day.rules) == ("93300333000", "roadef")
    owner_api.delete(f"/api/v1/scenarios/{day.pk}/disruptions/{ids[0]}/")
    assert held(day) == "93333333000"


def test_raising_a_limit_is_a_choice_and_both_choices_say_what_they_do(add, day):
    add(CLOSURE)
    assert "still hold: closed from 10/03/26 16:00 to 10/03/26 18:00" in add(CUT)["warnings"][0]
    assert "raises stricter limits" in add(capacity(17, 22, 5, raises_limit=True))["warnings"][0]
    assert held(day) == "93305555500"
    add(capacity(19, 20, 1))
    assert held(day) == "93305515500"


def test_the_editor_has_the_same_choice(owner_client, day):
    fields = {"airport": "NCE", "start": "10/03/26 20:00", "end": "10/03/26 22:00"}
    fields |= {"departures": 1, "arrivals": 1}
    url = f"{day.get_absolute_url()}?verb=capacity"
    assert "Stricter limits still hold" in owner_client.post(url, fields, follow=True).text
    assert held(day) == "99999991000"
    owner_client.post(url, fields | {"raises_limit": "on"})
    assert held(day) == "99999991100"


def test_lines_of_a_file_keep_their_meaning_and_get_a_warning(owner, owner_api, owner_client):
    lines = limit("NCE", "16:00", "18:00"), limit("NCE", "14:00", "20:00", 3, 3)
    day = scenario_of(
        owner, replace(AIRLINE, disruptions=replace(AIRLINE.disruptions, capacity_changes=lines))
    )
    assert held(day) == "93333339000"
    (warning,) = owner_api.get(f"/api/v1/scenarios/{day.pk}/").json()["warnings"]
    assert "lifts stricter limits" in warning and "closed from 10/03/26 16:00" in warning
    assert warning in owner_client.get(day.get_absolute_url()).text


def test_an_entry_says_what_it_replaces(add, day, owner_client):
    assert add({"kind": "cancellation", "flight": 3})["replaces"] == []
    answer = add({"kind": "delay", "flight": 3, "minutes": 20})
    assert answer["replaces"] == ["Flight 3 ORY\N{EN DASH}NCE cancelled, due out 10/03/26 12:00"]
    assert answer["warnings"] == ["The flight is no longer cancelled."]
    fields = {"verb": "cancel", "flight": "3"}
    assert (
        "It will replace: Flight 3"
        in owner_client.get(reverse("scenarios:check", args=[day.pk]), fields).text
    )
    page = owner_client.post(f"{day.get_absolute_url()}?verb=cancel", fields, follow=True).text
    assert "It replaces: Flight 3" in page and "(+20 min)" in page


def test_the_same_entry_twice_is_one(add, day):
    add(CLOSURE)
    assert len(add(CLOSURE)["replaces"]) == day.disruptions.count() == 1


@pytest.mark.parametrize(
    ("news", "rules"),
    [
        ({"kind": "delay", "flight": 1, "minutes": 10}, "roadef"),
        ({"kind": "delay", "flight": 1, "minutes": 90}, "plain"),
        ({"kind": "cancellation", "flight": 1}, "plain"),
    ],
)
def test_news_of_a_flight_before_the_window_warns_and_switches_if_no_plan_would_be_valid(
    add, day, news, rules
):
    answer = add(news)
    assert answer["warnings"] == ["This flight left at 10/03/26 05:00, before the recovery window."]
    assert (day.rules, bool(answer["switched_to_plain"])) == (rules, rules == "plain")


def test_a_removal_that_leaves_no_valid_plan_says_so(owner, owner_client):
    day = scenario_of(owner, small_airline.airline(*FLIGHTS, delays={1: 90, 2: 90}))
    url = reverse("scenarios:remove", args=[day.pk, day.disruptions.get(flight=2).pk])
    assert "no plan is then valid" in owner_client.post(url, follow=True).text


def test_a_form_that_is_sent_twice_removes_one_disruption_and_makes_one_copy(scenario, owner_client):
    count = scenario.disruptions.count()
    url = reverse("scenarios:remove", args=[scenario.pk, scenario.disruptions.last().pk])
    assert [owner_client.post(url).status_code for _ in range(2)] == [302, 302]
    assert scenario.disruptions.count() == count - 1

    def copy_twice():
        fields = {"request_id": owner_client.get(scenario.get_absolute_url()).context["request_id"]}
        return {
            owner_client.post(reverse("scenarios:copy", args=[scenario.pk]), fields).url for _ in range(2)
        }

    assert len(copy_twice()) == len(copy_twice()) == 1
    assert Scenario.objects.count() == 3


def test_text_that_was_edited_from_an_older_version_is_not_saved(scenario, owner_client, owner_api):
    take_from(scenario, "cruise", "synthetic")
    url, page = (
        f"/api/v1/scenarios/{scenario.pk}/data/cruise/",
        f"{scenario.get_absolute_url()}data/cruise/text/",
    )
    old, shown = owner_api.get(url).json(), owner_client.get(page).context["form"].initial
    text = "flight_delay 7\n" + "".join(
        line
        for line in old["files"]["cruise.csv"].splitlines(keepends=True)
        if not line.startswith("flight_delay")
    )
    for _ in range(2):
        assert owner_api.put(url, old | {"files": {"cruise.csv": text}}, format="json").status_code == 200
    assert "has changed since" in owner_api.put(url, old, format="json").text
    assert "has changed since" in owner_client.post(page, shown).text
    scenario.refresh_from_db()
    assert "flight_delay 7" in texts_of(scenario.airline(), "cruise")["cruise.csv"]


@pytest.mark.parametrize("route", ["NCE\N{EN DASH}ORY", "nce - ory", "NCE\N{RIGHTWARDS ARROW}ORY", "nce-o"])
def test_a_route_is_found_in_its_own_direction(route):
    assert lookup.search_flights(AIRLINE, route) == [FLIGHTS[1]]


def test_a_whole_name_finds_just_that():
    fleet = [small_airline.tail(name) for name in ("A320#10", "A320#1", "A320#2")]
    airline = small_airline.airline(
        flight(1, "ORY-NCE", "12:00", "A320#10"), flight(12, "ORY-TLS", "13:00", "A320#1"), fleet=fleet
    )
    assert lookup.search_aircraft(airline, "a320#1") == [fleet[1]]
    assert lookup.search_aircraft(airline, "a32") == fleet
    assert [each.key.number for each in lookup.search_flights(airline, "A320#1")] == [12]
    assert [each.key.number for each in lookup.search_flights(airline, "ORY")] == [1, 12]


def test_a_download_means_the_same_day_when_it_is_uploaded(add, day, owner_api):
    url = f"/api/v1/scenarios/{day.pk}/"
    add(CLOSURE)
    add(CUT)
    take_from(day, "cruise", "synthetic")
    owner_api.patch(
        url, {"rules": "plain", "prices": {"swap": 12.5}, "weights": {"position": 2}}, format="json"
    )
    add_pins(day, [NoSwaps()])
    day.refresh_from_db()
    archive = owner_api.get(f"{url}download/").content
    assert hourly(formats.parse_instance(formats.unpack("day", archive))[0], "roadef") == held(day)

    instance = owner_api.post("/api/v1/instances/", {"file": SimpleUploadedFile("day.zip", archive)}).json()
    assert any("the scenario had pins" in warning["message"] for warning in instance["warnings"])
    made = owner_api.post("/api/v1/scenarios/", {"instance": instance["id"], "name": "Again"}).json()
    again = Scenario.objects.get(pk=made["id"])
    assert (again.rules, again.prices, made["warnings"]) == ("plain", day.prices, [])
    assert build_instance(again.instance, again.snapshot()) == build_instance(day.instance, day.snapshot())
