import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from recovery_site.core.caches import cached_until_restore
from solver import formats
from solver.formats import BOOKINGS, DAY_FIRST
from solver.model import Instance as ParsedInstance


class Instance(models.Model):
    """An airline's own files or ROADEF ones, in their clean form. They never change."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="instances")
    workspace = models.ForeignKey("teams.Workspace", models.CASCADE, related_name="instances")
    name = models.CharField(max_length=200)
    summary = models.JSONField(default=dict, help_text="The window, and counts of what was read.")
    warnings = models.JSONField(default=list, help_text="Each has a file, a line and a message.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name

    def save(self, **kwargs: Any) -> None:
        """Saves the instance. A new one starts in the private workspace of the user who uploaded it."""
        if self._state.adding and not hasattr(self, "workspace"):
            self.workspace = self.owner.private_workspace
        super().save(**kwargs)

    def get_absolute_url(self) -> str:
        return reverse("instances:detail", args=[self.pk])

    @property
    def is_airline(self) -> bool:
        """Returns whether it is an airline's own day, and not a ROADEF instance."""
        return self.summary.get("format") == "airline"

    def parsed(self) -> ParsedInstance:
        """Returns the solver's instance, with the disruptions that are in the files."""
        return _parse(self.pk, with_bookings=True)

    def without_bookings(self) -> ParsedInstance:
        """Returns the solver's instance, without bookings if it is a ROADEF one.

        That is all that the editor needs, and it is read in a third of the time.
        """
        return _parse(self.pk, with_bookings=self.is_airline)


class InstanceFile(models.Model):
    instance = models.ForeignKey(Instance, models.CASCADE, related_name="files")
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class DataSet(models.Model):
    """Further data of one kind that a scenario uses instead of the instance's. It never changes."""

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="data_sets")
    digest = models.CharField(max_length=64, help_text="Its name in scenarios and snapshots.")
    texts = models.JSONField(help_text="Each file's text, by its name.")
    cruise_defaults = models.JSONField(null=True, blank=True, help_text="Those that it was made from.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["instance", "digest"], name="one_data_set_a_digest")]

    def __str__(self) -> str:
        return self.digest


class Upload(models.Model):
    """Uploaded files as they came. They are stored only while their owner is asked how to read them."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=200, blank=True, help_text="For the instance.")
    archive = models.TextField(blank=True, help_text="The file's name. Empty for loose files, which we pack.")
    content = models.BinaryField()
    left_out = models.JSONField(
        default=list, help_text="The names of loose files that are not an instance's."
    )
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.archive or "the upload"


@cached_until_restore(size=8)
def _parse(instance_id: uuid.UUID, with_bookings: bool) -> ParsedInstance:
    stored = InstanceFile.objects.filter(instance_id=instance_id)
    if not with_bookings:
        stored = stored.exclude(name=BOOKINGS)
    parsed, _ = formats.parse_instance({file.name: bytes(file.content) for file in stored}, DAY_FIRST)
    return parsed
