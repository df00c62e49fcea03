import uuid
from collections import Counter
from datetime import timedelta

from django.db import models
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone

from recovery_site.core.timestamps import read_flight_id
from recovery_site.instances import display
from recovery_site.scenarios.snapshots import snapshot_prices
from solver.model import PROFILES, Options, Prices, Profile

_PICK_UP_TIME = timedelta(seconds=20)
"""How long a run waits, with no worker active, before it is said to lack a worker."""


class Run(models.Model):
    """One request to solve a scenario. This row holds its whole state, and the queue only wakes a worker."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class Kind(models.TextChoices):
        SOLVE = "solve"
        ALTERNATIVES = "alternatives"
        MEND = "mend", "Mend edits"
        WHAT_IF = "what_if", "What if not?"
        PROPOSAL = "proposal"

    ACTIVE = (Status.QUEUED, Status.RUNNING)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    scenario = models.ForeignKey("scenarios.Scenario", models.CASCADE, related_name="runs")
    snapshot = models.JSONField(help_text="The scenario as it stood when the run was queued.")
    profile: "models.CharField[str, Profile]" = models.CharField(
        max_length=20, choices=[(name, name) for name in PROFILES]
    )
    time_limit = models.FloatField(help_text="Seconds.")
    seed = models.PositiveIntegerField(default=0)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.SOLVE)
    based_on = models.ForeignKey(
        "plans.Plan",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="The plan that is mended or questioned.",
    )
    edits = models.JSONField(default=list, help_text="Made to that plan before the search starts from it.")
    pinned = models.JSONField(
        default=dict, blank=True, help_text="The ids of the pins that a mend added, and the pins it removed."
    )
    question = models.JSONField(
        null=True, blank=True, help_text="The flight and the change that is forbidden."
    )

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    stop_requested = models.BooleanField(default=False)
    attempt = models.PositiveIntegerField(default=0, help_text="Only the latest attempt may write here.")
    worker = models.TextField(blank=True, help_text="The machine and process of that attempt.")
    interruption = models.TextField(blank=True, help_text="What ended the last attempt that did not finish.")
    stage = models.CharField(max_length=30, blank=True)
    seconds = models.FloatField(default=0, help_text="Spent so far, of the time limit.")
    curve = models.JSONField(default=list, help_text="Seconds and official cost of each better plan.")

    plan = models.OneToOneField("plans.Plan", models.SET_NULL, null=True, blank=True, related_name="run")
    error = models.TextField(blank=True, help_text="Why the run failed.")
    conflict = models.JSONField(null=True, blank=True, help_text="What prevents a valid plan.")

    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True, blank=True, help_text="Of the latest attempt.")
    heartbeat = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("runs:detail", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def offers_candidates(self) -> bool:
        """Whether the run's plans are candidates, which become versions only when they are kept."""
        return self.kind in (self.Kind.ALTERNATIVES, self.Kind.WHAT_IF)

    @property
    def has_lost_its_plan(self) -> bool:
        """Whether the plan that the run mends or questions was deleted, so that it cannot be repeated."""
        return self.kind in (self.Kind.MEND, self.Kind.WHAT_IF) and self.based_on_id is None

    @property
    def gave_edits_back(self) -> bool:
        """Whether this was a mend that ended with no plan, so that its pins turned back into edits."""
        has_no_plan = self.status in (self.Status.FAILED, self.Status.CANCELLED)
        return (
            self.kind == self.Kind.MEND and has_no_plan and bool(self.pinned) and self.based_on_id is not None
        )

    @property
    def forbidden(self) -> str:
        """The question of a "what if not?" run, such as ``flight 4302 is not cancelled``, or else empty."""
        if self.question is None:
            return ""
        name = display.current().designator(read_flight_id(self.question["flight"]).number)
        return f"flight {name} is not {self.question['change']}"

    @property
    def rules(self) -> str:
        return self.snapshot["rules"]

    @property
    def best_cost(self) -> float | None:
        return self.curve[-1][1] if self.curve else None

    @property
    def cost_curve(self) -> list[list[float]]:
        """The seconds and the official cost of each better plan."""
        return [point[:2] for point in self.curve]

    @property
    def objective_curve(self) -> list[list[float]]:
        """The seconds and the objective of each better plan. It is empty if the run minimises cost alone."""
        return [[seconds, *objective] for seconds, _, *objective in self.curve if objective]

    @property
    def offers_plain(self) -> bool:
        return self.conflict is not None and self.conflict["plain_helps"] and self.question is None

    def options(self) -> Options:
        return Options(
            time_limit=self.time_limit,
            profile=self.profile,
            rules=self.snapshot["rules"],
            seed=self.seed,
            prices=self._prices(),
        )

    def _prices(self) -> Prices:
        """Returns the run's prices.

        A question about a plan uses that plan's, as an alternative has its own.
        """
        questioned = self.based_on.options if self.question and self.based_on else None
        return snapshot_prices(questioned or self.snapshot)

    @classmethod
    def in_turn(cls) -> list[uuid.UUID]:
        """Returns the waiting runs in starting order: one for each user in turn, the longest unserved first.

        A run that has been told to stop comes before all, since it only has its checkpoint to hand over.
        Proposals come next, since a desk is waiting for them.
        """
        owner = "scenario__instance__owner"
        queued = cls.objects.filter(status=cls.Status.QUEUED).order_by("created")
        waiting = list(queued.values_list("pk", owner, "stop_requested", "kind"))
        theirs = cls.objects.filter(scenario__instance__owner__in={user for _, user, *_ in waiting})
        last_starts = theirs.exclude(started=None).values_list(owner).annotate(Max("started"))
        last_served = {user: started.timestamp() for user, started in last_starts}
        rounds: Counter[int] = Counter()
        turns = {}
        for run, user, is_stopped, kind in waiting:
            rounds[user] += not is_stopped
            turns[run] = (not is_stopped, kind != cls.Kind.PROPOSAL, rounds[user], last_served.get(user, 0))
        return sorted(turns, key=turns.__getitem__)

    def queue_place(self) -> int | None:
        """Returns the run's place in the whole queue, where 1 starts next, or None if it is not waiting."""
        if self.status != self.Status.QUEUED:
            return None
        turns = Run.in_turn()
        return turns.index(self.pk) + 1 if self.pk in turns else 1  # It may have just started.

    def lacks_worker(self) -> bool:
        """Returns whether the run has been waiting a while, and no worker has been active in that time."""
        lately = timezone.now() - _PICK_UP_TIME
        waiting = self.status == self.Status.QUEUED and self.created < lately
        return waiting and not Run.objects.filter(heartbeat__gte=lately).exists()


