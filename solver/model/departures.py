"""Which flights are taken to have left, where no message says so."""

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.timing import ground_time


class Departures:
    """Infers which flights have left: those whose time has passed, unless a disruption held the aircraft.

    The flights must be asked about, and noted, in their order of departure.
    """

    def __init__(self, instance: Instance, clock: Moment) -> None:
        self._fleet, self._clock = instance.fleet, clock
        self._last: dict[str | None, Flight] = {}
        self._upset: set[str | None] = set()
        self._held: set[str | None] = set()

    def has_left(self, flight: Flight) -> bool:
        name = flight.aircraft
        if name is None or name in self._held or flight.departure >= self._clock:
            return False
        return name not in self._upset or self._can_follow(name, flight)

    def note(self, line: Flight, reference: Flight, frozen: bool) -> None:
        """Records a flight: ``line`` as it was being flown, and ``reference`` as the news leaves it."""
        if reference != line:
            self._upset |= {line.aircraft, reference.aircraft}
        if frozen and reference.departure < self._clock:
            self._last[reference.aircraft] = reference
        else:
            self._held.add(reference.aircraft)

    def note_reported(self, line: Flight, flown: Flight) -> None:
        """Records a flight that a message reports as departed, even if its aircraft seemed to be held."""
        self.note(line, flown, frozen=True)
        if flown.aircraft in self._held:
            self._held.remove(flown.aircraft)
            self._upset.add(flown.aircraft)

    def _can_follow(self, name: str, flight: Flight) -> bool:
        aircraft, last = self._fleet[name], self._last.get(name)
        if last is None:
            return flight.origin == aircraft.start_airport
        ground = ground_time(aircraft, last, flight)
        return flight.origin == last.destination and flight.departure >= last.arrival + ground
