"""What everybody expected before the latest news: the parent plan, or else the timetable."""

from collections.abc import Mapping

from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation


def expected_flights(situation: Situation) -> Mapping[FlightKey, Flight]:
    """Returns the flights that were going to fly."""
    return situation.instance.schedule if situation.parent is None else situation.parent.flown
