import pytest

from recovery_site.instances import uploads
from recovery_site.instances.own_days import import_day
from recovery_site.plans.saving import save_plan
from recovery_site.plans.solutions import situation_of
from recovery_site.scenario_editing.editing import create_scenario
from solver.control import find_damage
from solver.formats import ImportChoices
from tests.site.own_day import days


@pytest.fixture
def day(owner):
    return import_day(uploads.receive(owner, [days.upload()]), ImportChoices(columns=days.COLUMNS))


@pytest.fixture
def own_scenario(day):
    return create_scenario(day, "Tuesday")


@pytest.fixture
def own_plan(own_scenario, owner_client):
    """The plan in which nobody acts after N1ZZ has broken down in Chicago, from 09:00 to 11:00 there."""
    outage = {"aircraft": "n1zz", "start": "09:00 CDT", "end": "11:00 CDT", "cause": "technical"}
    assert owner_client.post(f"{own_scenario.get_absolute_url()}?verb=ground", outage).status_code == 302
    snapshot = own_scenario.snapshot()
    return save_plan(own_scenario, snapshot, find_damage(situation_of(own_scenario, snapshot)).plan)
