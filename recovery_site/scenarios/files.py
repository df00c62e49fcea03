"""A scenario's instance as files to take away.

An airline's own files hold every kind of disruption. ROADEF files have no slot, percentage, spread or cause,
so the nearest thing is written in their place, and a note says so.
"""

from dataclasses import replace

from recovery_site.scenarios.limits import Limits, Overlap
from recovery_site.scenarios.snapshots import Entry
from recovery_site.scenarios.wording import describe
from solver import formats
from solver.model import CapacityChange, FlightDisruption, Instance, hourly_lines

NOTE_FILE = "APPROXIMATED.txt"
_NOTE = "ROADEF files cannot hold these exactly. A slot is written as a delay, and a capacity by the hour."


def instance_files(instance: Instance) -> dict[str, bytes]:
    """Returns the files of an instance that has a scenario's disruptions."""
    disruptions = instance.disruptions
    restrictions = [change for change in disruptions.capacity_changes if change.is_restriction]
    if instance.airline is not None or not (restrictions or disruptions.departure_slots):
        return formats.render_instance(instance)
    nearest = replace(
        disruptions,
        flights=_slots_as_delays(instance),
        capacity_changes=_by_the_hour(instance, restrictions),
        departure_slots=(),
    )
    inexact: list[Entry] = [*disruptions.departure_slots, *restrictions]
    listed = (f"{describe(instance, entry)}." for entry in inexact)
    files = formats.render_instance(replace(instance, disruptions=nearest))
    return files | {NOTE_FILE: "\n".join([_NOTE, *listed, ""]).encode()}


def _slots_as_delays(instance: Instance) -> tuple[FlightDisruption, ...]:
    delays = {entry.flight: entry.delay for entry in instance.disruptions.flights}
    for slot in instance.disruptions.departure_slots:
        wait, delay = slot.earliest - instance.schedule[slot.flight].departure, delays.get(slot.flight, 0)
        if delay is not None and wait > delay:
            delays[slot.flight] = wait
    return tuple(FlightDisruption(flight, delay) for flight, delay in delays.items())


def _by_the_hour(instance: Instance, restrictions: list[CapacityChange]) -> tuple[CapacityChange, ...]:
    """Returns the plain lines, followed by lines that add the restrictions and raise no limit."""
    limits = Limits(instance, instance.settings.rules)
    plain = (change for change in instance.disruptions.capacity_changes if not change.is_restriction)
    lines = [line for change in plain for line in limits.add(change, Overlap.LATER)]
    for restriction in restrictions:
        for change in hourly_lines(instance, restriction):
            lines += limits.add(change, Overlap.STRICTEST)
    return tuple(lines)
