from django.urls import path

from recovery_site.api.plans import actuals, briefing, operations, views

app_name = "plans_api"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/plans/", views.Versions.as_view(), name="versions"),
    path("plans/<uuid:plan_id>/", views.Detail.as_view(), name="detail"),
    path("plans/<uuid:plan_id>/download/", views.Download.as_view(), name="download"),
    path("plans/<uuid:plan_id>/flights/", views.Flights.as_view(), name="flights"),
    path("plans/<uuid:plan_id>/flights/<slug:flight_id>/", views.FlightManifest.as_view(), name="flight"),
    path("plans/<uuid:plan_id>/bookings/", views.Bookings.as_view(), name="bookings"),
    path("plans/<uuid:plan_id>/reasons/", briefing.Reasons.as_view(), name="reasons"),
    path("plans/<uuid:plan_id>/decisions/", briefing.Decisions.as_view(), name="decisions"),
    path("plans/<uuid:plan_id>/actions/", briefing.Actions.as_view(), name="actions"),
    path("plans/<uuid:plan_id>/rebookings/", briefing.Rebookings.as_view(), name="rebookings"),
    path("plans/<uuid:plan_id>/groundings/", views.Groundings.as_view(), name="groundings"),
    path("plans/<uuid:plan_id>/routes/", views.Routes.as_view(), name="routes"),
    path("plans/<uuid:plan_id>/airports/", views.Airports.as_view(), name="airports"),
    path("plans/<uuid:plan_id>/movements/", views.Movements.as_view(), name="movements"),
    path("plans/<uuid:plan_id>/speed/", operations.Speed.as_view(), name="speed"),
    path("plans/<uuid:plan_id>/cuts/", operations.Cuts.as_view(), name="cuts"),
    path("plans/<uuid:plan_id>/visits/", operations.Visits.as_view(), name="visits"),
    path("plans/<uuid:plan_id>/allowances/", operations.Allowances.as_view(), name="allowances"),
    path("plans/<uuid:plan_id>/bays/", operations.Bays.as_view(), name="bays"),
    path("plans/<uuid:plan_id>/crews/", operations.Crews.as_view(), name="crews"),
    path("plans/<uuid:plan_id>/duties/", operations.Duties.as_view(), name="duties"),
    path("plans/<uuid:plan_id>/crew-legs/", operations.CrewLegs.as_view(), name="crew_legs"),
    path("plans/<uuid:plan_id>/crew-changes/", operations.CrewChanges.as_view(), name="crew_changes"),
    path("plans/<uuid:plan_id>/actuals/", actuals.Actuals.as_view(), name="actuals"),
    path("plans/<uuid:plan_id>/cost/", views.Cost.as_view(), name="cost"),
    path("plans/<uuid:plan_id>/cost/<slug:component>/", views.Charges.as_view(), name="charges"),
    path("plans/<uuid:plan_id>/compare/<uuid:other_id>/", views.Compare.as_view(), name="compare"),
    path(
        "plans/<uuid:plan_id>/compare/<uuid:other_id>/flights/",
        views.DifferingFlights.as_view(),
        name="differences",
    ),
    path("plans/<uuid:plan_id>/shares/", views.Shares.as_view(), name="shares"),
    path("shares/<uuid:share_id>/", views.Revoke.as_view(), name="revoke"),
]
