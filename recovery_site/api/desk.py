"""The calls of a live day: its clock, news, decisions and actions."""

from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from recovery_site.api import desk_serializers as shapes
from recovery_site.api.base import ScenarioView
from recovery_site.api.disruptions import read_entry
from recovery_site.desk import deciding, feed, live, news, state
from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from recovery_site.desk.swaps import swap_candidates
from recovery_site.instances import lookup
from solver.control import Swap
from solver.model import Moment, Situation

_NO_PROPOSAL: dict[str, Any] = {
    "status": "none",
    "plan": None,
    "error": "",
    "stale": False,
    "decisions": [],
    "flights": [],
}


class DeskView(ScenarioView):
    def day(self) -> LiveDay:
        if (day := live.live_day(self.scenario())) is None:
            raise ValidationError("This scenario is not live. Start it with a POST to its live/.")
        self.clock = day.present()
        return day

    def _clock(self) -> Moment | None:
        """Returns the desk's clock, which may be running. A time with no date is read as one near it."""
        return getattr(self, "clock", None) or super()._clock()

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, news.Conflict):
            current = shapes.NewsSerializer(state.news_row(exc.current)).data
            return Response({"detail": exc.messages[0], "current": current}, 409)
        return super().handle_exception(exc)


class Day(DeskView):
    serializer_class = shapes.LiveDaySerializer

    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The state of the board: the clock, damage, alerts, proposal, actions and latest news."""
        day = self.day()
        if request.headers.get("If-None-Match", "").removeprefix("W/").strip('"') == state.version(day):
            return Response(status=304)
        return _shown(day)

    @extend_schema(request=shapes.DeskClockSerializer)
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Makes the scenario a live day. If it is one already, nothing changes."""
        scenario, asked = self.scenario(), self.validated(shapes.DeskClockSerializer)
        return _shown(live.go_live(scenario, asked.get("now"), bool(asked.get("running"))), 201)

    @extend_schema(request=shapes.DeskClockSerializer)
    def patch(self, request: Request, scenario_id: UUID) -> Response:
        """Moves the clock forward, or starts or stops it. This starts no run."""
        day = self.day()
        live.set_clock(day, **self.validated(shapes.DeskClockSerializer))
        return _shown(day)

    def delete(self, request: Request, scenario_id: UUID) -> Response:
        """Ends the live day. The scenario keeps its entries, clock, plans and log."""
        live.end_day(self.day())
        return Response(status=204)


