"""The longest delay that the ``operations`` profile lets a plan give to a flight."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from solver.model import pins
from solver.model.clock import HOUR, Moment
from solver.model.flights import FlightKey
from solver.model.options import Options

if TYPE_CHECKING:
    from solver.model.situation import Situation

USUAL, LONG_HAUL = 6 * HOUR, 24 * HOUR
"""The default limits in minutes. The second is for a flight that is in the air for longer than the first."""


@dataclass(frozen=True, slots=True)
class DelayLimit:
    """A limit on each flight's delay, beyond any delay that was entered for that flight."""

    minutes: int | None = None
    """One limit for all flights, counted from the plan being flown. With None, the default limits apply."""
    exempt: frozenset[str] = frozenset()
    """The aircraft whose flights may exceed it, because no valid plan was found otherwise."""

    def latest_departures(self, situation: "Situation") -> dict[FlightKey, Moment]:
        """Returns the last departure of each flight that is limited. A pin overrides the limit."""
        if any(isinstance(pin, pins.LongestDelay) for pin in situation.pins):
            return {}
        pinned, latest = set(_pinned_to_fly(situation, situation.pins)), {}
        for key, status in situation.statuses.items():
            flight = status.reference
            if status.frozen or key in pinned or flight.aircraft in self.exempt:
                continue
            if self.minutes is not None:
                latest[key] = flight.departure + self.minutes
            else:
                entered = situation.opening.statuses.get(key, status).reference
                usual = entered.departure + (LONG_HAUL if entered.duration > USUAL else USUAL)
                latest[key] = max(usual, flight.departure)
        return latest


def delay_limit(options: Options) -> DelayLimit | None:
    """Returns the limit that the options ask for, if any."""
    longest = options.prices.longest_delay
    if (
        options.profile == "challenge"
        or longest == "none"
        or (longest is None and options.prices.flights_only)
    ):
        return None
    return DelayLimit(longest)


def _pinned_to_fly(situation: "Situation", given: Iterable[pins.Pin]) -> Iterator[FlightKey]:
    for pin in given:
        match pin:
            case pins.KeepTime(key) | pins.KeepAircraft(key) | pins.NeverCancel(key) | pins.KeepCrew(key):
                yield key
            case pins.AddFlight(line):
                yield line.key
            case pins.KeepRoute(name):
                yield from (
                    key for key, each in situation.statuses.items() if each.reference.aircraft == name
                )
            case pins.ProtectBooking(number):
                yield from (leg.flight for party in situation.parties.get(number, ()) for leg in party.ahead)
