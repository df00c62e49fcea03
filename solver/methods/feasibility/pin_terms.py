"""The pins as conditions on flights. Each condition has the ``place`` of its pin among all the pins."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from solver.model import pins
from solver.model.clock import Moment
from solver.model.flights import CABINS, OUTBOUND, Flight, FlightKey, Leg
from solver.model.instance import Booking, Instance
from solver.model.situation import Party, Situation
from solver.problem.passenger_prices import LONGEST_DELAY, LONGEST_INTERCONTINENTAL_DELAY

Flown: TypeAlias = Mapping[FlightKey, Flight]


class Claim(NamedTuple):
    """What a pin asks of one flight. All but ``flies`` bind it only if it is flown."""

    place: int
    flies: bool | None = None
    aircraft: str | None = None
    earliest: Moment | None = None
    latest: Moment | None = None
    lands_by: Moment | None = None
    minutes: int | None = None

    def is_kept_by(self, flight: Flight | None) -> bool:
        """Return whether the flight keeps the claim. None stands for a cancelled flight."""
        if flight is None:
            return not self.flies
        return (
            self.flies is not False
            and self.aircraft in (None, flight.aircraft)
            and self.minutes in (None, flight.duration)
            and (self.earliest is None or flight.departure >= self.earliest)
            and (self.latest is None or flight.departure <= self.latest)
            and (self.lands_by is None or flight.arrival <= self.lands_by)
        )


class Connection(NamedTuple):
    """Two flights between which the passengers of a protected booking must be able to change."""

    place: int
    before: FlightKey
    after: FlightKey


class Load(NamedTuple):
    """The seats that a protected booking needs in one cabin of a flight."""

    place: int
    passengers: int


class Fault(NamedTuple):
    """A pin that is broken, with the flights that break it."""

    place: int
    flights: tuple[FlightKey, ...]
    excess: int = 0
    """For a limit on changes, the number of changes beyond it."""


class Clash(NamedTuple):
    """Pins that cannot hold together or, with no proof, those that were in the way."""

    places: tuple[int, ...]
    proved: bool = True
    cause: str = ""


class PinTerms:
    """A situation's pins, sorted by what they bind. The checker has its own copy of these rules."""

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.claims: dict[FlightKey, list[Claim]] = {}
        self.added: dict[int, Flight] = {}
        self.connections: list[Connection] = []
        self.loads: defaultdict[Leg, list[Load]] = defaultdict(list)
        """The seats that protected bookings need, by flight and cabin."""
        self.closed_routes: dict[int, str] = {}
        self.not_created: dict[int, tuple[str, str] | None] = {}
        """The airports between which each pin bars created flights, or None for all airports."""
        self.no_swaps: list[int] = []
        self.most_changes: dict[int, int] = {}
        for place, pin in enumerate(situation.pins):
            self._take_flight_pin(place, pin)
            self._take_limit(place, pin)

    def _claim(self, key: FlightKey, claim: Claim) -> None:
        self.claims.setdefault(key, []).append(claim)

    def _take_flight_pin(self, place: int, pin: pins.Pin) -> None:
        instance = self.situation.instance
        match pin:
            case pins.KeepAircraft(key, aircraft):
                self._claim(key, Claim(place, True, aircraft))
            case pins.KeepTime(key, departure):
                self._claim(key, Claim(place, True, earliest=departure, latest=departure))
            case pins.KeepSpeed(key) if key in instance.schedule:
                self._claim(key, Claim(place, minutes=instance.schedule[key].duration))
            case pins.NeverCancel(key) | pins.Cancel(key):
                self._claim(key, Claim(place, isinstance(pin, pins.NeverCancel)))
            case pins.AddFlight(line):
                self.added[place] = line
                self._claim(line.key, Claim(place, True, line.aircraft, line.departure, line.departure))
            case pins.ProtectBooking(number):
                for party in self.situation.parties.get(number, ()):
                    if party.ahead and party.count:
                        self._protect(place, instance.bookings[number], party)

    def _take_limit(self, place: int, pin: pins.Pin) -> None:
        references = (status.reference for status in self.situation.statuses.values())
        match pin:
            case pins.KeepRoute(aircraft):
                self.closed_routes[place] = aircraft
                for flight in references:
                    if flight.aircraft == aircraft:
                        self._claim(flight.key, Claim(place, True, aircraft))
            case pins.NoSwaps():
                self.no_swaps.append(place)
                for flight in references:
                    self._claim(flight.key, Claim(place, aircraft=flight.aircraft))
            case pins.LongestDelay(minutes):
                for flight in references:
                    self._claim(flight.key, Claim(place, latest=flight.departure + minutes))
            case pins.NoCreatedFlights():
                self.not_created[place] = None
            case pins.NoCreatedBetween(origin, destination):
                self.not_created[place] = origin, destination
            case pins.MostChanges(count):
                self.most_changes[place] = count

    def _protect(self, place: int, booking: Booking, party: Party) -> None:
        for leg in party.ahead:
            self._claim(leg.flight, Claim(place, True))
            self.loads[leg].append(Load(place, party.count))
        for before, after in pairwise(party.flown[-1:] + party.ahead):
            self.connections.append(Connection(place, before.flight, after.flight))
        if not party.flown:
            booked = self.situation.instance.schedule[booking.legs[0].flight]
            self._claim(party.ahead[0].flight, Claim(place, earliest=booked.departure))
        self._claim(party.ahead[-1].flight, Claim(place, lands_by=self._last_arrival(booking, party)))

    def _last_arrival(self, booking: Booking, party: Party) -> Moment | None:
        situation, instance = self.situation, self.situation.instance
        statuses = [situation.statuses[leg.flight] for leg in party.flown + party.ahead]
        has_set_out = statuses[0].earliest <= instance.window.start or (
            bool(party.flown) and situation.reading == "plain"
        )
        if booking.kind != OUTBOUND or has_set_out:
            return None
        flights = [status.reference for status in statuses]
        is_far = any(instance.leg_type(flight.origin, flight.destination) == "I" for flight in flights)
        due = instance.schedule[booking.legs[-1].flight].arrival
        return due + (LONGEST_INTERCONTINENTAL_DELAY if is_far else LONGEST_DELAY)

    def barring(self, origin: str, destination: str) -> list[int]:
        """Return the places of the pins that bar creating such a flight."""
        return [place for place, pair in self.not_created.items() if pair in (None, (origin, destination))]

    def closing(self, name: str | None, key: FlightKey | None) -> list[int]:
        """Return the places of the pins that keep the flight off this aircraft's route."""
        status = self.situation.statuses.get(key) if key else None
        if status and status.reference.aircraft == name:
            return []
        return [place for place, closed in self.closed_routes.items() if closed == name]

    def seats(self, name: str | None, cabin: str) -> float:
        """Return the aircraft's seats in the cabin. A shuttle has no limit."""
        aircraft = self.situation.instance.fleet[name or ""]
        return float("inf") if aircraft.is_shuttle else aircraft.seats[CABINS.index(cabin)]

    def changes(self, key: FlightKey, flight: Flight | None) -> int:
        """Count the changes in flying the flight like this, or with None in not flying it."""
        status = self.situation.statuses.get(key)
        if status is None or status.reference.aircraft is None:
            return int(flight is not None)
        if flight is None:
            return 1
        reference = status.reference
        return (flight.aircraft != reference.aircraft) + (flight.departure != reference.departure)

    def faults(self, flown: Flown) -> list[Fault]:
        """Return the pins that these flights break. The flights must keep the rules."""
        found = (self._on_flights, self._on_routes, self._on_bookings, self._on_changes)
        return [fault for faults in found for fault in faults(flown)]

    def _on_flights(self, flown: Flown) -> Iterator[Fault]:
        for key, claims in self.claims.items():
            flight = flown.get(key)
            yield from (Fault(claim.place, (key,)) for claim in claims if not claim.is_kept_by(flight))

    def _on_routes(self, flown: Flown) -> Iterator[Fault]:
        for key, flight in flown.items() if self.closed_routes or self.not_created else ():
            places = self.closing(flight.aircraft, key)
            if key not in self.situation.statuses and flight not in self.added.values():
                places += self.barring(flight.origin, flight.destination)
            yield from (Fault(place, (key,)) for place in places)

    def _on_bookings(self, flown: Flown) -> Iterator[Fault]:
        for place, before, after in self.connections:
            if (
                before in flown
                and after in flown
                and not connects(self.situation.instance, flown[before], flown[after])
            ):
                yield Fault(place, (before, after))
        for (key, cabin), loads in self.loads.items():
            if key in flown and sum(load.passengers for load in loads) > self.seats(
                flown[key].aircraft, cabin
            ):
                yield from (Fault(load.place, (key,)) for load in loads)

    def _on_changes(self, flown: Flown) -> Iterator[Fault]:
        for place, most in self.most_changes.items():
            counts = {key: self.changes(key, flown.get(key)) for key in (*self.situation.statuses, *flown)}
            if (excess := sum(counts.values()) - most) > 0:
                yield Fault(place, tuple(key for key, count in counts.items() if count), excess)


def connects(instance: Instance, before: Flight, after: Flight) -> bool:
    """Return whether passengers can change from the one flight to the other."""
    ready = before.arrival + instance.connections[before.destination]
    return before.destination == after.origin and after.departure >= ready


def badness(faults: Sequence[Fault]) -> tuple[int, int]:
    """Return a key that orders routings by their faults. Changes beyond a limit count least."""
    return sum(not fault.excess for fault in faults), sum(fault.excess for fault in faults)
