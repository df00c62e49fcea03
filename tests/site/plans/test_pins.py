"""Pins from the forms, the plan's buttons, files and the API."""

from typing import get_args

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from recovery_site.pins.keeping import add_pins, pins_of
from recovery_site.plans.saving import save_plan
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import start_run
from recovery_site.scenarios.stored_pins import read_pins, write_pin
from solver.model import pins
from solver.model.maintenance import PlannedVisit
from solver.model.result import Conflict, Result
from tests.solver.analysis.bad_day import PLAN
from tests.solver.small_airline import at, key

FORMS = [
    ("keep_aircraft", {"flight": "3", "aircraft": "D"}, pins.KeepAircraft(key(3), "d")),
    ("keep_time", {"flight": "3", "departure": "10/03/26 12:15"}, pins.KeepTime(key(3), at("12:15"))),
    ("never_cancel", {"flight": "5 10/03/26"}, pins.NeverCancel(key(5))),
    ("cancel", {"flight": "4"}, pins.Cancel(key(4))),
    ("keep_route", {"aircraft": "a"}, pins.KeepRoute("a")),
    ("protect_booking", {"booking": 2}, pins.ProtectBooking(2)),
    ("no_created_flights", {}, pins.NoCreatedFlights()),
    ("no_swaps", {}, pins.NoSwaps()),
    ("longest_delay", {"minutes": 0}, pins.LongestDelay(0)),
    ("most_changes", {"count": 4}, pins.MostChanges(4)),
]


def kept(scenario):
    return [each.pin for each in pins_of(scenario)]


def post_form(client, scenario, kind, fields):
    return client.post(f"{reverse('pins:index', args=[scenario.pk])}?kind={kind}", fields, follow=True)


def test_every_kind_of_pin_reads_back_as_it_was_stored():
    others = [
        pins.KeepSpeed(key(2)),
        pins.AddFlight(PLAN.flown[key(900)]),
        pins.NoCreatedBetween("ORY", "NCE"),
        pins.KeepVisit(PlannedVisit("a", "ORY", at("20:00"), at("04:00+1"))),
        pins.KeepCrew(key(2), "crew"),
        pins.KeepDuties("crew"),
    ]
    every = (*(pin for _, _, pin in FORMS), *others)
    assert set(map(type, every)) == set(get_args(pins.Pin))
    assert read_pins(map(write_pin, every)) == every
    assert write_pin(every[1]) == {
        "kind": "keep_time",
        "flight": "3-2026-03-10",
        "departure": "2026-03-10T12:15",
    }


@pytest.mark.parametrize("forms", [FORMS[:7], FORMS[7:]], ids=["pins", "limits"])
def test_each_form_makes_its_pin_and_a_file_carries_them_all(owner_client, scenario, forms):
    for kind, fields, _ in forms:
        assert "Pinned: " in post_form(owner_client, scenario, kind, fields).text
    expected = [pin for _, _, pin in forms]
    assert kept(scenario) == expected
    file = owner_client.get(reverse("pins:download", args=[scenario.pk])).content
    owner_client.post(reverse("pins:remove_all", args=[scenario.pk]))
    assert kept(scenario) == []
    owner_client.post(reverse("pins:upload", args=[scenario.pk]), {"file": SimpleUploadedFile("mine", file)})
    assert kept(scenario) == expected


@pytest.mark.parametrize(
    ("kind", "fields", "field"),
    [
        ("cancel", {"flight": "77"}, "flight"),
        ("keep_route", {"aircraft": "z"}, "aircraft"),
        ("protect_booking", {"booking": 77}, "booking"),
        ("keep_time", {"flight": "3", "departure": "09/03/26 12:00"}, "departure"),
        ("most_changes", {"count": -1}, "count"),
    ],
)
def test_a_bad_pin_is_refused_beside_its_field(owner_client, scenario, kind, fields, field):
    assert list(post_form(owner_client, scenario, kind, fields).context["form"].errors) == [field]
    assert kept(scenario) == []


def test_a_file_with_a_bad_line_adds_nothing(owner_client, scenario):
    file = SimpleUploadedFile("mine.txt", b"no-swaps\nkeep-route z\n#")
    page = owner_client.post(reverse("pins:upload", args=[scenario.pk]), {"file": file}).text
    assert "mine.txt, line 2" in page and kept(scenario) == []


