from django.urls import path

from recovery_site.pages.pins import views
from recovery_site.pages.plans.viewer import as_owner

app_name = "pins"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/pins/", views.index, name="index"),
    path("scenarios/<uuid:scenario_id>/pins/upload/", views.upload, name="upload"),
    path("scenarios/<uuid:scenario_id>/pins/download/", views.download, name="download"),
    path("scenarios/<uuid:scenario_id>/pins/remove/", views.remove_all, name="remove_all"),
    path("scenarios/<uuid:scenario_id>/pins/<int:pin_id>/remove/", views.remove, name="remove"),
    path("plans/<uuid:plan_id>/flights/<slug:flight_id>/pins/", as_owner(views.on_flight), name="on_flight"),
]
