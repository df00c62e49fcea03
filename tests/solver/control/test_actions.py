from solver.control.actions import action_list
from solver.model.clock import show_time
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at


def test_each_decision_is_listed_by_when_it_is_due_with_its_desk_and_airport():
    actions = action_list(Situation(INSTANCE), PLAN).actions
    assert [action.due for action in actions] == sorted(action.due for action in actions)
    assert all(action.reason for action in actions)
    listed = [(show_time(each.due), each.desk, each.airport, each.text) for each in actions]
    assert {
        ("11:00", "dispatch", "NCE", "Delay flight 2 to ORY by 30 minutes, to 10/03/26 11:30"),
        ("12:00", "fleet", "ORY", "Put d on flight 3 to TLS, instead of b"),
        ("12:00", "dispatch", "NCE", "Cancel flight 5 to FCO"),
        ("12:00", "dispatch", "NCE", "Add flight 900 to TLS at 10/03/26 12:00, on c"),
        ("14:00", "passengers", "TLS", "Rebook 3 passengers of flight 4"),
    } <= set(listed)
    assert sum(desk != "passengers" for _, desk, _, _ in listed) == 10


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
