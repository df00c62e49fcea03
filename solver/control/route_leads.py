"""Why a flight is cancelled, swapped or created. Each function gives its leads, the most telling first."""

from collections import Counter
from collections.abc import Iterator

from solver.control.causes import Cause, CauseKind, Lead
from solver.control.crew_leads import CrewLeads
from solver.control.evidence import Evidence
from solver.model import pins
from solver.model.clock import Moment
from solver.model.flights import CABINS, Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.timing import ground_time, leaving_at


def cancellation_leads(evidence: Evidence, crews: CrewLeads, reference: Flight) -> Iterator[Lead]:
    """Yields the possible explanations of a cancellation."""
    key = reference.key
    yield from evidence.pinned(key, pins.Cancel(key))
    yield from _grounded(evidence, reference)
    slot = evidence.obstacles.lack_of_slot(reference, reference.departure)
    no_slot = [Lead((evidence.cause_of(slot, reference),))] if slot else []
    if slot and slot.kind != "full_slot":
        yield from no_slot
    yield from _slot_missed(evidence, reference)
    yield from _into_curfew(evidence, reference)
    yield from crews.obstacles(reference)
    # A late aircraft alone would only delay the flight, so a return that cannot fly says more.
    onward = evidence.as_expected.after.get(key)
    if onward and (any(crews.obstacles(onward)) or any(_into_curfew(evidence, onward))):
        yield from _no_way_on(evidence, reference)
    yield from _not_brought_in(evidence, reference)
    yield from _no_way_on(evidence, reference)
    yield from _over_allowance(evidence, reference)
    yield from _staying_for_visit(evidence, reference)
    yield from _used_otherwise(evidence, reference)
    yield from crews.not_brought_in(reference)
    yield from no_slot
    if key not in evidence.booked:
        yield Lead((Cause("empty", key),))
    yield from _not_needed_there(evidence, reference)
    yield from _elsewhere(evidence, reference)


