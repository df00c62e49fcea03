"""The prices of a scenario: on its page, in the API, in storage and in its download."""

from dataclasses import asdict, fields

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from recovery_site.runs.attempts import Attempt
from recovery_site.runs.queueing import start_run
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.prices import default_prices, prices_of
from recovery_site.scenarios.snapshots import same_trouble
from solver.model import AMOUNTS, Prices, Progress

OLD = {"cancel": 1.0, "create": 2.0, "swap": 3.0, "retime": 4.0}
WEIGHTS = {"operating": 1, "passenger": 1, "position": 1}
EVERY = {name: float(place) for place, name in enumerate(AMOUNTS, start=1)} | {"longest_delay": 90}


@pytest.fixture
def old(scenario):
    Scenario.objects.update(prices=OLD)
    scenario.refresh_from_db()
    return scenario


def post(client, scenario, verb, **given):
    page = client.post(f"{scenario.get_absolute_url()}?verb={verb}", given, follow=True).text
    scenario.refresh_from_db()
    return page


def patch(api, scenario, **prices):
    answer = api.patch(f"/api/v1/scenarios/{scenario.pk}/", {"prices": prices}, format="json")
    scenario.refresh_from_db()
    return answer


def test_every_price_reaches_a_run_from_the_page_and_an_empty_box_restores_the_default(
    owner_client, scenario
):
    page = post(owner_client, scenario, "costs", **WEIGHTS, **EVERY)
    assert start_run(scenario).options().prices == Prices(**EVERY)
    assert f"The default is {default_prices(scenario)['rebook']:,.2f}." in page
    post(owner_client, scenario, "costs", **WEIGHTS, swap="", rebook="", longest_delay="None")
    assert prices_of(scenario) == Prices(
        **EVERY | {"swap": Prices().swap, "rebook": None, "longest_delay": "none"}
    )
    assert "Give whole minutes" in post(owner_client, scenario, "costs", **WEIGHTS, **OLD, longest_delay="-5")


def test_the_api_gives_and_takes_every_price(owner_api, scenario):
    shown = patch(owner_api, scenario, **EVERY).json()
    assert shown["prices"] == asdict(Prices(**EVERY)) == asdict(prices_of(scenario))
    assert set(shown["prices"]) == {field.name for field in fields(Prices)}
    assert patch(owner_api, scenario, rebook=None).json()["prices"]["rebook"] is None
    for wrong in ({"cancel": None}, {"longest_delay": 1.5}, {"longest_delay": True}, {"bump": -1}):
        assert patch(owner_api, scenario, **wrong).status_code == 400
    url = f"/api/v1/scenarios/{scenario.pk}/"
    doubled = owner_api.patch(
        url, {"weights": {"operating": 2 * shown["weights"]["operating"]}}, format="json"
    )
    assert doubled.json()["default_prices"]["rebook"] == pytest.approx(
        2 * shown["default_prices"]["rebook"], abs=0.02
    )


def test_a_stored_scenario_keeps_its_objective_until_one_press(owner_client, owner_api, old):
    before = old.snapshot()
    assert same_trouble(before, before | {"format": 2, "prices": OLD})
    assert "flights-only prices" in post(owner_client, old, "costs", **WEIGHTS, **OLD)
    owner_api.patch(f"/api/v1/scenarios/{old.pk}/", {"prices.swap": 3})
    assert patch(owner_api, old, swap=3).json()["prices"]["flights_only"] is True
    assert start_run(old).options().prices == Prices(**OLD, flights_only=True)
    assert "flights-only prices" not in post(owner_client, old, "full_prices")
    assert prices_of(old) == Prices(**OLD)


@pytest.mark.parametrize("flights_only", [False, True])
def test_a_download_keeps_the_prices(owner_api, scenario, flights_only):
    patch(owner_api, scenario, **EVERY, flights_only=flights_only)
    archive = owner_api.get(f"/api/v1/scenarios/{scenario.pk}/download/").content
    instance = owner_api.post("/api/v1/instances/", {"file": SimpleUploadedFile("day.zip", archive)}).json()
    made = owner_api.post("/api/v1/scenarios/", {"instance": instance["id"], "name": "Again"}).json()
    assert made["prices"] == asdict(Prices(**EVERY, flights_only=flights_only))


def test_a_runs_progress_shows_the_objective_beside_the_cost(owner_client, owner_api, scenario):
    run = start_run(scenario)
    attempt = Attempt.claim(run.pk)
    attempt.note_progress(Progress("oscillation", 1.0, 500.0, 9000.0))
    attempt.note_progress(Progress("oscillation", 2.0, 700.0, 4000.0))
    attempt.save_notes()
    shown = owner_api.get(f"/api/v1/runs/{run.pk}/").json()
    assert (shown["curve"], shown["best_cost"]) == ([[1, 500], [2, 700]], 700)
    assert shown["objective_curve"] == [[1, 9000], [2, 4000]]
    assert "4,000<small>objective; official cost 700" in owner_client.get(run.get_absolute_url()).text
