"""The folder that ``solve`` writes to."""

import json
from pathlib import Path
from tempfile import TemporaryFile

from recovery_site.cli.messages import Refusal, writing
from solver.formats import PLAN_FILES, render_plan, write_files
from solver.model.result import Result

REPORT = "report.json"


def prepare(folder: Path) -> None:
    """Find out before the run, not after it, whether its result can be written."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        for name in (*PLAN_FILES, REPORT):
            if (folder / name).is_dir():
                raise Refusal(f"cannot write to {folder}: {name} in it is a folder")


def save(result: Result, folder: Path) -> None:
    """With no plan, an earlier run's is removed, so that nobody takes it for this run's."""
    report = {REPORT: (json.dumps(result.as_dict(), indent=2) + "\n").encode()}
    with writing(folder):
        write_files(report if result.plan is None else render_plan(result.plan) | report, folder, PLAN_FILES)
