"""Uploading and editing a scenario's cruise, maintenance and crew data, and the disruptions that need it."""

from dataclasses import replace

import pytest

from recovery_site.pins.keeping import add_pins
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import situation_of
from recovery_site.scenario_editing.editing import copy_scenario
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import same_trouble
from solver import formats
from solver.formats.names import EXTRA_FILES
from solver.model.crew import CrewAbsence
from solver.model.cruise import Cruise, Engines
from solver.model.maintenance import CheckDue, StationClosure
from solver.model.pins import KeepDuties
from tests.site.plans.further_day import INSTANCE, PLAIN, PLAN
from tests.site.plans.helpers import MARKUP, scenario_of, uploads
from tests.solver.small_airline import at

FILES = {name: content for name, content in formats.render_instance(INSTANCE).items() if name in EXTRA_FILES}


@pytest.fixture
def scenario(owner):
    return scenario_of(owner, INSTANCE)


@pytest.fixture
def plain(owner):
    return scenario_of(owner, PLAIN)


def solved(scenario):
    """What a run would be given."""
    scenario = Scenario.objects.get(pk=scenario.pk)
    return situation_of(scenario, scenario.snapshot()).instance


def row(*values, old=""):
    return {"old": old} | {f"column{place}": value for place, value in enumerate(values)}


def test_an_instances_own_data_and_disruptions_reach_a_run(scenario):
    assert solved(scenario) == INSTANCE


def test_a_snapshot_with_no_choice_of_data_takes_the_instances(scenario):
    old = {name: value for name, value in scenario.snapshot().items() if name != "data"} | {"format": 1}
    assert situation_of(scenario, old).instance == INSTANCE


@pytest.mark.parametrize("files", [FILES, {"data.zip": formats.pack(FILES)}], ids=["loose", "archive"])
def test_uploaded_data_binds_one_scenario_and_its_copies(plain, owner_client, files):
    other = copy_scenario(plain)
    for _ in range(2):
        owner_client.post(f"/scenarios/{plain.pk}/data/crew/replace/", {"file": uploads(files)})
    plain.refresh_from_db()
    assert (solved(plain), solved(copy_scenario(plain)), solved(other)) == (INSTANCE, INSTANCE, PLAIN)
    archive = owner_client.get(f"/scenarios/{plain.pk}/download/").content
    assert formats.parse_instance(formats.unpack("scenario", archive))[0] == INSTANCE


def test_an_upload_with_errors_names_each_line_and_changes_nothing(plain, owner_api):
    bad = FILES | {"cruise.csv": b"aircraft a 0.1 0.5\n#", "crews.csv": b"\ncrew C1 Airbus MARS ORY\n#"}
    answer = owner_api.post(f"/api/v1/scenarios/{plain.pk}/data/", {"file": uploads(bad)})
    assert [problem[:40] for problem in answer.json()["file"][:2]] == [
        "cruise.csv, line 1: the fuel exponent mu",
        "crews.csv, line 2: base 'MARS' is not in",
    ]
    assert solved(plain) == PLAIN


def test_cruise_data_is_made_from_the_forms_defaults(plain, owner_client, owner_api):
    address = f"{plain.get_absolute_url()}?verb=cruise"
    usual = owner_client.get(address).context["form"].initial
    assert owner_client.post(address, usual | {"exponent": 0.5}).context["form"].has_error("exponent")
    owner_client.post(address, usual | {"largest_cut_percent": 10, "fuel_per_minute": 150})
    owner_api.put(f"/api/v1/scenarios/{plain.pk}/cruise-defaults/", {"other_minutes": 30})
    data = solved(plain).cruise
    assert (data.flights[1], data.aircraft["a"]) == (Cruise(30, 30 * 27), Engines(0.1, 2.5))
    assert owner_client.get(address).context["form"].initial["other_minutes"] == 30


def test_rows_are_changed_added_and_removed_and_plans_keep_their_data(scenario, owner_client):
    plan, address = save_plan(scenario, scenario.snapshot(), PLAN), f"/scenarios/{scenario.pk}/data/"
    line = owner_client.get(f"{address}maintenance/").context["page"][0]
    form = owner_client.get(f"{address}maintenance/", {"edit": line.text}).context["form"]
    assert form["column3"].value() == "1:00"
    longer = row("ORY", "06:00", "22:00", "2:30", "700", "3", "Airbus", old=line.text)
    assert owner_client.post(f"{address}maintenance/", longer).status_code == 302
    assert "in another window" in owner_client.post(f"{address}maintenance/", longer).text
    owner_client.post(f"{address}crew/?table=crews", row("C9", "Airbus", "NCE", "NCE", ""))
    owner_client.post(f"{address}crew/?table=reserves", {"remove": "reserve R3 Airbus ORY ORY"})
    owner_client.post(f"{address}crew/?table=rules", row("Airbus", "rest", "700", old="Airbus rest 600"))
    edited = solved(scenario)
    assert (edited.maintenance.stations["ORY"].minutes, edited.crew.rules["Airbus"].rest) == (150, 700)
    assert list(edited.crew.crews) == ["C1", "C2", "R1", "R2", "C9"]
    assert situation_of(scenario, plan.snapshot).instance == INSTANCE
    assert not same_trouble(plan.snapshot, Scenario.objects.get(pk=scenario.pk).snapshot())


