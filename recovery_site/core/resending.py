"""A form that arrives twice is acted on once, and both requests get the same answer.

Django masks the CSRF token anew for each page that it draws, so the same fields with the same token come from
the same copy of a form. Somebody who repeats an action on purpose does so from a newer page, or from one that
``static/js/sending.js`` has given a new ``page_view`` field. That script also stops most second clicks before
they are sent. What is remembered here stays in this process's memory.
"""

import hashlib
import threading
import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH

from recovery_site.core.http import is_for_api

REMEMBERED_SECONDS = 30
"""How long after its answer a form still counts as a repeat if it is sent again."""


@dataclass
class _SentForm:
    fingerprint: str
    turn: threading.Lock = field(default_factory=threading.Lock)
    answer: HttpResponse | None = None
    answered_at: float = field(default_factory=time.monotonic)

    def is_forgotten(self) -> bool:
        return not self.turn.locked() and time.monotonic() - self.answered_at > REMEMBERED_SECONDS


class ActOnceMiddleware:
    """Remembers each browser's last form. Only a redirect is repeated: a refused form may be tried again."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._last_forms: dict[tuple[str | None, ...], _SentForm] = {}
        self._lock = threading.Lock()

    def __call__(self, request: HttpRequest) -> HttpResponse:
        fingerprint = form_fingerprint(request)
        if fingerprint is None:
            return self.get_response(request)
        form = self._find_or_remember(request, fingerprint)
        with form.turn:
            if form.answer is not None:
                return deepcopy(form.answer)
            response = self.get_response(request)
            if isinstance(response, HttpResponseRedirect):
                form.answer = _copy_of(response)
            form.answered_at = time.monotonic()
            return response

    def _find_or_remember(self, request: HttpRequest, fingerprint: str) -> _SentForm:
        browser = tuple(map(request.COOKIES.get, (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME)))
        with self._lock:
            forms = {sender: form for sender, form in self._last_forms.items() if not form.is_forgotten()}
            if browser not in forms or forms[browser].fingerprint != fingerprint:
                forms[browser] = _SentForm(fingerprint)
            self._last_forms = forms
            return forms[browser]


def form_fingerprint(request: HttpRequest) -> str | None:
    """Returns a digest of everything that a page's form sent, or None if the request is from no such form."""
    if is_for_api(request) or len(request.POST.get("csrfmiddlewaretoken", "")) != CSRF_TOKEN_LENGTH:
        return None
    digest = hashlib.sha256(ascii((request.get_full_path(), sorted(request.POST.lists()))).encode())
    for name in request.FILES:
        for file in request.FILES.getlist(name):
            digest.update(ascii((name, file.name, file.size)).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()


def _copy_of(redirect: HttpResponse) -> HttpResponse:
    """Returns a copy of a redirect with its cookies, which carry the messages and any new session."""
    copy = HttpResponse(status=redirect.status_code, headers=dict(redirect.items()))
    copy.cookies = deepcopy(redirect.cookies)
    return copy
