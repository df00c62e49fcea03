"""Writes that race a deletion. Another connection acts just before each query of the request in turn."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from recovery_site.instances.importing import import_upload
from recovery_site.instances.models import Instance
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import save_plan
from recovery_site.runs.queueing import start_run
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenarios.models import Scenario
from solver import formats

pytestmark = pytest.mark.django_db(transaction=True)


class Rival:
    """Acts once, before the request's query of the given number. Queries inside a transaction do not count,
    except its first, since the rival would then wait for the request's locks."""

    def __init__(self, moment, act):
        self.queries_left, self.act = moment, act
        self.has_acted = self.was_in_transaction = False

    def __call__(self, execute, *query):
        if not (connection.in_atomic_block and (self.was_in_transaction or connection.vendor == "sqlite")):
            if self.queries_left == 0:
                with ThreadPoolExecutor(1) as elsewhere:
                    elsewhere.submit(self.act_and_disconnect).result()
                self.has_acted = True
            self.queries_left -= 1
        self.was_in_transaction = connection.in_atomic_block
        return execute(*query)

    def act_and_disconnect(self):
        try:
            self.act()
        finally:
            connection.close()


def send(client, method, address, data):
    if address.startswith("/api/"):
        return getattr(client, method)(address, data, format="json")
    return client.post(address, data)


@pytest.mark.parametrize(
    ("doomed", "method", "address", "data"),
    [
        (Scenario, "post", "/api/v1/scenarios/{scenario}/runs/", {}),
        (Scenario, "patch", "/api/v1/scenarios/{scenario}/", {"name": "Late"}),
        (Scenario, "post", "/scenarios/{scenario}/rename/", {"name": "Late"}),
        (Scenario, "post", "/scenarios/{scenario}/copy/", {}),
        (Instance, "post", "/instances/{instance}/scenarios/", {"name": "Late"}),
        (Instance, "post", "/api/v1/scenarios/", {"name": "Late", "instance": "{instance}"}),
        (Plan, "post", "/api/v1/plans/{plan}/shares/", {}),
        (Plan, "patch", "/api/v1/plans/{plan}/", {"name": "Late"}),
    ],
)
def test_a_write_that_races_a_deletion_is_done_or_refused(
    owner, owner_api, owner_client, airline_files, schedule_as_plan, doomed, method, address, data
):
    client = owner_api if address.startswith("/api/") else owner_client
    statuses = []
    for moment in count():
        instance = Instance.objects.first() or import_upload(
            owner, [SimpleUploadedFile("day.zip", formats.pack(airline_files))]
        )
        scenario = create_scenario(instance, "Doomed")
        plan = save_plan(scenario, scenario.snapshot(), schedule_as_plan).pk if doomed is Plan else None
        ids = {"instance": instance.pk, "scenario": scenario.pk, "plan": plan}
        fields = {name: value.format(**ids) for name, value in data.items()}
        rival = Rival(moment, doomed.objects.all().delete)
        with connection.execute_wrapper(rival):
            answer = send(client, method, address.format(**ids), fields)
        if not rival.has_acted:
            break
        statuses.append(answer.status_code)
    assert answer.status_code in (200, 201, 302), "with no rival, the write is done"
    refusals = {404, 409} if "instance" in data else {404}
    assert 404 in statuses and set(statuses) <= {answer.status_code, *refusals}


@pytest.mark.parametrize("address", ["/api/v1/scenarios/{}/", "/scenarios/{}/delete/"])
def test_a_deletion_that_races_a_new_run_still_deletes(owner_api, owner_client, instance, address):
    client = owner_api if address.startswith("/api/") else owner_client
    for moment in count():
        scenario = create_scenario(instance, "Doomed")
        rival = Rival(moment, lambda: [start_run(each) for each in Scenario.objects.all()])
        with connection.execute_wrapper(rival):
            answer = send(client, "delete", address.format(scenario.pk), {})
        assert answer.status_code in (204, 302) and not Scenario.objects.exists()
        if not rival.has_acted:
            break
