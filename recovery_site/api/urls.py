from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from recovery_site.api import accounts, damage, data, instances, runs, scenarios

router = SimpleRouter(use_regex_path=False)
router.register("instances", instances.Instances, "api-instances")
router.register("scenarios", scenarios.Scenarios, "api-scenarios")
router.register("runs", runs.Runs, "api-runs")
router.register("tokens", accounts.Tokens, "api-tokens")
router.register("account", accounts.Account, "api-account")

urlpatterns = [
    path("", login_not_required(TemplateView.as_view(template_name="api/docs.html")), name="api-docs"),
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("account/sign-up-policy/", accounts.SignUpPolicy.as_view(), name="api-sign-up-policy"),
    path("scenarios/<uuid:scenario_id>/damage/", damage.Damage.as_view(), name="api-damage"),
    path(
        "scenarios/<uuid:scenario_id>/damage/flights/", damage.FlightsHit.as_view(), name="api-damage-flights"
    ),
    path(
        "scenarios/<uuid:scenario_id>/damage/connections/",
        damage.ConnectionsMissed.as_view(),
        name="api-damage-connections",
    ),
    path(
        "scenarios/<uuid:scenario_id>/damage/crews/",
        damage.CrewsOutOfHours.as_view(),
        name="api-damage-crews",
    ),
    path(
        "scenarios/<uuid:scenario_id>/latest-departures/",
        damage.LatestDepartures.as_view(),
        name="api-latest-departures",
    ),
    path("scenarios/<uuid:scenario_id>/duty-rules/", data.DutyRules.as_view(), name="api-duty-rules"),
    path("scenarios/<uuid:scenario_id>/data/", data.Data.as_view(), name="api-data"),
    path("scenarios/<uuid:scenario_id>/data/<slug:data_kind>/", data.OneKind.as_view(), name="api-data-kind"),
    path(
        "scenarios/<uuid:scenario_id>/cruise-defaults/",
        data.CruiseDefaults.as_view(),
        name="api-cruise-defaults",
    ),
    path("plans/<uuid:plan_id>/what-if/", runs.WhatIf.as_view(), name="api-what-if"),
    *router.urls,
    path("", include("recovery_site.api.plans.urls")),
    path("", include("recovery_site.api.pins")),
    path("", include("recovery_site.api.assumptions")),
    path("", include("recovery_site.api.edits")),
    path("", include("recovery_site.api.desk")),
    path("", include("recovery_site.api.teams")),
]
