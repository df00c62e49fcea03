"""A file's lines one after another, so that a month of flights need not be held as text."""

import gzip
import io
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from solver.formats.limits import MAX_LINE_LENGTH, MAX_LINES, MAX_STREAM_BYTES, MEGABYTE
from solver.formats.problems import LineError, Warn
from solver.formats.text.decoding import decode
from solver.formats.text.members import DAMAGE, GZIP

ZIP = b"PK\x03\x04"
STREAMED_FROM = 20 * MEGABYTE
"""Text of this size is a download from a database, and is taken as UTF-8 without a look at the whole."""


def text_lines(data: bytes, warn: Warn) -> Iterator[str]:
    """Yields the lines of text, of gzipped text or of a zip's largest file. Raises ``LineError``."""
    size = 0
    try:
        for number, line in enumerate(_lines(data, warn), start=1):
            size += len(line)
            if len(line) > MAX_LINE_LENGTH:
                raise LineError(
                    f"the line has over {MAX_LINE_LENGTH:,} characters, which is the limit", number
                )
            if number > MAX_LINES or size > MAX_STREAM_BYTES:
                limit = f"{MAX_LINES:,} lines or {MAX_STREAM_BYTES // MEGABYTE:,} MB"
                raise LineError(f"the file has more than {limit}, which is the limit", number)
            yield line.removesuffix("\n")
    except LineError:
        raise
    except DAMAGE as error:
        raise LineError("the file is damaged or incomplete") from error


def _lines(data: bytes, warn: Warn) -> Iterator[str]:
    start = _opened(data).read(STREAMED_FROM)
    if len(start) < STREAMED_FROM:
        return io.StringIO(decode(start, warn), newline=None)
    if b"\0" in start:
        raise LineError(f"a file of more than {STREAMED_FROM // MEGABYTE} MB must be UTF-8 text")
    text = io.TextIOWrapper(_opened(data), encoding="utf-8-sig", errors="replace")
    return iter(partial(text.readline, MAX_LINE_LENGTH + 1), "")


def _opened(data: bytes) -> IO[bytes] | gzip.GzipFile:
    if data.startswith(GZIP):
        return gzip.GzipFile(fileobj=io.BytesIO(data))
    if not data.startswith(ZIP):
        return io.BytesIO(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    largest = max(archive.infolist(), key=lambda entry: entry.file_size)
    if largest.flag_bits & 1 or largest.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise LineError("the archive has a password or an unusual compression; unpack it first")
    return archive.open(largest)
