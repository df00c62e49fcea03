"""The pins gathered by what they bind, as the methods need them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver.model import pins
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation


@dataclass(frozen=True, slots=True)
class FlightConstraints:
    """The times, the aircraft and the outcomes that are allowed to a flight that is not frozen."""

    earliest: Moment
    latest: Moment
    """The last departure allowed."""
    aircraft: str | None = None
    """The only aircraft that may fly it, or None if there is no such restriction."""
    must_fly: bool = False
    must_cancel: bool = False
    keeps_speed: bool = False


class PlanConstraints:
    """A situation's pins as constraints on a plan. Of two pins that contradict each other, one is lost."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        given = situation.pins
        lines = dict.fromkeys(pin.line for pin in given if isinstance(pin, pins.AddFlight))
        self.added: tuple[Flight, ...] = tuple(line for line in lines if line.key not in situation.statuses)
        """The flights that pins add. One that the parent plan already has is constrained in ``flights``."""
        self.closed_routes = {pin.aircraft for pin in given if isinstance(pin, pins.KeepRoute)}
        """Aircraft that take no flight but their own."""
        self.protected = {pin.booking for pin in given if isinstance(pin, pins.ProtectBooking)}
        self.most_changes = min((p.count for p in given if isinstance(p, pins.MostChanges)), default=None)
        self._creates = pins.NoCreatedFlights() not in given
        self._barred = {(p.origin, p.destination) for p in given if isinstance(p, pins.NoCreatedBetween)}
        self.flights = dict(self._within_limits())
        """The constraints on every flight that has a status."""
        for pin in given:
            self._apply(pin)

    def may_create(self, origin: str, destination: str) -> bool:
        return self._creates and (origin, destination) not in self._barred

    def _within_limits(self) -> Iterator[tuple[FlightKey, FlightConstraints]]:
        given = self._situation.pins
        swaps = pins.NoSwaps() not in given
        longest = min((pin.minutes for pin in given if isinstance(pin, pins.LongestDelay)), default=None)
        for key, status in self._situation.statuses.items():
            reference, end = status.reference, self._situation.latest(key)
            latest = end if longest is None else min(end, reference.departure + longest)
            misses_slot = status.latest is not None and status.latest < status.earliest
            is_kept = reference.aircraft in self.closed_routes
            aircraft = reference.aircraft if is_kept or not swaps else None
            yield (
                key,
                FlightConstraints(
                    status.earliest, latest, aircraft, is_kept, misses_slot and not status.frozen
                ),
            )

    def _apply(self, pin: pins.Pin) -> None:
        flights = self.flights
        match pin:
            case pins.KeepAircraft(key, aircraft) if key in flights:
                flights[key] = replace(flights[key], aircraft=aircraft, must_fly=True)
            case pins.KeepTime(key, departure) if key in flights:
                flights[key] = replace(flights[key], earliest=departure, latest=departure, must_fly=True)
            case pins.KeepSpeed(key) if key in flights:
                flights[key] = replace(flights[key], keeps_speed=True)
            case pins.NeverCancel(key) if key in flights:
                flights[key] = replace(flights[key], must_fly=True)
            case pins.Cancel(key) if key in flights:
                flights[key] = replace(flights[key], must_cancel=True)
            case pins.AddFlight(line):
                self._apply(pins.KeepAircraft(line.key, line.aircraft or ""))
                self._apply(pins.KeepTime(line.key, line.departure))
            case pins.ProtectBooking(booking):
                for party in self._situation.parties.get(booking, ()):
                    for leg in party.ahead:
                        self._apply(pins.NeverCancel(leg.flight))
