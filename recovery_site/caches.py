"""After a restore, a process that has kept running must forget what it has parsed.

Caches rely on stored things never changing. But a restore takes plans away, and their numbers are used again.
"""

import sys
from collections.abc import Callable
from datetime import datetime

from django.http import HttpRequest, HttpResponse

from recovery_site.accounts.models import SitePolicy

_known_restore: datetime | None = None


def forget_if_restored() -> None:
    global _known_restore
    restored = SitePolicy.current().restored
    if restored == _known_restore:
        return
    for name, module in list(sys.modules.items()):
        if name.startswith("recovery_site."):
            for member in list(vars(module).values()):
                if hasattr(type(member), "cache_clear"):
                    member.cache_clear()
    _known_restore = restored


def notice_restores(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        forget_if_restored()
        return get_response(request)

    return middleware
