from dataclasses import replace

import pytest
from django.urls import reverse

from recovery_site.core.timestamps import read_day, read_moment
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import build_instance, snapshot_prices
from solver import formats
from solver.model.clock import HOUR, show_moment
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import FlightKey
from solver.model.instance import Weights
from solver.model.options import Prices

AFTERNOON = {"start": "10/03/25 14:00", "end": "10/03/25 18:00"}
PERIOD = read_moment("2025-03-10T14:00"), read_moment("2025-03-10T18:00")
FLIGHT = FlightKey(1002, read_day("2025-03-11"))


@pytest.fixture
def quiet(scenario):
    scenario.disruptions.all().delete()
    return scenario


@pytest.fixture
def edit(owner_client, quiet):
    def post(verb, **fields):
        response = owner_client.post(f"{quiet.get_absolute_url()}?verb={verb}", fields, follow=True)
        quiet.refresh_from_db()
        return response

    return post


def solver_input(scenario):
    return build_instance(scenario.instance, scenario.snapshot())


def test_a_new_scenario_is_its_instance(scenario, airline):
    assert solver_input(scenario) == airline


def test_a_snapshot_of_a_newer_format_is_refused(scenario):
    with pytest.raises(ValueError, match="newer Skymend"):
        build_instance(scenario.instance, scenario.snapshot() | {"format": 99})


@pytest.mark.parametrize(
    ("verb", "fields", "expected", "rules"),
    [
        ("delay", {"flight": "1002 11/03/25", "minutes": 45}, FlightDisruption(FLIGHT, 45), "plain"),
        ("cancel", {"flight": "1002 11/03/25 CDG-TLS"}, FlightDisruption(FLIGHT, None), "roadef"),
        ("ground", {"aircraft": "a320#1", **AFTERNOON}, Outage("A320#1", *PERIOD), "plain"),
        ("close", {"airport": "cdg", **AFTERNOON}, CapacityChange("CDG", *PERIOD, 0, 0), "roadef"),
        (
            "capacity",
            {"airport": "CDG", "departures": 1, "arrivals": 2, **AFTERNOON},
            CapacityChange("CDG", *PERIOD, 1, 2),
            "roadef",
        ),
    ],
)
def test_each_verb_means_what_it_says_and_a_switch_is_announced(edit, quiet, verb, fields, expected, rules):
    page = edit(verb, **fields).text
    assert [disruption.entry for disruption in quiet.disruptions.all()] == [expected]
    assert quiet.rules == rules
    assert ("Switched to plain rules" in page) == (rules == "plain")


@pytest.mark.parametrize(
    ("verb", "fields", "field", "cause"),
    [
        ("cancel", {"flight": "7"}, "flight", "no flight 7"),
        ("cancel", {"flight": "1002"}, "flight", "flies on 10/03/25 and 11/03/25"),
        ("cancel", {"flight": "the early one"}, "flight", "Choose a flight"),
        ("delay", {"flight": "1002 11/03/25", "minutes": -5}, "minutes", "greater than"),
        ("ground", {"aircraft": "B747", **AFTERNOON}, "aircraft", "no aircraft"),
        ("close", {"airport": "CDG", **AFTERNOON, "end": "10/03/25 13:00"}, "end", "after the start"),
        ("close", {"airport": "CDG", **AFTERNOON, "end": "10/03/52 18:00"}, "end", "days from"),
        ("close", {"airport": "CDG", **AFTERNOON, "start": "noon"}, "start", "date and a time"),
        ("close", {"airport": "CDG", **AFTERNOON, "start": "03/20/25 14:00"}, "start", "day comes before"),
        (
            "close",
            {"airport": "CDG", "start": "03/10/25 14:00", "end": "03/10/25 18:00"},
            "start",
            "outside",
        ),
        ("window", {"start": "03/10/25 14:00", "end": "04/10/25 18:00"}, "start", "misses the schedule"),
        ("window", {"start": "10/03/25 14:00", "end": "10/06/25 18:00"}, "end", "at most"),
        ("costs", {"swap": "nan"}, "swap", "number"),
    ],
)
def test_a_bad_entry_is_refused_beside_its_field(edit, quiet, verb, fields, field, cause):
    before = quiet.snapshot()
    assert cause in edit(verb, **fields).context["form"].errors[field][0]
    assert quiet.snapshot() == before


