from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks.crew import answers, closures, networks, storms
from benchmarks.crew.airline import CLOSURES, airline
from benchmarks.crew.command import main
from solver.rules import check
from tests.scheduled import as_scheduled


def test_the_airline_has_the_papers_size_and_a_valid_timetable():
    instance = airline()
    crews = [crew for crew in instance.crew.crews.values() if not crew.is_reserve]
    assert (len(instance.rotations), len(instance.fleet), len(crews)) == (262, 48, 79)
    assert (len(instance.airports), len(CLOSURES)) == (20, 16)
    plan = replace(as_scheduled(instance), duties=instance.crew.duties)
    assert check(instance, plan).violations == ()


@pytest.mark.parametrize(
    ("gap", "seconds", "verdict"), [(0.05, 10, "met"), (0.06, 10, "missed"), (0, 120, "missed")]
)
def test_a_closure_is_judged_by_its_gap_and_its_time(gap, seconds, verdict):
    full = {
        "valid": True,
        "cost": 80,
        "gap": gap,
        "seconds": seconds,
        "cancelled": 1,
        "stranded": 0,
        "rows": 5,
    }
    text = closures.report({CLOSURES[0]: [full, full | {"cost": 100}, full | {"seconds": 2 * seconds}]})
    assert f"| 5 of 5 | {verdict} |" in text
    assert "| Saving over IRP, on average | 20.0% |" in text
    assert "| Time saved against it, on average | 50.0% |" in text


RUN = {"first_plan": 10, "cost": 140, "visits": 10, "objective": 200, "swaps": 5, "score": 130}
RUN |= dict.fromkeys(("crews", "uncrewed", "extensions", "reserves", "deadheads"), 0)
PLAIN = RUN | {"cost": 100, "visits": 0, "score": 100}


@pytest.mark.parametrize(
    ("part", "name", "run", "verdict"),
    [
        (networks, "A05", RUN, "yes"),
        (networks, "A05", RUN | {"cost": 141, "first_plan": 11}, "no: first plan, cost"),
        (networks, "A05", {}, "no: no plan"),
        (storms, "WN_2008", RUN | {"first_plan": 20}, "yes"),
        (storms, "B6_2008", RUN | {"first_plan": 20}, "no: first plan"),
        (storms, "B6_2008", RUN | {"extensions": 1, "score": 134}, "no: crews, score"),
    ],
)
def test_a_day_is_judged_against_the_same_day_without_the_data(part, name, run, verdict):
    assert part.report({name: {"with": run, "without": PLAIN}}).endswith(f"| {verdict} |")


@pytest.mark.parametrize(
    ("other", "verdict"), [(RUN | {"cost": 110}, "yes"), (RUN | {"cost": 111}, "no"), ({}, "no")]
)
def test_seeds_are_judged_by_their_spread(other, verdict):
    assert networks.report_seeds({"runs": [PLAIN, other]}).endswith(f"| {verdict} |")


@pytest.mark.parametrize(
    ("last", "verdict"), [((9, "proof"), "yes"), ((11, "plan"), "no"), ((1, "none"), "no")]
)
def test_one_try_in_twenty_may_go_unanswered(last, verdict):
    tries = [*[(1, "plan")] * 18, (1, "none"), last]
    assert answers.report({"demo": {"Why?": tries}}).endswith(f"| {verdict} |")


def test_missing_material_is_refused_before_any_case(tmp_path):
    result = CliRunner().invoke(main, ["--work", str(tmp_path), "--tables", str(tmp_path)])
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "--material" in result.output
