from dataclasses import asdict, replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from recovery_site.instances.models import Instance
from recovery_site.plans import tables
from recovery_site.plans.saving import save_plan
from recovery_site.scenario_editing.editing import copy_scenario, set_costs
from solver import formats
from solver.analysis import FlightRow
from solver.generate import generate_instance
from solver.model.options import Prices
from solver.model.plan import Plan
from tests.scheduled import as_scheduled
from tests.site.plans.helpers import DOWNLOADS, VIEWS, renamed, scenario_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at


@pytest.fixture
def visit(owner_client):
    def get(plan, view="", **query):
        response = owner_client.get(plan.get_absolute_url() + view, query)
        assert response.status_code == 200, view
        return response

    return get


def saved(owner, airline, solution):
    scenario = scenario_of(owner, airline)
    return save_plan(scenario, scenario.snapshot(), solution)


def test_the_gantt_draws_a_swap_on_both_aircraft_and_puts_the_broken_one_first(plan, visit):
    context = visit(plan).context
    names, chart = [row.name for row in context["page"]], context["chart"]
    [swap] = [flight for flight in chart["flights"] if flight["look"] == "both"]
    assert names == ["b", "a", "c", "d", "bus"]
    assert swap["planned"] == {"row": 0, "start": at("14:00"), "end": at("15:00")}
    assert swap["flown"] == {"row": 3, "start": at("14:20"), "end": at("15:20")}
    assert {block["look"] for block in chart["blocks"]} == {"maintenance", "outage"}
    assert chart["restrictions"] == [
        {"start": at("13:00"), "end": at("16:00"), "label": "FCO closed", "airport": "FCO"}
    ]


@pytest.mark.parametrize(
    ("query", "aircraft"),
    [
        ({"changed": "on"}, {"a", "b", "c", "d"}),
        ({"fleet": "TranspCom"}, {"bus"}),
        ({"airport": "FCO"}, {"c"}),
        ({"q": "3"}, {"b", "d"}),
        ({"q": "BU"}, {"bus"}),
        ({"airport": "TLS", "q": "nce"}, {"c"}),
        ({"q": "nothing"}, set()),
    ],
)
def test_the_gantts_filters_choose_the_aircraft(plan, visit, query, aircraft):
    assert {row.name for row in visit(plan, **query).context["page"]} == aircraft


def test_flights_are_sorted_with_the_unknown_last(plan, visit):
    delays = [row.delay for row in visit(plan, "flights/", sort="-delay").context["page"]]
    assert delays == [50, 30, 20, 0, 0, *[None] * 7]


@pytest.mark.parametrize(
    ("query", "bookings"),
    [
        ({"outcome": "late"}, [1, 5, 5]),
        ({"outcome": "stranded"}, [3]),
        ({"outcome": "affected"}, [1, 3, 4, 5, 5, 6]),
        ({"q": "901"}, [5]),
        ({"q": "1"}, [1, 3]),
        ({"q": "#1"}, [1]),
        ({"q": "3-2026-03-10"}, [2, 6]),
        ({"q": "jfk ory"}, [4]),
    ],
)
def test_bookings_are_searched(plan, visit, query, bookings):
    assert [
        row.booking for row in visit(plan, "bookings/", sort="booking", **query).context["page"]
    ] == bookings


@pytest.mark.parametrize("view", ["", "flights/", "bookings/"])
def test_senseless_parameters_are_left_out(plan, visit, view):
    senseless = dict.fromkeys(["page", "sort", "changed", "outcome"], "__class__")
    assert list(visit(plan, view, q="\0", **senseless).context["page"]) == list(
        visit(plan, view).context["page"]
    )


def test_a_search_that_finds_nothing_says_what_to_do(plan, visit):
    assert all("show everything" in visit(plan, view, q="zzz").text for view in ("", "flights/", "bookings/"))


@pytest.mark.parametrize("view", ["cost/total/", "flights/77-2026-03-10/", "download/secret.key"])
def test_what_the_plan_does_not_have_is_not_found(plan, owner_client, view):
    assert owner_client.get(plan.get_absolute_url() + view).status_code == 404


def test_the_weighted_components_add_up_and_the_prices_of_changes_stay_apart(scenario, visit):
    prices = asdict(Prices(cancel=1, create=10, swap=100, retime=1000))
    set_costs(scenario, {"operating": 0.5, "passenger": 2, "position": 1}, prices)
    plan = save_plan(scenario, scenario.snapshot(), PLAN)
    report = visit(plan, "cost/").context["report"]
    assert len(report.components) == 10
    assert sum(component.weighted for component in report.components) == pytest.approx(plan.cost)
    assert all(component.others == pytest.approx(0) for component in report.components)
    assert report.change_prices == sum(change.amount for change in report.changes) == 2242