def test_the_later_word_replaces_the_same_or_the_opposite(scenario):
    time, tail = pins.KeepTime(key(3), at("12:00")), pins.KeepAircraft(key(3), "d")
    add_pins(scenario, [pins.KeepTime(key(3), at("13:00")), tail, pins.MostChanges(3), pins.NoSwaps()])
    add_pins(scenario, [time, pins.MostChanges(9), pins.NoSwaps()])
    assert kept(scenario) == [tail, time, pins.MostChanges(9), pins.NoSwaps()]
    add_pins(scenario, [pins.Cancel(key(3))])
    assert kept(scenario) == [pins.MostChanges(9), pins.NoSwaps(), pins.Cancel(key(3))]


@pytest.mark.parametrize(
    ("number", "kind", "expected"),
    [
        (4, "keep_both", [pins.KeepAircraft(key(4), "d"), pins.KeepTime(key(4), at("14:20"))]),
        (4, "keep_route", [pins.KeepRoute("d")]),
        (5, "never_cancel", [pins.NeverCancel(key(5))]),
        (5, "keep_time", []),
        (900, "keep_both", [pins.AddFlight(PLAN.flown[key(900)])]),
        (900, "cancel", [pins.NoCreatedBetween("NCE", "TLS")]),
    ],
)
def test_a_flight_is_pinned_as_the_plan_flies_it(owner_client, plan, number, kind, expected):
    owner_client.post(reverse("pins:on_flight", args=[plan.id, f"{number}-2026-03-10"]), {"kind": kind})
    assert kept(plan.scenario) == expected


def test_pins_show_on_the_owners_tables_and_never_to_a_guest(owner_client, client, plan, share):
    add_pins(plan.scenario, [pins.ProtectBooking(2), pins.NeverCancel(key(5))])
    for view, mark in (
        ("flights/", "Pinned"),
        ("bookings/", "Protected"),
        ("flights/5-2026-03-10/", "is never"),
    ):
        assert mark in owner_client.get(plan.get_absolute_url() + view).text
        assert mark not in client.get(share.get_absolute_url() + view).text


def test_removing_a_pin_returns_only_to_a_page_of_this_site(owner_client, scenario):
    for wanted, reached in (
        ("/runs/", "/runs/"),
        ("//example.org/", reverse("pins:index", args=[scenario.pk])),
    ):
        (pin,) = add_pins(scenario, [pins.NoSwaps()])
        assert (
            owner_client.post(reverse("pins:remove", args=[scenario.pk, pin.id]), {"next": wanted}).url
            == reached
        )


def test_a_plan_is_judged_by_the_pins_that_it_was_made_under(owner_client, scenario, plan):
    add_pins(scenario, [pins.NoSwaps()])
    pinned = save_plan(scenario, scenario.snapshot(), PLAN)
    scenario.pins.all().delete()
    assert (plan.valid, pinned.valid) == (True, False)
    assert "No flight changes aircraft." in owner_client.get(f"{pinned.get_absolute_url()}details/").text


def test_a_conflict_shows_its_pins_which_can_be_removed_there(owner_client, owner_api, scenario):
    _, swaps, flown = add_pins(scenario, [pins.MostChanges(99), pins.NoSwaps(), pins.NeverCancel(key(3))])
    run = start_run(scenario, time_limit=7)
    conflict = Conflict(True, "They clash.", pins=(1, 2))
    rest = {"options": run.options(), "stages": (), "first_valid_seconds": None, "stopped": False}
    Attempt.claim(run.pk).finish([Result(plan=None, report=None, conflict=conflict, **rest)])
    page = owner_client.get(run.get_absolute_url()).text
    assert "cannot hold together" in page and flown.description in page and "99 changes" not in page
    owner_client.post(reverse("pins:remove", args=[scenario.pk, swaps.id]))
    blamed = owner_api.get(f"/api/v1/runs/{run.pk}/pins/").json()["results"]
    assert [pin["id"] for pin in blamed] == [None, flown.id]
    owner_client.post(reverse("runs:again", args=[run.pk]))
    again = Run.objects.get(status="queued")
    assert (again.time_limit, len(again.snapshot["pins"])) == (7, 2)


