from django.urls import path
from django.views.generic import TemplateView

app_name = "scenarios"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/", TemplateView.as_view(template_name="base.html"), name="detail")
]
