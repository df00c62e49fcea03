import uuid
from dataclasses import replace
from typing import Any, cast

from django.db import models
from django.urls import reverse

from recovery_site.instances.data import with_data
from recovery_site.instances.display import prefers_utc
from recovery_site.instances.models import Instance
from recovery_site.scenarios.limits import Overlap, as_lines
from recovery_site.scenarios.snapshots import (
    TIMED_KINDS,
    Entry,
    FlightEntry,
    flight_entry,
    flight_values,
    kind_of,
    take_snapshot,
    timed_entry,
    timed_values,
)
from solver.model import READINGS, FlightKey, Moment, Period, Reading
from solver.model import Instance as ParsedInstance


class Scenario(models.Model):
    """An instance with its own disruptions and settings.

    Its times are the solver's moments: minutes on the instance's one clock, which for an airline is UTC.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    instance = models.ForeignKey(Instance, models.CASCADE, related_name="scenarios")
    name = models.CharField(max_length=200)
    rules = models.CharField(max_length=10, choices=[(name, name) for name in READINGS], default="roadef")
    window_start = models.IntegerField()
    window_end = models.IntegerField()
    weights = models.JSONField(help_text="The weights of the official cost, by name.")
    prices = models.JSONField(help_text="The price of each kind of change, by name.")
    parent = models.ForeignKey(
        "plans.Plan", models.SET_NULL, null=True, blank=True, related_name="+", help_text="Being flown."
    )
    now = models.IntegerField(null=True, blank=True, help_text="The clock. What left before it is past.")
    data = models.JSONField(default=dict, blank=True, help_text="Further data that is not the instance's.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scenarios:detail", args=[self.pk])

    @property
    def window(self) -> Period:
        return Period(self.window_start, self.window_end)

    @property
    def clock(self) -> Moment:
        return max(self.window_start, self.now or 0)

    @property
    def reading(self) -> Reading:
        return cast(Reading, self.rules)

    def lock(self) -> None:
        """Locks the row until the transaction ends, and reloads it with what others have written."""
        self.refresh_from_db(from_queryset=Scenario.objects.select_for_update())

    def airline(self) -> ParsedInstance:
        """Returns the instance with this scenario's window and data, which is enough to check one entry."""
        airline = with_data(self.instance, self.instance.without_bookings(), self.data)
        return replace(airline, window=self.window, shows_utc=prefers_utc())

    def entries(self) -> list[Entry]:
        """Returns the disruptions as the solver and ROADEF files take them: of two, the later one counts."""
        rows = list(self.disruptions.all())
        if all(row.overlap != Overlap.STRICTEST for row in rows):
            return [row.entry for row in rows]
        return list(as_lines(self.airline(), self.reading, ((row.entry, row.overlap) for row in rows)))

    def snapshot(self) -> dict[str, Any]:
        """Returns the scenario as it stands, as JSON, for a run or a plan to keep."""
        return take_snapshot(
            self.window,
            self.weights,
            self.prices,
            self.rules,
            self.entries(),
            pins=self.pins.values_list("content", flat=True),
            parent=self.parent.number if self.parent else None,
            now=self.now,
            data=self.data,
        )


class Disruption(models.Model):
    """One entry of a scenario. Its kind decides which of the columns are used."""

    class Kind(models.TextChoices):
        DELAY = "delay"
        CANCELLATION = "cancellation"
        OUTAGE = "outage"
        CAPACITY = "capacity"
        CHECK_DUE = "check_due"
        STATION_CLOSURE = "station_closure"
        CREW_ABSENCE = "crew_absence"
        SLOT = "slot"
        ESTIMATE = "estimate"
        OFF_BLOCK = "off_block"
        ARRIVAL_ESTIMATE = "arrival_estimate"
        ON_BLOCK = "on_block"
        RETURN_TO_GATE = "return_to_gate"
        DIVERSION = "diversion"
        HELD = "held"
        OUTAGE_END = "outage_end"

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="disruptions")
    kind = models.CharField(max_length=20, choices=Kind)
    flight = models.BigIntegerField(default=0)
    day = models.IntegerField(default=0)
    minutes = models.IntegerField(default=0)
    aircraft = models.TextField(blank=True)
    airport = models.TextField(blank=True)
    crew = models.TextField(blank=True)
    start = models.IntegerField(default=0)
    end = models.IntegerField(default=0)
    departures = models.IntegerField(default=0)
    arrivals = models.IntegerField(default=0)
    percent = models.BooleanField(default=False, help_text="The two limits are percentages.")
    spread = models.BooleanField(default=False, help_text="The movements are spread over each hour.")
    cause = models.CharField(max_length=20, blank=True)
    typed = models.BooleanField(default=False, help_text="Made in the editor, so it means what it says.")
    overlap = models.CharField(
        max_length=10, choices=Overlap, default=Overlap.LATER, help_text="For a capacity entry."
    )

    class Meta:
        # The order matters where two entries meet.
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.entry)

    @classmethod
    def from_entry(cls, scenario: Scenario, entry: Entry) -> "Disruption":
        """Returns an unsaved row for the entry."""
        if isinstance(entry, FlightEntry):
            values = {"flight": entry.flight.number, "day": entry.flight.day, **flight_values(entry)}
        else:
            values = timed_values(entry)
        return cls(scenario=scenario, kind=kind_of(entry), **values)

    @property
    def entry(self) -> Entry:
        if self.kind in TIMED_KINDS:
            return timed_entry(self.kind, vars(self))
        return flight_entry(self.kind, FlightKey(self.flight, self.day), vars(self))
