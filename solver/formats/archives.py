"""Zip and tar archives, in memory: nothing in one ever names a file on disk."""

import gzip
import io
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from solver.formats.limits import MAX_BYTES, MAX_FILES, MEGABYTE
from solver.formats.names import INSTANCE_FILES, PLAN_FILES, pick, standard_name
from solver.formats.problems import InputError, quoted, refusal

_DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
"""What the standard library raises on a broken archive."""


class Member(NamedTuple):
    """A file in an archive or a folder, not yet read."""

    path: str
    size: int
    read: Callable[[], bytes]


def unpack(name: str, data: bytes) -> dict[str, bytes]:
    """The ROADEF files in a zip, tar or tar.gz archive, by standard name. ``name`` is for messages."""
    found = archived_files(name, data)
    files = pick(found, INSTANCE_FILES, "instance", name)
    try:
        return files | pick(found, PLAN_FILES, "plan", name)
    except InputError:
        # Several plans do not spoil an instance. With their folders kept, reading them as one says so.
        return files | {path: found[path] for path in found if standard_name(path) in PLAN_FILES}


def pack(files: Mapping[str, bytes]) -> bytes:
    """A zip archive. The same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def archived_files(name: str, data: bytes) -> dict[str, bytes]:
    """The ROADEF files by their paths in the archive, whose kind is told by its content."""
    check_size(name, len(data))
    if data.startswith(b"PK"):
        members = _zip_members(name, data)
    elif data.startswith(b"\x1f\x8b") or data[257:262] == b"ustar":
        members = _tar_members(name, data)
    else:
        raise refusal(name, "this is not a zip, tar or tar.gz archive")
    try:
        return read_members(name, members)
    except InputError:
        raise
    except _DAMAGE as error:
        raise refusal(name, "the archive is damaged or incomplete") from error


def read_members(source: str, members: Iterable[Member]) -> dict[str, bytes]:
    """Read those that are ROADEF files, within the limits."""
    files, size = {}, 0
    for count, member in enumerate(members, start=1):
        if count > MAX_FILES:
            raise refusal(source, f"it holds more than {MAX_FILES:,} files, which is the limit")
        if standard_name(member.path):
            size += member.size
            check_size(source, size)
            files[member.path] = member.read()
    if not files:
        raise refusal(source, "it holds no ROADEF files, such as flights.csv or sol_rotations.csv")
    return files


def check_size(source: str, size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(source, f"it holds more than {MAX_BYTES // MEGABYTE} MB, which is the limit")


def _zip_members(name: str, data: bytes) -> Iterator[Member]:
    def read(entry: zipfile.ZipInfo) -> bytes:
        if entry.flag_bits & 1:
            raise refusal(name, "the archive has a password; pack the files without one")
        # With other methods, zipfile cannot stop at the size that the entry declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal(name, f"{quoted(entry.filename)} is compressed in an unusual way; use deflate")
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.infolist():
            yield Member(entry.filename, entry.file_size, partial(read, entry))


def _tar_members(name: str, data: bytes) -> Iterator[Member]:
    def read(entry: tarfile.TarInfo) -> bytes:
        file = archive.extractfile(entry) if entry.isfile() else None
        if file is None:
            raise refusal(name, f"{quoted(entry.name)} is a link or a folder; pack the file itself")
        return file.read()

    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        check_size(name, len(data))
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for entry in archive:
            yield Member(entry.name, entry.size, partial(read, entry))
