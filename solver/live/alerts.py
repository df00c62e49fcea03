"""What a controller must see to before a deadline."""

from collections.abc import Iterator
from itertools import chain
from typing import Literal, NamedTuple

from solver.analysis.crew_hours import crew_outlook
from solver.live.outlook import Outlook
from solver.model.clock import DAY, HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.roster import Roster
from solver.model.zones import to_local
from solver.rules.wording import counted

TIGHT_CONNECTION = 10
"""A connection is about to break once a delay leaves it fewer spare minutes than this."""
NEAR_A_LIMIT = 30
"""A late flight is near a curfew or its crew's limit when it may slip by fewer minutes than this."""
_CURFEW_HORIZON = 6 * HOUR
"""A flight that cannot fly is put down to a curfew only if that begins this soon after it was due."""


class Alert(NamedTuple):
    due: Moment
    """The last moment at which acting helps."""
    kind: Literal["connection", "curfew", "crew", "position"]
    broken: bool
    """Whether it goes wrong if nobody acts. Otherwise it is only close."""
    flight: FlightKey
    aircraft: str
    text: str


def find_alerts(outlook: Outlook) -> list[Alert]:
    """Returns the alerts of the flights that have not left, by deadline."""
    return sorted(chain(_connections(outlook), _curfews(outlook), _crews(outlook), _positions(outlook)))


def _connections(outlook: Outlook) -> Iterator[Alert]:
    instance, naming = outlook.situation.instance, outlook.situation.instance.naming
    for inbound, onward, passengers, spare in outlook.connections:
        is_late = inbound.arrival > instance.schedule.get(inbound.key, inbound).arrival
        stays_aboard = onward.key in outlook.situation.onward
        if stays_aboard or spare >= (TIGHT_CONNECTION if is_late else 0):
            continue
        margin = (
            f"{counted(-spare, 'minute')} too late" if spare < 0 else f"{counted(spare, 'minute')} to spare"
        )
        text = (
            f"{counted(passengers, 'passenger')} from {naming.flight(inbound.key)} for "
            f"{naming.flight(onward.key)} at {onward.origin}: {margin}."
        )
        yield Alert(onward.departure, "connection", spare < 0, onward.key, onward.aircraft or "", text)


def _curfews(outlook: Outlook) -> Iterator[Alert]:
    situation, instance = outlook.situation, outlook.situation.instance
    if not any(airport.curfew for airport in instance.airports.values()):
        return
    for key, status in situation.statuses.items():
        if status.frozen or status.reference.aircraft is None:
            continue
        planned, expected = instance.schedule.get(key, status.reference), outlook.flights.get(key)
        if expected and expected.departure <= planned.departure:
            continue
        for last, airport in sorted(_last_departures(instance, planned))[:1]:
            is_barred = outlook.held_by.get(key) in ("closure", "curfew")
            is_missed = expected.departure > last if expected else is_barred
            if expected is None and not (is_missed and last - planned.departure < _CURFEW_HORIZON):
                continue
            if expected and not is_missed and last - expected.departure >= NEAR_A_LIMIT:
                continue
            text = (
                f"{instance.naming.leg(planned)} must leave by {instance.naming.clock(last, planned.origin)} "
                f"for the curfew at {airport}, {_when_expected(instance, expected, is_missed)}."
            )
            yield Alert(last, "curfew", is_missed, key, status.reference.aircraft, text)


def _last_departures(instance: Instance, planned: Flight) -> Iterator[tuple[Moment, str]]:
    """Yields, for each of the flight's airports with a curfew, the last departure that is clear of it."""
    for code, moment in ((planned.origin, planned.departure), (planned.destination, planned.arrival)):
        airport = instance.airports[code]
        if airport.curfew:
            until = (airport.curfew.start - to_local(moment, airport.zone)) % DAY
            yield planned.departure + until - 1, code


def _when_expected(instance: Instance, expected: Flight | None, is_missed: bool) -> str:
    if expected is None:
        return "and will not make it"
    if is_missed:
        return f"but cannot leave before {instance.naming.departure(expected)}"
    return f"and is expected at {instance.naming.clock(expected.departure, expected.origin)}"


def _crews(outlook: Outlook) -> Iterator[Alert]:
    """Yields at most one alert a crew: for the flight that it cannot fly, or its tightest late one."""
    situation, instance = outlook.situation, outlook.situation.instance
    if instance.crew is None:
        return
    hours, crew_of, found = crew_outlook(situation), Roster(situation).crew_of, dict[str, Alert]()
    for crew, key, _, _, message in hours.out_of_hours:
        due = situation.statuses[key].reference
        found.setdefault(crew, Alert(due.departure, "crew", True, key, due.aircraft or "", message))
    for key, status in situation.statuses.items():
        if key in crew_of and key not in outlook.flights and outlook.held_by.get(key) == "crew":
            due = status.reference
            text = f"Crew {crew_of[key]} will not be there for {instance.naming.leg(due)}."
            found.setdefault(crew_of[key], Alert(due.departure, "crew", True, key, due.aircraft or "", text))
    flying = hours.latest_departures.keys() & outlook.flights.keys() & crew_of.keys()
    for spare, key in sorted(
        (hours.latest_departures[key] - outlook.flights[key].departure, key) for key in flying
    ):
        flight, last = outlook.flights[key], hours.latest_departures[key]
        if spare < NEAR_A_LIMIT and flight.departure > instance.schedule.get(key, flight).departure:
            text = (
                f"{instance.naming.leg(flight)} must leave by {instance.naming.clock(last, flight.origin)} "
                f"for the duty limit of crew {crew_of[key]}, {_when_expected(instance, flight, False)}."
            )
            found.setdefault(crew_of[key], Alert(last, "crew", False, key, flight.aircraft or "", text))
    yield from found.values()


def _positions(outlook: Outlook) -> Iterator[Alert]:
    """Yields one alert for each aircraft: the first flight that it is not in place for."""
    situation, naming, seen = outlook.situation, outlook.situation.instance.naming, set()
    for key in situation.onward:
        if (flight := outlook.flights.get(key)) and not situation.has_left(key):
            text = (
                f"{flight.aircraft} is diverted to {flight.origin}, and must go on to {flight.destination}."
            )
            yield Alert(flight.departure, "position", True, key, flight.aircraft or "", text)
    for key, status in situation.statuses.items():
        flight, name = status.reference, status.reference.aircraft
        if name is None or name in seen or key in outlook.flights or outlook.held_by.get(key) != "position":
            continue
        seen.add(name)
        before = [
            each for each in outlook.routes[name] if each.departure <= max(flight.departure, situation.clock)
        ]
        airport = before[-1].destination if before else situation.instance.fleet[name].start_airport
        text = f"{name} will be at {airport}, but is due to fly {naming.leg(flight)}."
        yield Alert(flight.departure, "position", True, key, name, text)
