from django.urls import include, path

handler400 = "recovery_site.core.errors.bad_request"
handler404 = "recovery_site.core.errors.not_found"
handler500 = "recovery_site.core.errors.server_error"

urlpatterns = [
    path("", include("recovery_site.pages.board.urls")),
    path("", include("recovery_site.pages.instances.urls")),
    path("", include("recovery_site.pages.scenarios.urls")),
    path("", include("recovery_site.pages.runs.urls")),
    path("", include("recovery_site.pages.plans.urls")),
    path("", include("recovery_site.pages.pins.urls")),
    path("", include("recovery_site.pages.edits.urls")),
    path("", include("recovery_site.pages.teams.urls")),
    path("account/", include("recovery_site.pages.accounts.urls")),
    path("api/v1/", include("recovery_site.api.urls")),
]
