from django.db import models


class ScenarioPin(models.Model):
    scenario = models.ForeignKey("scenarios.Scenario", models.CASCADE, related_name="pins")
    content = models.JSONField(help_text="As write_pin gives it.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.content)
