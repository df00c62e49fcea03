"""What has left changes only by a correction that lists what it changes."""

import io
import zipfile
from dataclasses import replace

import pytest
from django.urls import reverse

from recovery_site.plans.saving import save_plan
from recovery_site.scenario_editing.clock import set_clock
from recovery_site.scenario_editing.past import PastWouldChange
from solver import formats
from tests.solver.analysis.bad_day import FLIGHTS, PLAN
from tests.solver.small_airline import at, key, later, on, trip


def with_line(line):
    return replace(PLAN, flights=tuple(line if each.key == line.key else each for each in PLAN.flights))


@pytest.fixture
def other_morning(scenario, plan):
    """A valid version in which flight 3 leaves five minutes later."""
    other = save_plan(scenario, scenario.snapshot(), with_line(on(later(FLIGHTS[3], 5), "d")))
    assert other.valid
    return other


@pytest.fixture
def noon(scenario, plan, other_morning):
    set_clock(scenario, plan, at("12:30"))
    return scenario


def calls(scenario, other):
    """Each way to change the past, with the start of what it does to one flight."""
    delay, plan = scenario.disruptions.get(flight=1).pk, str(scenario.parent_id)
    window = {"start": "2026-03-10T12:15", "end": "2026-03-12T22:00"}
    return {
        "another plan": ("put", "clock/", {"plan": str(other.pk), "now": "2026-03-10T13:00"}, 3, "left at"),
        "an earlier time": ("put", "clock/", {"plan": plan, "now": "2026-03-10T11:00"}, 2, "not have left"),
        "no clock": ("delete", "clock/", None, 900, "not have flown"),
        "a removal": ("delete", f"disruptions/{delay}/", None, 1, "left at 10/03/26 09:00"),
        "every removal": ("delete", "disruptions/", None, 7, "left at 10/03/26 09:30"),
        "news": ("post", "disruptions/", {"kind": "cancellation", "flight": 3}, 3, "not have flown"),
        "a later window": ("patch", "", {"window": window}, 2, "left at 10/03/26 11:00"),
    }


@pytest.mark.parametrize(
    "way",
    ["another plan", "an earlier time", "no clock", "a removal", "every removal", "news", "a later window"],
)
def test_a_call_that_changes_the_past_lists_the_flights_and_must_be_confirmed(
    noon, other_morning, owner_api, way
):
    method, path, body, number, outcome = calls(noon, other_morning)[way]
    send, url, before = getattr(owner_api, method), f"/api/v1/scenarios/{noon.pk}/{path}", noon.snapshot()
    refusal = send(url, body, format="json")
    (line,) = [line for line in refusal.json()["correct_past"] if line.startswith(f"Flight {number} of")]
    assert refusal.status_code == 400 and outcome in line.partition(", and would")[2]
    noon.refresh_from_db()
    assert noon.snapshot() == before
    if body is None:
        assert send(f"{url}?correct_past=true").status_code == 204
    else:
        assert send(url, body | {"correct_past": True}, format="json").status_code in (200, 201)
    noon.refresh_from_db()
    assert noon.snapshot() != before


def test_what_leaves_the_past_alone_asks_nothing(noon, owner_api):
    url = f"/api/v1/scenarios/{noon.pk}/"
    news = owner_api.post(f"{url}disruptions/", {"kind": "delay", "flight": 4, "minutes": 30}).json()
    assert owner_api.delete(f"{url}disruptions/{news['id']}/").status_code == 204
    assert owner_api.patch(url, {"rules": "roadef"}).status_code == 200
    afternoon = save_plan(noon, noon.snapshot(), with_line(on(later(FLIGHTS[4], 25), "d")))
    for now in ("17:00", "16:30"):
        set_clock(noon, afternoon, at(now))
    assert (noon.parent, noon.now) == (afternoon, at("16:30"))


def test_a_plan_with_other_passengers_on_a_departed_flight_changes_the_past(scenario, plan):
    trips = tuple(trip("", 2, count=4) if each.booking == 2 else each for each in PLAN.trips)
    other = save_plan(scenario, scenario.snapshot(), replace(PLAN, trips=trips))
    set_clock(scenario, plan, at("12:30"))
    with pytest.raises(PastWouldChange) as refusal:
        set_clock(scenario, other, at("12:30"))
    (change,) = refusal.value.changes
    assert change.startswith(f"Flight {key(3)}") and "other passengers" in change
    assert scenario.parent == plan


def test_a_page_asks_with_the_list_and_a_form_that_confirms(noon, other_morning, owner_client):
    posts = {
        f"{noon.get_absolute_url()}?verb=clock": {"plan": other_morning.pk, "now": "10/03/26 13:00"},
        reverse("scenarios:remove", args=[noon.pk, noon.disruptions.get(flight=1).pk]): {},
        reverse("scenarios:remove_all", args=[noon.pk]): {},
        reverse("scenarios:reset_clock", args=[noon.pk]): {},
    }
    for url, fields in posts.items():
        before, question = noon.snapshot(), owner_client.post(url, fields)
        noon.refresh_from_db()
        assert "<li>Flight " in question.text and noon.snapshot() == before
        confirmed = dict(question.context["posted"]) | {"correct_past": "true"}
        assert owner_client.post(url, confirmed).status_code == 302
        noon.refresh_from_db()
        assert noon.snapshot() != before


def test_a_download_has_the_plan_being_flown_and_its_upload_names_the_clock(noon, owner_client, tmp_path):
    content = owner_client.get(reverse("scenarios:download", args=[noon.pk])).content
    zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
    warnings = []
    formats.read_instance(tmp_path, warnings.append)
    assert any("clock was at 10/03/26 12:30" in warning.message for warning in warnings)
    assert formats.read_plan(tmp_path / "being_flown") == PLAN
