"""After a restore, a process that has kept running must forget what it has parsed.

Caches rely on stored things never changing. But a restore takes plans away, and their numbers are used again.
"""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar, cast

from django.http import HttpRequest, HttpResponse

from recovery_site.accounts.models import SitePolicy

Function = TypeVar("Function", bound=Callable[..., Any])

_clear_functions: list[Callable[[], None]] = []
_known_restore: datetime | None = None


def cached_until_restore(size: int) -> Callable[[Function], Function]:
    """Returns a decorator that keeps a function's last ``size`` results until a backup is restored."""

    def decorate(function: Function) -> Function:
        cached = lru_cache(maxsize=size)(function)
        _clear_functions.append(cached.cache_clear)
        return cast(Function, cached)

    return decorate


def forget_if_restored() -> None:
    """Empties the caches if a backup has been restored since the last call."""
    global _known_restore
    restored = SitePolicy.current().restored
    if restored != _known_restore:
        for clear in _clear_functions:
            clear()
        _known_restore = restored


def notice_restores(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        forget_if_restored()
        return get_response(request)

    return middleware
