"""Small airlines as text, and what every imported day must satisfy."""

from pathlib import Path

import pytest

from solver import InputError, Plan, check
from solver.formats import ImportChoices, import_airline, parse_instance, render_instance
from solver.model.plan import Trip

REAL = Path(__file__).resolve().parents[5] / "shared" / "airline"
needs_real_days = pytest.mark.skipif(not REAL.is_dir(), reason="the real days are not in ../shared/airline")

HEADER = "flight,date,origin,destination,departure,arrival,aircraft"
SCHEDULE = f"""{HEADER}
XY1,2026-03-14,JFK,ORD,07:00,08:45,N1
XY2,2026-03-14,ORD,JFK,09:30,12:40,N1
XY3,2026-03-14,JFK,LAX,13:30,16:45,N1
XY4,2026-03-14,LAX,JFK,22:30,06:50,N1
XY5,2026-03-14,BOS,JFK,06:00,07:15,N2
XY6,2026-03-14,JFK,BOS,18:00,19:15,N2
"""


def imported(schedule=SCHEDULE, choices=None, **others):
    texts = {"schedule": schedule, **others}
    files = {
        f"{name}.csv": text if isinstance(text, bytes) else text.encode() for name, text in texts.items()
    }
    return import_airline(files, ImportChoices(**choices or {}))


def day(schedule=SCHEDULE, choices=None, **others):
    return imported(schedule, choices, **others).instance


def errors(schedule=SCHEDULE, choices=None, **others):
    with pytest.raises(InputError) as raised:
        imported(schedule, choices, **others)
    return [str(problem) for problem in raised.value.problems]


def legs(instance):
    """Returns the schedule as text, with each time at its own airport."""
    name, iso = instance.naming.designator, instance.naming.iso
    return [
        f"{name(key)} {iso(leg.departure, leg.origin)} {iso(leg.arrival, leg.destination)}"
        for key, leg in instance.schedule.items()
    ]


def tails(instance):
    return {instance.naming.designator(key): tail for key, tail in instance.rotations.items()}


def unchanged(instance):
    trips = tuple(
        Trip(one.id, one.kind, one.price, one.count, one.legs) for one in instance.bookings.values()
    )
    return Plan(tuple(instance.schedule.values()), trips)


def assert_needs_no_change(instance):
    report = check(instance, unchanged(instance))
    assert (report.violations, report.warnings, report.cost.total) == ((), (), 0)


def assert_survives(instance):
    files = render_instance(instance)
    again, _ = parse_instance(files)
    assert again == instance
    assert (again.airline.assumptions, again.settings) == (instance.airline.assumptions, instance.settings)
    assert render_instance(again) == files
