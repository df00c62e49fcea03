import json
from collections.abc import Sequence
from typing import Any

from django import template
from django.template.context import RequestContext
from django.template.defaulttags import querystring
from django.utils.html import format_html

from recovery_site.core.timestamps import read_moment
from recovery_site.instances import display, lookup
from recovery_site.pages.plans import wording
from recovery_site.plans import tables
from recovery_site.plans.models import Plan, with_lineage
from recovery_site.scenarios.models import Scenario
from solver.analysis import Summary
from solver.control import Action, Step, steps_of
from solver.model import FlightKey, show_day

register = template.Library()

for _filter in (
    "day_name",
    "designator",
    "flight_date",
    "priced",
    "moment",
    "scheduled_times",
    "flown_times",
    "route",
    "duration",
    "money",
    "itinerary",
    "previous_times",
    "lateness",
):
    register.filter(_filter, getattr(wording, _filter))
register.filter("typed_day", show_day)


@register.filter
def steps(actions: Sequence[Action | dict[str, Any]]) -> list[Step]:
    """Returns a large decision's steps. The board has its actions as plain data."""
    return steps_of([Action(**each) if isinstance(each, dict) else each for each in actions])


TONES = {
    "cancelled": "error",
    "stranded": "error",
    "not travelling": "error",
    "created": "success",
    "delayed": "warning",
    "late": "warning",
    "retimed": "warning",
    "restored": "success",
    "swapped and retimed": "info",
    "swapped": "info",
    "swapped and delayed": "info",
    "rebooked": "info",
    "sped up": "success",
    "changed": "info",
    "called out": "warning",
}


@register.filter
def badge(status: str) -> str:
    if status in ("unchanged", "as booked"):
        return format_html('<span class="muted nowrap">{}</span>', status.capitalize())
    return format_html('<span class="badge {}">{}</span>', TONES.get(status, ""), status.capitalize())


@register.filter
def timestamp(text: str, airport: str | None = None) -> str:
    return wording.moment(read_moment(text), airport)


@register.filter
def typed_flight(row: Any) -> str:
    """Returns the text by which a form knows a row's flight."""
    return lookup.typed_flight(display.current(), FlightKey(row.number, row.day))


@register.filter
def minus(number: str) -> str:
    return number.replace("-", "\N{MINUS SIGN}")


@register.filter
def signed(amount: float) -> str:
    return ("+" if round(amount, 2) > 0 else "") + wording.money(amount)


@register.filter
def size(amount: float) -> str:
    return wording.money(abs(amount))


@register.filter
def at_key(mapping: dict[Any, Any], key: Any) -> Any:
    return mapping.get(key)


@register.filter
def as_json(data: Any) -> str:
    """Returns JSON for an HTML attribute, in which the template escapes it like any other text."""
    return json.dumps(data, separators=(",", ":"))


@register.simple_tag(takes_context=True)
def plan_url(context: RequestContext, page: str, *args: str) -> str:
    return context["viewer"].url(page, *args)


@register.simple_tag(takes_context=True)
def sort_heading(context: RequestContext, field: str, label: str, css_class: str = "") -> str:
    """Returns a column's heading, as a link that sorts by it or reverses the order."""
    order = context["query"]["sort"]
    return format_html(
        '<th scope="col" class="{}" aria-sort="{}"><a href="{}">{}</a></th>',
        css_class,
        {field: "ascending", f"-{field}": "descending"}.get(order, "none"),
        querystring(context, sort=f"-{field}" if order == field else field, page=None),
        label,
    )


@register.simple_tag
def versions_of(scenario: Scenario) -> Any:
    """Returns the scenario's plans, each with its saving and its counts of changes from the timetable."""
    plans = list(with_lineage(scenario.plans.all()).defer("report", "snapshot"))
    summaries = tables.stored_first_rows(plans, Summary)
    counts = [_flight_counts(plan, summaries.get(plan.id)) for plan in plans]
    return list(zip(plans, tables.known_savings(plans), counts, strict=True))


def _flight_counts(plan: Plan, summary: Summary | None) -> dict[str, int | None]:
    """Returns a plan's counts of changed flights.

    They come from its report if that counts from the timetable, since deriving the rows again is slow.
    """
    if summary is None and plan.valid and not plan.snapshot.get("parent"):
        return plan.changes
    summary = summary or tables.summary(plan)
    return {
        "cancelled": summary.flights_cancelled,
        "created": summary.flights_created,
        "swapped": summary.flights_swapped,
        "retimed": summary.flights_delayed,
        "since_last_plan": summary.changed_since_last_plan,
    }
