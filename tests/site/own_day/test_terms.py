"""Pages, forms, downloads and the API show an airline's day in its own terms."""

import csv
import html
import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from recovery_site.instances import display
from solver import formats
from tests.site.plans.helpers import VIEWS
from tests.solver.airline_day import airline_day, utc

OTHER_WORLD = re.compile(r"roadef|official|challenge'|shuttle|\d\d/\d\d/26|[Ff]light \d", re.IGNORECASE)
UNLABELLED_TIME = re.compile(r"\d{1,2} Mar \d\d:\d\d(?!\S* ([ECP]DT|UTC))")


def words_of(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def test_no_page_speaks_of_roadef_or_gives_a_time_without_its_zone(owner_client, own_plan):
    scenario, plan = own_plan.scenario, own_plan.get_absolute_url()
    of_day = ("", "gantt/", "flights/", "fleet/", "airports/", "disruptions/", "assumptions/")
    addresses = [
        *(plan + view for view in (*VIEWS, "edit/", "flights/ZZ702-2026-03-17-ORD/")),
        *(
            scenario.get_absolute_url() + view
            for view in ("", "?verb=costs", "damage/", "pins/", "plans/upload/")
        ),
        *(scenario.instance.get_absolute_url() + view for view in of_day),
    ]
    for address in addresses:
        words = words_of(owner_client.get(address))
        assert not OTHER_WORLD.findall(words), address
        assert not UNLABELLED_TIME.search(words), address


def test_a_guest_chooses_utc_and_it_is_kept(own_plan):
    guest, link = Client(), own_plan.shares.create().get_absolute_url()
    local = words_of(guest.get(f"{link}flights/"))
    assert (
        "ZZ 702 17 Mar ORD JFK Delayed 09:30 CDT\N{EN DASH}12:40 EDT 11:00 CDT\N{EN DASH}14:10 EDT" in local
    )
    assert "ZZ 704 17 Mar LAX JFK Unchanged 22:00 PDT\N{EN DASH}06:20+1 EDT" in local
    assert "CDT" in words_of(guest.get(f"{link}actions/"))
    assert "14:30\N{EN DASH}16:40 UTC 16:00\N{EN DASH}18:10 UTC" in words_of(
        guest.get(f"{link}flights/?times=utc")
    )
    for view in ("actions/", "reasons/", "details/"):
        words = words_of(guest.get(link + view))
        assert "UTC" in words and not re.search("[ECP]DT", words), view


@pytest.mark.parametrize(
    ("q", "found"),
    [("ZZ 702", ["702"]), ("zz702", ["702"]), ("811", ["811", "811"]), ("811 LAX", ["811"]), ("2", [])],
)
def test_a_search_takes_designators_and_no_internal_number(owner_api, own_plan, q, found):
    rows = owner_api.get(f"/api/v1/plans/{own_plan.pk}/flights/", {"q": q}).json()["results"]
    assert [row["number"] for row in rows] == [f"ZZ {number}" for number in found]


@pytest.mark.parametrize(
    ("verb", "fields", "said"),
    [
        (
            "close",
            {"airport": "lax", "start": "22:30", "end": "01:00"},
            "17 Mar 22:30 PDT to 18 Mar 01:00 PDT",
        ),
        ("ground", {"aircraft": "N2ZZ", "start": "07:10", "end": "0900"}, "17 Mar 07:10 EDT to 09:00 EDT"),
        (
            "ground",
            {"aircraft": "N2ZZ", "start": "12:00Z", "end": "18 Mar 06:00"},
            "08:00 EDT to 18 Mar 06:00",
        ),
        ("slot", {"flight": "704", "start": "00:15"}, "due out 17 Mar 22:00 PDT, slot 18 Mar 00:15 PDT"),
        (
            "delay",
            {"flight": "zz811 ord", "minutes": 20},
            "ZZ 811 ORD\N{EN DASH}LAX delayed, due out 17 Mar 13:30 CDT",
        ),
        (
            "delay",
            {"flight": "ZZ 811", "minutes": 20},
            "The schedule has ZZ 811 17 Mar JFK; ZZ 811 17 Mar ORD.",
        ),
        ("delay", {"flight": "2", "minutes": 20}, "There is no flight “2” in the schedule."),
        ("close", {"airport": "LAX", "start": "22:30 CET", "end": "01:00"}, "'CET' is not a time zone"),
    ],
)
def test_forms_take_a_clock_time_at_the_right_airport(owner_client, own_scenario, verb, fields, said):
    assert said in words_of(
        owner_client.post(f"{own_scenario.get_absolute_url()}?verb={verb}", fields, follow=True)
    )


def test_a_shown_time_reads_back_through_both_clock_changes():
    shown = display.Display(airline_day("XY1 JFK-BOS 2026-03-10T08:00-04:00 a"))
    for change in ("2026-03-08T07:00Z", "2026-11-01T06:00Z", "2026-12-31T23:00Z"):
        for moment in range(utc(change) - 120, utc(change) + 120, 17):
            for airport in ("JFK", "IST", "ADL"):
                assert shown.parse(shown.time(moment, airport), "LAX", utc(change)) == moment


def test_the_api_gives_and_takes_designators_and_offsets(owner_api, own_plan):
    plan, scenario = f"/api/v1/plans/{own_plan.pk}/", f"/api/v1/scenarios/{own_plan.scenario_id}/"
    flight = owner_api.get(f"{plan}flights/ZZ704-2026-03-17-LAX/").json()["flight"]
    assert (flight["id"], flight["number"]) == ("ZZ704-2026-03-17-LAX", "ZZ 704")
    times = flight["scheduled_departure"], flight["scheduled_arrival"]
    assert times == ("2026-03-17T22:00-07:00", "2026-03-18T06:20-04:00")
    in_utc = owner_api.get(f"{plan}flights/{flight['id']}/?times=utc").json()["flight"]
    assert in_utc["scheduled_departure"] == "2026-03-18T05:00+00:00"

    slot = {"kind": "slot", "flight": "zz811", "origin": "ORD", "start": "14:05"}
    added = owner_api.post(f"{scenario}disruptions/", slot, format="json").json()
    assert (added["flight"], added["date"], added["start"]) == (
        "ZZ 811",
        "2026-03-17",
        "2026-03-17T14:05-05:00",
    )
    pin = {"kind": "keep_time", "flight": "ZZ 812", "departure": "2026-03-17T17:30"}
    content = owner_api.post(f"{scenario}pins/", pin, format="json").json()["content"]
    assert (content["flight"], content["departure"]) == ("ZZ812-2026-03-17-LAX", "2026-03-17T20:30-04:00")
    assert owner_api.patch(scenario, {"rules": "roadef"}, format="json").status_code == 400


def test_a_time_alone_counts_from_the_scenarios_clock(owner_api, own_plan):
    scenario = f"/api/v1/scenarios/{own_plan.scenario_id}/"
    owner_api.put(f"{scenario}clock/", {"plan": own_plan.pk, "now": "23:30"}, format="json")
    closure = {"kind": "capacity", "airport": "BOS", "start": "08:00", "end": "09:00", "arrivals": 0}
    assert (
        owner_api.post(f"{scenario}disruptions/", closure, format="json").json()["start"]
        == "2026-03-18T08:00-04:00"
    )
    archive = SimpleUploadedFile("again.zip", owner_api.get(f"{scenario}download/").content)
    assert owner_api.post("/api/v1/instances/", {"file": archive}).json()["summary"]["disruptions"] == 2


def test_cruise_and_maintenance_data_have_designators_and_local_times(owner_client, own_scenario):
    data = f"{own_scenario.get_absolute_url()}data/"
    for kind in ("cruise", "maintenance"):
        owner_client.post(f"{data}{kind}/replace/", {"source": "synthetic"})
    assert not OTHER_WORLD.search(words_of(owner_client.get(f"{data}maintenance/?table=aircraft")))
    line = next(
        each
        for each in owner_client.get(f"{data}cruise/?table=flights").context["page"]
        if "LAX" in each.text
    )
    assert line.values[:3] == ["ZZ 812", "2026-03-17", "LAX"]
    row = {f"column{place}": value for place, value in enumerate([*line.values[:3], "123", line.values[4]])}
    owner_client.post(f"{data}cruise/?table=flights", row | {"old": line.text})
    station = dict(enumerate(["LAX", "22:00", "05:00", "4:00", "900", "1", "*"]))
    owner_client.post(f"{data}maintenance/", {f"column{place}": value for place, value in station.items()})
    own_scenario.refresh_from_db()
    airline = own_scenario.airline()
    assert [minutes for minutes, _ in airline.cruise.flights.values()].count(123) == 1
    assert len(airline.cruise.aircraft) == len(airline.fleet)
    assert airline.maintenance.stations["LAX"].opens == 5 * 60


def test_a_flight_is_edited_from_its_panel(owner_client, own_plan):
    panel = owner_client.get(f"{own_plan.get_absolute_url()}flights/ZZ811-2026-03-17-ORD/").text
    named, leaves = (
        re.search(rf'name="{name}" value="([^"]+)"', panel)[1] for name in ("flight", "departure")
    )
    assert leaves == "17 Mar 13:30 CDT"
    edit = {"flight": named, "departure": "13:50"}
    page = owner_client.post(f"{own_plan.get_absolute_url()}edit/?kind=retime", edit, follow=True)
    assert "Flight ZZ 811 from ORD leaves at 17 Mar 13:50 CDT." in words_of(page)


def test_a_plan_downloads_in_the_airlines_terms_and_uploads_again(owner_api, owner_client, own_plan):
    archive = owner_api.get(f"/api/v1/plans/{own_plan.pk}/download/").content
    rows = list(csv.DictReader(io.StringIO(formats.unpack("plan.zip", archive)["plan.csv"].decode())))
    assert next(row["departure"] for row in rows if row["flight"] == "ZZ 702") == "2026-03-17T11:00-05:00"
    sheet = owner_client.get(f"{own_plan.get_absolute_url()}download/flights.csv").text
    assert "ZZ702-2026-03-17-ORD,ZZ 702,ORD,JFK" in sheet
    file = {"file": SimpleUploadedFile("plan.zip", archive)}
    again = owner_api.post(f"/api/v1/scenarios/{own_plan.scenario_id}/plans/", file).json()
    assert (again["valid"], again["cost"]["total"]) == (True, own_plan.cost)
