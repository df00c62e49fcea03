"""A search finds a route or an aircraft and nothing else, and an hour leads to its flights."""

import pytest

from recovery_site.plans.queries import MOVEMENTS
from recovery_site.plans.saving import save_plan
from recovery_site.plans.search import Search
from tests.site.plans.helpers import scenario_of
from tests.solver.small_airline import airline, booking, cancelled, flight, plan_for, tail, trip

FLIGHTS = (
    flight(1, "TLS-ORY", "12:00", "A320#1"),
    flight(2, "ORY-TLS", "12:00", "A320#10"),
    flight(3, "TLS-NCE", "15:00", "A320#10"),
)


@pytest.fixture
def all_cancelled(owner):
    """Flight 1 carried booking 11, flight 2 booking 12, and flight 3 booking 13."""
    bookings = [booking(f"{number}E", 10 + number) for number in (1, 2, 3)]
    day = airline(*FLIGHTS, fleet=(tail("A320#1", "TLS"), tail("A320#10")), bookings=bookings)
    scenario = scenario_of(owner, day)
    solution = plan_for(day, *map(cancelled, FLIGHTS), trips=[trip("", number) for number in (11, 12, 13)])
    return save_plan(scenario, scenario.snapshot(), solution)


def test_a_route_or_an_aircraft_finds_just_that_in_every_list(all_cancelled, owner_api):
    def found(table, column, q):
        rows = owner_api.get(f"/api/v1/plans/{all_cancelled.id}/{table}/", {"q": q}).json()["results"]
        return {row[column] for row in rows}

    for q in ("TLS\N{EN DASH}ORY", "tls-ory", "TLS \N{EM DASH} ORY", "TLS\N{MINUS SIGN}ORY", "A320#1"):
        assert found("flights", "number", q) == {1}, q
        assert found("bookings", "booking", q) == found("rebookings", "booking", q) == {11}, q
        assert found("reasons", "flight", q) == found("actions", "flight", q) == {"1-2026-03-10"}, q
    assert found("flights", "number", "a32") == {1, 2, 3}
    assert found("flights", "number", "TLS ORY") == {1, 2}
    assert found("flights", "number", "1-2026-03-10") == {1}


@pytest.mark.parametrize(
    ("q", "text", "is_found"),
    [
        ("C1", "crew C1 is unavailable", True),
        ("C1", "crew C10 is unavailable", False),
        ("F\N{EN DASH}GK", "put F-GK on it", True),
        ("F-GK", "put F-GKX on it", False),
        ("A321#1", "put A321#12 on it", False),
        ("30", "leaves at 11:30 on A330", False),
        ("30", "late from flight 30, held", True),
        ("unavail", "crew C1 is unavailable", True),
    ],
)
def test_a_name_or_a_number_matches_only_as_a_whole(q, text, is_found):
    assert Search(q, names=["C1", "C10", "F-GK"]).finds(text=text) == is_found


def test_an_hour_at_an_airport_lists_exactly_the_flights_that_it_counts(plan, owner_api, owner_client):
    def get(table, **query):
        return owner_api.get(f"/api/v1/plans/{plan.id}/{table}/", {"airport": "ORY", **query}).json()

    busy = [hour for hour in get("movements")["results"] if any(hour[kind] for kind in MOVEMENTS)]
    assert len(busy) > 2
    for hour in busy:
        for kind in MOVEMENTS:
            assert get("flights", hour=hour["start"], movements=kind)["count"] == hour[kind]
    hours = owner_client.get(f"{plan.get_absolute_url()}airports/", {"airport": "ORY"}).context["hours"]
    noon = next(hour["url"] for hour in hours if hour["url"].endswith("10T12%3A00"))
    assert [row.number for row in owner_client.get(noon).context["page"]] == [2, 3]
