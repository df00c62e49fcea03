"""The checker against what the two official checkers said about small cases."""

import json

import pytest

from solver.formats import read_instance, read_plan
from solver.rules import check
from tests.conftest import ROADEF

# Without the material one placeholder remains, which the fixture skips visibly.
CASES = sorted(path.parent.name for path in ROADEF.glob("conformance/cases/*/expected.json")) or ["absent"]


@pytest.mark.parametrize("name", CASES)
def test_agrees_with_the_official_checkers(roadef, name):
    case = roadef / "conformance" / "cases" / name
    expected = json.loads((case / "expected.json").read_text())
    instance, plan = read_instance(case), read_plan(case)

    report = check(instance, plan)

    assert {found.report for found in report.violations if found.report} == set(expected["failed_reports"])
    assert report.cost.as_dict() == pytest.approx(expected["cost"], abs=0.005, rel=0)
    assert report.official_valid == (not expected["failed_reports"])
    assert report.valid == (report.official_valid and not expected["blind_spot"])
    assert check(instance, plan, "plain").official_valid == report.official_valid
    if expected["blind_spot"]:
        messages = {found.rule: found.message for found in report.violations}
        assert "official checker does not" in messages[name.removeprefix("blind_")]
