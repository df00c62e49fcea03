from dataclasses import replace

import pytest

from solver.formats import InputError, parse_instance, parse_plan, render_instance, render_plan
from solver.model.crew import EarlierWork
from tests.solver.methods.crew.crewed import CREWS, absence, crew, crewed, duty
from tests.solver.small_airline import at, plan_for

LISTING = """crew x Airbus ORY ORY
crew y Airbus ORY ORY
reserve r Airbus ORY ORY
duty x 1 10/03/26 W 2 10/03/26 W 3 10/03/26 W 4 10/03/26 W
duty y 5 10/03/26 W 6 10/03/26 W
#
"""


def files(**texts):
    return render_instance(crewed()) | {f"{name}.csv": text.encode() for name, text in texts.items()}


def problems(**texts):
    with pytest.raises(InputError) as caught:
        parse_instance(files(**texts))
    return [str(problem) for problem in caught.value.problems]


def test_crews_survive_writing_and_reading():
    tired = crew("t", earlier=EarlierWork(at("01:00"), at("04:00"), 100))
    instance = crewed(crews=(*CREWS, tired), absences=[absence("y", "12:00", "12:00+1")])
    again, _ = parse_instance(render_instance(instance))
    assert (again.crew, again.disruptions) == (instance.crew, instance.disruptions)


def test_duties_survive_writing_and_reading():
    plan = replace(plan_for(crewed()), duties=(duty("x", "1 2B"), duty("x", "3+1")))
    assert parse_plan(render_plan(plan)).duties == plan.duties


def test_a_familys_setting_counts_before_everybodys_and_the_default():
    rules = "Airbus rest 700\n* rest 500\n* briefing 30\n#"
    own = parse_instance(files(crew_rules=rules))[0].crew.rules["Airbus"]
    assert (own.rest, own.briefing, own.flying_limit) == (700, 30, 480)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        (
            "duty y 5",
            "duty y 3 10/03/26 W 5",
            5,
            "flight 3 of 10/03/26 has two crews: 'x' works it on line 4",
        ),
        ("crew y Airbus ORY", "crew y Airbus LHR", 2, "base 'LHR' is not in airports.csv"),
        ("crew y Airbus", "crew y Boeing", 2, "family 'Boeing' has no aircraft"),
        ("reserve r", "reserve x", 3, "crew 'x' is already on line 1"),
        ("duty y", "duty z", 5, "crew 'z' has no line above this one"),
        ("duty y", "duty r", 5, "is a reserve"),
        ("6 10/03/26 W", "6 11/03/26 W", 5, "flight 6 of 11/03/26 is not in rotations.csv"),
        ("6 10/03/26 W", "6 10/03/26 X", 5, "the role must be W, F, B or E"),
    ],
)
def test_a_bad_line_is_named_once(old, new, line, cause):
    (problem,) = problems(crews=LISTING.replace(old, new))
    assert problem.startswith(f"crews.csv, line {line}: ")
    assert cause in problem


def test_a_planned_duty_that_is_illegal_is_a_warning():
    _, (warning,) = parse_instance(files(crews=LISTING, crew_rules="* duty_limit 480\n#"))
    assert str(warning).startswith("crews.csv, line 4: the duty is illegal as planned")
    assert "Crew x is on duty for 8 h 05" in str(warning)


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("crew_rules", "* nap 5", "the setting must be"),
        ("crew_rules", "* duty_share 2", "from 0 to 1"),
        ("crew_rules", "* flying_limit 0", "must be from 1"),
        ("crew_rules", "* overnight NCE LHR", "airport 'LHR' is not among the airports"),
        ("alt_crews", "z 10/03/26 10:00 10/03/26 12:00", "crew 'z' is not in crews.csv"),
        ("alt_crews", "x 10/03/26 12:00 10/03/26 10:00", "must end after it starts"),
    ],
)
def test_bad_settings_and_absences(file, text, cause):
    (problem,) = problems(**{file: f"{text}\n#"})
    assert problem.startswith(f"{file}.csv, line 1: ")
    assert cause in problem


def test_a_flight_with_no_planned_crew_is_a_warning():
    _, warnings = parse_instance(files(crews=LISTING.replace(" 6 10/03/26 W", "")))
    assert "crews.csv: flight 6 of 10/03/26 has no planned crew" in map(str, warnings)


def test_rules_without_crews_are_refused():
    given = {name: data for name, data in files().items() if name != "crews.csv"}
    with pytest.raises(InputError, match=r"crew_rules\.csv: this file needs crews\.csv"):
        parse_instance(given)
