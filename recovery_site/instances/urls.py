from django.urls import path
from django.views.generic import TemplateView

app_name = "instances"
urlpatterns = [
    path("instances/<uuid:instance_id>/", TemplateView.as_view(template_name="base.html"), name="detail")
]
