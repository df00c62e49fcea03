"""Fuzz the readers with atheris: ``python fuzz/readers.py build/fuzz -max_total_time=120``.

Whatever the bytes, they are refused with ``InputError``, or read as something that can be written and read
again unchanged. An input's first byte chooses the file that it stands for. The folder keeps the corpus.
"""

import gzip
import io
import sys
import tarfile
from contextlib import suppress
from pathlib import Path

import atheris
import xlsxwriter

# Numba cannot compile instrumented code, and the readers alone are of interest.
with atheris.instrument_imports(include=["solver.formats"], enable_loader_override=False):
    from solver import formats
    from solver.formats.pins import parse_pins, render_pins
    from solver.formats.text.dates import DAY_FIRST

from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.model.plan import Plan, Trip

PINS, ARCHIVE = "pins", "archive"
TARGETS = (*formats.INSTANCE_FILES, *formats.PLAN_FILES, PINS, ARCHIVE)
_SEED_ROWS = 8


def _small_files() -> dict[str, bytes]:
    """Few bookings, so that an attempt is quick."""
    files = formats.render_instance(augmented(generate_instance(aircraft=4, seed=1), KINDS, 0))
    return files | {"itineraries.csv": b"\n".join(files["itineraries.csv"].split(b"\n")[:_SEED_ROWS])}


FILES = _small_files()
AIRLINE = formats.parse_instance(FILES)[0]
_TRIPS = tuple(Trip(one.id, one.kind, one.price, one.count, one.legs) for one in AIRLINE.bookings.values())
PLAN = formats.render_plan(Plan(tuple(AIRLINE.schedule.values())[:_SEED_ROWS], _TRIPS))


def attempt(data: bytes) -> None:
    target, content = TARGETS[data[0] % len(TARGETS) if data else 0], data[1:]
    if target == ARCHIVE:
        with suppress(formats.InputError):
            formats.parse_plan(formats.unpack("archive", content))
    elif target == PINS:
        _pins(content)
    elif target in formats.PLAN_FILES:
        _plan(PLAN | {target: content})
    else:
        _instance(FILES | {target: content})


def _instance(files: dict[str, bytes]) -> None:
    try:
        instance, _ = formats.parse_instance(files)
    except formats.InputError:
        return
    assert formats.parse_instance(formats.render_instance(instance), DAY_FIRST)[0] == instance


def _plan(files: dict[str, bytes]) -> None:
    try:
        plan = formats.parse_plan(files, window=AIRLINE.window)
    except formats.InputError:
        return
    assert formats.parse_plan(formats.render_plan(plan)) == plan


def _pins(data: bytes) -> None:
    try:
        pins = parse_pins(data, AIRLINE)
    except formats.InputError:
        return
    assert parse_pins(render_pins(pins), AIRLINE) == pins


def _workbook(data: bytes) -> bytes:
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(data.decode().splitlines()):
            sheet.write_row(number, 0, line.split())
    return buffer.getvalue()


def _tar(files: dict[str, bytes]) -> bytes:
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(f"été/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def _seeds(target: str) -> list[bytes]:
    if target == ARCHIVE:
        return [formats.pack(PLAN), _tar(PLAN), gzip.compress(_tar(PLAN))]
    key = PLAN["sol_rotations.csv"].split()
    pins = b"no-swaps\nkeep-time %s %s 23:00\n#" % (key[0], key[6])
    clean = (FILES | PLAN | {PINS: pins}).get(target, b"#")
    semicolons = b"name;date;cost\r\n" + clean.replace(b" ", b";").replace(b".", b",")
    quoted = b'"' + clean.replace(b" ", b'","').replace(b"\n", b'"\n"') + b'"'
    return [clean, semicolons, quoted, *([_workbook(clean)] if target == "sol_itineraries.csv" else [])]


def main() -> None:
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, target in enumerate(TARGETS):
        for form, seed in enumerate(_seeds(target)):
            (corpus / f"seed-{target}-{form}").write_bytes(bytes([number]) + seed)
    atheris.Setup([*sys.argv, f"-artifact_prefix={corpus}-", "-timeout=20"], attempt)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
