"""What the duty rules mean for a scenario before it is solved."""

import json
from typing import NamedTuple

from recovery_site.core.caches import cached_until_restore
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot, without_pins
from solver.analysis import crew_outlook
from solver.model import Flight, Moment, working_crews


class CrewOutOfHours(NamedTuple):
    """A crew that cannot finish a duty within its limits if nobody acts."""

    crew: str
    flight: Flight
    """The first flight that it cannot work, at its time in the timetable or in the plan being flown."""
    at: Moment
    minutes_over: int
    latest_departure: Moment | None
    message: str


class LatestDeparture(NamedTuple):
    """How late a flight may leave with the crew that it has."""

    flight: Flight
    crew: str
    latest_departure: Moment


class CrewHours(NamedTuple):
    """The crews that go out of hours and the latest legal departures, each with the earliest first."""

    out_of_hours: list[CrewOutOfHours]
    latest_departures: list[LatestDeparture]


def crew_hours(scenario: Scenario, snapshot: Snapshot) -> CrewHours | None:
    """Returns the outlook for the scenario's crews if nobody acts, or None if it has no crews."""
    return _crew_hours(scenario, json.dumps(without_pins(snapshot), sort_keys=True))


@cached_until_restore(size=16)
def _crew_hours(scenario: Scenario, text: str) -> CrewHours | None:
    situation = situation_of(scenario, json.loads(text))
    if (data := situation.instance.crew) is None:
        return None
    (latest, beyond), parent = crew_outlook(situation), situation.parent
    flights = {**situation.instance.schedule, **(parent.flown if parent else {})}
    crews = working_crews(parent.duties if parent and parent.duties else data.duties)
    departures = (LatestDeparture(flights[key], crews[key], moment) for key, moment in latest.items())
    return CrewHours(
        [
            CrewOutOfHours(crew, flights[key], at, over, latest.get(key), message)
            for crew, key, at, over, message in beyond
        ],
        sorted(departures, key=lambda each: each.flight.departure),
    )
