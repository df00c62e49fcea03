"""Times in the form in which they can be typed back, which for a ROADEF instance is that of its files."""

from datetime import datetime

from django import template

from recovery_site.instances import display
from recovery_site.instances.models import Instance
from solver.model import Moment, show_day, show_time, utc_moment

register = template.Library()
register.filter(show_day)
register.filter(show_time)


@register.filter
def show_moment(moment: Moment | str, airport: str | None = None) -> str:
    when = utc_moment(datetime.fromisoformat(moment)) if isinstance(moment, str) else moment
    return display.current().time(when, airport)


@register.filter
def with_offset(text: str) -> str:
    """Returns an ISO time as ``22 Feb 2008 07:10 (UTC-05:00)``, for a file that is not yet imported."""
    when = datetime.fromisoformat(text)
    return f"{when.day} {when:%b %Y %H:%M} ({when.tzname()})"


@register.filter
def opening(instance: Instance) -> str:
    """Returns the start of an instance's window, for a list of instances, without reading its files."""
    return instance.summary.get("opens") or show_moment(instance.summary["window"]["start"])
