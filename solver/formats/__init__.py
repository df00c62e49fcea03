"""Readers and writers of ROADEF 2009 files and of an airline's own."""

from solver.formats import names as file_names
from solver.formats.airline.choices import TIMES, ImportChoices, Times
from solver.formats.airline.corrections import assumed_value, corrected
from solver.formats.airline.extra_data import parse_airline_data, render_airline_data
from solver.formats.airline.finding import is_airline, received_files
from solver.formats.airline.flight_list import REQUIRED_FIELDS, SCHEDULE_FIELDS
from solver.formats.airline.instance import Imported, carry_over, import_airline
from solver.formats.airline.legs import Tally
from solver.formats.airline.names import AIRLINE_FILES, AIRLINE_PLAN_FILES, ROSTER
from solver.formats.airline.preview import Preview, PreviewRow, preview
from solver.formats.airline.references import LegIndex
from solver.formats.airline.roster import COLUMNS as ROSTER_COLUMNS
from solver.formats.airline.settings import setting_values
from solver.formats.airline.stations import zone_names
from solver.formats.airline.template import template_files, template_workbook
from solver.formats.airline.times import read_date
from solver.formats.duty_settings import SETTINGS, is_about_planned_duty, planned_duty_warnings
from solver.formats.files import parse_instance, parse_plan, render_instance, render_plan, unpack
from solver.formats.limits import (
    MAX_AMOUNT,
    MAX_COUNT,
    MAX_DAYS_FROM_WINDOW,
    MAX_LEGS,
    MAX_SOURCE_BYTES,
    MAX_WINDOW_DAYS,
)
from solver.formats.names import (
    BOOKINGS,
    EXTRA_FILES,
    INSTANCE_FILES,
    PLAN_FILES,
    is_workbook_name,
    standard_name,
)
from solver.formats.paths import (
    import_path,
    plan_file_names,
    read_bytes,
    read_instance,
    read_plan,
    write_files,
    write_instance,
    write_plan,
)
from solver.formats.pins import parse_pins, read_pins, render_pins
from solver.formats.problems import InputError, LineError, Problem, Question, quoted, refusal
from solver.formats.roadef import crew as crew_format
from solver.formats.roadef import cruise as cruise_format
from solver.formats.roadef import maintenance as maintenance_format
from solver.formats.roadef.collection import instances_in
from solver.formats.roadef.readings import reads_differently
from solver.formats.roadef.settings import FLOWN_FOLDER, PIN_FILE
from solver.formats.text import cells, dates
from solver.formats.text.archives import archived_files, check_size, digest_of, pack
from solver.formats.text.dates import DATE_ORDERS, DAY_FIRST, DateOrder
from solver.formats.text.decoding import guess_code_page
from solver.formats.text.finding import TOP, may_be_ours, pick, source_of
from solver.formats.text.lines import END, write_rows
from solver.formats.text.table import Table, conclude

__all__ = [
    "AIRLINE_FILES",
    "AIRLINE_PLAN_FILES",
    "BOOKINGS",
    "DATE_ORDERS",
    "DAY_FIRST",
    "END",
    "EXTRA_FILES",
    "FLOWN_FOLDER",
    "INSTANCE_FILES",
    "MAX_AMOUNT",
    "MAX_COUNT",
    "MAX_DAYS_FROM_WINDOW",
    "MAX_LEGS",
    "MAX_SOURCE_BYTES",
    "MAX_WINDOW_DAYS",
    "PIN_FILE",
    "PLAN_FILES",
    "REQUIRED_FIELDS",
    "ROSTER",
    "ROSTER_COLUMNS",
    "SCHEDULE_FIELDS",
    "SETTINGS",
    "TIMES",
    "TOP",
    "DateOrder",
    "ImportChoices",
    "Imported",
    "InputError",
    "LegIndex",
    "LineError",
    "Preview",
    "PreviewRow",
    "Problem",
    "Question",
    "Table",
    "Tally",
    "Times",
    "archived_files",
    "assumed_value",
    "carry_over",
    "cells",
    "check_size",
    "conclude",
    "corrected",
    "crew_format",
    "cruise_format",
    "dates",
    "digest_of",
    "file_names",
    "guess_code_page",
    "import_airline",
    "import_path",
    "instances_in",
    "is_about_planned_duty",
    "is_airline",
    "is_workbook_name",
    "maintenance_format",
    "may_be_ours",
    "pack",
    "parse_airline_data",
    "parse_instance",
    "parse_pins",
    "parse_plan",
    "pick",
    "plan_file_names",
    "planned_duty_warnings",
    "preview",
    "quoted",
    "read_bytes",
    "read_date",
    "read_instance",
    "read_pins",
    "read_plan",
    "reads_differently",
    "received_files",
    "refusal",
    "render_airline_data",
    "render_instance",
    "render_pins",
    "render_plan",
    "setting_values",
    "source_of",
    "standard_name",
    "template_files",
    "template_workbook",
    "unpack",
    "write_files",
    "write_instance",
    "write_plan",
    "write_rows",
    "zone_names",
]
