import pytest

from recovery_site.plans.saving import save_plan
from recovery_site.scenario_editing.clock import set_clock
from tests.scheduled import as_scheduled
from tests.site.plans.helpers import scenario_of
from tests.solver.analysis.bad_day import INSTANCE, PLAN
from tests.solver.small_airline import at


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


@pytest.fixture
def child(scenario, plan):
    """A version made at 12:30, which flies on as version 1 does."""
    set_clock(scenario, plan, at("12:30"))
    return save_plan(scenario, scenario.snapshot(), PLAN)
