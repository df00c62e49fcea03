import hashlib
import secrets
import uuid

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models


class ApiToken(models.Model):
    """An API token. Only its digest is kept, so a copy of the database holds no working token."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    prefix = models.CharField(max_length=6, help_text="The token's first characters, to tell it by.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, owner: User, name: str) -> tuple["ApiToken", str]:
        """Creates a token, and returns it with its secret, which cannot be read again later."""
        secret = secrets.token_hex(24)
        return cls.objects.create(owner=owner, name=name, digest=_digest(secret), prefix=secret[:6]), secret

    @classmethod
    def find(cls, secret: str) -> "ApiToken | None":
        return cls.objects.select_related("owner").filter(digest=_digest(secret)).first()


class SitePolicy(models.Model):
    """What an administrator has decided for the whole site. There is one row at most."""

    sign_up_open = models.BooleanField(default=True)
    restored = models.DateTimeField(null=True, blank=True, help_text="When a backup was last restored.")

    def __str__(self) -> str:
        return "Site policy"

    @classmethod
    def current(cls) -> "SitePolicy":
        return cls.objects.first() or cls(pk=1)


def _digest(secret: str) -> str:
    # A fast hash is enough: unlike a password, the secret is 192 random bits.
    return hashlib.sha256(secret.encode()).hexdigest()
