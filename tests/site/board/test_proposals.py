"""What the desk proposes for a broken aircraft on the small day."""

import re

from django.urls import reverse

from recovery_site.desk import deciding, news
from recovery_site.desk.proposals import decisions_of, proposed_plan
from solver.model import Outage
from tests.site.board.test_pages import signed_in
from tests.site.board.test_shift import work_out_the_proposal
from tests.solver.airline_day import utc


def titles(day):
    work_out_the_proposal()
    return [decision.title for decision in decisions_of(proposed_plan(day))]


def break_n1(day, end):
    news.enter(day, Outage("N1", utc("2026-03-03T11:05-05:00"), utc(f"2026-03-03T{end}-05:00")))


def test_an_idle_aircraft_takes_over_from_a_broken_one(day):
    break_n1(day, "16:00")
    assert titles(day) == ["Put N2 on flights XY3 and XY4"]
    for page in (day.scenario, proposed_plan(day)):
        assert signed_in("vic").get(page.get_absolute_url(), follow=True).status_code == 200


def test_rejecting_a_swap_does_not_force_its_flights_beyond_the_longest_delay(day):
    break_n1(day, "21:00")
    assert titles(day) == ["Put N2 on flights XY3 and XY4"]
    plan = proposed_plan(day)
    deciding.reject(day, plan.pk, decisions_of(plan)[0].key)
    assert titles(day) == ["Put N4 on flights XY3 and XY4, and delay flights XY31 and XY32"]


def test_an_entry_in_the_scenarios_editor_is_news(day):
    ana, scenario = signed_in("ana"), day.scenario
    outage = {"aircraft": "N1", "start": "2026-03-03 11:05", "end": "2026-03-03 16:00"}
    assert ana.post(f"{scenario.get_absolute_url()}?verb=ground", outage).status_code == 302
    assert (day.news.count(), titles(day)) == (1, ["Put N2 on flights XY3 and XY4"])
    ana.post(reverse("scenarios:remove_all", args=[scenario.pk]))
    assert titles(day) == []


def test_a_viewer_is_offered_no_change_to_the_scenario(day):
    break_n1(day, "16:00")
    pk = day.scenario.pk
    pages = (
        day.scenario.get_absolute_url(),
        reverse("scenarios:data", args=[pk, "crew"]),
        reverse("scenarios:data_text", args=[pk, "crew"]),
        reverse("pins:index", args=[pk]),
    )
    for page in pages:
        assert changes_offered("ana", page) and changes_offered("vic", page) == []


def changes_offered(name, page):
    main = signed_in(name).get(page).text.partition("<main")[2]
    return [
        form for form in re.findall(r'<form[^>]*method="post".*?</form>', main, re.S) if "<button" in form
    ]


def test_a_large_decision_is_shown_in_steps(day, monkeypatch):
    monkeypatch.setattr("solver.control.steps.READ_AT_ONCE", 1)
    break_n1(day, "16:00")
    work_out_the_proposal()
    vic = signed_in("vic")
    board = vic.get(reverse("board:update", args=[day.scenario.pk])).json()["state"]["html"]
    for page in (board, vic.get(reverse("plans:decisions", args=[proposed_plan(day).pk])).text):
        assert re.findall(r"From [^<]*(\d\d:\d\d) EST: 1 swap", page) == ["12:00", "14:00"]
