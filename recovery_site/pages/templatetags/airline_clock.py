"""Times as the instance's files write them, so that a page can be held against its file."""

from django import template

from recovery_site.core.timestamps import read_moment
from solver.model import Moment, show_day, show_moment, show_time

register = template.Library()
register.filter(show_day)
register.filter(show_time)


@register.filter(name="show_moment")
def _show_moment(moment: Moment | str) -> str:
    return show_moment(read_moment(moment) if isinstance(moment, str) else moment)
