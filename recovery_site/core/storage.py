"""Describes failures of the database or the disk in words for users."""

import errno

from django.db import Error, InterfaceError, OperationalError, connection

_FULL = "The disk is full."
_LOCKED = "The database is locked by other work."
_UNREACHABLE = "The database cannot be reached."
_BY_CODE = {
    "SQLITE_FULL": _FULL,
    "SQLITE_IOERR": "The database's file cannot be written or read: its disk may be full.",
    "SQLITE_READONLY": "The database's file is read-only.",
    "SQLITE_BUSY": _LOCKED,
    "SQLITE_LOCKED": _LOCKED,
    "SQLITE_CANTOPEN": _UNREACHABLE,
    # These are PostgreSQL's disk_full, lock_not_available and deadlock_detected.
    "53100": _FULL,
    "55P03": _LOCKED,
    "40P01": _LOCKED,
}


def trouble_in(error: BaseException | None) -> str | None:
    """Returns a sentence about a storage failure that may pass, or None if the error is our own fault."""
    if isinstance(error, OSError):
        # The tempfile module tries a write in each folder, and gives this sentence if none succeeds.
        has_no_room = "No usable temporary directory" in str(error)
        return _FULL if has_no_room or error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if name := getattr(error.__cause__, "sqlite_errorname", None):
        return _BY_CODE.get("_".join(name.split("_")[:2]))
    return _BY_CODE.get(getattr(error.__cause__, "sqlstate", None) or "", _UNREACHABLE)


def recover_from(error: Error) -> str:
    """Closes the database connection if it is broken, and returns a description of the error."""
    if connection.connection is not None and not connection.is_usable():
        connection.close()
    return f"{trouble_in(error) or 'The database refused.'} ({' '.join(str(error).split())})"
