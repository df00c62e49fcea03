from django.urls import path

from recovery_site.pages.board import moves, panels, views

_BOARD = "scenarios/<uuid:scenario_id>/board/"
_BUTTONS = (
    "end",
    "clock",
    "propose",
    "accept",
    "reject",
    "take_back",
    "tick",
    "tick_due",
    "withdraw",
    "note",
)

app_name = "board"
urlpatterns = [
    path("", views.home, name="home"),
    path("plans/<uuid:plan_id>/fly/", views.fly, name="fly"),
    path(_BOARD, views.page, name="page"),
    path(f"{_BOARD}update/", views.update, name="update"),
    *(path(f"{_BOARD}{name.replace('_', '-')}/", getattr(views, name), name=name) for name in _BUTTONS),
    path(f"{_BOARD}aircraft/", panels.aircraft, name="aircraft"),
    path(f"{_BOARD}airport/", panels.airport, name="airport"),
    path(f"{_BOARD}news/<int:news_id>/", panels.edit_news, name="edit_news"),
    path(f"{_BOARD}flights/<slug:flight_id>/", panels.flight, name="flight"),
    path(f"{_BOARD}flights/<slug:flight_id>/move/", moves.move, name="move"),
    path(f"{_BOARD}flights/<slug:flight_id>/swaps/", moves.swaps, name="swaps"),
]
