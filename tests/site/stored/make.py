"""Makes the sample of today's format: ``python -m tests.site.stored.make``. Never make an older one again.

A sample is a backup of a site with one synthetic airline, its plans, a share link and a waiting run.
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from recovery_site.cli.opening import open_site
from solver import formats
from solver.generate import generate_instance
from solver.model.pins import NoSwaps
from solver.model.plan import Plan, Trip


def fill_site():
    from django.contrib.auth.models import User
    from django.core.files.uploadedfile import SimpleUploadedFile

    from recovery_site.instances.importing import import_upload
    from recovery_site.pins.keeping import add_pins
    from recovery_site.plans.models import Share
    from recovery_site.plans.saving import save_plan
    from recovery_site.runs.queueing import start_run
    from recovery_site.scenario_editing.clock import set_clock
    from recovery_site.scenario_editing.editing import create_scenario

    airline = generate_instance(aircraft=6, seed=1)
    archive = SimpleUploadedFile("Synthetic.zip", formats.pack(formats.render_instance(airline)))
    instance = import_upload(User.objects.create_user("sample"), [archive])
    *trips, last = (
        Trip(one.id, one.kind, one.price, one.count, one.legs) for one in airline.bookings.values()
    )
    schedule = Plan(tuple(airline.schedule.values()), (*trips, replace(last, legs=(), cancelled=True)))

    bad, calm = create_scenario(instance, "A bad day"), create_scenario(instance, "A calm day")
    calm.disruptions.all().delete()
    save_plan(bad, bad.snapshot(), schedule)
    set_clock(calm, save_plan(calm, calm.snapshot(), schedule), calm.window_start + 60)
    add_pins(calm, [NoSwaps()])
    Share.objects.create(plan=save_plan(calm, calm.snapshot(), schedule))
    start_run(bad)


def main():
    for name in ("SKYMEND_DATABASE_URL", "SKYMEND_REDIS_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as folder:
        open_site(Path(folder))
        from recovery_site.core.backups import back_up
        from recovery_site.plans.models import FORMAT_VERSION

        fill_site()
        back_up(Path(__file__).with_name(f"format-{FORMAT_VERSION}.sqlite3.gz"))


if __name__ == "__main__":
    main()
