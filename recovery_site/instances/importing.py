"""From uploaded files to a stored instance, for the pages and the API alike."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction

from recovery_site.instances import uploads
from recovery_site.instances.display import Display
from recovery_site.instances.models import Instance, InstanceFile, Upload
from solver import formats
from solver.formats import TOP, DateOrder, Problem, archived_files, pick, source_of
from solver.model import DAY, show_day
from solver.model import Instance as ParsedInstance


def import_upload(
    owner: User, files: Sequence[File], name: str = "", folder: str = "", dates: DateOrder | None = None
) -> Instance:
    """Imports an instance from one archive or workbook, or from loose files."""
    return import_received(uploads.receive(owner, files, name), folder, dates)


def import_received(upload: Upload, folder: str = "", dates: DateOrder | None = None) -> Instance:
    """Reads and stores an upload of ROADEF files.

    Raises ``InputError`` with every problem, or a ``Question`` that ``folder`` or ``dates`` answers.
    """
    source = str(upload)
    warnings: list[Problem] = []
    found = archived_files(source, bytes(upload.content)) if upload.archive or upload.content else {}
    files = pick(found, formats.INSTANCE_FILES, "instance", source, folder, warnings.append)
    used = {source_of(file, data) for file, data in files.items()}
    warnings[:0] = [
        Problem(file, None, "this is not one of an instance's files, so it was left out")
        for file in upload.left_out
        if file not in used
    ]
    try:
        parsed, doubts = formats.parse_instance(files, dates)
    except formats.InputError as error:
        error.warnings[:0] = warnings
        raise
    parts = (uploads.default_name(upload), "" if folder == TOP else folder)
    return store_instance(
        upload.owner, upload.name or "/".join(filter(None, parts)), parsed, warnings + doubts
    )


def store_instance(
    owner: User,
    name: str,
    parsed: ParsedInstance,
    warnings: list[Problem],
    notes: Mapping[str, Any] | None = None,
) -> Instance:
    """Stores an instance in its clean files. ``notes`` are kept in its summary, beside the counts."""
    files = formats.render_instance(parsed)
    with transaction.atomic():
        instance = Instance.objects.create(
            owner=owner,
            name=name[:200] or f"Schedule of {show_day(parsed.window.start // DAY)}",
            summary={**(notes or {}), **_summarise(parsed)},
            warnings=[asdict(warning) for warning in warnings],
        )
        InstanceFile.objects.bulk_create(
            InstanceFile(instance=instance, name=file, content=data) for file, data in files.items()
        )
    return instance


def _summarise(parsed: ParsedInstance) -> dict[str, Any]:
    shown = Display(parsed)
    own_day: dict[str, Any] = {}
    if parsed.airline is not None:
        own_day = {
            "format": "airline",
            "opens": shown.time(parsed.window.start),
            "currency": shown.currency,
            "assumptions": len(parsed.airline.assumptions),
            "has_actuals": bool(parsed.airline.actuals),
        }
    return own_day | {
        "window": {"start": shown.iso(parsed.window.start), "end": shown.iso(parsed.window.end)},
        "aircraft": len(parsed.fleet),
        "airports": len(parsed.airports),
        "flights": len(parsed.rotations),
        "bookings": len(parsed.bookings),
        "passengers": sum(booking.count for booking in parsed.bookings.values()),
        "disruptions": len(parsed.disruptions),
    }
