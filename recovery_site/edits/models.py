from django.db import models


class DraftEdit(models.Model):
    """An edit of a plan that has not been saved yet. The plan itself never changes."""

    plan = models.ForeignKey("plans.Plan", models.CASCADE, related_name="draft")
    content = models.JSONField(help_text="As the solver's edit_as_dict writes it.")
    description = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description
