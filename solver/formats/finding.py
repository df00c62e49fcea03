"""Finding one instance or plan among whatever else a folder or an archive holds."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from solver.formats import workbooks
from solver.formats.limits import MAX_WORKBOOKS
from solver.formats.members import check_size
from solver.formats.names import is_workbook_name, parsed_path, sheet_name, standard_name
from solver.formats.problems import LineError, Problem, Question, quoted, refusal

TOP = "_top"
"""Names the top of an archive, where a folder must be chosen."""

_FOLDERS_LISTED = 40


class _Found(NamedTuple):
    name: str
    path: str
    is_sheet: bool = False


def may_be_ours(path: str) -> bool:
    return bool(standard_name(path)) or is_workbook_name(path)


def pick(
    files: Mapping[str, bytes],
    names: tuple[str, ...],
    what: str,
    source: str,
    folder: str = "",
    on_warning: Callable[[Problem], None] | None = None,
) -> dict[str, bytes]:
    """The files with these names, by standard name. Raises ``Question`` when ``folder`` must be chosen.

    A workbook with a sheet for each file counts as a folder.
    """
    folders: defaultdict[str, list[_Found]] = defaultdict(list)
    for place, found in _find(files, names, source):
        folders[place].append(found)
    if not folders:
        return {}
    whole = sorted(place for place in folders if _is_most_of_one(folders[place], names))
    chosen = _choose(whole or sorted(folders), folder, what, source)
    if on_warning and not folder:
        for stray in sorted(folders.keys() - {chosen})[:_FOLDERS_LISTED]:
            message = f"this is not in the folder {quoted(chosen)} with the {what}, so it was left out"
            on_warning(Problem(quoted(folders[stray][0].path), None, message))
    return _read(files, folders[chosen], source)


def _find(files: Mapping[str, bytes], names: tuple[str, ...], source: str) -> Iterator[tuple[str, _Found]]:
    books = [path for path in files if is_workbook_name(path) and not standard_name(path)]
    if len(books) > MAX_WORKBOOKS:
        raise refusal(source, f"it holds more than {MAX_WORKBOOKS} workbooks, which is the limit")
    for path in files:
        if (name := standard_name(path)) and name in names:
            yield _show_folder(parsed_path(path).parent.as_posix()), _Found(name, path)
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
    """Else they are strays, such as a report's flights.csv. Two files make a plan, and six an instance."""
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
    for name, path, _ in chosen:
        if paths.setdefault(name, path) != path:
            raise refusal(
                name, f"two files have this name, {quoted(paths[name])} and {quoted(path)}; remove one"
            )
    picked: dict[str, bytes] = {}
    books: dict[str, workbooks.Workbook] = {}
    for name, path, is_sheet in chosen:
        try:
            if is_sheet:
                books[path] = books.get(path) or workbooks.Workbook(files[path])
                picked[name] = books[path].as_text(name)
            elif workbooks.is_workbook(files[path]):
                picked[name] = workbooks.Workbook(files[path]).as_text(name)
            else:
                picked[name] = files[path]
        except LineError as error:
            raise refusal(name, str(error)) from None
        check_size(source, sum(map(len, picked.values())))
    return picked
