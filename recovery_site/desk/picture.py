"""A live day as the solver sees it. It is worked out once for each change, and shared by all who look."""

import json
import threading
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import UUID
from zlib import crc32

from django.db.models import Count, Max

from recovery_site.core.caches import cached_until_restore
from recovery_site.desk.models import LiveDay
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import snapshot_prices, without_pins
from solver.live import Outlook, Trials, find_alerts
from solver.model import Options

_DAYS_KEPT = 4


class Picture:
    """The plan being flown with the news, as of the scenario's clock."""

    def __init__(self, scenario: Scenario, stamp: str) -> None:
        self.stamp = stamp
        self.snapshot = without_pins(scenario.snapshot())
        self.situation = situation_of(scenario, self.snapshot)
        self.outlook = Outlook(self.situation)
        self.alerts = find_alerts(self.outlook)
        self.derived: dict[Hashable, Any] = {}
        """What the board has worked out from it."""

    @cached_property
    def trials(self) -> Trials:
        return Trials(self.outlook, Options(rules="plain", prices=snapshot_prices(self.snapshot)))

    @cached_property
    def trouble(self) -> set[Hashable]:
        """What goes wrong if nobody acts. News that leaves this as it was needs no new proposal."""
        flights = {(key, self.outlook.flights.get(key)) for key in self.outlook.hits}
        return {*flights, *((alert.kind, alert.flight) for alert in self.alerts if alert.broken)}


@dataclass
class _Latest:
    lock: threading.Lock = field(default_factory=threading.Lock)
    picture: Picture | None = None


def stamp_of(scenario: Scenario) -> str:
    """Returns a short text that changes whenever the scenario's picture does. Entries change only by id."""
    rows = scenario.disruptions.aggregate(Count("id"), Max("id"))
    own = scenario.parent_id, scenario.now, scenario.window, scenario.rules
    settings = scenario.data, scenario.prices, scenario.weights, scenario.instance_id
    return f"{crc32(json.dumps([rows, own, settings], default=str).encode()):08x}"


def picture_of(day: LiveDay, *, may_lag: bool = False, locked: bool = False) -> Picture:
    """Returns the day's picture.

    With ``may_lag``, a caller who finds another thread at work on the new picture gets the previous one,
    and so a board's update never queues behind a large day's. A caller who has ``locked`` the scenario
    neither waits for another thread nor shares a picture of changes that may yet be undone.
    """
    latest, stamp = _latest(day.pk), stamp_of(day.scenario)
    if (known := latest.picture) and known.stamp == stamp:
        return known
    if locked:
        return Picture(day.scenario, stamp)
    if not latest.lock.acquire(blocking=not (may_lag and known)):
        assert known is not None
        return known
    try:
        # The scenario may have changed again while this thread waited.
        scenario = Scenario.objects.select_related("instance").get(pk=day.pk)
        stamp = stamp_of(scenario)
        if latest.picture is None or latest.picture.stamp != stamp:
            latest.picture = Picture(scenario, stamp)
        return latest.picture
    finally:
        latest.lock.release()


def shown_stamp(day: LiveDay) -> str:
    """Returns the stamp of the picture that a caller who may lag would get, without making a picture."""
    latest = _latest(day.pk)
    return latest.picture.stamp if latest.picture and latest.lock.locked() else stamp_of(day.scenario)


@cached_until_restore(size=_DAYS_KEPT)
def _latest(day_id: UUID) -> _Latest:
    return _Latest()
