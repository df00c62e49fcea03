"""Figures say the same true thing on the pages, in downloads, behind share links and in the API."""

import io
from dataclasses import replace

import openpyxl
import pytest

from recovery_site.plans.models import PlanTable
from recovery_site.plans.saving import save_plan
from solver.rules.cost import rounded_to_total
from tests.solver.analysis.bad_day import PLAN


def api(owner_api, plan, path="", **query):
    return owner_api.get(f"/api/v1/plans/{plan.id}/{path}", query).json()


def test_a_plan_that_follows_another_is_still_late_against_the_timetable(plan, child, owner_api, client):
    assert api(owner_api, child)["summary"] == api(owner_api, plan)["summary"] | {
        "changed_since_last_plan": 0
    }
    assert {row["difference"] for row in api(owner_api, child, f"compare/{plan.id}/")["counts"]} == {0}
    (row,) = api(owner_api, child, "flights/", q="2")["results"]
    assert (row["status"], row["delay"], row["since_last_plan"]) == ("delayed", 30, "unchanged")
    assert api(owner_api, child, "flights/", since_last_plan="true")["count"] == 0
    home = child.shares.create().get_absolute_url()
    assert "Changed since the last plan:" in client.get(home).text
    bookings = client.get(f"{home}bookings/", {"q": "#1"}).text
    assert bookings.index("11:00\N{EN DASH}12:00") < bookings.index("11:30\N{EN DASH}12:30")


def test_the_list_of_versions_counts_from_the_timetable_though_its_rows_are_old(
    scenario, child, owner_client
):
    PlanTable.objects.update(layout="2-0")
    page = owner_client.get(scenario.get_absolute_url())
    counts = [[each[kind] for kind in child.changes] for *_, each in page.context["versions"]]
    assert counts == [[2, 4, 2, 2]] * 2
    assert "0 flights changed since the last plan" in page.text


def test_a_plan_that_leaves_passengers_out_shows_them_and_saves_nothing(scenario, owner_api, owner_client):
    """Booking 1 has flown its first leg when the window opens, and booking 5 has not set out."""
    trips = tuple(trip for trip in PLAN.trips if trip.booking != 1 and (trip.booking, trip.count) != (5, 3))
    partial = save_plan(scenario, scenario.snapshot(), replace(PLAN, trips=trips))
    answer = api(owner_api, partial)
    counts = [answer["summary"][f"passengers_{name}"] for name in ("left_out", "stranded", "not_travelling")]
    assert (counts, answer["saving"]) == ([13, 13, 5], None)
    left_out = api(owner_api, partial, "bookings/", outcome="left out")["results"]
    assert [(row["booking"], row["passengers"]) for row in left_out] == [(1, 10), (5, 3)]
    home = owner_client.get(partial.get_absolute_url()).text
    assert "13 passengers" in home and "no saving" in home and "saves " not in home


def test_passengers_seated_on_a_cancelled_flight_do_not_arrive(scenario, owner_api):
    flights = tuple(replace(line, aircraft=None) if line.key.number == 2 else line for line in PLAN.flights)
    broken = save_plan(scenario, scenario.snapshot(), replace(PLAN, flights=flights))
    assert [row["outcome"] for row in api(owner_api, broken, "bookings/", q="#1")["results"]] == ["stranded"]


@pytest.mark.parametrize("weight", [0.333, 0.12345, 0.7777, 1.0001])
def test_the_cost_lines_add_up_to_the_total(scenario, owner_api, weight):
    scenario.weights = dict.fromkeys(scenario.weights, weight)
    scenario.prices = dict.fromkeys(scenario.prices, weight)
    plan = save_plan(scenario, scenario.snapshot(), PLAN)
    report = api(owner_api, plan, "cost/")
    assert round(sum(line["weighted"] for line in report["components"]), 2) == report["total"] == plan.cost
    assert round(sum(line["amount"] for line in report["changes"]), 2) == report["change_prices"]


def test_the_odd_cent_goes_to_the_line_that_is_nearest_to_it():
    lines = {"a": 0.333, "b": 0.334, "c": 0.333, "none": 0.0}
    assert rounded_to_total(lines, 1.0) == {"a": 0.33, "b": 0.34, "c": 0.33, "none": 0.0}
    assert rounded_to_total({"a": 0.336, "b": 0.337, "c": -0.333}, 0.34) == {"a": 0.33, "b": 0.34, "c": -0.33}


def test_every_printed_sheet_names_its_plan_and_passengers_get_the_rebookings(plan, owner_client, client):
    sheet = f"{plan.get_absolute_url()}actions/print/"
    whole = owner_client.get(sheet).text
    assert whole.count("Plan 1, Private airline, Private scenario. Made") == whole.count('class="sheet"') == 4
    assert "<h3>Rebookings" in owner_client.get(sheet, {"desk": "passengers"}).text
    assert "<h3>Rebookings" not in owner_client.get(sheet, {"desk": "fleet"}).text
    shared = client.get(f"{plan.shares.create().get_absolute_url()}actions/print/").text
    assert shared.count("Plan 1. Made") == 4 and "Private" not in shared
    workbook = owner_client.get(f"{plan.get_absolute_url()}download/workbook.xlsx").content
    assert {each.oddHeader.left.text for each in openpyxl.load_workbook(io.BytesIO(workbook))} == {"Plan 1"}
