"""An airline's cruise, maintenance or crew data alone, for a scenario that replaces one of them."""

from collections.abc import Mapping

from solver.formats.airline import cruise, maintenance, roster
from solver.formats.airline.sources import Sources
from solver.formats.problems import Problem
from solver.model.instance import Instance

_FORMATS = {"cruise": cruise, "maintenance": maintenance, "crew": roster}


def parse_airline_data(
    kind: str, files: Mapping[str, bytes], instance: Instance
) -> tuple[Instance, list[Problem]]:
    """Returns an airline's day with one kind of data from these files, and the warnings.

    Args:
        kind: ``cruise``, ``maintenance`` or ``crew``.
        files: That kind's files, by their usual names.
        instance: The day that they belong to.

    Raises:
        InputError: With every error found.
    """
    sources = Sources(files)
    return _FORMATS[kind].read(sources, instance), sources.conclude()


def render_airline_data(kind: str, instance: Instance) -> dict[str, bytes]:
    """Returns the files of one kind of data. There are none if the day lacks it."""
    return _FORMATS[kind].render(instance)
