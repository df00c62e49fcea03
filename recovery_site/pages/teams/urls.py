from django.urls import path

from recovery_site.pages.teams import views

_ONE = "workspaces/<uuid:workspace_id>/"
app_name = "teams"
urlpatterns = [
    path("workspaces/", views.index, name="index"),
    path(_ONE, views.detail, name="detail"),
    path(f"{_ONE}rename/", views.rename, name="rename"),
    path(f"{_ONE}delete/", views.delete, name="delete"),
    path(f"{_ONE}leave/", views.leave, name="leave"),
    path(f"{_ONE}members/<int:member_id>/", views.member, name="member"),
    path(f"{_ONE}invitations/", views.invite, name="invite"),
    path(f"{_ONE}invitations/<uuid:invitation_id>/revoke/", views.revoke, name="revoke"),
    path("invitations/<slug:invitation>/", views.join, name="join"),
    path("instances/<uuid:instance_id>/move/", views.move, name="move"),
    path("scenarios/<uuid:scenario_id>/log/", views.log, name="log"),
]