class Checkpoint(models.Model):
    """The best plan that an unfinished run has found."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="checkpoint")
    archive = models.BinaryField(help_text="A zip of its solution files.")

    def __str__(self) -> str:
        return f"Checkpoint of run {self.run_id}"


class Candidate(models.Model):
    """A checked plan that a run offers. It becomes a version when it is kept."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="candidates")
    number = models.PositiveSmallIntegerField(help_text="From 1, the fewest changes first.")
    report = models.JSONField(help_text="The content of report.json.")
    archive = models.BinaryField(help_text="A zip of its solution files.")
    summary = models.JSONField(help_text="Its counts of flights and passengers.")
    plan = models.OneToOneField("plans.Plan", models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="one_candidate_a_number")]

    def __str__(self) -> str:
        return f"Alternative {self.number}"

    @property
    def cost(self) -> float:
        return self.report["cost"]["total"]

    @property
    def change_count(self) -> int:
        return sum(self.report["changes"].values())


class QueuedMessage(models.Model):
    """A Dramatiq message, from when it is sent until a worker has finished with it."""

    queue = models.CharField(max_length=100)
    body = models.BinaryField()
    leased_until = models.DateTimeField(
        default=timezone.now, help_text="No other worker takes it before this."
    )

    def __str__(self) -> str:
        return f"Message {self.pk} on {self.queue}"
