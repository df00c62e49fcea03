"""Instances and plans on disk, as folders or archives."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from solver.formats.limits import MAX_BYTES
from solver.formats.names import INSTANCE_FILES, PLAN_FILES, WHAT_IS_NEEDED, labelled_name, standard_name
from solver.formats.problems import Problem, passing_on_warnings, refusal
from solver.formats.roadef.instance import parse_instance, render_instance
from solver.formats.roadef.plan import parse_plan, render_plan
from solver.formats.text.archives import archived_files, read_members
from solver.formats.text.dates import DateOrder
from solver.formats.text.finding import pick
from solver.formats.text.members import Member
from solver.model.instance import Instance, Period
from solver.model.plan import Plan


def read_instance(
    path: str | Path, on_warning: Callable[[Problem], None] | None = None, dates: DateOrder | None = None
) -> Instance:
    """From a folder, a workbook, an archive or ``archive.zip/folder``. Raises ``InputError``.

    ``dates`` is ``day-first`` or ``month-first``, for files that leave it in doubt.
    """
    files = _read(Path(path), INSTANCE_FILES, "instance", on_warning)
    with passing_on_warnings(on_warning):
        instance, warnings = parse_instance(files, dates)
    if on_warning:
        for warning in warnings:
            on_warning(warning)
    return instance


def read_plan(
    path: str | Path, on_warning: Callable[[Problem], None] | None = None, window: Period | None = None
) -> Plan:
    """From a folder, a workbook, an archive or ``archive.zip/folder``. Raises ``InputError``.

    The instance's ``window`` tells the day from the month where the plan's own dates do not.
    """
    return parse_plan(_read(Path(path), PLAN_FILES, "plan", on_warning), on_warning, window)


def write_instance(instance: Instance, folder: str | Path) -> None:
    write_files(render_instance(instance), folder, replacing=INSTANCE_FILES)


def write_plan(plan: Plan, folder: str | Path) -> None:
    write_files(render_plan(plan), folder, replacing=PLAN_FILES)


def write_files(files: Mapping[str, bytes], folder: str | Path, replacing: tuple[str, ...] = ()) -> None:
    """Replace these files in a folder. All are written before any is replaced, in case the disk fills.

    Other files named in ``replacing`` are removed, lest they be read as part of what was written.
    """
    Path(folder).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".writing-", dir=folder) as drafts:
        for name, data in files.items():
            Path(drafts, name).write_bytes(data)
        for name in files:
            Path(drafts, name).replace(Path(folder, name))
    for name in set(replacing) - files.keys():
        Path(folder, name).unlink(missing_ok=True)


def _read(
    path: Path, names: tuple[str, ...], what: str, on_warning: Callable[[Problem], None] | None
) -> dict[str, bytes]:
    try:
        path, folder = _archive_and_folder(path)
        if path.is_dir():
            files = read_members(str(path), _folder_members(path, names, every_label=bool(folder)))
        elif standard_name(path.name) and path.exists():
            message = f"this is one file; give the folder that holds the whole {what}: {WHAT_IS_NEEDED}"
            raise refusal(str(path), message)
        else:
            with path.open("rb") as file:
                files = archived_files(str(path), file.read(MAX_BYTES + 1))
    except OSError as error:
        raise refusal(str(error.filename or path), f"cannot be read: {error.strerror}") from error
    picked = pick(files, names, what, str(path), folder, on_warning)
    if not picked:
        raise refusal(str(path), f"it holds no {what}: there is no {names[0]}; {WHAT_IS_NEEDED}")
    return picked


def _archive_and_folder(path: Path) -> tuple[Path, str]:
    """The two halves of ``archive.zip/folder`` or ``folder/run7_*``. Any other path has no second half."""
    archive = next((parent for parent in path.parents if parent.is_file()), None)
    if archive:
        return archive, path.relative_to(archive).as_posix()
    return (path.parent, path.name) if "*" in path.name and not path.exists() else (path, "")


def _folder_members(folder: Path, names: tuple[str, ...], every_label: bool) -> Iterator[Member]:
    """The folder's own files if it has what is sought; else those of the folders inside it too."""
    own = sorted(folder.iterdir())
    standard = {standard_name(path.name) for path in own}.intersection(names)
    if standard and not every_label:
        # A file such as old_flights.csv beside flights.csv is not wanted, and may be of any size.
        paths = (path for path in own if (labelled_name(path.name) or [""])[0] not in standard)
    else:
        paths = (Path(parent, name) for parent, _, files in os.walk(folder) for name in files)
    for path in paths:
        if path.is_file():
            yield Member(path.relative_to(folder).as_posix(), path.stat().st_size, path.read_bytes)
