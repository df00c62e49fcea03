"""What a board shows, as plain data. Times are moments, and flights are named by their ids."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Max

from recovery_site.core.caches import cached_until_restore
from recovery_site.core.timestamps import read_flight_id
from recovery_site.desk.models import DeskAction, LiveDay, News, Verdict
from recovery_site.desk.picture import Picture, picture_of, shown_stamp
from recovery_site.desk.proposals import proposed_plan, runs_of
from recovery_site.instances import display
from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from recovery_site.runs.models import Run
from solver.analysis import flight_id
from solver.model import Flight, FlightKey, Moment

PUNCTUAL_WITHIN = 15
"""A flight is punctual if it leaves fewer minutes late than this."""
_NEWS_SHOWN, _TICKED_SHOWN = 50, 10

_Value = TypeVar("_Value")


def version(day: LiveDay) -> str:
    """Returns a text that changes whenever anything on the board does. It takes three small queries."""
    return _version(day, shown_stamp(day))


def board_state(day: LiveDay) -> dict[str, Any]:
    """Returns everything on the board but the flights themselves."""
    picture, present = picture_of(day, may_lag=True), day.present()
    situation = picture.situation
    rejected = day.verdicts.filter(kind=Verdict.Kind.REJECTED).values("key", "title", "flights")
    ticked = day.actions.exclude(done=None).select_related("user").order_by("-done")[:_TICKED_SHOWN]
    return {
        "version": _version(day, picture.stamp),
        "flights_version": picture.stamp,
        "clock": present,
        "running": day.running,
        "flown": str(day.scenario.parent_id) if day.scenario.parent_id else None,
        "punctuality": _once(picture, ("punctuality", present), lambda: _punctuality(picture, present)),
        "damage": _once(picture, "damage", lambda: _damage(picture)),
        "alerts": [
            alert._asdict() | {"flight": flight_id(alert.flight)}
            for alert in picture.alerts
            if alert.broken or alert.due >= present
        ],
        "proposal": proposal_state(day),
        "rejected": [
            {"key": each["key"], "title": each["title"]}
            for each in rejected
            if not all(situation.has_left(read_flight_id(name)) for name in each["flights"])
        ],
        "actions": [action_row(action) for action in (*day.actions.filter(done=None), *ticked)],
        "news": [news_row(news) for news in day.news.select_related("user")[:_NEWS_SHOWN]],
    }


def proposal_state(day: LiveDay) -> dict[str, Any] | None:
    """Returns the latest proposal with its decisions, or None if there is none and none is being made."""
    run = runs_of(day).values("status", "error", "plan").first()
    if run is None:
        return None
    plan = proposed_plan(day)
    answered = dict(day.verdicts.filter(proposal=plan.pk).values_list("key", "kind")) if plan else {}
    rejected = set(day.verdicts.filter(kind=Verdict.Kind.REJECTED).values_list("key", flat=True))
    decisions, lines = _proposed(plan.pk) if plan else ([], {})
    decisions = [
        each | {"state": answered.get(each["key"], "open"), "was_rejected": each["key"] in rejected}
        for each in decisions
    ]
    names = dict.fromkeys(name for each in decisions if each["state"] == "open" for name in each["flights"])
    status = "working" if run["status"] in Run.ACTIVE else "ready" if run["plan"] else "failed"
    return {
        "status": status,
        "plan": str(plan.pk) if plan else None,
        "number": plan.number if plan else None,
        "error": (run["error"] or "The run ended without a plan.") if status == "failed" else "",
        "stale": plan is not None and plan.pk != run["plan"],
        "decisions": decisions,
        "flights": [lines[name] for name in names if name in lines],
    }


def flight_rows(day: LiveDay) -> list[dict[str, Any]]:
    """Returns every flight of the plan being flown, with the news and its knock-on delays."""
    picture = picture_of(day, may_lag=True)
    return _once(picture, "rows", lambda: [_flight_row(picture, key) for key in picture.situation.statuses])


def action_row(action: DeskAction) -> dict[str, Any]:
    names = ("id", "due", "desk", "airport", "text", "reason", "superseded")
    by = action.user.username if action.user else ""
    own = {name: getattr(action, name) for name in names}
    return own | {"flight": action.flight or None, "done": action.done is not None, "by": by}


def news_row(news: News) -> dict[str, Any]:
    own = {name: getattr(news, name) for name in ("id", "text", "revision", "state", "content")}
    return own | {"kind": news.content["kind"], "by": news.author}


def _version(day: LiveDay, stamp: str) -> str:
    run = runs_of(day).values_list("id", "status", "plan").first()
    plans = runs_of(day).exclude(plan=None).count() if run and run[1] in Run.ACTIVE else 0
    logged = day.scenario.log.aggregate(last=Max("id"))["last"]
    proposal = f"{run[0].hex[:8]}{run[1]}{plans}" if run else ""
    return f"{stamp}.{day.revision}.{logged}.{day.present()}.{proposal}"


def _once(picture: Picture, name: Hashable, work_out: Callable[[], _Value]) -> _Value:
    if name not in picture.derived:
        picture.derived[name] = work_out()
    return picture.derived[name]


def _punctuality(picture: Picture, present: Moment) -> dict[str, Any]:
    """Counts the flights that were scheduled for the clock's date at the busiest airport, up to the clock."""
    situation, shown = picture.situation, display.Display(picture.situation.instance)
    today, delays, cancelled = shown.day(present), [], 0
    for key, planned in situation.instance.schedule.items():
        if abs(present - planned.departure) > 24 * 60 or shown.day(planned.departure) != today:
            continue
        flight = picture.outlook.flights.get(key)
        if flight and (flight.departure < present or situation.has_left(key)):
            delays.append(max(0, flight.departure - planned.departure))
        cancelled += situation.statuses[key].reference.aircraft is None
    on_time = sum(delay < PUNCTUAL_WITHIN for delay in delays)
    return {
        "departed": len(delays),
        "on_time": on_time,
        "percent": round(100 * on_time / len(delays)) if delays else None,
        "cancelled": cancelled,
        "delay_minutes": sum(delays),
    }


