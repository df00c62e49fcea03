"""What ``fuzz/api.py`` has found: answers that were not as the API's own schema describes them."""

import pytest

from recovery_site.api.plans.downloads import FILES
from recovery_site.plans.saving import save_plan


@pytest.fixture
def schema(owner_api):
    return owner_api.get("/api/v1/schema/?format=json").json()


@pytest.fixture
def plan_url(scenario, schedule_as_plan):
    return f"/api/v1/plans/{save_plan(scenario, scenario.snapshot(), schedule_as_plan).pk}/"


def test_the_schema_promises_a_tokens_secret_only_when_it_is_made(owner_api, schema):
    made = owner_api.post("/api/v1/tokens/", {"name": "robot"}).json()
    listed = owner_api.get("/api/v1/tokens/").json()["results"][0]
    described = schema["components"]["schemas"]
    assert set(described["NewToken"]["required"]) == set(made)
    assert set(described["Token"]["required"]) == set(listed) == set(made) - {"token"}


def test_the_schema_has_the_type_of_each_download(owner_api, schema, plan_url):
    described = schema["paths"]["/api/v1/plans/{plan_id}/download/"]["get"]["responses"]["200"]["content"]
    answers = (owner_api.get(f"{plan_url}download/", {"file": file}) for file in FILES)
    served = {answer["Content-Type"].partition(";")[0] for answer in answers if answer.status_code == 200}
    assert served == set(described)


def test_a_patch_answers_with_the_whole_plan(owner_api, plan_url):
    patched = owner_api.patch(plan_url, {"name": "Evening", "chosen": True}).json()
    assert patched == owner_api.get(plan_url).json() and patched["name"] == "Evening"