@pytest.mark.parametrize(
    ("table", "values", "refusal"),
    [
        ("maintenance/?table=stations", (MARKUP[:4], "00:00", "09:00", "1", "5", "1", "*"), "&lt;img"),
        ("maintenance/?table=stations", ("NCE", "00:00 09:00", "1", "5", "1", "1", "*"), "Give 1 word here"),
        ("crew/?table=duties", ("C2", "1 10/03/26 W"), "has two crews"),
        ("crew/?table=rules", ("#", "rest", "5"), "cannot start with #"),
    ],
)
def test_a_bad_row_is_refused_and_stays_in_the_form(scenario, owner_client, table, values, refusal):
    page = owner_client.post(f"/scenarios/{scenario.pk}/data/{table}", row(*values))
    assert refusal in page.text and page.context["form"]["column1"].value() == values[1]
    assert solved(scenario) == INSTANCE


def test_files_are_edited_as_text(scenario, owner_client, owner_api):
    address = f"/scenarios/{scenario.pk}/data/crew/text/"
    texts = owner_client.get(address).context["form"].initial
    exchanged = texts["crews.csv"].replace("duty C1", "duty X").replace("duty C2", "duty C1")
    refused = owner_client.post(address, texts | {"crews.csv": exchanged})
    assert refused.context["refusals"] == ["crews.csv, line 6: crew 'X' has no line above this one"]
    files = {"crews.csv": exchanged.replace("duty X", "duty C2")}
    answer = owner_api.put(f"/api/v1/scenarios/{scenario.pk}/data/crew/", {"files": files}, format="json")
    assert answer.json() == {"warnings": []}
    assert [duty.crew for duty in solved(scenario).crew.duties] == ["C2", "C1"]


def test_data_cannot_go_while_a_disruption_or_a_pin_needs_it(scenario, owner_api):
    address = f"/api/v1/scenarios/{scenario.pk}/data/crew/"
    add_pins(scenario, [KeepDuties("C1")])
    refusals = owner_api.delete(address).text
    assert "Crew C2 unavailable" in refusals and "Crew C1 works its own flights" in refusals
    scenario.pins.all().delete()
    scenario.disruptions.filter(crew="C2").delete()
    assert (owner_api.delete(address).status_code, solved(scenario).crew) == (204, None)
    owner_api.post(address, {"take": "instance"})
    assert solved(scenario).crew == INSTANCE.crew


@pytest.mark.parametrize("kind", ["cruise", "maintenance", "crew"])
def test_synthetic_values_are_made_on_request(plain, owner_client, owner_api, kind):
    owner_client.post(f"/scenarios/{plain.pk}/data/{kind}/replace/", {"source": "synthetic"})
    states = owner_api.get(f"/api/v1/scenarios/{plain.pk}/data/").json()["results"]
    assert [state["kind"] for state in states if state["comes_from"] == "scenario"] == [kind]
    assert replace(solved(plain), **{kind: None}) == PLAIN != solved(plain)


def test_the_three_disruptions_are_added_in_the_editor_and_the_api(scenario, owner_client, owner_api):
    period = {"start": "10/03/26 15:00", "end": "10/03/26 17:00"}
    for verb, subject in {
        "check": {"aircraft": "A"},
        "station": {"airport": "ORY"},
        "crew": {"crew": "c1"},
    }.items():
        assert (
            owner_client.post(f"{scenario.get_absolute_url()}?verb={verb}", subject | period).status_code
            == 302
        )
    typed = solved(scenario).disruptions
    assert (typed.checks_due[-1], typed.station_closures[-1], typed.crew_absences[-1]) == (
        CheckDue("a", at("15:00")),
        StationClosure("ORY", at("15:00"), at("17:00")),
        CrewAbsence("C1", at("15:00"), at("17:00")),
    )
    address = f"/api/v1/scenarios/{scenario.pk}/disruptions/"
    listed = owner_api.get(address).json()["results"]
    owner_api.delete(address)
    assert {owner_api.post(address, entry, format="json").status_code for entry in listed} == {201}
    assert solved(scenario).disruptions == typed


@pytest.mark.parametrize(
    ("has_data", "entry", "field"),
    [
        (False, {"kind": "check_due", "aircraft": "a"}, "kind"),
        (False, {"kind": "crew_absence", "crew": "C1"}, "crew"),
        (True, {"kind": "station_closure", "airport": "NCE"}, "airport"),
        (True, {"kind": "check_due", "aircraft": "a", "start": "2026-03-10T09:00"}, "start"),
    ],
)
def test_a_disruption_of_something_that_is_not_there_is_refused(owner, owner_api, has_data, entry, field):
    scenario = scenario_of(owner, INSTANCE if has_data else PLAIN)
    period = {"start": "2026-03-10T15:00", "end": "2026-03-10T17:00"}
    answer = owner_api.post(f"/api/v1/scenarios/{scenario.pk}/disruptions/", period | entry)
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_verbs_and_pins_are_offered_only_with_their_data(scenario, plain, owner_client):
    def offered(one):
        verbs = owner_client.get(one.get_absolute_url()).context["verbs"]
        return {*verbs, *owner_client.get(f"/scenarios/{one.pk}/pins/").context["kinds"]}

    pins = {"keep_speed", "keep_visit", "keep_crew", "keep_duties"}
    assert offered(scenario) - offered(plain) == {"check", "station", "crew", *pins}
