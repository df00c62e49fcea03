"""The read-only pages of a plan, for its owner and for the holder of a share link alike."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_safe

from recovery_site.access import OWNER_ONLY_FILES
from recovery_site.api.plans import downloads
from recovery_site.api.plans.filters import FlightQuery, TripQuery, read_query
from recovery_site.core.http import page_of
from recovery_site.instances import display
from recovery_site.pages.plans import controls
from recovery_site.pages.plans import gantt as gantt_chart
from recovery_site.pages.plans import route_map as map_chart
from recovery_site.pages.plans.forms import LabelForm
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import cost_report, tables
from recovery_site.plans.actuals import has_actuals
from recovery_site.plans.explanations import DecisionRow
from recovery_site.plans.queries import MOVEMENTS, OUTCOME_FILTERS, find_flights, find_trips
from recovery_site.runs.plan_deletion import why_in_use
from recovery_site.scenarios.stored_pins import read_pins
from solver import analysis
from solver.analysis import AircraftRow, AirportRow, CrewLegRow, FlightRow, GroundingRow, HourRow, RouteRow
from solver.rules import describe_pin

TABS = {
    "gantt": "Gantt",
    "route_map": "Map",
    "airports": "Airports",
    "speed": "Speed",
    "maintenance": "Maintenance",
    "crews": "Crews",
    "cost": "Cost",
    "flights": "Flights",
    "bookings": "Bookings",
    "decisions": "Decisions",
    "reasons": "Reasons",
    "actions": "Actions",
    "actuals": "What really happened",
    "details": "Details",
}
_DATA_BEHIND = {"speed": "cruise", "maintenance": "maintenance", "crews": "crew"}


def frame(viewer: Viewer, tab: str) -> dict[str, Any]:
    lacking = {name for name, kind in _DATA_BEHIND.items() if kind not in viewer.plan.data_kinds}
    if not has_actuals(viewer.plan):
        lacking.add("actuals")
    tabs = {name: title for name, title in TABS.items() if name not in lacking}
    return {"viewer": viewer, "plan": viewer.plan, "tabs": tabs, "tab": tab}


def show(request: HttpRequest, viewer: Viewer, template: str, **context: Any) -> HttpResponse:
    return render(request, f"plans/{template}.html", frame(viewer, template) | context)


@require_safe
def gantt(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    plan = viewer.plan
    rows, fleet = tables.load(plan, FlightRow), tables.load(plan, AircraftRow)
    drawn = gantt_context(request, viewer, rows, fleet, viewer.url("flights"))
    return show(request, viewer, "gantt", saving=tables.saving(plan), **drawn)


def gantt_context(
    request: HttpRequest,
    viewer: Viewer,
    all_flights: Sequence[FlightRow],
    fleet: Sequence[AircraftRow],
    address: str,
    edited: Sequence[FlightRow] = (),
) -> dict[str, Any]:
    """Returns the context of a Gantt page. The chart opens on the ``edited`` flights, if there are any."""
    summary, groundings = tables.summary(viewer.plan), tables.load(viewer.plan, GroundingRow)
    query = read_query(FlightQuery, request.GET)
    found = find_flights(all_flights, fleet, **query) if any(query.values()) else None
    aircraft = gantt_chart.aircraft_to_show(fleet, found, groundings, edited)
    page = page_of(request, aircraft, gantt_chart.ROWS_A_PAGE)
    chart = gantt_chart.chart(viewer.plan.snapshot, list(page), all_flights, groundings, found, address)
    if edited and found is None:
        chart["opening"] = min(flight.start for flight in edited)
    filters = _filter_choices(all_flights)
    return {"summary": summary, "query": query, "page": page, "chart": chart, **filters}


@require_safe
def route_map(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    places, routes = tables.load(viewer.plan, AirportRow), tables.load(viewer.plan, RouteRow)
    unknown = sorted(airport.code for airport in places if airport.latitude is None)
    can_map = len(unknown) < len(places)
    layout = request.GET.get("layout") or ("map" if map_chart.suits_a_map(places) else "network")
    return show(
        request,
        viewer,
        "route_map",
        chart=map_chart.chart(
            places, routes, geographic=can_map and layout != "network", whole=layout == "world"
        ),
        layout=layout,
        can_map=can_map,
        unknown=unknown,
        disrupted=[airport.code for airport in places if airport.disrupted],
        page=page_of(request, [route for route in routes if route.changed], 15),
    )


@require_safe
def airports(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    listed = tables.load(viewer.plan, AirportRow)
    asked_for = [airport for airport in listed if airport.code == request.GET.get("airport")]
    airport = next(iter(asked_for or listed), None)
    hours = [hour for hour in tables.load(viewer.plan, HourRow) if airport and hour.airport == airport.code]
    linked = [hour._asdict() | {"url": _flights_of_hour(viewer, hour)} for hour in hours]
    axis = display.current().axis(hours[0].start, hours[-1].start + 1, hours[0].airport) if hours else None
    return show(
        request,
        viewer,
        "airports",
        airport=airport,
        codes=sorted(row.code for row in listed),
        hours=linked,
        chart={"hours": linked, "axis": axis},
        page=page_of(request, listed, 15),
    )


@require_safe
def cost(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return show(
        request, viewer, "cost", report=cost_report.build(viewer.plan), saving=tables.saving(viewer.plan)
    )


@require_safe
def charges(request: HttpRequest, viewer: Viewer, component: str) -> HttpResponse:
    if component not in cost_report.titles_of(viewer.plan):
        raise Http404
    return show(
        request,
        viewer,
        "charges",
        tab="cost",
        title=cost_report.TITLES[component],
        amount=viewer.plan.report["cost"][component],
        page=page_of(request, cost_report.charges(viewer.plan, component)),
    )


@require_safe
def flights(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    rows, query = tables.load(viewer.plan, FlightRow), read_query(FlightQuery, request.GET)
    page = page_of(request, find_flights(rows, tables.load(viewer.plan, AircraftRow), **query))
    pinned = controls.pinned(viewer)
    legs = tables.load(viewer.plan, CrewLegRow) if "crew" in viewer.plan.data_kinds else []
    crews = {leg.flight: leg for leg in legs if not leg.is_deadhead}
    shown = [(flight, crews.get(flight.id)) for flight in page]
    return show(
        request, viewer, "flights", query=query, page=page, rows=shown, pinned=pinned, **_filter_choices(rows)
    )


@require_safe
def flight(request: HttpRequest, viewer: Viewer, flight_id: str) -> HttpResponse:
    manifest = tables.manifest(viewer.plan, flight_id)
    template = "_manifest" if request.headers.get("HX-Request") else "flight"
    context: dict[str, Any] = {
        "manifest": manifest,
        "reasons": [row for row in tables.reasons(viewer.plan) if row.flight == flight_id],
        "decisions": [row for row in tables.load(viewer.plan, DecisionRow) if flight_id in row.flights],
    }
    if "crew" in viewer.plan.data_kinds:
        context["crew_legs"] = [
            leg for leg in tables.load(viewer.plan, CrewLegRow) if leg.flight == flight_id
        ]
    if not viewer.share:
        context |= controls.pin_controls(viewer, manifest.flight)
        context |= controls.edit_controls(viewer, manifest.flight)
    response = show(request, viewer, template, tab="flights", **context)
    patch_vary_headers(response, ["HX-Request"])
    return response


@require_safe
def bookings(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    query = read_query(TripQuery, request.GET)
    page = page_of(request, find_trips(viewer.plan, **query))
    by_id = analysis.flights_by_id(tables.load(viewer.plan, FlightRow))
    trips = [(trip, _with_flights(trip.booked_legs, by_id), _with_flights(trip.legs, by_id)) for trip in page]
    context = {"trips": trips, "outcomes": OUTCOME_FILTERS, "pinned": controls.pinned(viewer)}
    return show(request, viewer, "bookings", query=query, page=page, **context)


@require_safe
def violations(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return show(request, viewer, "violations", page=page_of(request, viewer.plan.report["violations"]))


@require_safe
def details(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return details_with(request, viewer, LabelForm(instance=viewer.plan))


def details_with(request: HttpRequest, viewer: Viewer, form: LabelForm) -> HttpResponse:
    page = page_of(request, tables.load(viewer.plan, tables.DisruptionRow), 25)
    naming = display.current().naming
    pins = [describe_pin(pin, naming) for pin in read_pins(viewer.plan.snapshot.get("pins", ()))]
    in_use = None if viewer.share else why_in_use(viewer.plan.scenario, viewer.plan)
    return show(request, viewer, "details", form=form, page=page, pins=pins, in_use=in_use)


@require_safe
def download(request: HttpRequest, viewer: Viewer, file: str) -> HttpResponse:
    if viewer.share and file in OWNER_ONLY_FILES:
        raise Http404
    return downloads.respond(viewer.plan, file)


def _flights_of_hour(viewer: Viewer, hour: HourRow) -> str:
    query = {"airport": hour.airport, "hour": display.current().iso(hour.start, hour.airport)}
    return f"{viewer.url('flights')}?{urlencode(query)}"


def _filter_choices(rows: Sequence[FlightRow]) -> dict[str, Any]:
    return {
        "movements": {name: name.replace("_", " ").capitalize() for name in MOVEMENTS},
        "fleets": sorted({row.family for row in rows} - {""}),
        "codes": sorted({code for row in rows for code in (row.origin, row.destination)}),
    }


def _with_flights(legs: str, by_id: dict[str, FlightRow]) -> list[tuple[analysis.Seat, FlightRow | None]]:
    return [(leg, by_id.get(leg.flight)) for leg in analysis.parse_legs(legs)]
