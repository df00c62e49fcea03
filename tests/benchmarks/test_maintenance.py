import pytest

from benchmarks.maintenance import networks, synthetic
from benchmarks.maintenance.schedules import SIZES, schedule


@pytest.mark.parametrize("size", SIZES)
def test_a_schedule_has_its_size(size):
    instance = schedule(size, "late", 0)
    assert (len(instance.fleet), len(instance.rotations)) == (size.aircraft, size.flights)


def test_the_smallest_case_is_valid_and_gets_its_row():
    case = synthetic.measure(schedule(SIZES[0], "closure", 0), None)
    text = synthetic.report({(SIZES[0], "optimised"): [case]})
    assert f"| 36 | 10, 1 | optimised | {case['objective']:,.0f} |" in text
    assert "| 1 of 1 |" in text


def test_a_network_with_no_plan_shows_as_such():
    assert networks.report({"A01": {"valid": False, "seconds": 60}}).endswith("| no | - | 60.0 | - | - | - |")
