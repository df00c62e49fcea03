"""Instances and plans on disk, as folders, archives or single files."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from solver.formats.airline.choices import ImportChoices
from solver.formats.airline.finding import (
    check_source_size,
    files_unless_roadef,
    has_roadef_names,
    is_airline,
    plan_files,
    read_data_files,
)
from solver.formats.airline.instance import Imported, import_airline
from solver.formats.airline.names import (
    AIRLINE_FILES,
    AIRLINE_PLAN_FILES,
    PLAN,
    SCHEDULE,
    holds_data,
    name_of_file,
)
from solver.formats.files import is_airline_plan, parse_plan, render_instance, render_plan
from solver.formats.limits import MAX_BYTES, MAX_FILES
from solver.formats.names import INSTANCE_FILES, PLAN_FILES, WHAT_IS_NEEDED, labelled_name, standard_name
from solver.formats.problems import Problem, pass_on, passing_on_warnings, refusal
from solver.formats.roadef import instance as roadef
from solver.formats.text.archives import archived_files, read_members
from solver.formats.text.dates import DateOrder
from solver.formats.text.finding import pick
from solver.formats.text.members import Member, check_size
from solver.model.clock import Moment
from solver.model.instance import Instance, Period
from solver.model.plan import Plan


def read_instance(
    path: str | Path, on_warning: Callable[[Problem], None] | None = None, dates: DateOrder | None = None
) -> Instance:
    """Reads a ROADEF instance or an airline's own day. Raises ``InputError``.

    Args:
        path: A folder, a workbook, an archive, ``archive.zip/folder``, or an airline's schedule alone.
        on_warning: A function that is called with each warning about the files.
        dates: ``day-first`` or ``month-first``, for files that leave it in doubt.
    """
    whole, folder = _archive_and_folder(Path(path))
    found = _data_files(whole, SCHEDULE)
    with passing_on_warnings(on_warning):
        if is_airline(found):
            instance, warnings, _ = import_airline(
                found, ImportChoices(dates=dates, folder=folder), str(whole)
            )
        else:
            files = _read(Path(path), INSTANCE_FILES, "instance", on_warning)
            instance, warnings = roadef.parse_instance(files, dates)
    pass_on(warnings, on_warning)
    return instance


def import_path(
    path: str | Path,
    choices: ImportChoices | None = None,
    on_refusal: Callable[[Problem], None] | None = None,
) -> Imported:
    """Reads an airline's flight list, BTS file or SSIM file. Raises ``InputError``.

    Args:
        path: The file, or a folder, a workbook or an archive that holds it.
        choices: The carrier, the dates and whatever else the files leave open.
        on_refusal: A function that gets each warning if the files are refused, as one may explain an error.
    """
    whole, folder = _archive_and_folder(Path(path))
    found, choices = _data_files(whole, SCHEDULE), choices or ImportChoices()
    if not found or has_roadef_names(found):
        raise refusal(str(path), "it holds no airline's schedule; ROADEF files need no import")
    with passing_on_warnings(on_refusal):
        return import_airline(found, replace(choices, folder=folder or choices.folder), str(whole))


def read_plan(
    path: str | Path,
    on_warning: Callable[[Problem], None] | None = None,
    window: Period | None = None,
    *,
    instance: Instance | None = None,
    parent: Plan | None = None,
    now: Moment | None = None,
) -> Plan:
    """Reads anybody's plan, valid or not. Raises ``InputError``.

    Args:
        path: A folder, a workbook, an archive, ``archive.zip/folder``, or an airline's ``plan.csv`` alone.
        on_warning: A function that is called with each warning about the files.
        window: The period that tells the day from the month in ROADEF files, by default the instance's.
        instance: The instance that the plan is for. A plan in an airline's terms needs it.
        parent: The plan that is being flown. It tells, with ``now``, where passengers are if none are listed.
        now: The present moment, in minutes since 1 January 1970.
    """
    whole, folder = _archive_and_folder(Path(path))
    found = _data_files(whole, PLAN)
    if instance and instance.airline and not has_roadef_names(found):
        found = plan_files(found, folder, str(whole))
        if not found and whole.is_dir() and not has_roadef_names(file.name for file in _files_in(whole)):
            raise refusal(str(path), f"it holds no plan: there is no {PLAN}")
    if not is_airline_plan(found):
        found = _read(Path(path), PLAN_FILES, "plan", on_warning)
    return parse_plan(found, on_warning, window, instance=instance, parent=parent, now=now)


def write_instance(instance: Instance, folder: str | Path) -> None:
    """Writes the instance's files, and removes those of another instance that would be read with them.

    Args:
        instance: The instance, which is written as ROADEF files or as an airline's, as it came in.
        folder: The folder to write into. It is created if it does not exist.
    """
    holds_roadef = has_roadef_names(file.name for file in Path(folder).glob("*.csv"))
    replacing = INSTANCE_FILES if instance.airline is None else AIRLINE_FILES + INSTANCE_FILES * holds_roadef
    write_files(render_instance(instance), folder, replacing)


def write_plan(plan: Plan, folder: str | Path, instance: Instance | None = None) -> None:
    """Writes the plan's files, and removes those of another plan that would be read with them.

    Args:
        plan: The plan, valid or not.
        folder: The folder to write into. It is created if it does not exist.
        instance: The instance that the plan is for. With an airline's own day, the files are in that
            airline's terms. Otherwise they are ROADEF files.
    """
    write_files(render_plan(plan, instance), folder, replacing=plan_file_names(instance))


def plan_file_names(instance: Instance | None) -> tuple[str, ...]:
    """Returns the names of the files that writing a plan for this instance replaces."""
    return PLAN_FILES + AIRLINE_PLAN_FILES if instance and instance.airline else PLAN_FILES


def read_bytes(path: Path) -> bytes:
    """Returns a file's content. Raises ``InputError`` if it cannot be read or is too large."""
    with _refusing(path), path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        check_source_size(str(path), size)
        data = file.read(size or MAX_BYTES + 1)  # A pipe has no size.
        if not size:
            check_size(str(path), len(data))
        return data


