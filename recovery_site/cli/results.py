"""The folder that ``solve`` writes to."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

from recovery_site.cli.briefing import Briefings
from recovery_site.cli.messages import Refusal, writing
from recovery_site.cli.orders import Orders
from solver.formats import plan_file_names, render_plan, write_files
from solver.model import Result

REPORT = "report.json"


def prepare(folder: Path, orders: Orders) -> None:
    """Creates the output folder, and refuses it before the run if the result could not be written there."""
    parent_path = orders.parent_path
    if parent_path and parent_path.is_file() and parent_path.name in plan_file_names(orders.instance):
        parent_path = parent_path.parent
    if orders.instance.airline and all((folder / name).exists() for name in ("schedule.csv", "roster.csv")):
        raise Refusal(f"writing to {folder} would replace the airline's own roster.csv; give another --out")
    if parent_path and parent_path.resolve() in [place.resolve() for place in (folder, *_places(folder))]:
        raise Refusal(f"writing to {folder} would replace the plan that is being flown; give another --out")
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        for name in (*plan_file_names(orders.instance), REPORT):
            if (folder / name).is_dir():
                raise Refusal(f"cannot write to {folder}: {name} in it is a folder")


def save(
    result: Result, offered: Sequence[Result], orders: Orders, briefings: Briefings, folder: Path
) -> None:
    """Writes the results, and removes an earlier run's plans so that nobody takes them for this run's."""
    with writing(folder):
        _write(result, orders, briefings, folder)
        alternatives = alternative_folders(offered, folder)
        for place in _places(folder):
            if place in alternatives:
                _write(alternatives[place], orders, briefings, place)
            elif place.is_dir():
                write_files({}, place, (*plan_file_names(orders.instance), REPORT))
                with suppress(OSError):  # A folder that holds the user's own files stays.
                    place.rmdir()


def alternative_folders(offered: Sequence[Result], folder: Path) -> dict[Path, Result]:
    return {place: result for place, result in zip(_places(folder), offered, strict=False) if result.plan}


def _places(folder: Path) -> list[Path]:
    return [folder / f"alternative-{number}" for number in (1, 2, 3)]


def _write(result: Result, orders: Orders, briefings: Briefings, folder: Path) -> None:
    briefing = briefings.of(result)
    told = briefing.as_dict() if briefing else {"summary": None, "decisions": None}
    content = {"summary": None} | result.as_dict() | orders.as_dict() | told
    report = {REPORT: (json.dumps(content, indent=2) + "\n").encode()}
    files = {} if result.plan is None else render_plan(result.plan, orders.instance)
    write_files(files | report, folder, plan_file_names(orders.instance))
