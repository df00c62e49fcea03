"""One thing to do, and the desks that do such things."""

from typing import NamedTuple

from solver.model.clock import Moment

DISPATCH, FLEET, PASSENGERS, MAINTENANCE, CREW = "dispatch", "fleet", "passengers", "maintenance", "crew"


class Action(NamedTuple):
    """Flat JSON values, like the rows of ``solver.analysis``."""

    due: Moment
    """The last moment for it: when the flight would otherwise leave, or must leave if that is sooner."""
    desk: str
    airport: str
    kind: str
    flight: str | None
    """An id, as in ``FlightRow``."""
    text: str
    reason: str
