from dataclasses import replace

from solver.control.actions import action_list
from solver.model.clock import show_time
from solver.model.disruptions import FlightDisruption
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at, cancelled, key, later


def test_each_decision_is_listed_by_when_it_is_due_with_its_desk_and_airport():
    actions = action_list(Situation(INSTANCE), PLAN).actions
    assert [action.due for action in actions] == sorted(action.due for action in actions)
    assert all(action.reason for action in actions)
    listed = [(show_time(each.due), each.desk, each.airport, each.text) for each in actions]
    assert {
        ("10:00", "dispatch", "ORY", "Cancel flight 7 to JFK"),
        ("11:00", "dispatch", "NCE", "Delay flight 2 to ORY by 30 minutes, to 10/03/26 11:30"),
        ("12:00", "fleet", "ORY", "Put d on flight 3 to TLS, instead of b"),
        ("12:00", "dispatch", "NCE", "Cancel flight 5 to FCO"),
        ("12:00", "dispatch", "NCE", "Add positioning flight 900 to TLS at 10/03/26 12:00, on c"),
        ("14:00", "passengers", "TLS", "Rebook 3 passengers of flight 4"),
    } <= set(listed)
    assert sum(desk != "passengers" for _, desk, _, _ in listed) == 11


def test_the_rebooking_list_has_only_those_whose_trip_changes():
    rows = action_list(Situation(INSTANCE), PLAN).rebookings
    assert [(row.booking, row.passengers, row.airport, row.outcome) for row in rows] == [
        (4, 2, "ORY", "not travelling"),
        (3, 3, "NCE", "stranded"),
        (6, 1, "ORY", "other cabin"),
        (5, 3, "TLS", "rebooked"),
    ]
    assert (rows[0].due, rows[0].reason) == (at("10:00"), "flight 7 is cancelled")


def test_what_the_parent_plan_has_already_ordered_is_not_listed_again():
    found = action_list(Situation(INSTANCE, parent=PLAN, now=at("11:45")), PLAN)
    assert (found.actions, found.rebookings) == ((), ())


def dispatch_after(news, **changes):
    """The orders at 11:45, when the news has come in and these flights of the plan have been changed."""
    disruptions = replace(INSTANCE.disruptions, flights=(*INSTANCE.disruptions.flights, *news))
    situation = Situation(replace(INSTANCE, disruptions=disruptions), parent=PLAN, now=at("11:45"))
    lines = tuple(changes.get(f"flight_{line.key.number}", lambda line: line)(line) for line in PLAN.flights)
    actions = action_list(situation, replace(PLAN, flights=lines)).actions
    return [(action.text, action.reason) for action in actions if action.desk == "dispatch"]


def test_dispatch_is_told_of_a_cancellation_or_a_delay_that_comes_as_news():
    assert dispatch_after([FlightDisruption(key(4), None)], flight_4=cancelled) == [
        ("Cancel flight 4 to ORY", "the disruption cancels it")
    ]
    assert dispatch_after([FlightDisruption(key(4), 50)], flight_4=lambda line: later(line, 30)) == [
        (
            "Delay flight 4 to ORY to 10/03/26 14:50: 50 minutes late, "
            "and 30 minutes later than in the last plan",
            "the disruption delays it",
        )
    ]


def test_passengers_whom_a_plan_leaves_out_are_on_the_rebooking_list():
    partial = replace(PLAN, trips=tuple(trip for trip in PLAN.trips if trip.booking != 2))
    rows = action_list(Situation(INSTANCE), partial).rebookings
    assert [(row.passengers, row.outcome) for row in rows if row.booking == 2] == [(4, "not travelling")]