class Flights(DeskView):
    @extend_schema(responses=shapes.LiveFlightSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """Every flight of the plan being flown, with its scheduled, best known and actual times."""
        return self.paged(state.flight_rows(self.day()), shapes.LiveFlightSerializer)


class NewsList(DeskView):
    @extend_schema(responses=shapes.NewsSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The day's entries, the newest first."""
        page = self.paginate_queryset(self.day().news.select_related("user")) or []
        return self.get_paginated_response(shapes.NewsSerializer(map(state.news_row, page), many=True).data)

    @extend_schema(request=shapes.DocumentedBatchSerializer, responses=shapes.ReceiptsSerializer)
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Takes a batch of news, and asks for one proposal. Items may be repeated, or come out of order."""
        day = self.day()
        batch, situation = self.validated(shapes.BatchSerializer), picture_of(day).situation
        self.clock = max(self.clock, batch.get("now", 0))
        read = [self._item(situation, sent) for sent in batch["items"]]
        taken = iter(
            feed.receive(day, [each for each in read if isinstance(each, feed.Item)], batch.get("now"))
        )
        receipts = [next(taken) if isinstance(each, feed.Item) else each for each in read]
        items = [
            each._asdict()
            | {"id": sent.get("id") if isinstance(sent, dict) else None, "news": each.news and each.news.pk}
            for sent, each in zip(batch["items"], receipts, strict=True)
        ]
        return Response(shapes.ReceiptsSerializer({"items": items, "version": state.version(day)}).data)

    def _item(self, situation: Situation, sent: Any) -> feed.Item | feed.Receipt:
        serializer = shapes.NewsItemSerializer(data=sent, context=self.get_serializer_context())
        if not serializer.is_valid():
            return feed.Receipt("refused", errors=serializer.errors)
        data = serializer.validated_data
        try:
            entry = read_entry(situation.instance, data, situation.statuses)
        except ValidationError as error:
            return feed.Receipt("refused", errors=error.message_dict)
        return feed.Item(data["id"], entry, data.get("sent"), data["withdrawn"])


class OneEntry(DeskView):
    @extend_schema(request=shapes.NewsEditSerializer, responses=shapes.NewsSerializer)
    def put(self, request: Request, scenario_id: UUID, news_id: int) -> Response:
        """Changes an entry. If a colleague was first, it answers 409 with the entry as it now is."""
        day = self.day()
        asked, situation = self.validated(shapes.NewsEditSerializer), picture_of(day).situation
        entry = read_entry(situation.instance, asked, situation.statuses)
        return Response(
            shapes.NewsSerializer(state.news_row(news.edit(day, news_id, entry, asked["revision"]))).data
        )

    @extend_schema(parameters=[shapes.RevisionSerializer], responses={204: None})
    def delete(self, request: Request, scenario_id: UUID, news_id: int) -> Response:
        """Withdraws an entry. An earlier one on its subject then counts again."""
        day, query = self.day(), shapes.RevisionSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        news.withdraw(day, news_id, query.validated_data["revision"])
        return Response(status=204)


class Decisions(DeskView):
    serializer_class = shapes.ProposalSerializer

    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The latest proposal, as decisions."""
        return _proposal(self.day())

    @extend_schema(request=shapes.AnswerSerializer)
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Accepts and rejects decisions. A rejection asks for a new proposal without that decision."""
        day = self.day()
        asked = self.validated(shapes.AnswerSerializer)
        for key in asked.get("reject", ()):
            deciding.reject(day, asked["plan"], key)
        if asked["accept_all"] or asked.get("accept"):
            deciding.accept(day, asked["plan"], None if asked["accept_all"] else asked["accept"])
        for key in asked.get("take_back", ()):
            deciding.take_back(day, key)
        return _proposal(day)


class Proposals(DeskView):
    @extend_schema(request=None, responses={202: shapes.ProposalSerializer})
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Asks for a new proposal. Entering news does this too."""
        day = self.day()
        live.ask_again(day)
        return _proposal(day, 202)


class Actions(DeskView):
    @extend_schema(responses=shapes.DeskActionSerializer(many=True))
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The actions of all accepted decisions, by deadline."""
        actions = self.day().actions.select_related("user")
        return self.paged([state.action_row(action) for action in actions], shapes.DeskActionSerializer)


class OneAction(DeskView):
    @extend_schema(request=shapes.TickSerializer, responses=shapes.DeskActionSerializer)
    def patch(self, request: Request, scenario_id: UUID, action_id: int) -> Response:
        """Ticks an action off, or opens it again."""
        day = self.day()
        action = deciding.tick(day, action_id, self.validated(shapes.TickSerializer)["done"])
        return Response(shapes.DeskActionSerializer(state.action_row(action)).data)


class Swaps(DeskView):
    pagination_class = None

    @extend_schema(
        parameters=[shapes.SwapQuerySerializer], responses=shapes.SwapCandidateSerializer(many=True)
    )
    def get(self, request: Request, scenario_id: UUID) -> Response:
        """The aircraft that could take a flight over and exchange routes with its own, the best first."""
        day, query = self.day(), shapes.SwapQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        found = swap_candidates(day, query.validated_data["flight"])
        return Response(shapes.SwapCandidateSerializer(found, many=True).data)

    @extend_schema(request=shapes.ChosenSwapSerializer, responses=shapes.LiveDaySerializer)
    def post(self, request: Request, scenario_id: UUID) -> Response:
        """Applies one of these swaps to the plan being flown."""
        day = self.day()
        asked = self.validated(shapes.ChosenSwapSerializer)
        aircraft = lookup.find_aircraft(day.scenario.airline(), asked["aircraft"])
        deciding.apply(day, [Swap(asked["flight"], aircraft, rest=True)])
        return _shown(day)


def _shown(day: LiveDay, status: int = 200) -> Response:
    shown = state.board_state(day)
    return Response(shapes.LiveDaySerializer(shown).data, status, headers={"ETag": f'"{shown["version"]}"'})


def _proposal(day: LiveDay, status: int = 200) -> Response:
    return Response(shapes.ProposalSerializer(state.proposal_state(day) or _NO_PROPOSAL).data, status)


_DAY = "scenarios/<uuid:scenario_id>/live/"
urlpatterns = [
    path(_DAY, Day.as_view(), name="api-live"),
    path(f"{_DAY}flights/", Flights.as_view(), name="api-live-flights"),
    path(f"{_DAY}news/", NewsList.as_view(), name="api-live-news"),
    path(f"{_DAY}news/<int:news_id>/", OneEntry.as_view(), name="api-live-entry"),
    path(f"{_DAY}proposals/", Proposals.as_view(), name="api-live-proposals"),
    path(f"{_DAY}decisions/", Decisions.as_view(), name="api-live-decisions"),
    path(f"{_DAY}actions/", Actions.as_view(), name="api-live-actions"),
    path(f"{_DAY}actions/<int:action_id>/", OneAction.as_view(), name="api-live-action"),
    path(f"{_DAY}swaps/", Swaps.as_view(), name="api-live-swaps"),
]
