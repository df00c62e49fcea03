"""The files inside a zip or a tar archive. They are read within limits, and never written to disk."""

import gzip
import io
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from solver.formats.limits import MAX_BYTES, MAX_FILES, MEGABYTE
from solver.formats.problems import quoted, refusal

DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    struct.error,
    EOFError,
    LookupError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
"""What the standard library raises on a broken archive."""

GZIP = b"\x1f\x8b"
_ZIP_ENTRY = b"PK\x01\x02"


class Member(NamedTuple):
    """A file in an archive or a folder, not yet read."""

    path: str
    size: int
    read: Callable[[], bytes]


def check_size(source: str, size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(source, f"it holds more than {MAX_BYTES // MEGABYTE} MB, which is the limit")


def check_count(source: str, files: int) -> None:
    if files > MAX_FILES:
        raise refusal(source, f"it holds more than {MAX_FILES:,} files, which is the limit")


def zip_members(name: str, data: bytes) -> list[Member]:
    def read(entry: zipfile.ZipInfo) -> bytes:
        if entry.flag_bits & 1:
            raise refusal(name, "the archive has a password; pack the files without one")
        # With other methods, zipfile cannot stop at the size that the entry declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal(name, f"{quoted(entry.filename)} is compressed in an unusual way; use deflate")
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)

    check_count(name, data.count(_ZIP_ENTRY))  # before zipfile makes an object of each
    archive = zipfile.ZipFile(io.BytesIO(data))
    return [Member(entry.filename, entry.file_size, partial(read, entry)) for entry in archive.infolist()]


def tar_members(name: str, data: bytes) -> Iterator[Member]:
    def read(entry: tarfile.TarInfo) -> bytes:
        file = archive.extractfile(entry) if entry.isfile() else None
        if file is None:
            raise refusal(name, f"{quoted(entry.name)} is a link or a folder; pack the file itself")
        return file.read()

    if data.startswith(GZIP):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        check_size(name, len(data))
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        for entry in archive:
            if entry.size < 0:
                raise tarfile.ReadError("negative size")
            # A name in a legacy code page comes with surrogates, which no page or database takes.
            yield Member(entry.name.encode(errors="replace").decode(), entry.size, partial(read, entry))
