"""Reading zip and tar archives, and writing zip archives."""

import hashlib
import io
import re
import zipfile
from collections.abc import Iterable, Mapping

from solver.formats.names import INSTANCE_FILES, PLAN_FILES, WHAT_IS_NEEDED, is_workbook_name, standard_name
from solver.formats.problems import InputError, quoted, refusal
from solver.formats.text.finding import may_be_ours, pick
from solver.formats.text.members import (
    DAMAGE,
    GZIP,
    Member,
    check_count,
    check_size,
    tar_members,
    zip_members,
)
from solver.formats.text.workbooks import is_workbook

_SSIM = b"1AIRLINE STANDARD SCHEDULE"
_ROUTE_AND_TIME = re.compile(rb"\b[A-Z]{3,4}\W{1,3}[A-Z]{3,4}\W.{0,40}\d\d:?\d\d")
_SAMPLE = 4000


def unpack(name: str, data: bytes) -> dict[str, bytes]:
    """Returns the ROADEF files of an archive or a workbook by standard name. ``name`` is for messages."""
    found = archived_files(name, data)
    files: dict[str, bytes] = {}
    for names, what in ((INSTANCE_FILES, "instance"), (PLAN_FILES, "plan")):
        try:
            files |= pick(found, names, what, name)
        except InputError:
            # Several plans must not prevent reading an instance, nor the reverse. The files stay as they were
            # found, so that reading them later reports the problem.
            files |= {path: found[path] for path in found if standard_name(path) in (*names, None)}
    return files


def pack(files: Mapping[str, bytes]) -> bytes:
    """Returns a zip archive of the files. The same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def digest_of(files: Mapping[str, bytes]) -> str:
    """Returns a SHA-256 of the files' names and contents, whatever their order."""
    parts = (name.encode() + hashlib.sha256(files[name]).digest() for name in sorted(files))
    return hashlib.sha256(b"".join(parts)).hexdigest()


def archived_files(name: str, data: bytes) -> dict[str, bytes]:
    """Returns an archive's ROADEF files and workbooks by path. Its kind is told from its content."""
    check_size(name, len(data))
    try:
        if is_workbook(data):
            return {name if is_workbook_name(name) else "workbook.xlsx": data}
        if data.startswith(b"PK"):
            return read_members(name, zip_members(name, data))
        if data.startswith(GZIP) or data[257:262] == b"ustar":
            return read_members(name, tar_members(name, data))
    except InputError:
        raise
    except DAMAGE as error:
        raise refusal(name, "the archive is damaged or incomplete") from error
    raise refusal(name, _why_not_an_archive(data[:_SAMPLE]))


def _why_not_an_archive(start: bytes) -> str:
    fault = "not a zip, tar or tar.gz archive"
    if start.startswith(_SSIM):
        return f"this is one schedule file in the SSIM format, {fault} of ROADEF files; {WHAT_IS_NEEDED}"
    if _ROUTE_AND_TIME.search(start):
        return f"this is one schedule file, {fault} of ROADEF files; {WHAT_IS_NEEDED}"
    if b"\n" in start and b"\0" not in start:
        return f"this is one text file, {fault} of ROADEF files; {WHAT_IS_NEEDED}"
    return f"this is {fault}"


def read_members(source: str, members: Iterable[Member]) -> dict[str, bytes]:
    """Reads the members that may be ROADEF files, within the limits on size and number."""
    files, size = {}, 0
    for count, member in enumerate(members, start=1):
        check_count(source, count)
        if may_be_ours(member.path):
            if member.path in files:
                raise refusal(source, f"it holds {standard_name(member.path) or quoted(member.path)} twice")
            size += member.size
            check_size(source, size)
            files[member.path] = member.read()
    if not files:
        raise refusal(source, f"it holds no ROADEF files: {WHAT_IS_NEEDED}")
    return files
