import uuid
from functools import lru_cache

from django.conf import settings
from django.db import models
from django.urls import reverse

from solver import formats
from solver.formats.names import BOOKINGS
from solver.model.instance import Instance as ParsedInstance


class Instance(models.Model):
    """An airline's files as they were uploaded. They never change: scenarios hold what does."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="instances")
    name = models.CharField(max_length=200)
    summary = models.JSONField(default=dict, help_text="The window, and counts of what was read.")
    warnings = models.JSONField(default=list, help_text="Each has a file, a line and a message.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("instances:detail", args=[self.pk])

    def parsed(self) -> ParsedInstance:
        """The solver's view of the files, with their own disruptions."""
        return _parse(self.pk, with_bookings=True)

    def without_bookings(self) -> ParsedInstance:
        """All that the editor needs, read in a third of the time."""
        return _parse(self.pk, with_bookings=False)


class InstanceFile(models.Model):
    instance = models.ForeignKey(Instance, models.CASCADE, related_name="files")
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


@lru_cache(maxsize=8)
def _parse(instance_id: uuid.UUID, with_bookings: bool) -> ParsedInstance:
    stored = InstanceFile.objects.filter(instance_id=instance_id)
    if not with_bookings:
        stored = stored.exclude(name=BOOKINGS)
    parsed, _ = formats.parse_instance({file.name: bytes(file.content) for file in stored})
    return parsed
