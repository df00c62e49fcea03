from django.urls import path

from recovery_site.pages.instances import assumptions, importing, timetable, views

app_name = "instances"
urlpatterns = [
    path("instances/", views.home, name="home"),
    path("instances/demo/", views.demo, name="demo"),
    path("instances/template/", importing.template, name="template"),
    path("uploads/<uuid:upload_id>/", importing.mapping, name="mapping"),
    path("instances/<uuid:instance_id>/", views.detail, name="detail"),
    path("instances/<uuid:instance_id>/gantt/", timetable.gantt, name="gantt"),
    path("instances/<uuid:instance_id>/gantt/<slug:flight_id>/", timetable.flight, name="flight"),
    path("instances/<uuid:instance_id>/assumptions/", assumptions.assumptions, name="assumptions"),
    path("instances/<uuid:instance_id>/rename/", views.rename, name="rename"),
    path("instances/<uuid:instance_id>/delete/", views.delete, name="delete"),
    *(
        path(f"instances/<uuid:instance_id>/{name}/", views.table, {"name": name}, name=name)
        for name in views.TABLES
    ),
]