def test_the_map_opens_on_the_trouble_unless_asked_for_the_whole(owner, visit):
    airline = generate_instance(aircraft=12, seed=1)
    plan = saved(owner, airline, as_scheduled(airline))

    def in_focus(**query):
        airports = visit(plan, "map/", **query).context["chart"]["airports"]
        return {airport["code"] for airport in airports if airport["in_focus"]}

    assert in_focus() == {change.airport for change in airline.disruptions.capacity_changes}
    assert in_focus(layout="world") == set(airline.airports)


def test_unknown_codes_are_laid_out_as_a_network(owner, visit):
    codes = {"ORY": "HUB1", "NCE": "OUT1"}
    airline, _ = formats.parse_instance(renamed(formats.render_instance(INSTANCE), codes))
    plan = saved(owner, airline, formats.parse_plan(renamed(formats.render_plan(PLAN), codes)))
    chart = visit(plan, "map/").context["chart"]
    assert not chart["geographic"]
    assert len({(airport["x"], airport["y"]) for airport in chart["airports"]}) == 5
    assert "unknown: HUB1, OUT1" in visit(plan, "map/", layout="map").text


def test_the_airports_page_opens_on_the_disrupted_airport(plan, visit):
    assert visit(plan, "airports/").context["airport"].code == "FCO"
    assert {hour["airport"] for hour in visit(plan, "airports/", airport="TLS").context["hours"]} == {"TLS"}


def test_two_versions_are_compared(plan, invalid_plan, visit):
    response = visit(plan, "compare/")
    comparison = response.context["comparison"]
    assert comparison.total.difference == plan.cost - invalid_plan.cost
    assert sum(figure.difference for figure in comparison.components) == comparison.total.difference
    assert {each.flight.number for each in comparison.flights} == {*range(1, 8), *range(900, 904)}
    assert "Invalid" in response.text
    assert "different disruptions" not in response.text


def test_a_comparison_across_scenarios_says_when_their_inputs_differ(scenario, plan, visit):
    quiet = copy_scenario(scenario)
    quiet.disruptions.all().delete()
    other = save_plan(quiet, quiet.snapshot(), PLAN)
    assert "different disruptions" in visit(plan, "compare/", **{"with": other.id}).text


def test_nobody_elses_plan_can_be_compared(plan, stranger, owner_client, visit):
    theirs = saved(stranger, INSTANCE, PLAN)
    assert owner_client.get(f"{plan.get_absolute_url()}compare/?with={theirs.id}").status_code == 404
    assert "no other plan" in visit(plan, "compare/").text


def test_the_scenario_lists_its_versions(scenario, plan, invalid_plan, owner_client):
    page = owner_client.get(scenario.get_absolute_url()).text
    assert (
        page.index(invalid_plan.get_absolute_url())
        < page.index("Invalid")
        < page.index(plan.get_absolute_url())
    )


def assert_every_view_tells_the_verdict(plan, visit):
    flights = [f"flights/{row.id}/" for row in tables.load(plan, FlightRow)]
    for view in (*VIEWS, *flights, "compare/"):
        assert ("must not be flown" in visit(plan, view).text) != plan.valid, view
    for view in DOWNLOADS:
        assert ("INVALID" in visit(plan, view)["Content-Disposition"]) != plan.valid, view


@pytest.mark.parametrize("solution", [PLAN, Plan((), ()), replace(PLAN, flights=()), replace(PLAN, trips=())])
def test_every_view_survives_a_plan_with_parts_missing(owner, visit, solution):
    assert_every_view_tells_the_verdict(saved(owner, INSTANCE, solution), visit)


def test_every_view_survives_a_spread_of_conformance_cases(owner, visit, roadef):
    cases = sorted((roadef / "conformance" / "cases").iterdir())[::4]
    assert cases
    for case in cases:
        assert_every_view_tells_the_verdict(
            saved(owner, formats.read_instance(case), formats.read_plan(case)), visit
        )


def test_no_page_parses_the_instance_or_asks_more_of_a_larger_one(owner, plan, visit, monkeypatch):
    airline = generate_instance(aircraft=45, seed=1)
    large = saved(owner, airline, as_scheduled(airline))
    monkeypatch.delattr(Instance, "parsed")

    def queries(plan, view):
        with CaptureQueriesContext(connection) as captured:
            visit(plan, view)
        return len(captured)

    assert [queries(large, view) for view in VIEWS] == [queries(plan, view) for view in VIEWS]
