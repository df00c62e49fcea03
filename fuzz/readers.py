"""Fuzz the readers with atheris: ``python fuzz/readers.py build/fuzz -max_total_time=120``.

Whatever the bytes, they are refused with ``InputError``, or read as something that can be written and read
again unchanged. An input's first byte chooses the file that it stands for. The folder keeps the corpus.
An airline's day must also be free of broken rotations, whatever its files say.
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
from solver.model.instance import Instance
from solver.model.plan import Plan, Trip
from solver.rules import check

PINS, ARCHIVE = "pins", "archive"
BTS, SSIM, UPLOAD = "bts", "ssim", "upload"
OWN = "airline-"
"""It starts the name of each target that is one of an airline's own files."""
_OWN_TARGETS = (*formats.AIRLINE_FILES, *formats.AIRLINE_PLAN_FILES[:3], BTS, SSIM, UPLOAD, PINS)
TARGETS = (
    *formats.INSTANCE_FILES,
    *formats.PLAN_FILES,
    PINS,
    ARCHIVE,
    *(OWN + name for name in _OWN_TARGETS),
)
_SEED_ROWS = 8


def _small_files() -> dict[str, bytes]:
    """Few bookings, so that an attempt is quick."""
    files = formats.render_instance(augmented(generate_instance(aircraft=4, seed=1), KINDS, 0))
    return files | {"itineraries.csv": b"\n".join(files["itineraries.csv"].split(b"\n")[:_SEED_ROWS])}


FILES = _small_files()
AIRLINE = formats.parse_instance(FILES)[0]
_TRIPS = tuple(Trip(one.id, one.kind, one.price, one.count, one.legs) for one in AIRLINE.bookings.values())
PLAN = formats.render_plan(Plan(tuple(AIRLINE.schedule.values())[:_SEED_ROWS], _TRIPS))


def _unchanged(day: Instance) -> Plan:
    trips = tuple(Trip(one.id, one.kind, one.price, one.count, one.legs) for one in day.bookings.values())
    return Plan(tuple(day.schedule.values()), trips)


DAY = augmented(formats.parse_instance(formats.template_files())[0], KINDS, 0)
DAY_FILES = formats.render_instance(DAY)
DAY_PLAN = formats.render_plan(_unchanged(DAY), DAY)
_SSIM_LEG = (
    b"3 XX  1010101J02MAR2615MAR261 3  6  FRA23002300+0100  IST04000400+0300  320".ljust(172) + b"C12Y150"
)
_OWN_SEEDS = {
    BTS: b"Year,Month,DayofMonth,DepTime,CRSDepTime,CRSArrTime,UniqueCarrier,FlightNum,TailNum,"
    b"DepDelay,Origin,Dest,Cancelled\n2008,3,9,2400,6,825,B6,172,N516JB,-6,SMF,JFK,0\n"
    b"2008,3,9,NA,930,1045,B6,1002,,NA,JFK,BOS,1\n",
    SSIM: b"1AIRLINE STANDARD SCHEDULE DATA SET\n2LXX          01MAR2631MAR26\n%s\n5 XX\n" % _SSIM_LEG,
    PINS: b"keep-time XY101 2026-03-10 JFK 07:30\nadd-flight NEW1 2026-03-10 JFK BOS 21:00 N103XY\n#",
    "disruptions.csv": b"kind,flight,aircraft,airport,start,end,minutes,arrivals,spread\ndelay,XY101,,,,,20\n"
    b"slot,XY102,,,10:00\noutage,,N102XY,,09:00,2026-03-10T15:00Z\ncapacity,,,JFK,09:10,11:00,,50%,yes\n",
    "actuals.csv": b"flight,departure,arrival,status\nXY101,07:10,08:50,flown\nXY102,,,cancelled\n",
    "visits.csv": b"aircraft,airport,start,end\nN101XY,JFK,2026-03-10 22:00,01:00\n",
}
_LIMITS_AS_GIVEN = {"curfew", "airport_capacity", "barred_airport"}
"""The rules that an airline's own limits may make its schedule break."""


def attempt(data: bytes) -> None:
    target, content = TARGETS[data[0] % len(TARGETS) if data else 0], data[1:]
    if target.startswith(OWN):
        _own_file(target.removeprefix(OWN), content)
    elif target == ARCHIVE:
        with suppress(formats.InputError):
            formats.parse_plan(formats.unpack("archive", content))
    elif target == PINS:
        _pins(content)
    elif target in formats.PLAN_FILES:
        _plan(PLAN | {target: content})
    else:
        _instance(FILES | {target: content})


def _own_file(name: str, data: bytes) -> None:
    if name == PINS:
        _pins(data, DAY)
    elif name in formats.AIRLINE_PLAN_FILES[:3]:
        with suppress(formats.InputError):
            alone = {} if name == "plan.csv" else DAY_PLAN
            check(DAY, formats.parse_plan(alone | {name: data}, instance=DAY))
    elif name == UPLOAD:
        with suppress(formats.InputError):
            formats.preview(files := formats.received_files("upload", data))
            _day(files)
    elif name in (BTS, SSIM, "schedule.csv"):
        _day({"schedule.csv": data})
    else:
        is_basic = name in formats.template_files()
        _day((formats.template_files() if is_basic else DAY_FILES) | {name: data})


def _day(files: dict[str, bytes]) -> None:
    try:
        day = formats.import_airline(files).instance
    except formats.InputError:
        return
    assert formats.parse_instance(formats.render_instance(day))[0] == day
    if not len(day.disruptions) and not (day.maintenance or day.crew) and "settings.csv" not in files:
        assert {fault.rule for fault in check(day, _unchanged(day)).violations} <= _LIMITS_AS_GIVEN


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


def _pins(data: bytes, instance: Instance = AIRLINE) -> None:
    try:
        pins = parse_pins(data, instance)
    except formats.InputError:
        return
    assert parse_pins(render_pins(pins, instance), instance) == pins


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


def _own_seeds(name: str) -> list[bytes]:
    template = formats.template_files()
    if name == UPLOAD:
        return [formats.pack(template), formats.template_workbook(), gzip.compress(template["schedule.csv"])]
    clean = (DAY_FILES | DAY_PLAN | template | _OWN_SEEDS).get(name, b"")
    return [clean, b"A title\r\n" + clean.replace(b",", b";").replace(b"2026-03-10", b"10.03.26")]


def _seeds(target: str) -> list[bytes]:
    if target.startswith(OWN):
        return _own_seeds(target.removeprefix(OWN))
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
