"""Everything that changes a scenario, for the pages and the API alike."""

from dataclasses import asdict

from django.db import transaction

from recovery_site.instances.models import Instance
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.snapshots import Entry
from solver.model.options import Prices


def create_scenario(instance: Instance, name: str) -> Scenario:
    """A scenario with the instance's own window, weights and disruptions."""
    parsed = instance.parsed()
    own = parsed.disruptions
    entries: list[Entry] = [*own.flights, *own.outages, *own.capacity_changes]
    with transaction.atomic():
        scenario = Scenario.objects.create(
            instance=instance,
            name=name,
            window_start=parsed.window.start,
            window_end=parsed.window.end,
            weights=parsed.costs.weights._asdict(),
            prices=asdict(Prices()),
        )
        Disruption.objects.bulk_create(Disruption.from_entry(scenario, entry) for entry in entries)
    return scenario
