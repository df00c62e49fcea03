import pytest

from recovery_site.plans.saving import save_plan
from tests.scheduled import as_scheduled
from tests.site.plans.helpers import scenario_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN


@pytest.fixture
def scenario(owner):
    """The hand-built bad day, whose every figure is known."""
    return scenario_of(owner, INSTANCE)


@pytest.fixture
def plan(scenario):
    return save_plan(scenario, scenario.snapshot(), PLAN)


@pytest.fixture
def invalid_plan(scenario, plan):
    """Version 2, which ignores the disruptions."""
    return save_plan(scenario, scenario.snapshot(), as_scheduled(INSTANCE))


@pytest.fixture
def share(plan):
    return plan.shares.create()