def test_pins_through_the_api(owner_api, scenario, plan):
    url = f"/api/v1/scenarios/{scenario.pk}/pins/"
    made = owner_api.post(url, {"kind": "keep_time", "flight": 3, "departure": "2026-03-10T12:15"}).json()
    assert made["description"] == "Flight 3 of 10/03/26 leaves at 10/03/26 12:15."
    assert list(owner_api.post(url, {"kind": "keep_aircraft", "flight": 3}).json()) == ["aircraft"]
    owner_api.post(f"/api/v1/plans/{plan.id}/flights/4-2026-03-10/pins/", {"kind": "keep_aircraft"})
    owner_api.post(f"{url}file/", {"file": SimpleUploadedFile("pins", b"no-created-flights\n#")})
    assert owner_api.delete(f"{url}{made['id']}/").status_code == 204
    assert [pin["content"]["kind"] for pin in owner_api.get(url).json()["results"]] == [
        "keep_aircraft",
        "no_created_flights",
    ]
    assert b"keep-aircraft 4 10/03/26 d" in owner_api.get(f"{url}file/", HTTP_ACCEPT="text/plain").content


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("keep_aircraft", {"flight": 3, "aircraft": "bus"}, "bus is not an aircraft of the family"),
        ("keep_aircraft", {"flight": 3, "aircraft": "b"}, "b is out of service"),
        ("never_cancel", {"flight": 7}, "The disruption cancels flight 7"),
        ("cancel", {"flight": 1}, "Flight 1 of 10/03/26 left at"),
        ("keep_time", {"flight": 3, "departure": "2026-03-10 11:00"}, "cannot leave before 10/03/26 12:00"),
        ("keep_time", {"flight": 6, "departure": "2026-03-10 15:30"}, "FCO is closed to departures"),
        ("protect_booking", {"booking": 4}, "The disruption cancels flight 7"),
        ("no_swaps", {}, "together with “Flight 4 of 10/03/26 is flown by d”"),
    ],
)
def test_an_impossible_pin_is_refused_with_its_cause(owner_client, owner_api, scenario, kind, fields, cause):
    earlier = pins.KeepAircraft(key(4), "d")
    add_pins(scenario, [earlier])
    assert cause in post_form(owner_client, scenario, kind, fields).text
    answer = owner_api.post(f"/api/v1/scenarios/{scenario.pk}/pins/", {"kind": kind, **fields})
    assert answer.status_code == 400 and cause in answer.json()["non_field_errors"][0]
    assert kept(scenario) == [earlier]


def test_a_file_and_a_flights_panel_refuse_an_impossible_pin_too(owner_client, scenario, plan, child):
    file = SimpleUploadedFile("mine.txt", b"no-created-flights\ncancel 3 10/03/26\n#")
    page = owner_client.post(reverse("pins:upload", args=[scenario.pk]), {"file": file}).text
    assert "mine.txt" in page and "left at 10/03/26 12:00" in page
    url = reverse("pins:on_flight", args=[plan.id, "3-2026-03-10"])
    panel = owner_client.post(url, {"kind": "cancel"}, headers={"HX-Request": "true"}, follow=True).text
    assert "left at 10/03/26 12:00" in panel and kept(scenario) == []


def test_a_file_takes_a_missing_time_from_the_scenarios_own_delay(owner_api, scenario):
    url = f"/api/v1/scenarios/{scenario.pk}/"
    assert (
        owner_api.post(f"{url}disruptions/", {"kind": "delay", "flight": 2, "minutes": 45}).status_code == 201
    )
    owner_api.post(f"{url}pins/file/", {"file": SimpleUploadedFile("pins", b"keep-time 2 10/03/26\n#")})
    assert kept(scenario) == [pins.KeepTime(key(2), at("11:45"))]


def test_a_pin_says_what_it_replaces(owner_client, owner_api, scenario):
    url = f"/api/v1/scenarios/{scenario.pk}/pins/"
    add_pins(scenario, [pins.NeverCancel(key(4))])
    page = post_form(owner_client, scenario, "cancel", {"flight": 4}).text
    assert "This replaces an earlier pin: Flight 4 of 10/03/26 is never cancelled." in page
    assert owner_api.post(url, {"kind": "cancel", "flight": 4}).json()["replaces"] == []
    replaced = owner_api.post(url, {"kind": "never_cancel", "flight": 4}).json()["replaces"]
    assert replaced == ["Flight 4 of 10/03/26 is cancelled."]
