from django.urls import path

from recovery_site.pages.edits import views
from recovery_site.pages.plans.viewer import as_owner

app_name = "edits"
urlpatterns = [
    path(f"plans/<uuid:plan_id>/edit/{tail}", as_owner(view), name=view.__name__)
    for tail, view in (
        ("", views.draft),
        ("flights/<slug:flight_id>/", views.flight),
        ("undo/", views.undo),
        ("discard/", views.discard),
        ("save/", views.save),
        ("mend/", views.mend),
    )
]
