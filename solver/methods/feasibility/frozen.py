"""Finds rules that the frozen flights break whatever else is flown. Only ``roadef`` enforces these."""

from collections.abc import Iterator

from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import Tail
from solver.methods.feasibility.wording import show_flight, show_slot, show_stop
from solver.model.capacity import ARRIVALS
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.result import Conflict
from solver.problem.ground_periods import NEVER, GroundPeriod, barred_departures
from solver.problem.slots import SlotQuota
from solver.rules.wording import SHOWN, counted, listed


def frozen_conflict(network: Network) -> Conflict | None:
    """Return a conflict that lists the rules that frozen flights break, if they break any."""
    if network.situation.reading != "roadef":
        return None
    instance = network.instance
    faults = [_overfull(instance, quota) for quota in network.slots.overfull]
    faults += _flown_otherwise(network)
    for tail in network.tails.values():
        for rule in (_impossible_flights, _broken_past, _missed_visit):
            faults.extend(rule(instance, tail))
    if not faults:
        return None
    sentences = [fault.message for fault in faults[:SHOWN]]
    if len(faults) > SHOWN:
        sentences.append(f"Frozen flights break {counted(len(faults) - SHOWN, 'more rule')}.")
    return Conflict(
        proved=True,
        message=" ".join([*sentences, "Under the roadef rule set no plan may change a frozen flight."]),
        flights=tuple(dict.fromkeys(flight for fault in faults for flight in fault.flights)),
        aircraft=tuple(dict.fromkeys(name for fault in faults for name in fault.aircraft)),
        airport_hours=tuple(hour for fault in faults for hour in fault.airport_hours),
    )


def _flown_otherwise(network: Network) -> Iterator[Conflict]:
    """Yields flights that left otherwise than their delay fixes, as happens when news of it comes late."""
    situation, naming = network.situation, network.instance.naming
    for key, fixed in situation.opening.statuses.items():
        flown = situation.statuses[key].reference
        if fixed.frozen and flown != fixed.reference:
            due = f"{naming.departure(fixed.reference)} on {fixed.reference.aircraft}"
            what = f"has left, but its delay fixes it at {due}"
            yield _fault(network.instance, network.tails[flown.aircraft or ""], flown, what)


def _overfull(instance: Instance, quota: SlotQuota) -> Conflict:
    """Blame the late flights if the others fit, since then the delay is the cause."""
    naming = instance.naming
    late = [flight for flight in quota.fixed if flight != instance.schedule.get(flight.key, flight)]
    blamed = late if late and len(quota.fixed) - len(late) <= quota.limit.movements else quota.fixed
    verb = "land" if quota.subject.direction == ARRIVALS else "leave"
    message = (
        f"Frozen {listed([show_flight(instance, flight) for flight in blamed])} "
        f"{verb}{'s' if len(blamed) == 1 else ''} in an hour with no slot left: "
        f"{show_slot(instance, quota)} are limited to {quota.limit.movements}, "
        f"and frozen flights make {len(quota.fixed)}."
    )
    aircraft = tuple(flight.aircraft for flight in blamed if flight.aircraft)
    return Conflict(
        True,
        message,
        tuple(naming.flight(flight.key) for flight in blamed),
        aircraft,
        (show_slot(instance, quota),),
    )


def _fault(instance: Instance, tail: Tail, flight: Flight, what: str) -> Conflict:
    naming = instance.naming
    message = f"Frozen {show_flight(instance, flight)} on {tail.name} {what}."
    return Conflict(True, message, (naming.flight(flight.key),), (tail.name,))


def _impossible_flights(instance: Instance, tail: Tail) -> Iterator[Conflict]:
    naming = instance.naming
    visit = tail.aircraft.maintenance
    for flight in tail.frozen:
        if flight.arrival > instance.window.end:
            yield _fault(instance, tail, flight, f"lands at {naming.arrival(flight)}, after the window")
        if flight.duration > tail.aircraft.range:
            yield _fault(
                instance, tail, flight, f"exceeds the aircraft's range of {tail.aircraft.range} minutes"
            )
        causes = {period.kind for period in tail.periods if _bars(period, flight)}
        if "outage" in causes:
            yield _fault(instance, tail, flight, "overlaps the aircraft's outage")
        elif "outage_by_date" in causes:
            yield _fault(instance, tail, flight, "has a date that the official checker bars for its outage")
        if visit and "visit" in causes:
            yield _fault(
                instance,
                tail,
                flight,
                f"overlaps its maintenance from {naming.time(visit.start, visit.airport)}",
            )


def _bars(period: GroundPeriod, flight: Flight) -> bool:
    first, until = barred_departures(period, flight.duration, flight.key.day)
    return first <= flight.departure < until


def _broken_past(instance: Instance, tail: Tail) -> Iterator[Conflict]:
    """Yields the flights that have left but do not follow on from the one before, which no plan can mend."""
    naming = instance.naming
    label = tail.origin
    for flight in tail.past:
        ready = tail.ready_at(label, flight.previous_leg)
        if flight.origin != label.airport:
            yield _fault(instance, tail, flight, f"leaves while the aircraft is at {label.airport}")
        elif ready == NEVER:
            yield _fault(
                instance, tail, flight, "is a second leg, which may not be an aircraft's first flight"
            )
        elif ready > flight.departure:
            yield _fault(
                instance,
                tail,
                flight,
                f"leaves before the aircraft is ready, at {naming.time(ready, flight.origin)}",
            )
        label = tail.after_frozen(label, flight)


def _missed_visit(instance: Instance, tail: Tail) -> Iterator[Conflict]:
    naming = instance.naming
    visit = tail.aircraft.maintenance
    if visit is None:
        return
    before = [flight for flight in tail.frozen if flight.departure < visit.start]
    keys = tuple(naming.flight(flight.key) for flight in before)
    minutes = sum(flight.duration for flight in before)
    if minutes > visit.minutes_left:
        message = (
            f"The frozen flights of {tail.name} last {minutes} minutes before its maintenance, "
            f"which allows {visit.minutes_left}."
        )
        yield Conflict(True, message, keys, (tail.name,))
    airport = before[-1].destination if before else tail.aircraft.start_airport
    if (tail.fixed_visit is None or tail.aircraft.is_shuttle) and airport != visit.airport:
        message = f"{tail.name} is at {airport}, too late to reach {show_stop(instance, visit)}."
        yield Conflict(True, message, keys[-1:], (tail.name,))
