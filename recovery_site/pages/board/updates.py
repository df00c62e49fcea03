"""What an open board fetches when something has changed. Each part is made once for all who poll."""

import gzip
import json
import threading
from typing import Any, NamedTuple
from uuid import UUID

from django.template.loader import render_to_string

from recovery_site.core.caches import cached_until_restore
from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from recovery_site.desk.state import PUNCTUAL_WITHIN, board_state, flight_rows, version
from recovery_site.instances import display
from recovery_site.pages.board.chart import chart
from recovery_site.teams.log import NOTE

_LOG_ENTRIES = 40
_SEVERE_DELAY = 3000
"""With this many minutes of delay in all, the figure turns from amber to red."""
_WAIT_SECONDS = 0.1


class _Parts(NamedTuple):
    version: str
    flights_version: str
    json: str


def update(day: LiveDay, flights_version: str, may_change: bool) -> bytes | None:
    """Returns the board's JSON, gzipped. It has the chart only if that differs from ``flights_version``.

    A board that is drawn already gets None while another request is making the update, and fetches it at its
    next poll. Twenty boards that waited for a large day would hold every thread of the server.
    """
    picture_of(day, may_lag=True)
    wanted, utc, making = version(day), display.current().utc, _lock_of(day.pk)
    if not making.acquire(timeout=_WAIT_SECONDS if flights_version else -1):
        return None
    try:
        parts = _cached_parts(day, wanted, utc, may_change)
        if parts.version != wanted:  # The day changed while these were being made.
            parts = _parts(day, may_change)
        is_drawn = parts.flights_version == flights_version
        return _packed(parts.json, "null" if is_drawn else _chart(day, parts.flights_version, utc))
    finally:
        making.release()


@cached_until_restore(size=16)
def _lock_of(day_id: UUID) -> threading.Lock:
    return threading.Lock()


@cached_until_restore(size=8)
def _packed(state: str, drawn: str) -> bytes:
    return gzip.compress(f'{{"state": {state}, "chart": {drawn}}}'.encode(), compresslevel=1)


@cached_until_restore(size=16)
def _cached_parts(day: LiveDay, version: str, utc: bool, may_change: bool) -> _Parts:
    return _parts(day, may_change)


def _parts(day: LiveDay, may_change: bool) -> _Parts:
    state, log = board_state(day), day.scenario.log.select_related("user", "overrides__user")
    entries, proposal = list(log[:_LOG_ENTRIES]), state["proposal"] or {}
    ahead = (row["delay"] for row in flight_rows(day) if row["status"] in ("planned", "airborne"))
    delays = [minutes for minutes in ahead if minutes >= PUNCTUAL_WITHIN]
    context = {
        **state,
        "scenario": day.scenario,
        "display": display.current(),
        "may_change": may_change,
        "entries": entries,
        "late": {"count": len(delays), "minutes": sum(delays), "is_severe": sum(delays) >= _SEVERE_DELAY},
        "note": log.filter(action=NOTE).first(),
        "open_decisions": [each for each in proposal.get("decisions", ()) if each["state"] == "open"],
        "open_actions": [each for each in state["actions"] if not each["done"]],
        "done_actions": [each for each in state["actions"] if each["done"]],
    }
    parts: dict[str, Any] = {
        "version": state["version"],
        "flights_version": state["flights_version"],
        "clock": state["clock"],
        "proposed": proposal.get("flights") or [],
        "html": render_to_string("board/_parts.html", context),
        "overridden": [
            {"id": entry.pk, "user": entry.overrides.user_id, "by": entry.author, "text": entry.text}
            for entry in entries
            if entry.overrides
        ],
    }
    return _Parts(state["version"], state["flights_version"], json.dumps(parts))


@cached_until_restore(size=4)
def _chart(day: LiveDay, flights_version: str, utc: bool) -> str:
    return json.dumps(chart(day), separators=(",", ":"))
