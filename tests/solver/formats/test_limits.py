"""Input past the real limits, read in a process whose memory and processor time are capped."""

import gzip
import io
import subprocess
import sys
import zipfile

import pytest

from solver.formats import limits, pack
from tests.solver.formats.saving import workbook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

CAPPED = """
import resource, sys, time
import openpyxl
from solver.formats import InputError, read_instance

in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 400_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 30,) * 2)
for path in sys.argv[1:]:
    try:
        read_instance(path)
        print("read")
    except InputError as error:
        print(error.problems[0])
"""
SHEET = "xl/worksheets/sheet1.xml"


def zip_of_zeros(name, megabytes, others=None, declared=None):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for other, data in (others or {}).items():
            archive.writestr(other, data)
        with archive.open(name, "w") as file:
            for _ in range(megabytes):
                file.write(b"0" * limits.MEGABYTE)
        archive.getinfo(name).file_size = declared or megabytes * limits.MEGABYTE
    return buffer.getvalue()


def workbook_of(rows):
    with zipfile.ZipFile(io.BytesIO(workbook({"dist": []}))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    opening = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'
    return pack(parts | {SHEET: opening + rows + b"</sheetData></worksheet>"})


def test_input_past_each_limit_is_refused_within_the_caps(tmp_path, files):
    def with_dist(data):
        return pack(files | {"dist.csv": data})

    index = {"xl/workbook.xml": b"<workbook/>"}
    cases = [
        (b"", "more than 400 MB"),
        (zip_of_zeros("dist.csv", 101), "more than 100 MB"),
        (zip_of_zeros("dist.csv", 20, declared=10), "damaged"),
        (gzip.compress(bytes(257) + b"ustar" + bytes(limits.MEGABYTE)) * 5000, "more than 100 MB"),
        (gzip.compress(bytes(limits.MEGABYTE)) * 5000, "must be UTF-8 text"),
        (gzip.compress(b"0" * limits.MEGABYTE) * 5000, "over 100,000 characters"),
        (pack({f"{number}": b"" for number in range(10_001)}), "more than 10,000 files"),
        (pack({f"{number}.xlsx": b"" for number in range(101)}), "more than 100 workbooks"),
        (with_dist(b"1\n" * 40_000_000), "more than 2,000,000 lines"),
        (with_dist(b"1;" * 10_000_000), "more than 100,000 characters"),
        (pack(files | {"config.csv": files["config.csv"].replace(b"12/03/25", b"13/03/99")}), "31 days"),
        (with_dist(zip_of_zeros(SHEET, 1, index, declared=301 * limits.MEGABYTE)), "more than 300 MB"),
        (with_dist(workbook_of(b"<row>" + b"<c/>" * 5_000_000 + b"</row>")), "2 MB in one piece"),
        (with_dist(workbook_of(b'<row r="999999999"><c><v>1</v></c></row>')), "more than 2,000,000 rows"),
        (with_dist(workbook_of(b'<row><c r="XFD1"/></row>' * 10_000)), "more than 10,000,000 cells"),
    ]
    paths = [tmp_path / f"{number}.zip" for number in range(len(cases))]
    for path, (data, _) in zip(paths, cases, strict=True):
        path.write_bytes(data)
    with paths[0].open("wb") as sparse:
        sparse.truncate(5000 * limits.MEGABYTE)
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stdout + run.stderr
    for answer, (_, cause) in zip(run.stdout.splitlines(), cases, strict=True):
        assert cause in answer
