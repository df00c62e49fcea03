"""A plan's speed, maintenance and crews, in its pages, its downloads and the API."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from recovery_site.instances.models import Instance
from recovery_site.pins.keeping import pins_of
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan, upload_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenario_editing.clock import set_clock
from recovery_site.scenario_editing.data import take_from
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenarios.models import Scenario
from solver import formats
from solver.model.disruptions import FlightDisruption
from solver.model.pins import KeepCrew, KeepDuties, KeepSpeed, KeepVisit
from solver.rules import check_plan
from tests.site.plans.further_day import INSTANCE, PLAIN, PLAN, duty
from tests.site.plans.helpers import DOWNLOADS, MARKUP, VIEWS, scenario_of, uploads
from tests.site.plans.test_browser import PHONE, open_view
from tests.solver.hangars import stay
from tests.solver.small_airline import at, cancelled, flight, key, later, plan_for


@pytest.fixture
def scenario(owner):
    return scenario_of(owner, INSTANCE)


@pytest.fixture
def plan(scenario):
    return upload_plan(scenario, uploads(formats.render_plan(PLAN)))


@pytest.fixture
def rows(owner_api):
    def get(plan, table, *columns, **query):
        found = owner_api.get(f"/api/v1/plans/{plan.id}/{table}/", query).json()["results"]
        return [tuple(row[column] for column in columns) for row in found]

    return get


def test_a_plan_with_a_cut_is_valid_and_says_that_it_is_not_official(plan, owner_client):
    assert (plan.valid, plan.report["official_valid"]) == (True, False)
    assert "This is not an official plan" in owner_client.get(plan.get_absolute_url()).text
    archive = owner_client.get(f"{plan.get_absolute_url()}download/solution.zip").content
    assert b"NOT_OFFICIAL.txt" in archive and formats.parse_plan(formats.unpack("plan", archive)) == PLAN


def test_a_guest_opens_every_view_without_parsing_the_instance(plan, share, client, monkeypatch):
    monkeypatch.delattr(Instance, "parsed")
    monkeypatch.delattr(Instance, "without_bookings")
    for view in (*VIEWS, *DOWNLOADS, "cost/fuel/", "cost/crew/", "flights/3-2026-03-10/"):
        response = client.get(share.get_absolute_url() + view)
        assert response.status_code == 200 and str(plan.scenario_id).encode() not in response.content, view


def test_the_cost_report_has_the_three_lines(plan, owner_api, rows):
    report = owner_api.get(f"/api/v1/plans/{plan.id}/cost/").json()
    lines = {line["name"]: line["weighted"] for line in report["components"]}
    assert (lines["fuel"], lines["maintenance"], sum(lines.values())) == (100, 500, plan.cost)
    assert {"R1", "R2"} <= {crew for (crew,) in rows(plan, "cost/crew", "subject")}


def test_the_gantt_marks_the_cut_and_draws_the_visit(plan, owner_client):
    chart = owner_client.get(plan.get_absolute_url()).context["chart"]
    assert [" ".join(bar["label"].values()) for bar in chart["flights"] if bar["faster"]] == [
        "1 ORY\N{EN DASH}NCE +25 »5"
    ]
    assert [(bar["look"], bar["start"]) for bar in chart["blocks"]] == [("visit", at("10:00"))]


def test_the_crew_gantt_has_limits_deadheads_reserves_and_absences(plan, owner_client):
    context = owner_client.get(f"{plan.get_absolute_url()}crews/").context
    names, chart = [crew.name for crew in context["page"]], context["chart"]
    blocks = {(names[bar["row"]], bar["look"]): (bar["start"], bar["end"]) for bar in chart["blocks"]}
    assert blocks["R1", "duty"] == (at("10:15"), at("14:00"))
    assert blocks["R1", "planned"] == (at("14:00"), at("23:15"))
    assert {("C2", "outage"), ("R3", "standby")} <= blocks.keys()
    looks = [bar["look"] for bar in chart["flights"] if names[bar["flown"]["row"]] == "R2"]
    assert looks == ["deadhead", "swapped"]
    found = owner_client.get(f"{plan.get_absolute_url()}crews/", {"q": "4", "changed": "on"}).context["page"]
    assert [crew.name for crew in found] == ["R1", "R2"]


def test_the_api_gives_the_rows(plan, rows):
    assert rows(plan, "cuts", "minutes", "fuel", "reason") == [
        (5, 100, "The cut frees a 5 minutes sooner for flight 2.")
    ]
    assert rows(plan, "visits", "aircraft", "start") == [("b", "2026-03-10T10:00")]
    cycles = [left for (left,) in rows(plan, "allowances", "cycles", aircraft="b")]
    assert (cycles[0], max(cycles), cycles[-1]) == (4, 10, 8)
    assert rows(plan, "bays", "used", "bays") == [(1, 1), (0, 1)]
    assert rows(plan, "duties", "flying", crew="C1") == [(115,)]
    assert rows(plan, "crew-legs", "is_deadhead", crew="R1") == [(False,), (True,)]
    assert rows(plan, "crew-changes", "kind", crew="C2") == [("taken off",)] * 2
    assert ("R3", "on standby") in rows(plan, "crews", "name", "status")


def test_each_desk_is_told_what_to_do_and_why(plan, rows):
    assert rows(plan, "actions", "text", desk="dispatch") == [
        ("Delay flight 1 to NCE by 25 minutes, to 10/03/26 11:25",),
        ("Fly flight 1 to NCE 5 minutes faster than planned, to land at 10/03/26 12:20",),
    ]
    assert rows(plan, "actions", "airport", "reason", desk="maintenance") == [
        ("ORY", "It needs a check before any flight from 10/03/26 10:00.")
    ]
    assert ("called out", "ORY") in rows(plan, "actions", "kind", "airport", desk="crew")
    assert set(rows(plan, "reasons", "change", q="C2 unavailable")) == {("crew",)}
    assert rows(plan, "reasons", "flight", change="sped up") == [("1-2026-03-10",)]


def test_a_change_of_crew_cannot_be_asked_what_if(plan, owner_client, owner_api):
    assert "What if not? Flight" not in owner_client.get(f"{plan.get_absolute_url()}reasons/").text
    question = {"flight": "3-2026-03-10", "change": "crew"}
    assert owner_api.post(f"/api/v1/plans/{plan.id}/what-if/", question).status_code == 400


def test_actions_count_from_the_plan_being_flown(scenario, plan, rows):
    set_clock(scenario, plan, at("10:00"))
    assert rows(save_plan(scenario, scenario.snapshot(), PLAN), "actions", "kind") == []
    slow = plan_for(INSTANCE, flight(1, "ORY-NCE", "11:25"))
    other = replace(slow, visits=(stay("15:00", "16:00", "b"),), duties=PLAN.duties)
    kinds = rows(save_plan(scenario, scenario.snapshot(), other), "actions", "kind")
    assert kinds == [("no visit",), ("planned speed",), ("visit",)]


def test_plans_with_and_without_the_data_are_compared(scenario, plan, owner_api):
    bare = create_scenario(scenario.instance, "Bare")
    bare.disruptions.all().delete()
    for kind in ("cruise", "maintenance", "crew"):
        take_from(bare, kind, "none")
    other = save_plan(bare, bare.snapshot(), plan_for(INSTANCE))
    answer = owner_api.get(f"/api/v1/plans/{plan.id}/compare/{other.id}/").json()
    moved = {figure["name"]: figure["difference"] for figure in answer["components"] + answer["counts"]}
    names = ("fuel", "minutes_gained", "visits", "reserves_called", "deadheads")
    assert [moved[name] for name in names] == [100, 5, 1, 2, 2]
    assert owner_api.get(f"/api/v1/plans/{other.id}/cost/fuel/").status_code == 404


def test_speed_is_credited_only_with_what_it_gains(scenario, owner_client, owner_api):
    def compared(solution):
        stages = [{"name": "cruise", "figures": {"planned_speed_cost": 90_000, "saving": 17_954}}]
        report = check_plan(situation_of(scenario, scenario.snapshot()), solution).as_dict()
        made = save_plan(scenario, scenario.snapshot(), solution, report | {"stages": stages})
        assert "17,954" not in owner_client.get(f"{made.get_absolute_url()}speed/").text
        return owner_api.get(f"/api/v1/plans/{made.id}/speed/").json()

    slow_lines = flight(1, "ORY-NCE", "11:25"), flight(2, "NCE-ORY", "13:05")
    slow = compared(replace(PLAN, flights=plan_for(INSTANCE, *slow_lines).flights))
    fast = compared(PLAN)
    assert (slow["flights"], slow["saving"]) == (0, 0)
    assert fast["planned_speed_cost"] == slow["cost_with_speed"] != fast["cost_with_speed"]
    assert fast["saving"] == round(slow["cost_with_speed"] - fast["cost_with_speed"], 2)


def test_a_grounded_aircraft_is_pointed_out(scenario, owner_client):
    lost = [cancelled(INSTANCE.schedule[key(number)]) for number in (3, 4)]
    grounded = replace(plan_for(INSTANCE, PLAN.flown[key(1)], *lost), duties=(duty("C1", 1, 2),))
    plan = save_plan(scenario, scenario.snapshot(), grounded)
    assert "b is grounded at ORY" in owner_client.get(plan.get_absolute_url()).text


def test_an_invalid_damage_is_pointed_out(owner, owner_client, owner_api):
    """The official rules fix a delayed flight, and nobody finds it another crew."""
    delays = (*INSTANCE.disruptions.flights, FlightDisruption(key(4), 10))
    scenario = scenario_of(
        owner, replace(INSTANCE, disruptions=replace(INSTANCE.disruptions, flights=delays))
    )
    flights = tuple(later(line, 10 * (line.key == key(4))) for line in PLAN.flights)
    plan = save_plan(scenario, scenario.snapshot(), replace(PLAN, flights=flights))
    assert "doing nothing, which breaks rules" in owner_client.get(plan.get_absolute_url()).text
    assert owner_api.get(f"/api/v1/plans/{plan.id}/").json()["damage_valid"] is False


@pytest.mark.parametrize("airline", [INSTANCE, PLAIN], ids=["with data", "without"])
def test_visits_duties_and_cuts_that_make_no_sense_are_still_shown(owner, owner_client, airline):
    scenario = scenario_of(owner, airline)
    lines = flight(1, "ORY-NCE", "11:25", minutes=5), flight(2, "NCE-ORY", "13:00", "ghost", minutes=50)
    nonsense = replace(
        plan_for(airline, *lines),
        visits=(stay("10:00", "11:00", "ghost"), stay("11:30", "12:00+9", "a", MARKUP[:4])),
        duties=(duty("nobody", 1), duty("C1", 4, 99, -1, 1), duty("C1", 3)),
    )
    plan = save_plan(scenario, scenario.snapshot(), nonsense)
    for view in VIEWS:
        text = owner_client.get(plan.get_absolute_url() + view).text
        assert "must not be flown" in text and MARKUP[:4] not in text.partition("<main")[2], view


def test_an_edit_by_hand_keeps_the_visits_and_duties(plan, owner_client, owner_api):
    edit = {"kind": "retime", "flight": "4-2026-03-10", "departure": "2026-03-10T13:30"}
    assert owner_api.post(f"/api/v1/plans/{plan.id}/edits/", edit).json()["valid"]
    assert "Visit at ORY" in owner_client.get(f"{plan.get_absolute_url()}edit/").text
    saved = Plan.objects.get(id=owner_api.post(f"/api/v1/plans/{plan.id}/edits/save/").json()["id"])
    assert (solution_of(saved).visits, solution_of(saved).duties) == (PLAN.visits, PLAN.duties)


def test_the_api_pins_visits_crews_and_speed(scenario, plan, owner_api):
    address = f"/api/v1/scenarios/{scenario.pk}/pins/"
    visit = {"kind": "keep_visit", "aircraft": "b", "airport": "ORY", "start": "2026-03-10T10:00"}
    assert list(owner_api.post(address, visit | {"end": "2026-03-10T10:30"}).json()) == ["end"]
    for pin in (
        visit | {"end": "2026-03-10T12:00"},
        visit | {"end": "2026-03-10T11:00"},
        {"kind": "keep_duties", "crew": "C1"},
        {"kind": "keep_crew", "flight": 3, "crew": "R2"},
    ):
        assert owner_api.post(address, pin).status_code == 201
    for flight_id, kind in (("3-2026-03-10", "keep_crew"), ("1-2026-03-10", "keep_speed")):
        owner_api.post(f"/api/v1/plans/{plan.id}/flights/{flight_id}/pins/", {"kind": kind})
    expected = (KeepVisit(PLAN.visits[0]), KeepDuties("C1"), KeepCrew(key(3), "R1"), KeepSpeed(key(1)))
    assert situation_of(scenario, scenario.snapshot()).pins == expected


def test_the_augmented_demo_opens_from_the_home_page_and_loses_a_crew(owner_page):
    page = owner_page
    page.goto("/")
    page.get_by_role("button", name="With crews, maintenance and speed").click()
    page.get_by_role("link", name="Crew unavailable").click()
    page.get_by_role("combobox", name="Crew").click()
    page.get_by_role("listbox").get_by_role("option").first.click()
    page.get_by_label("From").fill(page.get_by_label("Until").input_value()[:9] + "21:00")
    page.get_by_label("Until").fill(page.get_by_label("Until").input_value()[:9] + "23:00")
    page.get_by_role("button", name="Take the crew off").click()
    expect(page.get_by_text("Added: Crew")).to_be_visible()
    scenario = Scenario.objects.get()
    airline = situation_of(scenario, scenario.snapshot()).instance
    assert airline.cruise and airline.maintenance and airline.crew


def test_speed_visits_and_crews_are_pinned_from_their_pages(owner_page, scenario, plan, assert_accessible):
    page = owner_page
    for view, button in {"speed/": "Planned speed", "maintenance/": "Keep", "crews/": "Leave alone"}.items():
        open_view(page, plan.get_absolute_url() + view)
        page.get_by_role("button", name=button).first.click()
        expect(page.get_by_role("button", name="Release")).to_have_count(1)
    assert [type(kept.pin) for kept in pins_of(scenario)] == [KeepSpeed, KeepVisit, KeepDuties]

    views = [plan.get_absolute_url() + view for view in ("", "speed/", "maintenance/", "crews/")]
    views += [
        f"{scenario.get_absolute_url()}data/{view}" for view in ("maintenance/?table=aircraft", "crew/text/")
    ]
    for address in views:
        open_view(page, address)
        assert_accessible(page)
    page.set_viewport_size(PHONE)
    for address in views[1:]:
        open_view(page, address)
        assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth"), address
