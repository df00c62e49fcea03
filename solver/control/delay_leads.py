"""Why a flight leaves at another time: what holds it, and whom it waits for, minute by minute."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.control.causes import Cause, Lead
from solver.control.crew_leads import CrewLeads
from solver.control.evidence import Evidence
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.pins import KeepTime
from solver.model.timing import ground_time


def delay_leads(evidence: Evidence, crews: CrewLeads, flight: Flight) -> list[Lead]:
    """Returns the parts of the flight's delay, the largest first. Their minutes add up to the delay."""
    reference = evidence.reference(flight.key)
    pinned = evidence.pinned(flight.key, KeepTime(flight.key, flight.departure))
    if flight.departure < reference.departure:
        return pinned or _brought_forward(evidence, flight, reference)
    wait = _Wait(evidence, flight)
    if imposed := evidence.imposed_delay(flight.key):
        wait.until([(reference.departure, Lead((imposed,)))])
    if not pinned:
        wait.until(_aircraft_waits(evidence, flight))
        wait.until(crews.waits(flight, wait.moment))
        wait.past_obstacles()
        for passengers in (_connecting, _rebooked):
            if wait.until(passengers(evidence, flight, wait.moment)):
                wait.past_obstacles()
        if wait.until(crews.later_reports(flight)):
            wait.past_obstacles()
    wait.until([(flight.departure, pinned[0] if pinned else Lead((Cause("unknown", flight.key),)))])
    return sorted(wait.parts, key=lambda part: -part.minutes)


class _Wait:
    """Follows a flight from its expected departure to its real one, and notes what holds it on the way.

    Minutes in which several things hold it go to the one that is noted first.
    """

    def __init__(self, evidence: Evidence, flight: Flight) -> None:
        self._evidence, self._flight = evidence, flight
        reference = evidence.reference(flight.key)
        self.moment = min(reference.departure, evidence.expected.get(flight.key, reference).departure)
        self.parts: list[Lead] = []

    def until(self, waits: Iterable[tuple[Moment, Lead]]) -> bool:
        """Moves on to each moment that is still ahead, and says whether any was."""
        start = self.moment
        for moment, lead in waits:
            if (minutes := min(moment, self._flight.departure) - self.moment) > 0:
                self.parts.append(replace(lead, minutes=minutes))
                self.moment += minutes
        return self.moment > start

    def past_obstacles(self) -> None:
        """Moves on to the first free minute. Hours that one thing blocks make one part together."""
        flight, evidence = self._flight, self._evidence
        while self.moment < flight.departure and (
            found := evidence.obstacles.in_the_way(flight, self.moment)
        ):
            cause = evidence.cause_of(found, flight)
            self.until([(max(self.moment + 1, found.retry or flight.departure), Lead((cause,)))])
            same = (cause.kind, cause.airport)
            for earlier in self.parts[:-1]:
                if (earlier.causes[0].kind, earlier.causes[0].airport) == same:
                    self.parts[-1] = Lead((cause,), minutes=earlier.minutes + self.parts[-1].minutes)
                    self.parts.remove(earlier)


def _brought_forward(evidence: Evidence, flight: Flight, reference: Flight) -> list[Lead]:
    passengers, minutes = evidence.passengers(flight.key), reference.arrival - flight.arrival
    leads = []
    if passengers and minutes > 0:
        leads.append(Lead((Cause("earlier", flight.key, minutes=minutes, passengers=passengers),)))
    if (onward := evidence.in_plan.after.get(flight.key)) and onward.origin == flight.destination:
        leads.append(Lead((Cause("positions", flight.key, (onward.key,), flight.aircraft, onward.origin),)))
    return leads


def _aircraft_waits(evidence: Evidence, flight: Flight) -> Iterator[tuple[Moment, Lead]]:
    """Yields the waits for the aircraft and then for the clock, since a late aircraft is the real cause."""
    if inbound := evidence.in_plan.before.get(flight.key):
        ready = inbound.arrival + ground_time(evidence.fleet[flight.aircraft or ""], inbound, flight)
        minutes, facts = evidence.lateness(inbound), (flight.key, (inbound.key,), flight.aircraft)
        move = evidence.move_of(inbound.key) or evidence.move_of(flight.key)
        yield ready - minutes, Lead((Cause("awaited_aircraft", *facts),), move)
        yield ready, evidence.from_late(Cause("late_aircraft", *facts, minutes=minutes), inbound)
    clock = evidence.situation.clock
    yield clock, Lead((Cause("clock", flight.key, airport=flight.origin, start=clock),))


def _connecting(evidence: Evidence, flight: Flight, possible: Moment) -> Iterator[tuple[Moment, Lead]]:
    """Yields the wait for those aboard whose connection would have failed at ``possible``."""
    connection = evidence.situation.instance.connections[flight.origin]
    waited_for: Counter[FlightKey] = Counter()
    for trip, place in evidence.aboard[flight.key]:
        inbound = evidence.flown.get(trip.legs[place - 1].flight) if place else None
        if inbound and possible < inbound.arrival + connection <= flight.departure:
            waited_for[inbound.key] += trip.count
    if waited_for:
        inbounds = tuple(sorted(waited_for, key=lambda key: -evidence.flown[key].arrival))
        last = evidence.flown[inbounds[0]]
        ready = last.arrival + connection
        cause = Cause(
            "connections", flight.key, inbounds, minutes=ready - possible, passengers=waited_for.total()
        )
        yield ready, evidence.from_late(cause, last)


def _rebooked(evidence: Evidence, flight: Flight, possible: Moment) -> Iterator[tuple[Moment, Lead]]:
    """Yields the wait for those aboard who were booked to set out later than ``possible``."""
    instance = evidence.situation.instance
    waited_for: Counter[FlightKey] = Counter()
    for trip, place in evidence.aboard[flight.key]:
        if not place and trip.booking in instance.bookings:
            booked = instance.bookings[trip.booking].legs[0].flight
            if possible < instance.schedule[booked].departure <= flight.departure:
                waited_for[booked] += trip.count
    if waited_for:
        ready = max(instance.schedule[key].departure for key in waited_for)
        yield (
            ready,
            Lead((Cause("rebooked", flight.key, minutes=ready - possible, passengers=waited_for.total()),)),
        )
