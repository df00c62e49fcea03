"""Finds every ROADEF instance in a folder or an archive that may hold much else."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from solver.formats.names import INSTANCE_FILES, ROTATIONS, is_leftover, parsed_path
from solver.formats.problems import InputError, refusal
from solver.formats.text.members import DAMAGE, Member, check_size, tar_members, zip_members

_ARCHIVES = (".zip", ".tar", ".tar.gz", ".tgz")
_DEEPEST_NESTING = 2


def instances_in(source: Path, skipping: Path) -> dict[PurePosixPath, dict[str, bytes]]:
    """Returns the files of each instance, by the path of its folder. An archive counts as a folder.

    Args:
        source: A folder, or a zip, tar or tar.gz archive. Archives inside it are opened too.
        skipping: A folder that is not looked into, such as the one for the results.
    """
    folders: defaultdict[PurePosixPath, dict[str, bytes]] = defaultdict(dict)
    try:
        for path, member in _unpacked(
            _members(source.resolve(), skipping.resolve()), PurePosixPath(), _DEEPEST_NESTING
        ):
            if (name := path.name.lower()) in INSTANCE_FILES:
                check_size(str(path), member.size)
                folders[path.parent][name] = member.read()
    except OSError as error:
        raise refusal(str(error.filename or source), f"cannot be read: {error.strerror}") from error
    found = {folder: files for folder, files in sorted(folders.items()) if ROTATIONS in files}
    if not found:
        raise refusal(str(source), f"it holds no ROADEF instance: no folder in it has {ROTATIONS}")
    return found


def _members(source: Path, skipping: Path) -> Iterator[Member]:
    within = (Path(folder, name) for folder, _, names in os.walk(source, followlinks=True) for name in names)
    for path in within if source.is_dir() else [source]:
        if path.is_file() and (skipping not in path.parents or source.is_relative_to(skipping)):
            yield Member(path.relative_to(source.parent).as_posix(), path.stat().st_size, path.read_bytes)


def _unpacked(
    members: Iterable[Member], folder: PurePosixPath, depth: int
) -> Iterator[tuple[PurePosixPath, Member]]:
    for member in members:
        if is_leftover(member.path):
            continue
        path = folder / parsed_path(member.path)
        suffix = next((each for each in _ARCHIVES if path.name.lower().endswith(each)), None)
        if suffix is None or not depth:
            yield path, member
            continue
        check_size(str(path), member.size)
        opened = (zip_members if suffix == ".zip" else tar_members)(str(path), member.read())
        try:
            yield from _unpacked(opened, path.with_name(path.name[: -len(suffix)]), depth - 1)
        except InputError:
            raise
        except DAMAGE as error:
            raise refusal(str(path), "the archive is damaged or incomplete") from error
