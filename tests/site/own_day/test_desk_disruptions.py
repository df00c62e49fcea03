"""Disruptions as a desk gets them, on a ROADEF instance: causes, slots, percentages and the spread option."""

import pytest

from recovery_site.scenario_editing.editing import disrupted_airline, remove_disruptions
from recovery_site.scenarios.files import NOTE_FILE
from recovery_site.scenarios.snapshots import build_instance
from solver import formats
from solver.model import HOUR, UNCHANGED, CapacityChange, DepartureSlot, Situation, show_day, show_time
from solver.model.capacity import ARRIVALS, Slot


@pytest.fixture
def calm(scenario):
    remove_disruptions(scenario)
    return scenario


@pytest.fixture
def flight(calm):
    ahead = (
        each for each in calm.airline().schedule.values() if each.departure > calm.window_start + 2 * HOUR
    )
    return min(ahead, key=lambda each: each.departure)


def cut(client, scenario, flight, **fields):
    start = flight.arrival // HOUR * HOUR
    period = {"start": show_time(start), "end": show_time(start + 2 * HOUR)}
    form = {"airport": flight.destination, **period, **fields}
    return client.post(f"{scenario.get_absolute_url()}?verb=capacity", form), start


def test_the_form_offers_the_spread_ticked(owner_client, calm):
    form = owner_client.get(f"{calm.get_absolute_url()}?verb=capacity").context["form"]
    assert form["spread"].value() is True


def test_a_percentage_for_arrivals_alone_reaches_the_solver(owner_client, calm, flight):
    response, start = cut(owner_client, calm, flight, arrivals="50%", spread="on", cause="weather")
    assert response.status_code == 302
    expected = CapacityChange(
        flight.destination, start, start + 2 * HOUR, UNCHANGED, 50, True, True, "weather"
    )
    assert build_instance(calm.instance, calm.snapshot()).disruptions.capacity_changes == (expected,)
    assert (
        "arrivals 50% of the usual, spread over the hour; cause: weather"
        in owner_client.get(response.url).text
    )


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "Give a limit on departures, on arrivals or on both."),
        ({"arrivals": "120%"}, "A percentage is 100 at most."),
        ({"arrivals": "50%", "departures": "4"}, "Give both limits as percentages"),
        ({"arrivals": "half"}, "Enter a whole number."),
    ],
)
def test_a_limit_that_makes_no_sense_is_refused(owner_client, calm, flight, fields, message):
    response, _ = cut(owner_client, calm, flight, **fields)
    assert message in response.text
    assert not calm.disruptions.exists()


def test_the_api_spreads_only_when_asked(owner_api, calm, flight):
    iso = calm.airline().naming.iso
    entry = {"kind": "capacity", "airport": flight.origin, "arrivals": 3}
    entry |= {"start": iso(flight.departure + 7), "end": iso(flight.departure + 100)}
    address = f"/api/v1/scenarios/{calm.pk}/disruptions/"
    assert "spread" not in owner_api.post(address, entry, format="json").json()
    assert owner_api.post(address, entry | {"spread": True}, format="json").json()["spread"] is True
    assert [row.entry.spread for row in calm.disruptions.all()] == [False, True]


def test_a_slot_replaces_a_slot_and_leaves_a_delay(owner_client, calm, flight):
    named = {"flight": f"{flight.key.number} {show_day(flight.key.day)}"}
    address = calm.get_absolute_url()
    owner_client.post(f"{address}?verb=delay", named | {"minutes": 10})
    for minutes in (90, 45):
        owner_client.post(f"{address}?verb=slot", named | {"start": show_time(flight.departure + minutes)})
    disruptions = disrupted_airline(calm).disruptions
    assert disruptions.departure_slots == (DepartureSlot(flight.key, flight.departure + 45),)
    assert [entry.delay for entry in disruptions.flights] == [10]


def test_roadef_files_get_the_nearest_lines_and_a_note(owner_client, calm, flight):
    _, start = cut(owner_client, calm, flight, arrivals="50%", departures="50%", spread="on")
    slot = {
        "flight": f"{flight.key.number} {show_day(flight.key.day)}",
        "start": show_time(flight.departure + 45),
    }
    owner_client.post(f"{calm.get_absolute_url()}?verb=slot", slot)
    files = formats.unpack("day.zip", owner_client.get(f"{calm.get_absolute_url()}download/").content)
    read, _ = formats.parse_instance({name: data for name, data in files.items() if name != NOTE_FILE})
    assert [(entry.flight, entry.delay) for entry in read.disruptions.flights] == [(flight.key, 40)]
    hour = Slot(flight.destination, start // HOUR, ARRIVALS)
    meant = sum(
        limit.movements for limit in Situation(disrupted_airline(calm), "plain").capacity.limits(hour)
    )
    assert [limit.movements for limit in Situation(read, "plain").capacity.limits(hour)] == [meant]
