from django.urls import include, path

from recovery_site.pages.scenarios import data_views, editor, views

_of_one_scenario = [
    path("", editor.detail, name="detail"),
    path("check/", editor.check, name="check"),
    *(
        path(f"suggest/{field}/", editor.suggest, {"field": field}, name=f"suggest_{field}")
        for field in ("flight", "aircraft", "airport", "origin", "destination", "crew")
    ),
    path("disruptions/<int:disruption_id>/remove/", editor.remove, name="remove"),
    path("disruptions/remove/", editor.remove_all, name="remove_all"),
    path("data/<slug:data_kind>/", data_views.table, name="data"),
    path("data/<slug:data_kind>/text/", data_views.text, name="data_text"),
    path("data/<slug:data_kind>/replace/", data_views.replace, name="data_replace"),
    path("damage/", views.damage, name="damage"),
    path("clock/reset/", views.reset_clock, name="reset_clock"),
    path("copy/", views.copy, name="copy"),
    path("rename/", views.rename, name="rename"),
    path("delete/", views.delete, name="delete"),
    path("download/", views.download, name="download"),
]

app_name = "scenarios"
urlpatterns = [
    path("instances/<uuid:instance_id>/scenarios/", views.create, name="create"),
    path("scenarios/<uuid:scenario_id>/", include(_of_one_scenario)),
]
