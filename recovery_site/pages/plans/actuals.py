"""The page that sets a plan beside what the airline really did."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from recovery_site.pages.plans.pages import show
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans.actuals import beside_actuals, has_actuals
from recovery_site.scenarios.snapshots import snapshot_clock


@require_safe
def actuals(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    comparison = beside_actuals(viewer.plan) if has_actuals(viewer.plan) else None
    return show(request, viewer, "actuals", comparison=comparison, since=snapshot_clock(viewer.plan.snapshot))
