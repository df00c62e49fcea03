"""Proposals, and what accepting, rejecting and changing by hand do to the plan being flown."""

import pytest
from django.core.exceptions import ValidationError

from recovery_site.desk import deciding, live, news, state
from recovery_site.desk.picture import picture_of
from recovery_site.desk.swaps import swap_candidates
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import start_run
from solver.analysis import flight_id
from solver.control import Retime, Swap
from solver.model import FlightDisruption, Movement, Outage
from tests.scheduled import as_scheduled


@pytest.fixture
def proposal(day, flights, work):
    """The answer to a broken aircraft and to a late flight of another."""
    first, other = flights[0], next(each for each in flights[::-1] if each.aircraft != flights[0].aircraft)
    news.enter(day, Outage(first.aircraft, first.departure - 5, first.departure + 300))
    news.enter(day, FlightDisruption(other.key, 20))
    work()
    shown = state.proposal_state(day)
    assert shown["status"] == "ready" and len(shown["decisions"]) > 1
    return shown


def a_choice(proposal):
    return next(each for each in proposal["decisions"] if each["can_reject"])


def test_an_accepted_decision_is_flown_at_once_and_the_others_wait(day, proposal):
    chosen, before = a_choice(proposal), {row["id"]: row for row in state.flight_rows(day)}
    for _ in range(2):
        deciding.accept(day, proposal["plan"], [chosen["key"]])
    shown, rows = state.board_state(day), {row["id"]: row for row in state.flight_rows(day)}
    assert [each["state"] for each in shown["proposal"]["decisions"]].count("accepted") == 1
    assert sorted(each["text"] for each in shown["actions"]) == sorted(
        each["text"] for each in chosen["actions"]
    )
    for line in proposal["flights"]:
        if line["id"] in chosen["flights"] and line["aircraft"]:
            assert (rows[line["id"]]["aircraft"], rows[line["id"]]["departure"]) == (
                line["aircraft"],
                line["departure"],
            )
        elif line["id"] in before and line["id"] not in chosen["flights"]:
            assert rows[line["id"]]["aircraft"] == before[line["id"]]["aircraft"]
    deciding.accept(day, proposal["plan"])
    shown = state.board_state(day)
    assert (shown["flown"], shown["proposal"], picture_of(day).trouble) == (proposal["plan"], None, set())


def test_actions_outlast_later_plans_until_they_are_ticked_off(day, flights, proposal, work):
    deciding.accept(day, proposal["plan"])
    actions = [each["id"] for each in state.board_state(day)["actions"]]
    deciding.tick(day, actions[0])
    news.enter(day, FlightDisruption(flights[5].key, 45))
    work()
    deciding.accept(day, state.proposal_state(day)["plan"])
    assert {each["id"] for each in state.board_state(day)["actions"] if not each["done"]} > set(actions[1:])
    assert {"entered", "accepted", "ticked"} <= set(day.scenario.log.values_list("action", flat=True))
    with pytest.raises(ValidationError, match="open actions"):
        live.end_day(day)


def test_the_rest_is_mended_around_a_rejection(day, proposal, work):
    refused = a_choice(proposal)
    deciding.reject(day, proposal["plan"], refused["key"])
    with pytest.raises(ValidationError, match="already rejected"):
        deciding.accept(day, proposal["plan"], [refused["key"]])
    work()
    mended = state.proposal_state(day)
    assert Plan.objects.get(pk=mended["plan"]).valid and not mended["stale"]
    assert refused["key"] not in [each["key"] for each in mended["decisions"]]
    with pytest.raises(ValidationError, match="is over"):
        deciding.accept(day, proposal["plan"])
    deciding.take_back(day, refused["key"])
    assert state.board_state(day)["rejected"] == []


def test_a_decision_whose_time_has_passed_is_refused(day, proposal):
    live.set_clock(day, day.scenario.window_end - 1)
    with pytest.raises(ValidationError, match="new proposal"):
        deciding.accept(day, proposal["plan"])
    assert (day.scenario.parent, state.proposal_state(day)["status"]) == (None, "working")


def test_a_diversion_to_a_new_airport_gets_an_alert_and_an_onward_flight(day, flights, work):
    flight = flights[0]
    live.set_clock(day, flight.departure + 20)
    news.enter(day, Movement(flight.key, "diversion", flight.arrival, "NEW"))
    assert any("diverted to NEW" in each["text"] for each in state.board_state(day)["alerts"])
    work()
    deciding.accept(day, state.proposal_state(day)["plan"])
    assert any("from NEW" in each["text"] for each in state.board_state(day)["actions"])
    route = picture_of(day).outlook.routes[flight.aircraft]
    assert "NEW" in [each.origin for each in route] and day.scenario.parent.valid


def test_a_swap_gains_what_its_candidate_says(day, flights):
    flight = next(each for each in flights if swap_candidates(day, each.key))
    news.enter(day, Outage(flight.aircraft, flight.departure - 5, flight.departure + 120))
    found = swap_candidates(day, flight.key)
    assert found == sorted(found, key=lambda each: (bool(each["broken"]), -each["gain"]))

    def delays():
        return {row["id"]: row["delay"] for row in state.flight_rows(day) if row["status"] == "planned"}

    before = delays()
    deciding.apply(day, [Swap(flight.key, found[0]["aircraft"], rest=True)])
    after = delays()
    assert (
        sum(before[name] - after[name] for name in before.keys() & after.keys()) == found[0]["minutes_saved"]
    )
    assert picture_of(day).outlook.flights[flight.key].aircraft == found[0]["aircraft"]


def test_a_change_by_hand_is_priced_first_and_is_not_undone_by_the_next_proposal(day, flights, work):
    flight = flights[0]
    assert deciding.preview(day, [Retime(flight.key, flight.departure - 10)]).report.violations
    later = [Retime(flight.key, flight.departure + 10)]
    assert deciding.preview(day, later).cost_difference > 0
    deciding.apply(day, later)
    assert flight_id(flight.key) in [each["flight"] for each in state.board_state(day)["actions"]]
    live.ask_again(day)
    work()
    assert flight_id(flight.key) not in [each["id"] for each in state.proposal_state(day)["flights"]]


def test_a_long_run_gives_way_to_a_proposal(day, flights):
    other, long_run = start_run(day.scenario), start_run(day.scenario)
    attempt = Attempt.claim(long_run.pk)
    news.enter(day, FlightDisruption(flights[0].key, 30))
    Run.objects.filter(kind="proposal").update(created=long_run.created.replace(year=2000))
    assert Run.in_turn()[1:] == [other.pk]
    attempt.save_notes()
    assert attempt.gives_way


def test_another_plan_is_adopted_only_while_it_keeps_the_past(day, flights, proposal):
    plan, scenario = Plan.objects.get(pk=proposal["plan"]), day.scenario
    untouched = save_plan(scenario, scenario.snapshot(), as_scheduled(picture_of(day).situation.instance))
    deciding.adopt(day, plan)
    assert scenario.parent == plan and state.board_state(day)["actions"]
    live.set_clock(day, flights[0].departure + 400)
    with pytest.raises(ValidationError, match="change the past"):
        deciding.adopt(day, untouched)
