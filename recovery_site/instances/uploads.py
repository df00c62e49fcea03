"""Receives uploads, and keeps them while the user is asked which instance or which dates are meant."""

import re
from collections.abc import Sequence
from datetime import timedelta

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from recovery_site.instances.models import Upload
from solver import formats
from solver.formats import (
    INSTANCE_FILES,
    InputError,
    Problem,
    check_size,
    is_workbook_name,
    may_be_ours,
    standard_name,
)

_ARCHIVE_SUFFIX = re.compile(r"\.(zip|tar|tar\.gz|tgz)$", re.IGNORECASE)
_KEPT_FOR = timedelta(days=1)
_KEPT_FOR_EACH_USER = 3


def receive(owner: User, files: Sequence[File], name: str = "") -> Upload:
    """Returns an unsaved upload of one archive or workbook, or of loose files. Raises ``InputError``."""
    size = sum(file.size or 0 for file in files)
    # One file may be a month of on-time data, for which the reader has a limit of its own.
    if len(files) > 1 or size > formats.MAX_SOURCE_BYTES:
        check_size("the upload", size)
    named = [(file.name or "the upload", file.read()) for file in files]
    if len(named) == 1 and not standard_name(named[0][0]):
        return Upload(owner=owner, name=name, archive=named[0][0], content=named[0][1])
    _check_loose_files([file for file, _ in named])
    if formats.is_airline(dict(named)):
        return Upload(owner=owner, name=name, content=formats.pack(dict(named)))
    ours = {file: data for file, data in named if may_be_ours(file)}
    left_out = [
        file
        for file, _ in named
        if standard_name(file) not in INSTANCE_FILES and not (is_workbook_name(file) and len(ours) == 1)
    ]
    return Upload(owner=owner, name=name, content=formats.pack(ours) if ours else b"", left_out=left_out)


def files_of(upload: Upload) -> dict[str, bytes]:
    """Returns the files in an upload, by path. Raises ``InputError`` if it cannot be opened."""
    if not (upload.archive or upload.content):
        return {}
    return formats.received_files(upload.archive or "the upload.zip", bytes(upload.content))


def is_own_day(upload: Upload) -> bool:
    """Says whether an upload holds an airline's own files, and not ROADEF ones."""
    files = files_of(upload)
    is_no_archive = upload.archive in files and _ARCHIVE_SUFFIX.search(upload.archive)
    return not is_no_archive and formats.is_airline(files)


def default_name(upload: Upload) -> str:
    """Returns the uploaded file's name without its suffix, or an empty text for loose files."""
    return re.sub(
        r"\.(xls[xm]|csv|tsv|txt|ssim)(\.gz)?$",
        "",
        _ARCHIVE_SUFFIX.sub("", upload.archive),
        flags=re.IGNORECASE,
    )


def keep(upload: Upload) -> None:
    """Stores an upload until its question is answered, and deletes old ones that never were."""
    with transaction.atomic():
        upload.save()
        oldest = Upload.objects.filter(owner=upload.owner).values_list("pk", flat=True)[_KEPT_FOR_EACH_USER:]
        Upload.objects.filter(pk__in=list(oldest)).delete()
        Upload.objects.filter(created__lt=timezone.now() - _KEPT_FOR).delete()


def _check_loose_files(files: list[str]) -> None:
    seen, problems = set(), []
    for file in files:
        if _ARCHIVE_SUFFIX.search(file):
            problems.append(Problem(file, None, "upload an archive on its own, with no other file"))
        elif may_be_ours(file):
            if (name := standard_name(file) or file) in seen:
                problems.append(Problem(file, None, "two files have this name; give one instance at a time"))
            seen.add(name)
    if problems:
        raise InputError(problems)
