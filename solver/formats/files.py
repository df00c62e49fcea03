"""Instances and plans from and to the contents of files, be they ROADEF files or an airline's own."""

from collections.abc import Callable, Mapping

from solver.formats.airline import names as airline_names
from solver.formats.airline.choices import ImportChoices
from solver.formats.airline.finding import files_unless_roadef, has_roadef_names, is_airline, plan_files
from solver.formats.airline.instance import import_airline, render_airline
from solver.formats.airline.plan import parse_airline_plan, render_airline_plan
from solver.formats.problems import Problem, pass_on, passing_on_warnings, refusal
from solver.formats.roadef import instance as roadef_instance
from solver.formats.roadef import plan as roadef_plan
from solver.formats.text import archives
from solver.formats.text.dates import DateOrder
from solver.model.clock import Moment
from solver.model.instance import Instance, Period
from solver.model.plan import Plan


def parse_instance(
    files: Mapping[str, bytes], dates: DateOrder | None = None
) -> tuple[Instance, list[Problem]]:
    """Returns an instance and the warnings. Raises ``InputError``.

    Args:
        files: ROADEF files or an airline's own, by their names.
        dates: The order of day and month, for files that leave it in doubt.
    """
    if not is_airline(files):
        return roadef_instance.parse_instance(files, dates)
    instance, warnings, _ = import_airline(files, ImportChoices(dates=dates))
    return instance, warnings


def render_instance(instance: Instance) -> dict[str, bytes]:
    """Returns the instance's files by their names, in the form that it came in."""
    return roadef_instance.render_instance(instance) if instance.airline is None else render_airline(instance)


def parse_plan(
    files: Mapping[str, bytes],
    on_warning: Callable[[Problem], None] | None = None,
    window: Period | None = None,
    *,
    instance: Instance | None = None,
    parent: Plan | None = None,
    now: Moment | None = None,
) -> Plan:
    """Returns anybody's plan, valid or not. Raises ``InputError`` only for what cannot be read.

    Args:
        files: The plan's files by their names.
        on_warning: A function that is called with each warning about the files.
        window: The period that tells the day from the month in ROADEF files, by default the instance's.
        instance: The instance that the plan is for. A plan in an airline's terms needs it.
        parent: The plan that is being flown. It tells, with ``now``, where passengers are if none are listed.
        now: The present moment, in minutes since 1 January 1970.
    """
    if instance and instance.airline and (found := plan_files(files)):
        with passing_on_warnings(on_warning):
            plan, warnings = parse_airline_plan(found, instance, parent, now)
        pass_on(warnings, on_warning)
        return plan
    if is_airline_plan(files):
        raise refusal(
            airline_names.PLAN, "this plan is for an airline's own day, and is read only with that day"
        )
    return roadef_plan.parse_plan(files, on_warning, window or (instance.window if instance else None))


def is_airline_plan(files: Mapping[str, bytes]) -> bool:
    return airline_names.PLAN in map(airline_names.name_of_file, files) and not has_roadef_names(files)


def render_plan(plan: Plan, instance: Instance | None = None) -> dict[str, bytes]:
    """Returns the plan's files. With an airline's day as ``instance``, they are in that airline's terms."""
    return (
        render_airline_plan(plan, instance)
        if instance and instance.airline
        else roadef_plan.render_plan(plan)
    )


def unpack(name: str, data: bytes) -> dict[str, bytes]:
    """Returns the files of an instance or a plan in an archive or a workbook. ``name`` is for messages."""
    files = files_unless_roadef(name, data)
    return files if is_airline_plan(files) else archives.unpack(name, data)