def write_files(files: Mapping[str, bytes], folder: str | Path, replacing: tuple[str, ...] = ()) -> None:
    """Replaces these files in a folder. All are written before any is replaced, in case the disk fills.

    Other files named in ``replacing`` are removed, lest they be read as part of what was written.
    """
    Path(folder).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
        for name, data in files.items():
            Path(staging, name).write_bytes(data)
        for name in files:
            Path(staging, name).replace(Path(folder, name))
    for name in set(replacing) - files.keys():
        Path(folder, name).unlink(missing_ok=True)


def _read(
    path: Path, names: tuple[str, ...], what: str, on_warning: Callable[[Problem], None] | None
) -> dict[str, bytes]:
    with _refusing(path):
        path, folder = _archive_and_folder(path)
        if path.is_dir():
            files = read_members(str(path), _folder_members(path, names, every_label=bool(folder)))
        elif standard_name(path.name) and path.exists():
            message = f"this is one file; give the folder that holds the whole {what}: {WHAT_IS_NEEDED}"
            raise refusal(str(path), message)
        else:
            with path.open("rb") as file:
                files = archived_files(str(path), file.read(MAX_BYTES + 1))
    picked = pick(files, names, what, str(path), folder, on_warning)
    if not picked:
        raise refusal(str(path), f"it holds no {what}: there is no {names[0]}; {WHAT_IS_NEEDED}")
    return picked


def _archive_and_folder(path: Path) -> tuple[Path, str]:
    """Splits ``archive.zip/folder`` or ``folder/run7_*`` in two. Any other path has no second part."""
    with _refusing(path):
        if archive := next((parent for parent in path.parents if parent.is_file()), None):
            return archive, path.relative_to(archive).as_posix()
        return (path.parent, path.name) if "*" in path.name and not path.exists() else (path, "")


def _folder_members(folder: Path, names: tuple[str, ...], every_label: bool) -> Iterator[Member]:
    """Yields the folder's own files if it has the wanted ones, and otherwise its subfolders' files too."""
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


@contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise refusal(str(error.filename or path), f"cannot be read: {error.strerror}") from error


def _data_files(path: Path, main: str) -> dict[str, bytes]:
    """Returns the files that may be an airline's, such as ``main``. A ROADEF folder has none."""
    with _refusing(path):
        if not path.is_dir():
            return files_unless_roadef(str(path), read_bytes(path))
        own = [file for file in sorted(path.iterdir()) if file.is_file()]
        if has_roadef_names(file.name for file in own):
            return {}
        is_here = main in (name_of_file(file.name) for file in own)
        every = own if is_here else _files_in(path)
        if has_roadef_names(file.name for file in every):
            return {}
        named = [file for file in every if name_of_file(file.name)]
        chosen = named if main in (name_of_file(file.name) for file in named) else own
        members = (
            Member(file.relative_to(path).as_posix(), file.stat().st_size, file.read_bytes) for file in chosen
        )
        # The other tables may be of any size. They are not read, but the user is told that they are left out.
        unread = {file.name: b"" for file in own if is_here and holds_data(file.name)}
        return unread | read_data_files(str(path), members)


def _files_in(folder: Path) -> list[Path]:
    paths = (Path(parent, name) for parent, _, files in os.walk(folder) for name in files)
    return sorted(path for path in islice(paths, MAX_FILES + 1) if path.is_file())
