"""Creates accounts, and opens or closes sign-up."""

from django.contrib.auth.models import User
from django.db import transaction

from recovery_site.accounts.models import SitePolicy


def has_administrator() -> bool:
    return User.objects.filter(is_staff=True).exists()


def sign_up_is_open() -> bool:
    return SitePolicy.current().sign_up_open


def set_sign_up(is_open: bool) -> None:
    SitePolicy.objects.update_or_create(pk=1, defaults={"sign_up_open": is_open})


@transaction.atomic
def register(user: User) -> User:
    """Saves a new account. The first account that can sign in becomes the site's administrator."""
    user.is_staff = user.is_staff or (user.has_usable_password() and not has_administrator())
    user.save()
    return user
