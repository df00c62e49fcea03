from django.core.files.uploadedfile import SimpleUploadedFile

from recovery_site.instances.importing import import_upload
from recovery_site.plans.solutions import situation_of
from recovery_site.scenario_editing.editing import create_scenario
from solver import formats, rules
from solver.model import Options, Prices, Result, Situation
from tests.solver.analysis.bad_day import INSTANCE

MARKUP = "<img src=x onerror=alert(1)>"

VIEWS = (
    "",
    "map/",
    "airports/",
    "speed/",
    "maintenance/",
    "crews/",
    "cost/",
    "cost/passenger_delay/",
    "flights/",
    "bookings/",
    "decisions/",
    "reasons/",
    "actions/",
    "actions/rebookings/",
    "actions/print/",
    "details/",
    "violations/",
)
"""The read-only pages that every plan has, below its own address."""

DOWNLOADS = tuple(
    f"download/{name}"
    for name in (
        "solution.zip",
        "flights.csv",
        "bookings.csv",
        "workbook.xlsx",
        "reasons.csv",
        "actions.csv",
        "rebookings.csv",
    )
)


def uploads(files):
    return [SimpleUploadedFile(name, content) for name, content in files.items()]


def scenario_of(owner, airline):
    instance = import_upload(owner, uploads(formats.render_instance(airline)), "Private airline")
    return create_scenario(instance, "Private scenario")


def renamed(files, names):
    """The same files with other names for aircraft or airports."""
    for old, new in names.items():
        files = {name: content.replace(old.encode(), new.encode()) for name, content in files.items()}
    return files


def result_of(run, solution):
    """What the solver would hand back for a run, had it found this plan."""
    report = rules.check_plan(situation_of(run.scenario, run.snapshot), solution)
    rest = {"conflict": None, "stages": (), "first_valid_seconds": 0.1, "stopped": False}
    return Result(plan=solution, report=report, options=run.options(), **rest)


def objective_of(solution, **prices):
    """A plan for the hand-built bad day, by the objective with these prices."""
    situation = Situation(INSTANCE)
    report = rules.check_plan(situation, solution)
    return rules.objective(situation, solution, report, Options(prices=Prices(**prices)))
