from dataclasses import replace

import pytest
from django.contrib.auth.models import User

from recovery_site.desk.live import go_live
from recovery_site.instances.importing import store_instance
from recovery_site.runs.models import Run
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.teams.membership import create_workspace
from solver.model.flights import Leg
from solver.model.instance import Booking
from tests.solver.airline_day import airline_day, utc

ROUTES = {
    "N1": "XY1 JFK-BOS 08:00, XY2 BOS-JFK 10:00, XY3 JFK-BOS 12:00, XY4 BOS-JFK 14:00",
    "N2": "XY11 JFK-BOS 07:00, XY12 BOS-JFK 09:00, XY13 JFK-BOS 17:00, XY14 BOS-JFK 19:00",
    "N3": "XY21 JFK-LAX 09:30, XY22 LAX-JFK 18:00",
    "N4": "XY31 JFK-BOS 15:00, XY32 BOS-JFK 17:00",
}


def small_day():
    """Twelve flights of an hour, in New York's time. Four passengers of XY2 go on with XY3."""
    flights = ((*leg.split(), tail) for tail, route in ROUTES.items() for leg in route.split(", "))
    day = airline_day(
        *(f"{name} {route} 2026-03-03T{time}-05:00 {tail}" for name, route, time, tail in flights)
    )
    legs = tuple(Leg(key, "E") for key in day.rotations if key.number in (2, 3))
    return replace(day, bookings={**day.bookings, 13: Booking(13, "A", 200.0, 4, legs)})


@pytest.fixture(autouse=True)
def _short_runs(monkeypatch):
    """Only the work ends a run. On a busy machine, five seconds can pass before the search begins."""
    options, limits = Run.options, {"threads": 1, "work_limit": 3000, "time_limit": 300}
    monkeypatch.setattr(Run, "options", lambda run: replace(options(run), **limits))


@pytest.fixture
def scenario(owner):
    """The small day, in a workspace with the controllers ana and ben and the viewer vic."""
    scenario = create_scenario(store_instance(owner, "Small airline", small_day(), []), "Today")
    scenario.instance.workspace = team = create_workspace(owner, "The desk")
    scenario.instance.save()
    for name, role in (("ana", "controller"), ("ben", "controller"), ("vic", "viewer")):
        team.members.create(user=User.objects.create_user(name), role=role)
    return scenario


@pytest.fixture
def day(scenario):
    """The small day, live at 09:45."""
    return go_live(scenario, utc("2026-03-03T09:45-05:00"))
