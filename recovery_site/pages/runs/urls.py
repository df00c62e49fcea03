from django.urls import path

from recovery_site.pages.plans.viewer import as_owner
from recovery_site.pages.runs import views

app_name = "runs"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/runs/", views.start, name="start"),
    path("runs/", views.index, name="index"),
    path("runs/<uuid:run_id>/", views.detail, name="detail"),
    path("runs/<uuid:run_id>/progress/", views.progress, name="progress"),
    path("runs/<uuid:run_id>/stop/", views.stop, name="stop"),
    path("runs/<uuid:run_id>/plain/", views.again_under_plain, name="again_under_plain"),
    path("runs/<uuid:run_id>/again/", views.again, name="again"),
    path("runs/<uuid:run_id>/candidates/<int:number>/", views.candidate, name="candidate"),
    path("runs/<uuid:run_id>/candidates/<int:number>/keep/", views.keep, name="keep"),
    path("plans/<uuid:plan_id>/flights/<slug:flight_id>/what-if/", as_owner(views.what_if), name="what_if"),
]