def swap_leads(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    """Yields the possible explanations of a flight's change of aircraft."""
    key, reference = flight.key, evidence.reference(flight.key)
    yield from evidence.pinned(key, pins.KeepAircraft(key, flight.aircraft or ""))
    yield from _grounded(evidence, reference)
    yield from _not_brought_in(evidence, reference)
    yield from _over_allowance(evidence, reference)
    yield from _used_otherwise(evidence, reference)
    yield from _more_seats(evidence, flight, reference)
    yield from _to_visit(evidence, flight)
    yield from _positioning(evidence, flight)
    if (
        evidence.fleet[flight.aircraft or ""].hourly_cost
        < evidence.fleet[reference.aircraft or ""].hourly_cost
    ):
        yield Lead((Cause("cheaper", key, aircraft=flight.aircraft),))
    yield from _replacing(evidence, flight)
    yield from _no_way_on(evidence, reference)
    yield from _not_needed_there(evidence, reference)
    yield from _elsewhere(evidence, reference)


def creation_leads(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    """Yields the possible explanations of a created flight."""
    key = flight.key
    yield from evidence.pinned(
        key,
        pins.AddFlight(flight),
        pins.NeverCancel(key),
        pins.KeepAircraft(key, flight.aircraft or ""),
        pins.KeepTime(key, flight.departure),
    )
    yield from _to_visit(evidence, flight)
    yield from _carrying(evidence, flight)
    onward = evidence.in_plan.after.get(key)
    if onward is None:
        yield from _wanted_there(evidence, flight)
    elif onward.origin == flight.destination:
        yield Lead((_brings(flight, onward),))


def _grounded(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    if obstacle := evidence.obstacles.grounding(reference, reference.departure):
        yield Lead((evidence.cause_of(obstacle, reference),))


def _slot_missed(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if the departure slot closes before the flight or its aircraft can be ready."""
    situation, name = evidence.situation, reference.aircraft or ""
    if (slot := situation.departure_slots.get(reference.key)) is None:
        return
    ready = [situation.statuses[reference.key].earliest] + [
        each.arrival + ground_time(evidence.fleet[name], each, reference)
        for each in evidence.plan.routes.get(name, ())
        if each.departure < reference.departure and not evidence.move_of(each.key)
    ]
    if max(ready) > slot.latest:
        yield Lead((Cause("departure_slot", reference.key, airport=reference.origin, start=slot.time),))


def _into_curfew(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if a curfew has begun by the time that the aircraft could be ready."""
    airports = evidence.situation.instance.airports
    has_curfew = airports[reference.origin].curfew or airports[reference.destination].curfew
    if has_curfew and reference.key not in evidence.flown and reference.aircraft in evidence.fleet:
        obstacle = evidence.obstacles.lack_of_slot(reference, _soonest(evidence, reference))
        if obstacle and obstacle.kind == "curfew":
            yield Lead((evidence.cause_of(obstacle, reference),))


def _soonest(evidence: Evidence, reference: Flight) -> Moment:
    """Returns when a cancelled flight could leave, if those before it flew too."""
    skipped = [reference]
    while (inbound := evidence.as_expected.before.get(skipped[-1].key)) and inbound.key not in evidence.flown:
        skipped.append(inbound)
    last, aircraft = inbound and evidence.flown[inbound.key], evidence.fleet[reference.aircraft or ""]
    for flight in reversed(skipped):
        ready = last.arrival + ground_time(aircraft, last, flight) if last else flight.departure
        last = leaving_at(flight, max(ready, flight.departure))
    return last.departure if last else reference.departure


def _whereabouts(evidence: Evidence, reference: Flight) -> str:
    """Returns where the flight's own aircraft is, or is flying to, at the flight's own time."""
    name = reference.aircraft or ""
    before = [each for each in evidence.plan.routes.get(name, ()) if each.departure < reference.departure]
    return before[-1].destination if before else evidence.fleet[name].start_airport


def _not_brought_in(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if the flight that was to bring the aircraft is late, cancelled or swapped."""
    key, name = reference.key, reference.aircraft or ""
    expected = evidence.as_expected.before.get(key)
    if expected is None:
        return
    inbound = evidence.flown.get(expected.key)
    if inbound and inbound.aircraft == name:
        ready = inbound.arrival + ground_time(evidence.fleet[name], inbound, reference)
        if ready > reference.departure and (minutes := evidence.lateness(inbound)):
            cause = Cause("late_aircraft", key, (inbound.key,), name, minutes=minutes)
            yield evidence.from_late(cause, inbound)
    elif _whereabouts(evidence, reference) != reference.origin:
        facts = key, (expected.key,), name, reference.origin
        if inbound:
            yield Lead((Cause("inbound_swapped", *facts),), evidence.move_of(inbound.key))
        else:
            yield evidence.from_cancelled(Cause("inbound_cancelled", *facts), expected.key)


def _no_way_on(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    onward = evidence.as_expected.after.get(reference.key)
    if onward and onward.key not in evidence.flown:
        cause = Cause("onward_cancelled", reference.key, (onward.key,), reference.aircraft, onward.origin)
        yield evidence.from_cancelled(cause, onward.key)


def _not_needed_there(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if the flight that the aircraft was to fly next is on another aircraft."""
    onward = evidence.as_expected.after.get(reference.key)
    if onward and (move := evidence.move_of(onward.key)):
        cause = Cause("onward_swapped", reference.key, (onward.key,), reference.aircraft, onward.origin)
        yield Lead((cause,), move)


def _replacing(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    """Yields a lead if the new aircraft has lost a flight from this airport, and flies this instead."""
    lost = evidence.lost[flight.aircraft or "", flight.origin]
    for other in sorted(lost, key=lambda other: abs(other.departure - flight.departure))[:1]:
        cause = Cause("replaces", flight.key, (other.key,), flight.aircraft, flight.origin)
        move = evidence.move_of(other.key)
        yield Lead((cause,), move) if move else evidence.from_cancelled(cause, other.key)


def _over_allowance(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    name = reference.aircraft or ""
    visit = evidence.situation.open_visit(evidence.fleet[name])
    if visit and reference.departure < visit.start:
        route = evidence.plan.routes.get(name, ())
        spare = visit.minutes_left - sum(each.duration for each in route if each.departure < visit.start)
        if 0 <= spare < reference.duration:
            yield Lead((Cause("allowance", reference.key, aircraft=name, minutes=spare),))


def _staying_for_visit(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if the aircraft is at the airport of its visit, and flies nothing until then."""
    name = reference.aircraft or ""
    route = evidence.plan.routes.get(name, ())
    for visit in evidence.obstacles.visits[name]:
        is_idle = not any(reference.departure <= each.departure < visit.start for each in route)
        is_there = visit.airport == reference.origin == _whereabouts(evidence, reference)
        if reference.departure < visit.start and is_idle and is_there:
            yield Lead((_at_visit("stays_for_visit", reference.key, visit),))


def _at_visit(kind: CauseKind, key: FlightKey, visit: PlannedVisit) -> Cause:
    return Cause(kind, key, (), visit.aircraft, visit.airport, start=visit.start, end=visit.end)


def _used_otherwise(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    """Yields a lead if the aircraft has been given a flight that leaves no time for this one."""
    aircraft = evidence.fleet[reference.aircraft or ""]
    for other in evidence.plan.routes.get(aircraft.name, ()):
        clashes = other.departure < reference.arrival + ground_time(aircraft, reference, other) and (
            reference.departure < other.arrival + ground_time(aircraft, other, reference)
        )
        if clashes and (move := evidence.move_of(other.key)):
            yield Lead((Cause("aircraft_taken", reference.key, (other.key,), aircraft.name),), move)


def _elsewhere(evidence: Evidence, reference: Flight) -> Iterator[Lead]:
    airport = _whereabouts(evidence, reference)
    if airport != reference.origin:
        cause = Cause("aircraft_elsewhere", reference.key, aircraft=reference.aircraft, airport=airport)
        yield Lead((cause,))


def _more_seats(evidence: Evidence, flight: Flight, reference: Flight) -> Iterator[Lead]:
    loads: Counter[str] = Counter()
    for trip, place in evidence.aboard[flight.key]:
        loads[trip.legs[place].cabin] += trip.count
    own = evidence.fleet[reference.aircraft or ""]
    extra = sum(max(0, loads[cabin] - seats) for cabin, seats in zip(CABINS, own.seats, strict=True))
    if extra and not own.is_shuttle:
        yield Lead((Cause("seats", flight.key, aircraft=own.name, passengers=extra),))


def _to_visit(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    onward = evidence.in_plan.after.get(flight.key)
    for visit in evidence.obstacles.visits[flight.aircraft or ""]:
        is_last_before = flight.arrival <= visit.start and (onward is None or onward.departure >= visit.end)
        if is_last_before and visit.airport == flight.destination:
            yield Lead((_at_visit("to_visit", flight.key, visit),))


def _positioning(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    onward = evidence.in_plan.after.get(flight.key)
    if onward and onward.origin == flight.destination and (move := evidence.move_of(onward.key)):
        yield Lead((_brings(flight, onward),), move)


def _brings(flight: Flight, onward: Flight) -> Cause:
    return Cause("positions", flight.key, (onward.key,), flight.aircraft, flight.destination)


def _carrying(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    passengers = evidence.passengers(flight.key)
    if not passengers:
        return
    bookings = evidence.situation.instance.bookings
    lost: Counter[FlightKey] = Counter()
    for trip, _ in evidence.aboard[flight.key]:
        for key, _ in bookings[trip.booking].legs if trip.booking in bookings else ():
            if key in evidence.expected and key not in evidence.flown:
                lost[key] += trip.count
    for key, _ in lost.most_common(1):
        yield evidence.from_cancelled(Cause("carries", flight.key, (key,), passengers=passengers), key)
    yield Lead((Cause("carries", flight.key, passengers=passengers),))


def _wanted_there(evidence: Evidence, flight: Flight) -> Iterator[Lead]:
    family = evidence.fleet[flight.aircraft or ""].family
    models = {aircraft.model for aircraft in evidence.fleet.values() if aircraft.family == family}
    wishes = evidence.situation.instance.positions.get(flight.destination, ())
    if any(wanted.count and wanted.model in models for wanted in wishes):
        yield Lead((Cause("wanted_there", flight.key, aircraft=flight.aircraft, airport=flight.destination),))
