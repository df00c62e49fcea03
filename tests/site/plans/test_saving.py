from dataclasses import asdict

import pytest
from django.urls import reverse

from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import solution_files
from recovery_site.scenario_editing.editing import copy_scenario, set_costs
from solver import formats, rules
from solver.analysis import FlightRow
from solver.model.options import Options, Prices
from solver.model.result import Result, Stage
from tests.scheduled import as_scheduled
from tests.site.plans.helpers import VIEWS, uploads
from tests.solver.analysis.bad_day import INSTANCE, PLAN

FILES = formats.render_plan(PLAN)


def upload(client, scenario, files):
    return client.post(reverse("plans:upload", args=[scenario.id]), {"file": uploads(files)}, follow=True)


def test_plans_are_numbered_in_each_scenario(scenario, plan, invalid_plan):
    other = copy_scenario(scenario)
    assert (plan.number, invalid_plan.number, save_plan(other, other.snapshot(), PLAN).number) == (1, 2, 1)


@pytest.mark.parametrize("fields", [None, ["cost"], ["name", "snapshot"]])
def test_a_saved_plan_cannot_change(plan, fields):
    with pytest.raises(ValueError, match="cannot change"):
        plan.save(update_fields=fields)


def test_a_runs_plan_keeps_its_options_and_seed(scenario, owner_client):
    result = Result(
        plan=PLAN,
        report=rules.check(INSTANCE, PLAN),
        conflict=None,
        options=Options(seed=4711, profile="challenge"),
        stages=(Stage("columns", 1.5, 2000.0, bound=1900.0),),
        first_valid_seconds=0.1,
        stopped=True,
    )
    plan = save_plan(scenario, scenario.snapshot(), PLAN, result.as_dict())
    page = owner_client.get(f"{plan.get_absolute_url()}details/").text
    assert plan.source == Plan.Source.RUN
    assert all(text in page for text in ("4711", "challenge", "stopped early", "1,900.00"))


def test_editing_the_scenario_changes_no_view_even_when_the_tables_are_derived_again(
    scenario, plan, owner_client
):
    def seen():
        pages = [owner_client.get(plan.get_absolute_url() + view).text for view in VIEWS]
        return [[line for line in page.splitlines() if "csrf" not in line] for page in pages]

    before = seen()
    scenario.disruptions.all().delete()
    set_costs(scenario, {"operating": 3, "passenger": 3, "position": 3}, asdict(Prices(swap=1)))
    plan.tables.all().delete()
    assert seen() == before


def test_tables_of_another_release_are_derived_again(plan):
    expected = tables.load(plan, FlightRow)
    plan.tables.update(layout="old", content=b"unreadable")
    assert tables.load(plan, FlightRow) == expected
    assert not plan.tables.filter(layout="old").exists()


def test_files_of_a_newer_format_are_not_misread(plan):
    plan.format_version += 1
    with pytest.raises(ValueError, match="newer Skymend"):
        solution_files(plan)


@pytest.mark.parametrize(
    "files",
    [FILES, FILES | {"report.json": b"{}"}, {"theirs.zip": formats.pack(FILES)}],
    ids=["loose", "with a report", "archive"],
)
def test_an_uploaded_plan_is_checked_and_priced(scenario, owner_client, files):
    response = upload(owner_client, scenario, files)
    plan = scenario.plans.get()
    assert response.redirect_chain == [(plan.get_absolute_url(), 302)]
    assert (plan.valid, plan.source, plan.cost) == (True, "upload", rules.check(INSTANCE, PLAN).cost.total)


def test_an_invalid_upload_is_kept_and_opens_on_its_violations(scenario, owner_client):
    response = upload(owner_client, scenario, formats.render_plan(as_scheduled(INSTANCE)))
    assert not scenario.plans.get().valid
    assert "FCO allows 0 arrivals" in response.text


def test_rows_that_were_not_read_are_reported(scenario, owner_client):
    upload(
        owner_client,
        scenario,
        FILES | {"sol_itineraries.csv": FILES["sol_itineraries.csv"] + b"\n9 A 1 1 cancelled\n"},
    )
    page = owner_client.get(f"{scenario.plans.get().get_absolute_url()}violations/").text
    assert "sol_itineraries.csv, line" in page


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "sol_rotations.csv"),
        ({"sol_rotations.csv": FILES["sol_rotations.csv"]}, "sol_itineraries.csv: "),
        (FILES | {"sol_rotations.csv": b"1 ORY NCE soon 10:00 0 10/03/26 a\n#"}, "sol_rotations.csv, line 1"),
        ({"plan.pdf": b"%PDF"}, "not a zip"),
    ],
)
def test_an_unreadable_upload_keeps_nothing_and_says_why(scenario, owner_client, files, cause):
    response = upload(owner_client, scenario, files)
    assert cause in "\n".join(map(str, response.context["problems"]))
    assert "nothing was saved" in response.text
    assert not scenario.plans.exists()


def test_a_plan_is_named_and_noted(plan, owner_client):
    owner_client.post(reverse("plans:label", args=[plan.id]), {"name": "Night shift", "note": "Agreed"})
    refused = owner_client.post(reverse("plans:label", args=[plan.id]), {"name": "x" * 121})
    plan.refresh_from_db()
    assert (str(plan), plan.note) == ("Plan 1: Night shift", "Agreed")
    assert "at most 120 characters" in refused.text


def test_one_plan_at_most_is_chosen(scenario, plan, invalid_plan, owner_client):
    def choose(which, **form):
        owner_client.post(reverse("plans:choose", args=[which.id]), form)
        return list(scenario.plans.filter(chosen=True))

    assert choose(plan) == [plan]
    assert choose(invalid_plan) == [plan]
    assert choose(invalid_plan, chosen="anyway") == [invalid_plan]
    assert choose(invalid_plan, chosen="no") == []
