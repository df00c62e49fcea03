"""From uploaded files to a stored instance, for the pages and the API alike."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction

from recovery_site.instances.models import Instance, InstanceFile
from recovery_site.scenarios.editing import create_scenario
from recovery_site.scenarios.models import Scenario
from recovery_site.timestamps import write_moment
from solver import formats
from solver.formats import InputError, Problem
from solver.formats.names import standard_name
from solver.generate import generate_instance
from solver.model.clock import DAY, show_day
from solver.model.instance import Instance as ParsedInstance

_ARCHIVE_SUFFIX = re.compile(r"\.(zip|tar|tar\.gz|tgz)$", re.IGNORECASE)


def import_upload(owner: User, uploads: Iterable[File], name: str = "") -> Instance:
    """From one archive or from loose files. Raises ``InputError`` with every problem, keeping nothing."""
    named = [(upload.name or "the upload", upload.read()) for upload in uploads]
    if len(named) == 1 and not standard_name(named[0][0]):
        archive, data = named[0]
        return _store(owner, name or _ARCHIVE_SUFFIX.sub("", archive), formats.unpack(archive, data), [])
    ignored = [
        Problem(file, None, "this is not one of an instance's files, so it was left out")
        for file, _ in named
        if standard_name(file) not in formats.INSTANCE_FILES
    ]
    return _store(owner, name, _loose_files(named), ignored)


def import_demo(owner: User) -> Scenario:
    files = formats.render_instance(generate_instance())
    with transaction.atomic():
        instance = _store(owner, "Demo airline (synthetic)", files, [])
        return create_scenario(instance, "Hub closed, aircraft broken")


def _loose_files(named: list[tuple[str, bytes]]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    problems = []
    for file, data in named:
        if _ARCHIVE_SUFFIX.search(file):
            problems.append(Problem(file, None, "upload an archive on its own, with no other file"))
        elif standard := standard_name(file):
            if standard in files:
                problems.append(Problem(file, None, "two files have this name; give one instance at a time"))
            files[standard] = data
    if problems:
        raise InputError(problems)
    return files


def _store(owner: User, name: str, files: Mapping[str, bytes], ignored: list[Problem]) -> Instance:
    parsed, warnings = formats.parse_instance(files)
    with transaction.atomic():
        instance = Instance.objects.create(
            owner=owner,
            name=name[:200] or f"Schedule of {show_day(parsed.window.start // DAY)}",
            summary=_summarise(parsed),
            warnings=[asdict(warning) for warning in ignored + warnings],
        )
        InstanceFile.objects.bulk_create(
            InstanceFile(instance=instance, name=file, content=data)
            for file, data in files.items()
            if file in formats.INSTANCE_FILES
        )
    return instance


def _summarise(parsed: ParsedInstance) -> dict[str, Any]:
    return {
        "window": {"start": write_moment(parsed.window.start), "end": write_moment(parsed.window.end)},
        "aircraft": len(parsed.fleet),
        "airports": len(parsed.airports),
        "flights": len(parsed.rotations),
        "bookings": len(parsed.bookings),
        "passengers": sum(booking.count for booking in parsed.bookings.values()),
        "disruptions": len(parsed.disruptions),
    }
