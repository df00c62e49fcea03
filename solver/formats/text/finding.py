"""Finding one instance or plan among whatever else a folder or an archive holds."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from solver.formats.limits import MAX_WORKBOOKS
from solver.formats.names import is_workbook_name, labelled_name, parsed_path, sheet_name, standard_name
from solver.formats.problems import InputError, LineError, Problem, Question, quoted, refusal
from solver.formats.text import workbooks
from solver.formats.text.members import check_size

TOP = "_top"
"""The name for the top level of an archive, where a folder must be chosen."""

_FOLDERS_LISTED = 40


class _Found(NamedTuple):
    name: str
    path: str
    is_sheet: bool = False
    is_labelled: bool = False
    """Whether the file's name has more in it than the standard name, as ``run7_sol_rotations.csv`` has."""


class Picked(bytes):
    """A file's content, which remembers where it came from once it goes by its standard name."""

    source: str
    """What messages call it, such as ``flights.xlsx``."""


def source_of(name: str, data: bytes | None) -> str:
    return data.source if isinstance(data, Picked) else name


def may_be_ours(path: str) -> bool:
    return bool(standard_name(path) or labelled_name(path)) or is_workbook_name(path)


def pick(
    files: Mapping[str, bytes],
    names: tuple[str, ...],
    what: str,
    source: str,
    folder: str = "",
    on_warning: Callable[[Problem], None] | None = None,
) -> dict[str, bytes]:
    """Returns the files with these standard names. Raises ``Question`` if ``folder`` must be chosen.

    A workbook with a sheet for each file counts as a folder, and so do files with one label, such as
    ``run7_*``. Labelled files are read only where those with the standard names are lacking.
    """
    folders: defaultdict[str, list[_Found]] = defaultdict(list)
    for place, found in _find(files, names, source):
        folders[place].append(found)
    if not folders:
        return {}
    best = max(_rank(found, names) for found in folders.values())
    likeliest = sorted(place for place, found in folders.items() if _rank(found, names) == best)
    chosen = _show_folder(folder) if "*" in folder and _show_folder(folder) in folders else None
    chosen = chosen or _choose(likeliest, folder, what, source)
    if on_warning and not folder:
        for warning in islice(_strays(folders, chosen, what), _FOLDERS_LISTED):
            on_warning(warning)
    return _read(files, folders[chosen], source)


def _rank(found: list[_Found], names: tuple[str, ...]) -> tuple[bool, bool]:
    return _is_most_of_one(found, names), not found[0].is_labelled


def _strays(folders: Mapping[str, list[_Found]], chosen: str, what: str) -> Iterator[Problem]:
    taken = {found.name for found in folders[chosen]}
    for place in sorted(folders.keys() - {chosen}):
        first = folders[place][0]
        if not first.is_labelled:
            message = f"this is not in the folder {quoted(chosen)} with the {what}, so it was left out"
            yield Problem(quoted(first.path), None, message)
        elif lacking := next((found for found in folders[place] if found.name not in taken), None):
            message = f"this is not named like the other files, so it was not read as {lacking.name}"
            yield Problem(quoted(lacking.path), None, message)


def _find(files: Mapping[str, bytes], names: tuple[str, ...], source: str) -> Iterator[tuple[str, _Found]]:
    books = [path for path in files if is_workbook_name(path) and not standard_name(path)]
    if len(books) > MAX_WORKBOOKS:
        raise refusal(source, f"it holds more than {MAX_WORKBOOKS} workbooks, which is the limit")
    for path in files:
        if (name := standard_name(path)) and name in names:
            yield _show_folder(parsed_path(path).parent.as_posix()), _Found(name, path)
        elif (labelled := labelled_name(path)) and labelled[0] in names:
            place = _show_folder((parsed_path(path).parent / labelled[1]).as_posix())
            yield place, _Found(labelled[0], path, is_labelled=True)
    for path in books:
        try:
            sheets = [sheet_name(title) for title in workbooks.sheet_titles(files[path])]
        except LineError as error:
            if len(files) == 1:
                raise refusal(source, str(error)) from None
            continue  # among other files, it may be anything
        ours = [_Found(name, path, is_sheet=True) for name in names if name in sheets]
        if len(files) == 1 or _is_most_of_one(ours, names):
            yield from ((_show_folder(path), found) for found in ours)


def _show_folder(path: str) -> str:
    return "/".join(part for part in parsed_path(path).parts if part.strip("/")) or TOP


def _is_most_of_one(found: list[_Found], names: tuple[str, ...]) -> bool:
    """Says whether there are enough files for a plan or an instance, and not just a stray or two."""
    return len({each.name for each in found}) >= min(3, len(names) // 2)


def _choose(folders: list[str], wanted: str, what: str, source: str) -> str:
    if wanted:
        wanted = _show_folder(wanted)
        if wanted in folders:
            return wanted
    inside = [folder for folder in folders if not wanted or folder.startswith(f"{wanted}/")]
    if len(inside) == 1:
        return inside[0]
    offered = inside or folders
    shown = ", ".join(map(quoted, offered[:_FOLDERS_LISTED])) + ", ..." * (len(offered) > _FOLDERS_LISTED)
    fault = f"there are several {what}s," if inside else f"there is no {what} in {quoted(wanted)}, only"
    message = f"{fault} in the folders {shown}; choose one, as in {quoted(f'{source}/{offered[0]}', 300)}"
    raise Question(
        [Problem(source, None, message)],
        "folder",
        f"Which {what} in {source} do you want?",
        {folder: "The files at the top, in no folder" if folder == TOP else folder for folder in offered},
    )


def _read(files: Mapping[str, bytes], chosen: list[_Found], source: str) -> dict[str, bytes]:
    paths: dict[str, str] = {}
    for name, path, *_ in chosen:
        if paths.setdefault(name, path) != path:
            raise refusal(
                name, f"two files have this name, {quoted(paths[name])} and {quoted(path)}; remove one"
            )
    picked: dict[str, bytes] = {}
    books: dict[str, workbooks.Workbook] = {}
    for found in chosen:
        shown = _shown(found, files[found.path])
        try:
            content = Picked(_content(found, files[found.path], books))
        except LineError as error:
            raise InputError([Problem(shown, error.line, str(error))]) from None
        content.source = shown
        picked[found.name] = content
        check_size(source, sum(map(len, picked.values())))
    return picked


def _content(found: _Found, data: bytes, books: dict[str, workbooks.Workbook]) -> bytes:
    """Returns the file as text. ``books`` keeps each workbook open for its other sheets."""
    if not found.is_sheet and not workbooks.is_workbook(data):
        return data
    if found.path not in books:
        books[found.path] = workbooks.Workbook(data)
    return books[found.path].as_text(found.name)


def _shown(found: _Found, data: bytes) -> str:
    name = source_of(parsed_path(found.path).name, data)
    name = name if name.isprintable() else quoted(name)
    return f"{name}, sheet {found.name.removesuffix('.csv')}" if found.is_sheet else name
