from dataclasses import replace

from solver.analysis.crew import crew_tables
from solver.model.situation import Situation
from tests.solver.methods.crew.crewed import DUTIES, FLIGHTS, RULES, absence, crewed, duty
from tests.solver.small_airline import airline, at, later, plan_for


def tables(instance, *duties, lines=()):
    return crew_tables(Situation(instance), replace(plan_for(instance, *lines), duties=duties))


def test_planned_duties_show_their_limits_and_no_change():
    found = tables(crewed(), *DUTIES)
    assert found.duties[0] == ("x", at("07:15"), at("15:20"), at("20:15"), 240, 480, "ORY", 4, 0, False)
    assert [row.status for row in found.crews] == ["unchanged", "unchanged", "on standby"]
    assert (found.changes, any(leg.is_new for leg in found.legs)) == ([], False)


def test_an_absence_explains_the_reserve_its_deadhead_and_the_crew_left_behind():
    instance = crewed(absences=[absence("y", "15:00", "20:00")])
    found = tables(instance, DUTIES[0], duty("y", "5"), duty("r", "5E 6"))
    changes = {change.kind: change for change in found.changes}
    assert changes.keys() == {"called out", "deadheads", "works", "taken off", "sent home"}
    assert changes["called out"].due == at("12:05")
    assert changes["works"].reason == "Crew y is unavailable from 10/03/26 15:00 to 20:00."
    assert changes["deadheads"].reason == "It takes the crew towards FCO, to work flight 6 of 10/03/26."
    assert found.crews[2][-5:] == (600, 2000, 300, 0, 0)
    assert [leg.is_deadhead for leg in found.legs if leg.crew == "r"] == [True, False]


def test_a_limit_explains_a_change():
    instance = crewed(rules=replace(RULES, duty_limit=500))
    lines = later(FLIGHTS[2], 30), later(FLIGHTS[3], 30)
    found = tables(instance, duty("x", "1 2"), DUTIES[1], duty("r", "3 4"), lines=lines)
    assert all("is on duty for 8 h 35" in change.reason for change in found.changes)
    assert len(found.changes) == 5


def test_without_crew_data_there_are_no_rows():
    assert not any(tables(airline(*FLIGHTS)))
