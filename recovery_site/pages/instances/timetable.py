"""An instance's day as a Gantt chart, before anything is solved."""

from dataclasses import replace
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from recovery_site.access import own_instance
from recovery_site.api.plans.filters import FlightQuery, read_query
from recovery_site.core.caches import cached_until_restore
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.instances.models import Instance
from recovery_site.pages.instances.views import frame
from recovery_site.pages.plans import gantt as gantt_chart
from recovery_site.plans import tables
from recovery_site.plans.queries import find_flights
from recovery_site.scenarios.snapshots import entries_of, take_snapshot
from solver import analysis
from solver.model import Disruptions, Plan, Situation


@require_safe
def gantt(request: SignedInRequest, instance_id: UUID) -> HttpResponse:
    instance = own_instance(request.user, instance_id)
    airline, flights = instance.parsed(), _flight_rows(instance)
    fleet, groundings = analysis.aircraft_rows(airline, flights), analysis.grounding_rows(airline, ())
    query = read_query(FlightQuery, request.GET)
    found = find_flights(flights, fleet, **query) if any(query.values()) else None
    page = page_of(
        request, gantt_chart.aircraft_to_show(fleet, found, groundings, ()), gantt_chart.ROWS_A_PAGE
    )
    entries = entries_of(airline.disruptions)
    snapshot = take_snapshot(
        airline.window, {}, {}, "plain", entries, pins=(), parent=None, now=None, data={}
    )
    chart = gantt_chart.chart(snapshot, list(page), flights, groundings, found, request.path)
    if found is None and flights:
        chart["opening"] = max(flights[0].start, airline.window.start)
    context = {"page": page, "chart": chart, "query": query}
    return render(request, "instances/gantt.html", frame(instance, "gantt") | context)


@require_safe
def flight(request: SignedInRequest, instance_id: UUID, flight_id: str) -> HttpResponse:
    """Shows the panel of one scheduled flight."""
    instance = own_instance(request.user, instance_id)
    row = tables.pick_flight(analysis.flights_by_id(_flight_rows(instance)), flight_id)
    template = "_flight" if request.htmx else "flight"
    return render(request, f"instances/{template}.html", frame(instance, "gantt") | {"flight": row})


@cached_until_restore(size=2)
def _flight_rows(instance: Instance) -> list[analysis.FlightRow]:
    """Returns the flights as scheduled. Everybody who has booked is aboard."""
    calm = replace(instance.parsed(), disruptions=Disruptions())
    rows = analysis.flight_rows(Situation(calm, "plain"), Plan(tuple(calm.schedule.values()), ()))
    return [row._replace(passengers=row.booked) for row in rows]