def test_closing_an_airport_under_a_flight_in_the_air_switches_to_plain(edit, quiet, airline):
    flight = _airborne(airline)
    hour = flight.arrival // HOUR * HOUR
    page = edit(
        "close", airport=flight.destination, start=show_moment(hour), end=show_moment(hour + HOUR)
    ).text
    assert quiet.rules == "plain" and "already fixed" in page


def test_grounding_an_aircraft_in_the_air_switches_to_plain(edit, quiet, airline):
    flight, (start, end) = _airborne(airline), map(show_moment, airline.window)
    page = edit("ground", aircraft=flight.aircraft, start=start, end=end).text
    assert quiet.rules == "plain" and "already fixed" in page
    assert f"but flies {flight.key}" in page


def _airborne(airline):
    return next(
        one for one in airline.schedule.values() if one.departure < airline.window.start < one.arrival
    )


def test_later_news_of_a_flight_replaces_the_earlier(edit, quiet):
    edit("delay", flight="1002 11/03/25", minutes=45)
    edit("cancel", flight="1002 11/03/25")
    assert solver_input(quiet).disruptions == Disruptions(flights=(FlightDisruption(FLIGHT, None),))


def test_moving_the_window_keeps_a_typed_entry_meaning_what_it_says(edit, quiet):
    edit("delay", flight="1002 10/03/25", minutes=10)
    assert quiet.rules == "roadef"
    page = edit("window", start="10/03/25 04:00", end="12/03/25 06:00").text
    assert solver_input(quiet).window.start == read_moment("2025-03-10T04:00")
    assert quiet.rules == "plain" and "Switched to plain rules" in page


def test_going_back_to_roadef_marks_the_entries_that_read_differently(edit, quiet):
    assert "Reads differently" not in edit("ground", aircraft="A320#1", **AFTERNOON).text
    assert "grounded for all of 10/03/25" in edit("rules", rules="roadef").text
    assert quiet.rules == "roadef"


def test_weights_and_prices_reach_the_solver(edit, quiet):
    edit("costs", operating=2, passenger=0.5, position=0, cancel=1, create=2, swap=3, retime=4)
    assert solver_input(quiet).costs.weights == Weights(2, 0.5, 0)
    assert snapshot_prices(quiet.snapshot()) == Prices(cancel=1, create=2, swap=3, retime=4)


def test_a_check_in_place_says_what_would_happen_and_changes_nothing(owner_client, quiet):
    def check(**fields):
        return owner_client.get(
            reverse("scenarios:check", args=[quiet.pk]), {"verb": "ground", **fields}
        ).text

    assert "will switch to plain" in check(aircraft="A320#1", **AFTERNOON)
    assert "no aircraft" in check(aircraft="B747", **AFTERNOON)
    assert check(aircraft="").strip() == ""
    assert not quiet.disruptions.exists()


def test_a_copy_has_the_same_content_and_a_life_of_its_own(owner_client, scenario):
    original = scenario.snapshot()
    owner_client.post(reverse("scenarios:copy", args=[scenario.pk]))
    copy = Scenario.objects.get(name="Copy of A bad day")
    assert copy.snapshot() == original
    owner_client.post(reverse("scenarios:remove", args=[copy.pk, copy.disruptions.first().pk]))
    assert copy.snapshot()["disruptions"] == original["disruptions"][1:]
    owner_client.post(reverse("scenarios:delete", args=[copy.pk]))
    assert Scenario.objects.get().snapshot() == original


def test_the_download_reads_back_as_the_scenario_under_a_harmless_name(owner_client, edit, quiet, airline):
    edit("ground", aircraft="A320#1", **AFTERNOON)
    owner_client.post(reverse("scenarios:rename", args=[quiet.pk]), {"name": '../"=1+1<img src=x>'})
    response = owner_client.get(reverse("scenarios:download", args=[quiet.pk]))
    parsed, _ = formats.parse_instance(formats.unpack("download", response.content))
    assert parsed == replace(airline, disruptions=Disruptions(outages=(Outage("A320#1", *PERIOD),)))
    assert response["Content-Disposition"] == 'attachment; filename="small-airline-11img-srcx.zip"'
