"""Writes the log of who did what to a scenario, and notices when two people change the same thing."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.utils import timezone

from recovery_site.core.http import is_for_api
from recovery_site.teams.acting import acting_user, current_request
from recovery_site.teams.models import LogEntry

NOTE = "note"
"""The action of a note for the next shift."""

LONGEST_NOTE = 4000
"""In characters."""

CLASH_WITHIN = timedelta(minutes=15)
"""Two people's changes to one subject clash if they are this close in time."""


def record(scenario: Any, action: str, text: str, *, subject: str = "", user: User | None = None) -> LogEntry:
    """Adds an entry to a scenario's log.

    Parameters
    ----------
    scenario
        The scenario that was changed.
    action
        One word for what was done, such as ``entered``, ``pinned`` or ``ticked``.
    text
        A whole sentence that says what was done.
    subject
        A name for the thing that was changed. If a colleague has just changed the same thing, the entry
        points to theirs, and both people are told.
    user
        Who did it. The default is whoever makes the present request.
    """
    user = user or acting_user()
    earlier = _recent_change_by_another(scenario, subject, user) if subject and user else None
    request = current_request()
    if earlier and request and not is_for_api(request):
        told = f"{earlier.author} has just changed this too: “{earlier.text}” Both changes are in the log."
        messages.warning(request, told)
    return LogEntry.objects.create(
        scenario=scenario, user=user, action=action, text=text, subject=subject, overrides=earlier
    )


def _recent_change_by_another(scenario: Any, subject: str, user: User) -> LogEntry | None:
    recent = LogEntry.objects.filter(scenario=scenario, created__gte=timezone.now() - CLASH_WITHIN)
    last = recent.filter(subject=subject).exclude(user=None).select_related("user").first()
    return last if last and last.user_id != user.pk else None
