"""The actions that a plan asks for, and the desks that carry them out."""

from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.pins import Pin

DISPATCH, FLEET, PASSENGERS, MAINTENANCE, CREW = "dispatch", "fleet", "passengers", "maintenance", "crew"


class Action(NamedTuple):
    """One thing that a desk must do, in flat JSON values like the rows of ``solver.analysis``."""

    due: Moment
    """The deadline, which is when the flight would otherwise leave, or must leave if that is sooner."""
    desk: str
    airport: str
    kind: str
    flight: str | None
    """The flight's id, as in ``FlightRow``."""
    text: str
    reason: str


class Task(NamedTuple):
    """An action, with what ties it to other actions and the pins that hold it or rule it out."""

    action: Action
    subjects: tuple[str, ...]
    """Flight ids and labels such as ``crew 12``. Tasks that share a subject are in one decision."""
    keep: tuple[Pin, ...] = ()
    forbid: tuple[Pin, ...] = ()
