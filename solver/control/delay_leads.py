"""Why a flight leaves at another time: what holds it, or whom it waits for."""

from collections import Counter
from dataclasses import replace

from solver.control.causes import Cause, Lead, cause_of
from solver.control.evidence import Evidence
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.pins import KeepTime
from solver.model.timing import ground_time


def delay_leads(evidence: Evidence, flight: Flight) -> list[Lead]:
    if pinned := evidence.pinned(flight.key, KeepTime(flight.key, flight.departure)):
        return pinned
    reference = evidence.reference(flight.key)
    if flight.departure < reference.departure:
        return _brought_forward(evidence, flight, reference)
    possible, forced = _first_possible(evidence, flight, reference.departure)
    if possible < flight.departure and (held := _held_for_passengers(evidence, flight, possible)):
        return [held]
    return [replace(forced, unexplained=max(0, flight.departure - possible))] if forced else []


def _brought_forward(evidence: Evidence, flight: Flight, reference: Flight) -> list[Lead]:
    passengers, minutes = evidence.passengers(flight.key), reference.arrival - flight.arrival
    gain = Cause("earlier", flight.key, minutes=minutes, passengers=passengers)
    return [Lead((gain,))] if passengers and minutes > 0 else []


def _first_possible(evidence: Evidence, flight: Flight, wanted: Moment) -> tuple[Moment, Lead | None]:
    """When it could leave with every other flight as it is, and what holds it until then."""
    lead, clock = None, evidence.situation.clock
    if wanted < clock:
        wanted, lead = clock, Lead((Cause("clock", flight.key, start=clock),))
    if inbound := evidence.in_plan.before.get(flight.key):
        ready = inbound.arrival + ground_time(evidence.fleet[flight.aircraft or ""], inbound, flight)
        if ready > wanted:
            wanted, lead = ready, _waiting_for(evidence, flight, inbound)
    possible, obstacles = _past_obstacles(evidence, flight, wanted)
    if obstacles:
        lead = replace(lead, causes=obstacles + lead.causes) if lead else Lead(obstacles)
    return possible, lead


def _waiting_for(evidence: Evidence, flight: Flight, inbound: Flight) -> Lead:
    if minutes := evidence.lateness(inbound):
        cause = Cause("late_aircraft", flight.key, (inbound.key,), flight.aircraft, minutes=minutes)
        return evidence.from_late(cause, inbound)
    cause = Cause("awaited_aircraft", flight.key, (inbound.key,), flight.aircraft)
    return Lead((cause,), evidence.move_of(inbound.key) or evidence.move_of(flight.key))


def _past_obstacles(evidence: Evidence, flight: Flight, moment: Moment) -> tuple[Moment, tuple[Cause, ...]]:
    """The last obstacle on the way; if that is only a full slot, then also the last of another kind."""
    last = weighty = None
    while moment < flight.departure and (obstacle := evidence.obstacles.in_the_way(flight, moment)):
        last, moment = obstacle, obstacle.retry or flight.departure
        if obstacle.kind != "full_slot":
            weighty = obstacle
    met = dict.fromkeys(obstacle for obstacle in (last, weighty) if obstacle)
    return moment, tuple(cause_of(obstacle, flight.key, flight.aircraft) for obstacle in met)


def _held_for_passengers(evidence: Evidence, flight: Flight, possible: Moment) -> Lead | None:
    """For those aboard who could not have been, had it left when it was first able to."""
    bookings, schedule = evidence.situation.instance.bookings, evidence.situation.instance.schedule
    connecting: Counter[FlightKey] = Counter()
    rebooked: Counter[Moment] = Counter()
    for trip, place in evidence.aboard[flight.key]:
        if place and (inbound := evidence.flown.get(trip.legs[place - 1].flight)):
            if (
                possible
                < inbound.arrival + evidence.situation.instance.connections[flight.origin]
                <= flight.departure
            ):
                connecting[inbound.key] += trip.count
        elif not place and trip.booking in bookings:
            at_airport = schedule[bookings[trip.booking].legs[0].flight].departure
            if possible < at_airport <= flight.departure:
                rebooked[at_airport] += trip.count
    inbounds = sorted(connecting, key=lambda key: -evidence.flown[key].arrival)
    connected = (
        evidence.flown[inbounds[0]].arrival + evidence.situation.instance.connections[flight.origin]
        if inbounds
        else possible
    )
    needed = max((connected, *rebooked))
    if needed == possible:
        return None
    leaves = min(flight.departure, _past_obstacles(evidence, flight, needed)[0])
    minutes = leaves - possible
    if connected == needed:
        cause = Cause(
            "connections", flight.key, tuple(inbounds), minutes=minutes, passengers=connecting.total()
        )
        lead = evidence.from_late(cause, evidence.flown[inbounds[0]])
    else:
        lead = Lead((Cause("rebooked", flight.key, minutes=minutes, passengers=rebooked.total()),))
    return replace(lead, unexplained=flight.departure - leaves)
