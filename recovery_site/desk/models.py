from django.conf import settings
from django.db import models
from django.utils import timezone

from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.snapshots import Entry, read_entry
from solver.model import Moment


def _by_a_user() -> models.ForeignKey:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )


class LiveDay(models.Model):
    """A scenario that a desk is working from. The scenario's own clock follows this one at each change."""

    scenario = models.OneToOneField(Scenario, models.CASCADE, primary_key=True, related_name="live_day")
    started = models.DateTimeField(auto_now_add=True)
    clock = models.IntegerField(help_text="The moment that the clock was last set to.")
    clock_set = models.DateTimeField(default=timezone.now, help_text="The real time at which it showed that.")
    running = models.BooleanField(default=False, help_text="The clock goes on in real time.")
    revision = models.PositiveIntegerField(default=0, help_text="Counts the changes that the desk makes.")
    settled = models.DateTimeField(
        default=timezone.now, help_text="Proposals asked for before this are over."
    )

    def __str__(self) -> str:
        return f"Live day of {self.scenario}"

    def reload(self) -> None:
        """Reads the row again, but keeps the scenario object that the caller may be holding."""
        scenario = self.scenario
        self.refresh_from_db()
        self.scenario = scenario

    def present(self) -> Moment:
        """Returns what the desk's clock shows. It stops in the last minute of the window."""
        elapsed = (timezone.now() - self.clock_set).total_seconds() if self.running else 0
        shown = max(self.clock + int(elapsed // 60), self.scenario.clock)
        return min(shown, self.scenario.window_end - 1)


class News(models.Model):
    """An entry as the desk received it. Those in force have a row among the scenario's disruptions."""

    class State(models.TextChoices):
        IN_FORCE = "in_force"
        REPLACED = "replaced"
        WITHDRAWN = "withdrawn"

    day = models.ForeignKey(LiveDay, models.CASCADE, related_name="news")
    content = models.JSONField(help_text="The entry, as a snapshot holds it.")
    text = models.TextField()
    subject = models.TextField(help_text="Of the entries on one subject, the one that was sent last counts.")
    sent = models.FloatField(
        help_text="When it was sent, as a moment of the day with a fraction of a minute."
    )
    state = models.CharField(max_length=10, choices=State, default=State.REPLACED)
    disruption = models.OneToOneField(Disruption, models.SET_NULL, null=True, blank=True, related_name="news")
    sender_id = models.CharField(max_length=200, blank=True, help_text="A feed's own id for it.")
    digests = models.JSONField(default=list, help_text="One for each version that the feed has sent.")
    revision = models.PositiveIntegerField(default=1)
    user = _by_a_user()

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "news"
        indexes = [models.Index(fields=["day", "subject"])]
        constraints = [
            models.UniqueConstraint(
                fields=["day", "sender_id"], condition=~models.Q(sender_id=""), name="one_news_a_sender_id"
            )
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def entry(self) -> Entry:
        return read_entry(self.content)

    @property
    def author(self) -> str:
        """The name of whoever changed it last. It is empty for an entry that the scenario already had."""
        return self.user.username if self.user else ""


class Verdict(models.Model):
    """A controller's answer to a decision of a proposal, or a change that a controller made by hand."""

    class Kind(models.TextChoices):
        ACCEPTED = "accepted"
        REJECTED = "rejected"
        BY_HAND = "by_hand"

    day = models.ForeignKey(LiveDay, models.CASCADE, related_name="verdicts")
    proposal = models.UUIDField(null=True, blank=True, help_text="The id of the proposed plan.")
    key = models.CharField(max_length=32, blank=True, help_text="The decision's key.")
    kind = models.CharField(max_length=10, choices=Kind)
    title = models.TextField()
    flights = models.JSONField(default=list, help_text="The ids of the flights that it concerns.")
    pins = models.JSONField(default=list, help_text="Later proposals keep these pins where they can.")
    user = _by_a_user()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.title}: {self.kind}"


class DeskAction(models.Model):
    """Something to do for an accepted decision. It stays until it is ticked off, whatever plans follow."""

    day = models.ForeignKey(LiveDay, models.CASCADE, related_name="actions")
    due = models.IntegerField()
    desk = models.CharField(max_length=20)
    airport = models.TextField()
    kind = models.CharField(max_length=30)
    flight = models.TextField(blank=True, help_text="The flight's id.")
    text = models.TextField()
    reason = models.TextField(blank=True)
    superseded = models.BooleanField(default=False, help_text="A later action changes the same thing again.")
    done = models.DateTimeField(null=True, blank=True)
    user = _by_a_user()

    class Meta:
        ordering = ["due", "id"]

    def __str__(self) -> str:
        return self.text
