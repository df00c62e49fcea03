from django.conf import settings
from django.db import models


class DraftEdit(models.Model):
    """An edit of a plan that its author has not saved yet. The plan itself never changes."""

    plan = models.ForeignKey("plans.Plan", models.CASCADE, related_name="draft")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    content = models.JSONField(help_text="As the solver's edit_as_dict writes it.")
    description = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description
