"""ROADEF 2009 files and archives, in and out."""

from solver.formats import names as file_names
from solver.formats.limits import MAX_AMOUNT, MAX_COUNT, MAX_DAYS_FROM_WINDOW, MAX_WINDOW_DAYS
from solver.formats.names import (
    BOOKINGS,
    EXTRA_FILES,
    INSTANCE_FILES,
    PLAN_FILES,
    is_workbook_name,
    standard_name,
)
from solver.formats.paths import read_instance, read_plan, write_files, write_instance, write_plan
from solver.formats.pins import parse_pins, read_pins, render_pins
from solver.formats.problems import InputError, LineError, Problem, Question, quoted, refusal
from solver.formats.roadef import crew as crew_format
from solver.formats.roadef import cruise as cruise_format
from solver.formats.roadef import maintenance as maintenance_format
from solver.formats.roadef.collection import instances_in
from solver.formats.roadef.crew_rules import SETTINGS
from solver.formats.roadef.instance import parse_instance, render_instance
from solver.formats.roadef.plan import parse_plan, render_plan
from solver.formats.roadef.readings import reads_differently
from solver.formats.roadef.settings import FLOWN_FOLDER, PIN_FILE
from solver.formats.text import cells, dates
from solver.formats.text.archives import archived_files, check_size, digest_of, pack, unpack
from solver.formats.text.dates import DATE_ORDERS, DAY_FIRST, DateOrder
from solver.formats.text.decoding import guess_code_page
from solver.formats.text.finding import TOP, may_be_ours, pick, source_of
from solver.formats.text.lines import END, write_rows
from solver.formats.text.table import Table, conclude

__all__ = [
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
    "MAX_WINDOW_DAYS",
    "PIN_FILE",
    "PLAN_FILES",
    "SETTINGS",
    "TOP",
    "DateOrder",
    "InputError",
    "LineError",
    "Problem",
    "Question",
    "Table",
    "archived_files",
    "cells",
    "check_size",
    "conclude",
    "crew_format",
    "cruise_format",
    "dates",
    "digest_of",
    "file_names",
    "guess_code_page",
    "instances_in",
    "is_workbook_name",
    "maintenance_format",
    "may_be_ours",
    "pack",
    "parse_instance",
    "parse_pins",
    "parse_plan",
    "pick",
    "quoted",
    "read_instance",
    "read_pins",
    "read_plan",
    "reads_differently",
    "refusal",
    "render_instance",
    "render_pins",
    "render_plan",
    "source_of",
    "standard_name",
    "unpack",
    "write_files",
    "write_instance",
    "write_plan",
    "write_rows",
]
