"""Names the instances of a benchmark, and gives each a folder that any program can read."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from recovery_site.cli.messages import Refusal
from solver.formats import INSTANCE_FILES, digest_of, instances_in, write_files

_CHALLENGE_NAME = re.compile(r"(XA|XB|A|B|X)[ _-]?(\d{1,2})(?:_\d{5,})?", re.IGNORECASE)


class NamedInstance(NamedTuple):
    """An instance of the benchmark."""

    name: str
    folder: Path
    digest: str
    """It changes with the files, so that a changed instance is run again."""


def unpack_instances(source: Path, chosen: Iterable[str], folder: Path) -> list[NamedInstance]:
    """Copies the chosen instances of a folder or an archive, or all of them, into ``folder``."""
    found = _named(instances_in(source, skipping=folder.parent))
    names = list(dict.fromkeys(chosen)) or list(found)
    if unknown := [name for name in names if name not in found]:
        raise Refusal(f"{source} holds no instance {', '.join(unknown)}; it holds {', '.join(found)}")
    for name in names:
        write_files(found[name], folder / name, INSTANCE_FILES)
    return [NamedInstance(name, folder / name, digest_of(found[name])) for name in names]


def _named(found: Mapping[PurePosixPath, dict[str, bytes]]) -> dict[str, dict[str, bytes]]:
    """A copy of an instance is left out. Another instance with the same name gets a number."""
    named: dict[str, dict[str, bytes]] = {}
    for path, files in found.items():
        name = usual = _name(path.name)
        number = 1
        while named.get(name, files) != files:
            number += 1
            name = f"{usual}-{number}"
        named[name] = files
    return dict(sorted(named.items()))


def _name(folder: str) -> str:
    """Returns ``A01`` for the challenge's ``A01_6088570``, and ``B01`` for its ``B_01``."""
    if match := _CHALLENGE_NAME.fullmatch(folder):
        return f"{match[1].upper()}{int(match[2]):02}"
    # The name goes into paths and tables, so it keeps only the characters that mean nothing there.
    return re.sub(r"[^\w.-]+", "_", folder).lstrip(".-") or "instance"