def _damage(picture: Picture) -> dict[str, int]:
    delays = [hit.delay for hit in picture.outlook.hits.values() if hit.delay is not None]
    missed = [each.passengers for each in picture.outlook.connections if each.spare < 0]
    return {
        "delayed": len(delays),
        "cannot_fly": len(picture.outlook.hits) - len(delays),
        "delay_minutes": sum(delays),
        "missed_connections": len(missed),
        "passengers": sum(missed),
    }


def _flight_row(picture: Picture, key: FlightKey) -> dict[str, Any]:
    situation, hit = picture.situation, picture.outlook.hits.get(key)
    planned, news = situation.instance.schedule.get(key), situation.news.get(key)
    expected = picture.outlook.flights.get(key)
    flight, has_left = expected or situation.statuses[key].reference, situation.has_left(key)
    if expected is None:
        status = "cannot_fly" if flight.aircraft else "cancelled"
    elif has_left:
        status = "arrived" if flight.arrival <= situation.clock else "airborne"
    else:
        status = "planned"
    is_diverted = planned is not None and planned.destination != flight.destination
    return _line(flight, situation.instance.naming.designator(key)) | {
        "aircraft": flight.aircraft or situation.instance.rotations.get(key),
        "scheduled_departure": planned.departure if planned else None,
        "scheduled_arrival": planned.arrival if planned else None,
        "off_block": news.off_block if news else None,
        "on_block": news.on_block if news else None,
        "delay": flight.departure - planned.departure if planned and expected else 0,
        "status": status,
        "diverted_from": planned.destination if planned and is_diverted else None,
        "why": hit.why if hit else "",
    }


def _line(flight: Flight, name: str) -> dict[str, Any]:
    fields = ("origin", "destination", "aircraft", "departure", "arrival")
    return {"id": flight_id(flight.key), "name": name, **{field: getattr(flight, field) for field in fields}}


@cached_until_restore(size=4)
def _proposed(plan_id: UUID) -> tuple[list[dict[str, Any]], dict[str, dict[str, Any]]]:
    """Returns a proposed plan's decisions, and its lines for the flights that they concern."""
    plan = Plan.objects.select_related("scenario__instance").defer("snapshot", "report").get(pk=plan_id)
    decisions: list[dict[str, Any]] = [
        {name: getattr(row, name) for name in ("key", "kind", "title", "cause", "gain", "due")}
        | {
            "flights": row.flights,
            "can_reject": row.can_forbid,
            "airport": row.airport,
        }
        | {"actions": [action._asdict() for action in actions]}
        for row, actions in tables.decisions(plan)
    ]
    names, naming = {name for each in decisions for name in each["flights"]}, plan.scenario.airline().naming
    lines = (line for line in solution_of(plan).flights if flight_id(line.key) in names) if names else ()
    return decisions, {flight_id(line.key): _line(line, naming.designator(line.key)) for line in lines}
