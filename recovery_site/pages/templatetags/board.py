"""Filters for the board."""

from typing import Any

from django import template

from recovery_site import access
from recovery_site.instances import display
from solver.model import Moment

register = template.Library()
register.filter(access.live_scenarios_of)


@register.filter
def clock_at(moment: Moment | None, airport: str | None = None) -> str:
    """Returns the labelled time of day at an airport, or a dash for no time."""
    return "\N{EN DASH}" if moment is None else display.current().clock(moment, airport)


@register.filter
def minutes_after(moment: Moment, clock: Moment) -> int:
    return moment - clock


@register.filter
def leg_name(flight: Any) -> str:
    """Returns the name and the airports of one of the solver's flights."""
    return display.current().naming.leg(flight)
