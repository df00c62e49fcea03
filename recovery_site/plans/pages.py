"""The read-only pages of a plan, for its owner and for the holder of a share link alike."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_safe

from recovery_site.plans import cost_report, downloads, tables
from recovery_site.plans import gantt as gantt_chart
from recovery_site.plans import route_map as map_chart
from recovery_site.plans.access import Viewer
from recovery_site.plans.forms import LabelForm
from recovery_site.plans.queries import (
    OUTCOME_FILTERS,
    FlightQuery,
    TripQuery,
    find_flights,
    find_trips,
    read_query,
)
from solver import analysis
from solver.analysis import AircraftRow, AirportRow, FlightRow, GroundingRow, HourRow, RouteRow, TripRow

TABS = {
    "gantt": "Gantt",
    "route_map": "Map",
    "airports": "Airports",
    "cost": "Cost",
    "flights": "Flights",
    "bookings": "Bookings",
    "details": "Details",
}


def show(request: HttpRequest, viewer: Viewer, template: str, **context: Any) -> HttpResponse:
    frame = {"viewer": viewer, "plan": viewer.plan, "tabs": TABS, "tab": template}
    return render(request, f"plans/{template}.html", frame | context)


def page_of(request: HttpRequest, rows: Sequence[Any], size: int = 50) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("page"))


@require_safe
def gantt(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    plan = viewer.plan
    summary, all_flights = tables.summary(plan), tables.load(plan, FlightRow)
    fleet, groundings = tables.load(plan, AircraftRow), tables.load(plan, GroundingRow)
    query = read_query(FlightQuery, request.GET)
    found = find_flights(all_flights, **query) if any(query.values()) else None
    page = page_of(request, gantt_chart.aircraft_to_show(fleet, found, groundings), gantt_chart.ROWS_A_PAGE)
    chart = gantt_chart.chart(viewer, summary, list(page), all_flights, groundings, found)
    filters = _filter_choices(all_flights)
    return show(request, viewer, "gantt", summary=summary, query=query, page=page, chart=chart, **filters)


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
    return show(
        request,
        viewer,
        "airports",
        airport=airport,
        codes=sorted(row.code for row in listed),
        hours=[hour._asdict() for hour in hours],
        page=page_of(request, listed, 15),
    )


@require_safe
def cost(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return show(request, viewer, "cost", report=cost_report.build(viewer.plan))


@require_safe
def charges(request: HttpRequest, viewer: Viewer, component: str) -> HttpResponse:
    if component not in cost_report.TITLES:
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
    page = page_of(request, find_flights(rows, **query))
    return show(request, viewer, "flights", query=query, page=page, **_filter_choices(rows))


@require_safe
def flight(request: HttpRequest, viewer: Viewer, flight_id: str) -> HttpResponse:
    manifest = tables.manifest(viewer.plan, flight_id)
    template = "_manifest" if request.headers.get("HX-Request") else "flight"
    response = show(request, viewer, template, tab="flights", manifest=manifest)
    patch_vary_headers(response, ["HX-Request"])
    return response


@require_safe
def bookings(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    query = read_query(TripQuery, request.GET)
    page = page_of(request, find_trips(tables.load(viewer.plan, TripRow), **query))
    by_id = analysis.flights_by_id(tables.load(viewer.plan, FlightRow))
    trips = [(trip, _with_flights(trip.booked_legs, by_id), _with_flights(trip.legs, by_id)) for trip in page]
    return show(request, viewer, "bookings", query=query, page=page, trips=trips, outcomes=OUTCOME_FILTERS)


@require_safe
def violations(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return show(request, viewer, "violations", page=page_of(request, viewer.plan.report["violations"]))


@require_safe
def details(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return details_with(request, viewer, LabelForm(instance=viewer.plan))


def details_with(request: HttpRequest, viewer: Viewer, form: LabelForm) -> HttpResponse:
    page = page_of(request, viewer.plan.snapshot["disruptions"], 25)
    return show(request, viewer, "details", form=form, page=page)


@require_safe
def download(request: HttpRequest, viewer: Viewer, file: str) -> HttpResponse:
    if viewer.share and file == downloads.SCENARIO:
        raise Http404
    return downloads.respond(viewer.plan, file)


def _filter_choices(rows: Sequence[FlightRow]) -> dict[str, list[str]]:
    return {
        "fleets": sorted({row.family for row in rows} - {""}),
        "codes": sorted({code for row in rows for code in (row.origin, row.destination)}),
    }


def _with_flights(legs: str, by_id: dict[str, FlightRow]) -> list[tuple[analysis.Seat, FlightRow | None]]:
    return [(leg, by_id.get(leg.flight)) for leg in analysis.parse_legs(legs)]
