"""Telling an airline's files from ROADEF files, and finding them in folders, archives and workbooks."""

import gzip
import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from solver.formats import names as roadef
from solver.formats.airline import names
from solver.formats.airline.schedules import looks_like_a_schedule
from solver.formats.airline.streams import STREAMED_FROM, ZIP
from solver.formats.limits import MAX_SOURCE_BYTES, MAX_WORKBOOKS, MEGABYTE
from solver.formats.names import is_workbook_name, parsed_path
from solver.formats.problems import InputError, LineError, Problem, Question, quoted, refusal
from solver.formats.text.archives import archived_files
from solver.formats.text.finding import TOP, Picked, source_of
from solver.formats.text.members import (
    DAMAGE,
    GZIP,
    Member,
    check_count,
    check_size,
    tar_members,
    zip_members,
)
from solver.formats.text.workbooks import Workbook, is_workbook, sheet_titles

_ONLY_IN_ROADEF = set(roadef.OFFICIAL_FILES) - {roadef.TIMETABLE, roadef.FLEET, roadef.AIRPORTS}
_TAR_MARK = slice(257, 262)
_MOST_CANDIDATES = 100


class _Candidate(NamedTuple):
    """A file or a sheet, which is not read until it is needed."""

    path: str
    folder: str
    name: str | None
    """The name that it has among an airline's files, if it is named so."""
    book: str | None
    """The path of the workbook in which it is one of several sheets."""
    read: Callable[[], Picked]


def received_files(name: str, data: bytes) -> dict[str, bytes]:
    """Returns the files in one upload by their paths, be it an archive, a workbook or a single file."""
    return files_unless_roadef(name, data) or archived_files(name, data)


def files_unless_roadef(name: str, data: bytes) -> dict[str, bytes]:
    """Returns what ``received_files`` does, but nothing for an archive that can only hold ROADEF files."""
    check_source_size(name, len(data))
    if is_workbook(data):
        return archived_files(name, data)
    members = _members(name, data)
    if members is None:
        return {name: _picked(_shown(name, data), lambda: data)}
    try:
        listed = [member for member in members() if names.holds_data(member.path)]
        if not listed or has_roadef_names(member.path for member in listed):
            return {}
        if data.startswith(ZIP) and len(listed) == 1 and listed[0].size >= STREAMED_FROM:
            return {listed[0].path: data}  # It stays packed, and is read row by row.
        return read_data_files(name, members())
    except InputError:
        raise
    except DAMAGE as error:
        raise refusal(name, "the archive is damaged or incomplete") from error


def check_source_size(source: str, size: int) -> None:
    if size > MAX_SOURCE_BYTES:
        raise refusal(source, f"it holds more than {MAX_SOURCE_BYTES // MEGABYTE} MB, which is the limit")


def read_data_files(source: str, members: Iterable[Member]) -> dict[str, bytes]:
    """Reads the members that may be an airline's files, within the limits."""
    files, size = {}, 0
    for count, member in enumerate(members, start=1):
        check_count(source, count)
        if names.holds_data(member.path):
            if member.path in files:
                raise refusal(source, f"it holds {quoted(member.path)} twice")
            size += member.size
            check_size(source, size)
            files[member.path] = member.read()
    return files


def has_roadef_names(paths: Iterable[str]) -> bool:
    """Says whether at least two of these files have names that only ROADEF uses."""
    found = {roadef.standard_name(path) or (roadef.labelled_name(path) or [""])[0] for path in paths}
    return len(found & _ONLY_IN_ROADEF) > 1


def is_airline(files: Mapping[str, bytes]) -> bool:
    """Says whether these files are to be read as an airline's own, and not as a ROADEF instance."""
    titles = [f"{title}.csv" for path, data in files.items() for title in _titles(path, data)]
    if not files or has_roadef_names([*files, *titles]):
        return False
    if names.SCHEDULE in map(names.name_of_file, [*files, *titles]):
        return True
    if len(files) == 1 and not any(map(roadef.standard_name, [*files, *titles])):
        return True
    with suppress(InputError):
        return any(looks_like_a_schedule(each.read()) for each in _candidates(files, "the files"))
    return False


def airline_files(
    files: Mapping[str, bytes], folder: str = "", source: str = "the files"
) -> tuple[dict[str, bytes], list[Problem]]:
    """Returns one airline's files as text under their usual names, and a note on each file left out.

    Raises ``Question`` if there are several schedules and ``folder`` does not say which is wanted.
    """
    found = _candidates(files, source)
    schedules = [each for each in found if each.name == names.SCHEDULE]
    if not schedules and len(found) > 1:
        unnamed = [each for each in found if each.name is None]
        schedules = [each for each in unnamed if looks_like_a_schedule(each.read())] or unnamed[:1]
    if not (schedules := schedules or found[: len(found) == 1]):
        raise refusal(source, f"there is no {names.SCHEDULE}, nor another list of flights")
    return _beside(_choose(schedules, folder, "schedule", source), names.SCHEDULE, found, names.AIRLINE_FILES)


