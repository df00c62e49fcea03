from django.urls import include, path

handler400 = "recovery_site.errors.bad_request"
handler404 = "recovery_site.errors.not_found"
handler500 = "recovery_site.errors.server_error"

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
