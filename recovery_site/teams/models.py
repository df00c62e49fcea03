"""Workspaces, their members and invitations, and the log."""

import secrets
import uuid
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone

INVITATION_LASTS = timedelta(days=7)


class Role(models.TextChoices):
    """What a member may do. Each role may do all that the one before it may."""

    VIEWER = "viewer"
    CONTROLLER = "controller"
    ADMINISTRATOR = "administrator"

    def and_above(self) -> list["Role"]:
        """Returns this role and those that may do more."""
        roles = list(Role)
        return roles[roles.index(self) :]


class Workspace(models.Model):
    """A group of people with the instances that they share, and all that is made from those instances."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=100)
    private_to = models.OneToOneField(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="private_workspace",
        help_text="The only member of a private workspace. A team's workspace has nobody here.",
    )
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("teams:detail", args=[self.pk])

    @property
    def is_private(self) -> bool:
        return self.private_to_id is not None


class Member(models.Model):
    """One person's role in one workspace."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=16, choices=Role)
    joined = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["workspace", "user"], name="one_role_a_member")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


def new_token() -> str:
    return secrets.token_urlsafe(32)


def invitation_expiry() -> datetime:
    return timezone.now() + INVITATION_LASTS


class Invitation(models.Model):
    """A link with which anybody who has an account can join a workspace, until it expires or is revoked."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=16, choices=Role)
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    expires = models.DateTimeField(default=invitation_expiry)

    class Meta:
        ordering = ["-expires"]

    def __str__(self) -> str:
        return f"Invitation to {self.workspace} as {self.role}"

    def get_absolute_url(self) -> str:
        return reverse("teams:join", args=[self.token])


class LogEntry(models.Model):
    """One thing that somebody did to a scenario, or a note for the next shift. An entry never changes."""

    scenario = models.ForeignKey("scenarios.Scenario", models.CASCADE, related_name="log")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)
    action = models.CharField(max_length=16, help_text="One word, such as entered, pinned or note.")
    text = models.TextField()
    subject = models.TextField(blank=True, help_text="What was changed, such as flight:4302-2006-01-07.")
    overrides = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="A colleague's change to the same subject, made shortly before this one.",
    )

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "log entries"

    def __str__(self) -> str:
        return self.text

    @property
    def author(self) -> str:
        """The user's name, or the program's for what a run did."""
        return self.user.username if self.user else "Skymend"


@receiver(post_save, sender=settings.AUTH_USER_MODEL)
def _make_private_workspace(instance: Any, created: bool, raw: bool, using: str, **_: Any) -> None:
    """Every new account gets one. A restore saves raw rows, and brings the workspaces itself."""
    if created and not raw:
        workspace = Workspace.objects.using(using).create(name="Private", private_to=instance)
        workspace.members.create(user=instance, role=Role.ADMINISTRATOR)
