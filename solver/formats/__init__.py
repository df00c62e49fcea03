"""ROADEF 2009 files and archives, in and out."""

from solver.formats.names import INSTANCE_FILES, PLAN_FILES
from solver.formats.paths import read_instance, read_plan, write_files, write_instance, write_plan
from solver.formats.problems import InputError, Problem, Question
from solver.formats.roadef.instance import parse_instance, render_instance
from solver.formats.roadef.plan import parse_plan, render_plan
from solver.formats.roadef.readings import reads_differently
from solver.formats.text.archives import pack, unpack

__all__ = [
    "INSTANCE_FILES",
    "PLAN_FILES",
    "InputError",
    "Problem",
    "Question",
    "pack",
    "parse_instance",
    "parse_plan",
    "read_instance",
    "read_plan",
    "reads_differently",
    "render_instance",
    "render_plan",
    "unpack",
    "write_files",
    "write_instance",
    "write_plan",
]
