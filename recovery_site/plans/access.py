"""Who may see a plan: its owner, or the holder of a live share link. Anybody else gets 404."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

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
    """Somebody looking at a plan. Their links stay on the path by which they came."""

    plan: Plan
    share: Share | None = None

    def url(self, page: str, *args: str) -> str:
        if self.share:
            return reverse(f"shared:{page}", args=[self.share.token, *args])
        return reverse(f"plans:{page}", args=[self.plan.id, *args])


def plans_of(user: Any) -> QuerySet[Plan]:
    return with_lineage(Plan.objects.filter(scenario__instance__owner=user)).select_related(
        "scenario__instance"
    )


def with_lineage(plans: QuerySet[Plan]) -> QuerySet[Plan]:
    """With enough of the plans that each came from to name them."""
    heavy = (f"{link}__{field}" for link in ("parent", "based_on") for field in ("report", "snapshot"))
    return plans.select_related("parent", "based_on").defer(*heavy)


def shares_of(user: Any) -> QuerySet[Share]:
    return Share.objects.filter(plan__scenario__instance__owner=user)


def as_owner(page: View) -> View:
    def view(request: HttpRequest, plan_id: UUID, **kwargs: str) -> HttpResponse:
        return page(request, Viewer(get_object_or_404(plans_of(request.user), id=plan_id)), **kwargs)

    return view


def as_guest(page: View) -> View:
    @require_safe
    def view(request: HttpRequest, token: str, **kwargs: str) -> HttpResponse:
        share = Share.objects.select_related("plan").filter(token=token).first()
        if share is None or share.has_expired:
            response = render(request, "plans/link_gone.html", status=404)
        else:
            try:
                response = page(request, Viewer(share.plan, share), **kwargs)
            except Http404:
                response = render(request, "plans/link_gone.html", {"share": share}, status=404)
        for name, value in SHARED_HEADERS.items():
            response[name] = value
        return response

    return view
