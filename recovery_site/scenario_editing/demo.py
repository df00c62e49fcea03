"""The two demos, a synthetic airline and a real day. Each is stored as an instance with one scenario."""

from django.contrib.auth.models import User
from django.db import transaction

from recovery_site.instances.importing import store_instance
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenarios.models import Scenario
from solver import formats
from solver.generate import KINDS, augmented, generate_instance, real_day


def import_real_demo(owner: User) -> Scenario:
    """Stores a real day of snow, with the clock set to the time at which the desk must decide."""
    day = real_day()
    with transaction.atomic():
        instance = store_instance(owner, day.name, day.instance, [], {"credit": day.credit})
        scenario = create_scenario(instance, "The snowstorm")
        scenario.now = day.now
        scenario.save(update_fields=["now"])
    return scenario


def import_demo(owner: User, with_data: bool = False) -> Scenario:
    """Stores the synthetic demo. ``with_data`` adds crews, movable maintenance and cruise speed."""
    airline = augmented(generate_instance(), KINDS if with_data else ())
    parsed, warnings = formats.parse_instance(formats.render_instance(airline))
    name = "Demo airline with crews, maintenance and speed" if with_data else "Demo airline"
    with transaction.atomic():
        instance = store_instance(owner, f"{name} (synthetic)", parsed, warnings)
        return create_scenario(instance, "Hub closed, aircraft broken")
