"""An airline's day from its files, and back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.formats.airline import (
    actuals,
    assumptions,
    cruise,
    disruptions,
    maintenance,
    names,
    passengers,
    roster,
)
from solver.formats.airline.choices import ImportChoices
from solver.formats.airline.day import DayBuilder, usual_window, warn_of_limits
from solver.formats.airline.finding import airline_files
from solver.formats.airline.fleet_file import render_fleet
from solver.formats.airline.legs import Schedule, Tally
from solver.formats.airline.schedules import check_extent, read_legs, render_schedule
from solver.formats.airline.settings import render_settings, setting_values
from solver.formats.airline.sources import Sources
from solver.formats.airline.stations import render_stations
from solver.formats.airline.tables import HeadedTable
from solver.formats.limits import MAX_LEGS
from solver.formats.problems import Problem
from solver.model.instance import Instance

_EXTRAS = (actuals, cruise, maintenance, roster)
"""The modules of the optional files, such as the roster. Each has a ``read`` and a ``render``."""


class Imported(NamedTuple):
    """An airline's day, with the doubts about its files and the account of its flights."""

    instance: Instance
    warnings: list[Problem]
    tally: Tally


def import_airline(
    files: Mapping[str, bytes], choices: ImportChoices | None = None, source: str = "the files"
) -> Imported:
    """Reads a flight list, a BTS file or an SSIM file, with any other files of the airline beside it.

    Args:
        files: The files by their paths. A workbook's sheets count as files.
        choices: The user's answers, such as the carrier and the dates that are wanted.
        source: What messages call the whole.

    Raises:
        InputError: With every error found. It is a ``Question`` if one of the choices would resolve it.
    """
    choices = choices or ImportChoices()
    sources = Sources(*airline_files(files, choices.folder, source))
    table = sources.keep(HeadedTable(names.SCHEDULE, sources.files[names.SCHEDULE]))
    day, schedule = DayBuilder(sources, choices), Schedule(table, choices, MAX_LEGS)
    read_legs(schedule, day.stations)
    if not table.errors:
        check_extent(schedule, day.stations)
    instance = day.instance(schedule)
    connections = sources.table(names.CONNECTIONS, passengers.COLUMNS, ("flight1", "flight2", "passengers"))
    instance = passengers.with_bookings(instance, schedule, connections, day.assumptions)
    for extra in _EXTRAS:
        instance = extra.read(sources, instance)
    warn_of_limits(instance, schedule)
    if disrupted := sources.table(names.DISRUPTIONS, disruptions.COLUMNS, ("kind",)):
        instance = day.with_window(
            replace(instance, disruptions=disruptions.read_disruptions(disrupted, instance))
        )
    earlier = sources.table(names.ASSUMPTIONS, assumptions.COLUMNS)
    listed = day.assumptions.with_earlier(earlier, assumed_values(instance))
    assert instance.airline is not None
    instance = replace(instance, airline=replace(instance.airline, assumptions=listed))
    return Imported(instance, sources.conclude(), schedule.tally)


def render_airline(instance: Instance) -> dict[str, bytes]:
    """Returns an airline's files in their clean form, in which every assumed value is spelt out."""
    assert instance.airline is not None
    files = {
        names.SCHEDULE: render_schedule(instance),
        **carry_over(instance),
        names.SETTINGS: render_settings(instance, usual_window(instance)),
        names.CONNECTIONS: passengers.render_connections(instance),
        names.DISRUPTIONS: disruptions.render_disruptions(instance),
        names.ASSUMPTIONS: assumptions.render_assumptions(
            instance.airline.assumptions, assumed_values(instance)
        ),
    }
    extras = {name: data for extra in _EXTRAS for name, data in extra.render(instance).items()}
    return {name: data for name, data in files.items() if data} | extras


def carry_over(instance: Instance) -> dict[str, bytes]:
    """Returns the fleet, the stations and the settings, to be given as ``carried`` for another day."""
    settings = instance.settings._replace(pins=0, clock=None)
    return {
        names.FLEET: render_fleet(instance),
        names.STATIONS: render_stations(instance),
        names.SETTINGS: render_settings(replace(instance, settings=settings), instance.window),
    }


def assumed_values(instance: Instance) -> assumptions.AssumedValues:
    return assumptions.AssumedValues(instance, setting_values(instance))
