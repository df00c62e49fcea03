from django.urls import include, path

urlpatterns = [
    path("", include("recovery_site.instances.urls")),
    path("", include("recovery_site.scenarios.urls")),
    path("", include("recovery_site.runs.urls")),
    path("", include("recovery_site.plans.urls")),
    path("", include("recovery_site.pins.urls")),
    path("", include("recovery_site.edits.urls")),
    path("account/", include("recovery_site.accounts.urls")),
    path("api/v1/", include("recovery_site.api.urls")),
    path("api/v1/", include("recovery_site.plans.api_urls")),
    path("api/v1/", include("recovery_site.pins.api")),
    path("api/v1/", include("recovery_site.edits.api")),
]
