"""The aircraft that could take a flight over, with what each would gain."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from solver.control.edit_kinds import Swap
from solver.live.trials import Trials
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation
from solver.model.timing import leaving_at
from solver.problem.rolling import Routes

_MOST_ROLLED, _MOST_PRICED = 12, 5
"""How many aircraft have their delays worked out, and how many of the best of those are priced in full."""
_FLIGHTS_CHECKED = 30_000
"""Pricing a swap checks the whole day, so a large day has only as many priced as fit in this."""
_LOST_FLIGHT = 3 * HOUR
"""The minutes of delay that a flight which cannot fly counts as, in choosing the aircraft to price."""


class SwapCandidate(NamedTuple):
    """Another aircraft takes the flight, and the two exchange the rest of their routes."""

    aircraft: str
    departure: Moment
    """When the flight would leave."""
    gain: float
    """How much lower the objective is than if nobody acts. It is below zero for a loss."""
    minutes_saved: int
    """The minutes of delay saved, over the flights that fly in both cases."""
    flights_saved: int
    """How many more flights can fly."""
    broken: list[str]
    """The rules that the swap would break."""


def swap_candidates(trials: Trials, key: FlightKey) -> list[SwapCandidate]:
    """Returns the best few swaps for a flight: first those that break no rule, by their gain.

    Raises ``ValueError`` if the flight has left or is cancelled.
    """
    situation = trials.outlook.situation
    status = situation.statuses.get(key)
    if status is None or status.frozen or status.reference.aircraft is None:
        raise ValueError(f"Flight {situation.instance.naming.flight(key)} has left or is cancelled.")
    flight = status.reference
    nearest = sorted(_exchanges(trials, flight), key=lambda each: each[:2])[:_MOST_ROLLED]
    best = sorted(nearest, key=lambda each: _added_delay(trials, each[2]))
    del best[max(2, min(_MOST_PRICED, _FLIGHTS_CHECKED // len(situation.statuses))) :]
    found = [_priced(trials, key, name) for _, name, _ in best]
    return sorted(found, key=lambda candidate: (bool(candidate.broken), -candidate.gain))


def _exchanges(trials: Trials, flight: Flight) -> Iterator[tuple[int, str, Routes]]:
    """Yields each aircraft that comes to the flight's origin, with the wait for it and the two new routes."""
    situation, own = trials.outlook.situation, flight.aircraft or ""
    instance, due = situation.instance, max(flight.departure, situation.clock)
    family = instance.fleet[instance.rotations.get(flight.key, own)].family
    place = trials.standing[own].index(flight)
    for name, aircraft in instance.fleet.items():
        if name == own or aircraft.is_shuttle or not instance.allows_family(family, aircraft.family):
            continue
        route = trials.standing[name]
        if stops := sorted(_stops(situation, route, aircraft.start_airport, flight.origin, due)):
            wait, cut = stops[0]
            given, taken = trials.standing[own][place:], route[cut:]
            routes = {
                name: [*route[:cut], *(leaving_at(each, each.departure, name) for each in given)],
                own: [
                    *trials.standing[own][:place],
                    *(leaving_at(each, each.departure, own) for each in taken),
                ],
            }
            yield wait, name, routes


def _stops(
    situation: Situation, route: Sequence[Flight], start: str, airport: str, due: Moment
) -> Iterator[tuple[int, int]]:
    """Yields the route's stops at the airport that are not over: the minutes from ``due``, and the place."""
    for place in range(len(route), -1, -1):
        before = route[place - 1] if place else None
        if (before.destination if before else start) == airport:
            leaves = route[place].departure if place < len(route) else due
            yield max(0, (before.arrival if before else due) - due, due - leaves), place
        if before and situation.is_frozen(before.key):
            return


def _added_delay(trials: Trials, routes: Routes) -> int:
    before = list(chain(*(trials.outlook.routes[name] for name in routes)))
    after = list(chain(*trials.rolled(routes).values()))
    due = {flight.key: flight.departure for flight in chain(*routes.values())}
    delays = [sum(flight.departure - due[flight.key] for flight in flights) for flights in (before, after)]
    return delays[1] - delays[0] + _LOST_FLIGHT * (len(before) - len(after))


def _priced(trials: Trials, key: FlightKey, name: str) -> SwapCandidate:
    edited, expected = trials.preview([Swap(key, name, rest=True)]), trials.outlook.flights
    flown = edited.plan.flown
    return SwapCandidate(
        name,
        flown[key].departure,
        -edited.cost_difference,
        sum(expected[each].departure - flown[each].departure for each in expected.keys() & flown.keys()),
        len(flown) - len(expected),
        [violation.message for violation in edited.report.violations],
    )
