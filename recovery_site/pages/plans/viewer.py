"""Serves a page of a plan either to a member of its workspace or to the holder of a share link."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from recovery_site.access import live_share, own_plan
from recovery_site.plans.models import Plan, Share

View: TypeAlias = Callable[..., HttpResponse]

SHARED_HEADERS = {
    "X-Robots-Tag": "noindex, nofollow, noarchive",
    # The address is the secret, and a revoked link must not live on in a cache.
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Viewer:
    """Somebody who is looking at a plan. With a share link, the links on their pages use that link too."""

    plan: Plan
    share: Share | None = None

    def url(self, page: str, *args: str) -> str:
        if self.share:
            return reverse(f"shared:{page}", args=[self.share.token, *args])
        return reverse(f"plans:{page}", args=[self.plan.id, *args])


def as_owner(page: View) -> View:
    def view(request: HttpRequest, plan_id: UUID, **kwargs: str) -> HttpResponse:
        return page(request, Viewer(own_plan(request.user, plan_id)), **kwargs)

    return view


def as_guest(page: View) -> View:
    @require_safe
    def view(request: HttpRequest, token: str, **kwargs: str) -> HttpResponse:
        share = live_share(token)
        if share is None:
            response = render(request, "plans/link_gone.html", status=404)
        else:
            try:
                response = page(request, Viewer(share.shown_plan(), share), **kwargs)
            except Http404:
                response = render(request, "plans/link_gone.html", {"share": share}, status=404)
        for name, value in SHARED_HEADERS.items():
            response[name] = value
        return response

    return view
