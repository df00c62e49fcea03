from dataclasses import replace

import pytest

from solver import check, with_duty_rules
from solver.formats import InputError, parse_instance, parse_plan, render_instance, render_plan
from solver.generate import augmented
from solver.model.situation import Situation
from solver.problem.nobody_acts import nobody_acts
from tests.solver.airline_day import utc

SCHEDULE = """flight,date,origin,destination,departure,arrival,aircraft,type
XY1,2026-03-10,JFK,ORD,08:00,09:30,N1,A320
XY2,2026-03-10,ORD,JFK,10:30,13:45,N1,A320
XY3,2026-03-10,JFK,BOS,19:00,20:10,N1,A320
XY4,2026-03-11,BOS,JFK,08:00,09:10,N1,A320
"""
ROSTER = """Crew,Base,Flight,Date,Origin,Deadhead,Report,Release,Flying
Ann,JFK,XY2,2026-03-10,ORD,,,,
Ann,JFK,XY1,2026-03-10,JFK,,07:00,,
Ann,JFK,,2026-03-09,,,06:00,15:00,6:30
Bob,JFK,XY3,2026-03-10,JFK,no,,,
Bob,JFK,XY4,2026-03-11,BOS,no,,,
Cy,JFK,XY3,2026-03-10,JFK,yes,,,
Res 1,JFK,,,,,,,
"""


def read(roster=ROSTER, **others):
    texts = {"schedule": SCHEDULE, "roster": roster, **others}
    return parse_instance({f"{name}.csv": text.encode() for name, text in texts.items()})


def test_a_roster_is_cut_into_duties_with_reserves_and_history():
    instance, warnings = read()
    crews, duties = instance.crew.crews, instance.crew.duties
    assert [str(each) for each in warnings if "roster" in each.file] == []
    assert [(duty.crew, [(key.number, cabin) for key, cabin in duty.legs]) for duty in duties] == [
        ("Ann", [(1, None), (2, None)]),
        ("Bob", [(3, None)]),
        ("Bob", [(4, None)]),
        ("Cy", [(3, "E")]),
    ]
    assert duties[0].report == utc("2026-03-10T07:00-04:00")
    assert crews["Ann"].earlier == (utc("2026-03-09T06:00-04:00"), utc("2026-03-09T15:00-04:00"), 390)
    assert [name for name, crew in crews.items() if crew.is_reserve] == ["Res-1"]


@pytest.mark.parametrize("name", ["paper", "far117", "easa"])
def test_crews_and_their_rules_survive_writing_and_reading(name):
    for instance in with_duty_rules(read()[0], name, True), augmented(read()[0], ["crew"], 0, name):
        assert parse_instance(render_instance(instance))[0].crew == instance.crew


def test_a_plans_roster_has_every_flown_leg_with_its_report():
    instance, _ = read()
    plan = nobody_acts(Situation(instance, "plain")).plan
    files = render_plan(plan, instance)
    assert files["roster.csv"].decode().splitlines()[:3] == [
        "crew,base,duty,flight,date,origin,deadhead,report,extension,cabin",
        "Ann,JFK,1,XY1,2026-03-10,JFK,no,2026-03-10T07:00-04:00,0,",
        "Ann,JFK,1,XY2,2026-03-10,ORD,no,2026-03-10T07:00-04:00,0,",
    ]
    extended = replace(plan, duties=(replace(plan.duties[0], extension=15), *plan.duties[1:]))
    again = parse_plan(render_plan(extended, instance), instance=instance)
    assert [(duty, duty.report) for duty in again.duties] == [(duty, duty.report) for duty in extended.duties]
    assert check(instance, parse_plan(files, instance=instance)).valid
    assert check(instance, parse_plan({"plan.csv": files["plan.csv"]}, instance=instance)).valid


def test_an_airline_can_change_a_table_and_is_warned_of_what_that_makes_illegal():
    rules = "family,setting,value\n*,rule_set,far117\n*,duty_table,00:00=9:00 07:00=8:00/6:44\n"
    instance, warnings = read(crew_rules=rules)
    (own,) = instance.crew.rules.values()
    assert (own.longest_duty(7 * 60, 2), own.most_flying(7 * 60)) == (404, 540)
    (warning,) = (str(each) for each in warnings if "roster" in each.file)
    assert warning.startswith("roster.csv, line 2: the duty is illegal as planned")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("JFK,yes", "JFK,no", 7, "has two crews: 'Bob' works it on line 5"),
        ("JFK,yes", "JFK,maybe", 7, "deadhead must be yes or no"),
        ("XY4", "XY9", 6, "there is no flight 'XY9'"),
        ("Bob,JFK,XY4", "Bob,BOS,XY4", 6, "is based at JFK in an earlier row"),
        ("Res 1,JFK", "Res 1,LHR", 8, "airport LHR is neither"),
        ("Cy,", "=Cy,", 7, "the crew must be up to 64 letters"),
        (",07:00,", ",2026-03-10T09:00,", 3, "is after the flight's departure"),
        ("6:30", "10:00", 4, "the flying time must be from 0 to 540"),
    ],
)
def test_a_bad_row_is_named(old, new, line, cause):
    with pytest.raises(InputError) as caught:
        read(ROSTER.replace(old, new))
    (problem,) = caught.value.problems
    assert (problem.file, problem.line) == ("roster.csv", line)
    assert cause in problem.message


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("duty_table,6am=13:00", "is written as 06:00=13:00/12:30"),
        ("duty_table,06:00=12:00/13:00", "cannot rise with the number of sectors"),
        ("duty_table,06:00=12:00 6:00=11:00", "two rows for the same time"),
        ("cumulative,duty=60", "is written as duty=60:00/7d"),
        ("rule_set,faa", "must be paper, far117 or easa"),
    ],
)
def test_a_bad_table_is_named(setting, cause):
    with pytest.raises(InputError, match=f"crew_rules.csv, line 2: .*{cause}"):
        read(crew_rules=f"family,setting,value\n*,{setting}\n")