def plan_files(files: Mapping[str, bytes], folder: str = "", source: str = "the plan") -> dict[str, bytes]:
    """Returns an airline plan's files as text under their usual names, or nothing if there is none."""
    if has_roadef_names(files) and names.PLAN not in map(names.name_of_file, files):
        return {}
    found = _candidates(files, source)
    plans = [each for each in found if each.name == names.PLAN] or found[: len(found) == 1]
    if not plans:
        return {}
    at_the_top = [each for each in plans if each.folder == TOP and not folder]
    chosen = _choose(at_the_top or plans, folder, "plan", source)
    return _beside(chosen, names.PLAN, found, names.AIRLINE_PLAN_FILES)[0]


def as_text(path: str, data: bytes) -> bytes:
    """Returns a single table as it is, or a workbook's first sheet as text."""
    return next((each.read() for each in _sheets(path, data)), b"")


def _beside(
    main: _Candidate, name: str, found: list[_Candidate], wanted: tuple[str, ...]
) -> tuple[dict[str, bytes], list[Problem]]:
    chosen, notes = {name: main}, []
    for each in found:
        if each is main or each.folder != main.folder:
            continue
        if (
            each.name is None
            or each.name not in wanted
            or each.name == name
            or each.book not in (None, main.book)
        ):
            notes.append(
                Problem(quoted(each.path), None, "this is not one of an airline's files, so it was left out")
            )
        elif (first := chosen.setdefault(each.name, each)) is not each:
            raise refusal(each.name, f"it is there twice, as {quoted(first.path)} and {quoted(each.path)}")
    return {name: each.read() for name, each in chosen.items()}, notes


def _choose(found: list[_Candidate], wanted: str, what: str, source: str) -> _Candidate:
    is_one_to_a_folder = len({each.folder for each in found}) == len(found)
    by_key = {each.folder if is_one_to_a_folder else each.path: each for each in found}
    inside = [key for key, each in by_key.items() if not wanted or f"{each.path}/".startswith(f"{wanted}/")]
    if wanted in by_key or len(inside) == 1:
        return by_key.get(wanted) or by_key[inside[0]]
    offered = inside or list(by_key)
    fault = f"there are several {what}s:" if inside else f"there is no {what} in {quoted(wanted)}, only"
    example = quoted(f"{source}/{offered[0]}", 300)
    message = f"{fault} {', '.join(map(quoted, offered[:40]))}; choose one, as in {example}"
    choices = {key: "The files at the top, in no folder" if key == TOP else key for key in offered}
    raise Question([Problem(source, None, message)], "folder", f"Which {what} do you want?", choices)


def _candidates(files: Mapping[str, bytes], source: str) -> list[_Candidate]:
    paths = [path for path in files if len(files) == 1 or names.holds_data(path)]
    if sum(map(is_workbook_name, paths)) > MAX_WORKBOOKS:
        raise refusal(source, f"it holds more than {MAX_WORKBOOKS} workbooks, which is the limit")
    found = []
    for path in paths:
        try:
            found += list(_sheets(path, files[path]))
        except InputError:
            if len(paths) == 1 or names.name_of_file(path):
                raise
    named = [each for each in found if each.name]
    return named + [each for each in found if not each.name][:_MOST_CANDIDATES]


def _sheets(path: str, data: bytes) -> Iterator[_Candidate]:
    """Yields a text file as it is, and a workbook's sheets. One such as fleet.xlsx has the file's name."""
    parsed = parsed_path(path)
    shown = _shown(path, data)
    folder, name = "/".join(parsed.parent.parts) or TOP, names.name_of_file(path)
    if not is_workbook(data):
        yield _Candidate(parsed.as_posix(), folder, name, None, cache(lambda: _picked(shown, lambda: data)))
        return
    try:
        book = Workbook(data)
        titles = book.filled_sheets()
    except LineError as error:
        raise refusal(shown, str(error)) from None
    for title in titles:
        read = cache(partial(_picked, f"{shown}, sheet {title}", partial(book.sheet_as_csv, title)))
        if len(titles) == 1:
            yield _Candidate(parsed.as_posix(), folder, name or names.name_of_sheet(title), None, read)
        else:
            place = title if folder == TOP else f"{parsed.as_posix()}/{title}"
            yield _Candidate(place, folder, names.name_of_sheet(title), path, read)


def _shown(path: str, data: bytes) -> str:
    name = source_of(parsed_path(path).name, data)
    return name if name.isprintable() else quoted(name)


def _picked(source: str, read: Callable[[], bytes]) -> Picked:
    try:
        data = read()
    except LineError as error:
        raise InputError([Problem(source, error.line, str(error))]) from None
    content = data if isinstance(data, Picked) else Picked(data)  # A month of flights is not copied again.
    content.source = source
    return content


def _titles(path: str, data: bytes) -> list[str]:
    with suppress(LineError):
        return sheet_titles(data) if is_workbook_name(path) else []
    return []


def _members(name: str, data: bytes) -> Callable[[], Iterable[Member]] | None:
    """Returns a function that lists an archive's files, or None if the data is no archive."""
    if data.startswith(ZIP) or data.startswith(b"PK\x05\x06"):
        return partial(zip_members, name, data)
    start = data
    if data.startswith(GZIP):
        try:
            start = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_TAR_MARK.stop)
        except DAMAGE as error:
            raise refusal(name, "the archive is damaged or incomplete") from error
    return partial(tar_members, name, data) if start[_TAR_MARK] == b"ustar" else None
