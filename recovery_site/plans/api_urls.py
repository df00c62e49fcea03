from django.urls import path

from recovery_site.plans import api, briefing_api, further_api

app_name = "plans_api"
urlpatterns = [
    path("scenarios/<uuid:scenario_id>/plans/", api.Versions.as_view(), name="versions"),
    path("plans/<uuid:plan_id>/", api.Detail.as_view(), name="detail"),
    path("plans/<uuid:plan_id>/download/", api.Download.as_view(), name="download"),
    path("plans/<uuid:plan_id>/flights/", api.Flights.as_view(), name="flights"),
    path("plans/<uuid:plan_id>/flights/<slug:flight_id>/", api.FlightManifest.as_view(), name="flight"),
    path("plans/<uuid:plan_id>/bookings/", api.Bookings.as_view(), name="bookings"),
    path("plans/<uuid:plan_id>/reasons/", briefing_api.Reasons.as_view(), name="reasons"),
    path("plans/<uuid:plan_id>/actions/", briefing_api.Actions.as_view(), name="actions"),
    path("plans/<uuid:plan_id>/rebookings/", briefing_api.Rebookings.as_view(), name="rebookings"),
    path("plans/<uuid:plan_id>/groundings/", api.Groundings.as_view(), name="groundings"),
    path("plans/<uuid:plan_id>/routes/", api.Routes.as_view(), name="routes"),
    path("plans/<uuid:plan_id>/airports/", api.Airports.as_view(), name="airports"),
    path("plans/<uuid:plan_id>/movements/", api.Movements.as_view(), name="movements"),
    path("plans/<uuid:plan_id>/speed/", further_api.Speed.as_view(), name="speed"),
    path("plans/<uuid:plan_id>/cuts/", further_api.Cuts.as_view(), name="cuts"),
    path("plans/<uuid:plan_id>/visits/", further_api.Visits.as_view(), name="visits"),
    path("plans/<uuid:plan_id>/allowances/", further_api.Allowances.as_view(), name="allowances"),
    path("plans/<uuid:plan_id>/bays/", further_api.Bays.as_view(), name="bays"),
    path("plans/<uuid:plan_id>/crews/", further_api.Crews.as_view(), name="crews"),
    path("plans/<uuid:plan_id>/duties/", further_api.Duties.as_view(), name="duties"),
    path("plans/<uuid:plan_id>/crew-legs/", further_api.CrewLegs.as_view(), name="crew_legs"),
    path("plans/<uuid:plan_id>/crew-changes/", further_api.CrewChanges.as_view(), name="crew_changes"),
    path("plans/<uuid:plan_id>/cost/", api.Cost.as_view(), name="cost"),
    path("plans/<uuid:plan_id>/cost/<slug:component>/", api.Charges.as_view(), name="charges"),
    path("plans/<uuid:plan_id>/compare/<uuid:other_id>/", api.Compare.as_view(), name="compare"),
    path(
        "plans/<uuid:plan_id>/compare/<uuid:other_id>/flights/",
        api.DifferingFlights.as_view(),
        name="differences",
    ),
    path("plans/<uuid:plan_id>/shares/", api.Shares.as_view(), name="shares"),
    path("shares/<uuid:share_id>/", api.Revoke.as_view(), name="revoke"),
]
