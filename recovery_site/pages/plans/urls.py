from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, include, path

from recovery_site.pages.plans import actuals, briefing, operations, pages, views
from recovery_site.pages.plans.viewer import View, as_guest, as_owner

READ_ONLY_PAGES: list[tuple[str, View]] = [
    ("", pages.gantt),
    ("map/", pages.route_map),
    ("airports/", pages.airports),
    ("speed/", operations.speed),
    ("maintenance/", operations.maintenance),
    ("crews/", operations.crews),
    ("cost/", pages.cost),
    ("cost/<slug:component>/", pages.charges),
    ("flights/", pages.flights),
    ("flights/<slug:flight_id>/", pages.flight),
    ("bookings/", pages.bookings),
    ("reasons/", briefing.reasons),
    ("decisions/", briefing.decisions),
    ("actions/", briefing.actions),
    ("actions/rebookings/", briefing.rebookings),
    ("actions/print/", briefing.action_sheet),
    ("actuals/", actuals.actuals),
    ("violations/", pages.violations),
    ("details/", pages.details),
    ("download/<str:file>", pages.download),
]
"""Each is served twice: to the owner, and to the holder of a share link."""

owned: list[URLPattern] = [
    *(
        path(f"plans/<uuid:plan_id>/{tail}", as_owner(page), name=page.__name__)
        for tail, page in READ_ONLY_PAGES
    ),
    path("plans/<uuid:plan_id>/compare/", as_owner(views.compare), name="compare"),
    path("plans/<uuid:plan_id>/label/", as_owner(views.label), name="label"),
    path("plans/<uuid:plan_id>/choose/", as_owner(views.choose), name="choose"),
    path("plans/<uuid:plan_id>/delete/", as_owner(views.delete), name="delete"),
    path("plans/<uuid:plan_id>/shares/", as_owner(views.shares), name="shares"),
    path("shares/<uuid:share_id>/revoke/", views.revoke, name="revoke"),
    path("scenarios/<uuid:scenario_id>/plans/upload/", views.upload, name="upload"),
]
shared = [
    path(f"shared/<slug:token>/{tail}", login_not_required(as_guest(page)), name=page.__name__)
    for tail, page in READ_ONLY_PAGES
]
urlpatterns = [path("", include((owned, "plans"))), path("", include((shared, "shared")))]
