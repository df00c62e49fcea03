"""Damaged input is either refused with ``InputError``, or sound enough for everything downstream."""

import gzip
import io
import re
import tarfile
from random import Random

import pytest

from solver.formats import InputError, pack, parse_instance, parse_plan, render_instance, render_plan, unpack
from solver.rules import check
from tests.scheduled import as_scheduled

ODD_CELLS = [
    *b"0 -1 1 2 1.5 1e400 nan 99999999999999999999 # % NULL cancelled TranspCom E Z ORY A320#1".split(),
    *b"00:00 24:00 23:59+999 31/12/99 01/01/00 29/02/25 0/0/0 \xff\xfe \x00 \xd9\xa3".split(),
    b"",
    b"\n",
    b"9" * 5000,
]


def mutated(files, random):
    name = random.choice(sorted(files))
    parts = re.split(rb"([\s-]+)", files[name])
    place = random.randrange(len(parts))
    match random.randrange(4):
        case 0:
            parts[place] = random.choice(parts)
        case 1:
            del parts[place : place + random.randint(1, 20)]
        case _:
            parts[place] = random.choice(ODD_CELLS)
    return files | {name: b"".join(parts)}


def survivors(parse, attempts):
    read = []
    for attempt in attempts:
        try:
            read.append(parse(attempt))
        except InputError as error:
            assert error.problems
    assert 0 < len(read) < len(attempts)
    return read


def test_a_damaged_instance_that_reads_can_be_written_and_checked(files):
    attempts = [mutated(files, Random(seed)) for seed in range(1500)]
    for instance, _ in survivors(parse_instance, attempts):
        assert parse_instance(render_instance(instance))[0] == instance
        for rules in ("roadef", "plain"):
            assert check(instance, as_scheduled(instance), rules).cost.total < float("inf")


def test_a_damaged_plan_that_reads_can_be_written_and_checked(instance):
    files = render_plan(as_scheduled(instance))
    for plan in survivors(parse_plan, [mutated(files, Random(seed)) for seed in range(1500)]):
        assert parse_plan(render_plan(plan)) == plan
        assert check(instance, plan).cost.total < float("inf")


@pytest.mark.parametrize("kind", ["zip", "tar", "tar.gz"])
def test_a_damaged_archive_is_refused_or_read(files, kind):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("é/dist.csv"))
    whole = {
        "zip": pack(files),
        "tar": buffer.getvalue()[:2048],
        "tar.gz": gzip.compress(buffer.getvalue(), mtime=0),
    }[kind]
    attempts = [whole[:at] + bytes([whole[at] ^ 0x9F]) + whole[at + 1 :] for at in range(len(whole))]
    for unpacked in survivors(lambda data: unpack(kind, data), attempts):
        assert set(unpacked) <= set(files)
