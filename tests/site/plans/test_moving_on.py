"""The damage, the clock, and plans that have a parent."""

from django.urls import reverse

from recovery_site.pins.keeping import add_pins, pins_of
from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import numbered_files, situation_of
from recovery_site.scenario_editing.clock import reset_clock, set_clock
from recovery_site.scenario_editing.editing import copy_scenario
from solver import formats
from solver.analysis import FlightRow
from solver.control.damage import damage
from solver.model import pins
from solver.model.situation import Situation
from tests.site.plans.helpers import DOWNLOADS, VIEWS, objective_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, key


def test_the_damage_follows_the_disruptions_and_a_plan_shows_what_it_saves(
    scenario, plan, owner_client, owner_api
):
    found, url = damage(Situation(INSTANCE)), f"/api/v1/scenarios/{scenario.pk}/damage/"
    cost = found.report.cost.total
    assert owner_api.get(url).json()["cost"] == cost != 0
    assert owner_api.get(f"{url}flights/").json()["count"] == len(found.flights) > 0
    assert "Its aircraft is late" in owner_client.get(reverse("scenarios:damage", args=[scenario.pk])).text
    scenario.disruptions.all().delete()
    assert owner_api.get(url).json()["cost"] == 0
    assert owner_api.get(f"/api/v1/plans/{plan.id}/").json()["saving"] == round(cost - plan.cost, 2)
    saved = round(objective_of(found.plan) - objective_of(PLAN), 2)
    assert owner_api.get(f"/api/v1/plans/{plan.id}/").json()["objective_saving"] == saved
    for page in (plan, scenario):
        assert f"{abs(saved):,.2f}" in owner_client.get(page.get_absolute_url()).text


def test_a_missed_connection_is_listed(scenario, owner_client, owner_api):
    url = f"/api/v1/scenarios/{scenario.pk}/"
    owner_api.post(f"{url}disruptions/", {"kind": "delay", "flight": 1, "minutes": 110})
    owner_api.delete(f"{url}disruptions/{scenario.disruptions.get(kind='capacity').pk}/")
    (missed,) = owner_api.get(f"{url}damage/connections/").json()["results"]
    assert (missed["onward"], missed["minutes"], missed["passengers"]) == ("5-2026-03-10", 10, 3)
    page = owner_client.get(reverse("scenarios:damage", args=[scenario.pk]), {"list": "connections"})
    assert "5 to FCO" in page.text


def test_the_clock_is_set_in_the_editor_and_news_of_the_past_is_refused(scenario, plan, owner_client):
    def post(verb, **fields):
        return owner_client.post(f"{scenario.get_absolute_url()}?verb={verb}", fields, follow=True)

    assert "outside the window" in post("clock", plan=plan.id, now="10/03/26 09:00").text
    assert "It is 10/03/26 12:30" in post("clock", plan=plan.id, now="10/03/26 12:30").text
    assert scenario.plans.get(chosen=True) == plan
    assert "This flight left at 10/03/26 12:00" in post("delay", flight="3", minutes=45).text
    assert "Added: Flight 4" in post("delay", flight="4", minutes=45).text
    assert "must include the clock" in post("window", start="10/03/26 13:00", end="11/03/26 13:00").text


def test_the_clock_through_the_api(scenario, plan, invalid_plan, child, owner_api):
    def put(parent, now):
        return owner_api.put(
            f"/api/v1/scenarios/{scenario.pk}/clock/", {"plan": parent.id, "now": now}
        ).json()

    assert "breaks a rule" in put(invalid_plan, "2026-03-10T13:00")["plan"][0]
    assert "cannot go back" in put(child, "2026-03-10T12:00")["now"][0]
    assert "no such plan" in put(copy_scenario(scenario).parent, "2026-03-10T13:00")["plan"][0]
    assert put(child, "2026-03-10T13:00")["being_flown"] == str(child.id)
    owner_api.delete(f"/api/v1/scenarios/{scenario.pk}/clock/?correct_past=true")
    scenario.refresh_from_db()
    assert (scenario.parent, scenario.now) == (None, None)


def test_changes_count_from_the_parent_which_a_guest_is_not_led_to(plan, child, owner_client, client):
    assert (child.valid, child.parent, set(child.changes.values())) == (True, plan, {0})
    assert f'Follows <a href="{plan.get_absolute_url()}"' in owner_client.get(child.get_absolute_url()).text
    home = child.shares.create().get_absolute_url()
    assert not any(str(plan.id) in client.get(home + view).text for view in VIEWS)
    assert client.get(f"{home}download/parent.zip").status_code == 404


def test_a_plan_outlives_its_parent(scenario, plan, child, owner_client):
    rows = tables.load(child, FlightRow)
    plan.delete()
    # The copy has no parent either, and nothing of it is parsed yet.
    scenario.parent = Plan.objects.get(id=child.id)
    scenario.save()
    orphan = copy_scenario(scenario).parent
    orphan.tables.all().delete()
    assert (orphan.parent, tables.load(orphan, FlightRow)) == (None, rows)
    assert situation_of(orphan.scenario, orphan.snapshot).parent == PLAN
    archive = owner_client.get(f"{orphan.get_absolute_url()}download/parent.zip").content
    assert formats.unpack("parent", archive) == numbered_files(scenario, 1) == formats.render_plan(PLAN)
    assert save_plan(orphan.scenario, orphan.snapshot, PLAN).number == 3


def test_a_pin_on_the_parents_own_flight_goes_with_that_parent(scenario, child):
    add_pins(scenario, [pins.NeverCancel(key(902)), pins.NeverCancel(key(4))])
    set_clock(scenario, child, at("13:00"))
    assert len(pins_of(scenario)) == 2
    reset_clock(scenario, correct_past=True)
    assert [kept.pin for kept in pins_of(scenario)] == [pins.NeverCancel(key(4))]


def test_a_plan_of_the_first_format_opens_and_can_be_flown_on(scenario, plan, owner_client):
    first = {name: plan.snapshot[name] for name in ("window", "weights", "prices", "rules", "disruptions")}
    Plan.objects.update(format_version=1, snapshot=first | {"format": 1})
    plan.tables.exclude(name__in=["Summary", "FlightRow", "TripRow"]).delete()
    assert owner_client.get(scenario.get_absolute_url()).status_code == 200
    for view in (*VIEWS, *DOWNLOADS, "edit/", "flights/3-2026-03-10/", "download/pins.txt"):
        response = owner_client.get(plan.get_absolute_url() + view)
        assert response.status_code == 200 and b"has changed since" not in response.content, view
    set_clock(scenario, Plan.objects.get(), at("12:30"))
    assert save_plan(scenario, scenario.snapshot(), PLAN).valid


def test_a_scenario_is_deleted_while_a_plan_is_flown_and_its_copy_lives_on(scenario, child, owner_client):
    copy = copy_scenario(scenario)
    owner_client.post(reverse("scenarios:delete", args=[scenario.pk]))
    assert list(Plan.objects.all()) == [copy.parent]
    assert save_plan(copy, copy.snapshot(), PLAN).parent == copy.parent
    copy.instance.delete()
    assert not Plan.objects.exists()
