"""Movable maintenance: the rules on each aircraft's counters, and the cost of the visits."""

from collections.abc import Iterator

from solver.model.flights import Flight
from solver.rules.cost import Charge
from solver.rules.findings import Finding, Force, breach
from solver.rules.grounding import grounding
from solver.rules.review import Review
from solver.rules.spells import Spell, show_counter, spells
from solver.rules.visits import visit_findings

_LIMIT_RULES = ("flying_time_limit", "cycle_limit", "calendar_limit")


def findings(review: Review) -> Iterator[Finding]:
    yield from visit_findings(review)
    for spell in spells(review.instance, review.plan):
        faults = [*_limits_passed(review, spell), *_flights_before_check(review, spell)]
        if spell.closed_by is None and all(fault.force is Force.SETTLED for fault in faults):
            faults += list(_short_at_the_end(review, spell)) or grounding(review, spell)
        yield from faults


def charges(review: Review) -> Iterator[Charge]:
    stations = review.instance.maintenance.stations if review.instance.maintenance else {}
    for visit in review.plan.visits:
        if (station := stations.get(visit.airport)) and station.cost:
            yield Charge("maintenance", station.cost, airport=visit.airport, subject=visit.aircraft)


def _limits_passed(review: Review, spell: Spell) -> Iterator[Finding]:
    """For each counter, the first flight that has left and the first that has not."""
    naming = review.naming
    if spell.counters is None:
        return
    told = set()
    for place, flight in enumerate(spell.flights, start=1):
        for counter, left in enumerate(spell.left(spell.flights[:place], flight.arrival)):
            if left < 0 and (counter, force := _force(review, flight)) not in told:
                told.add((counter, force))
                message = (
                    f"{spell.aircraft} lands from flight {naming.leg(flight)} "
                    f"{show_counter(counter, -left)} past its limit for maintenance."
                )
                yield _fault(_LIMIT_RULES[counter], message, flight, force)


def _flights_before_check(review: Review, spell: Spell) -> Iterator[Finding]:
    naming = review.naming
    for flight in spell.flights:
        if spell.check_due is not None and flight.departure >= spell.check_due:
            message = (
                f"{spell.aircraft} needs a check from {naming.time(spell.check_due, flight.origin)}, "
                f"but leaves on flight {naming.leg(flight)} without one."
            )
            yield _fault("check_due", message, flight, _force(review, flight))


def _short_at_the_end(review: Review, spell: Spell) -> Iterator[Finding]:
    """An aircraft that flies only what it must, or that awaits a check, is grounded instead."""
    chosen = [flight for flight in spell.flights if not review.situation.is_frozen(flight.key)]
    if spell.counters is None or spell.check_due is not None or not chosen:
        return
    for counter, left in enumerate(spell.left(spell.flights, review.instance.window.end)):
        if left < (reserve := spell.counters.reserve[counter]):
            message = (
                f"{spell.aircraft} must end the window with {show_counter(counter, reserve)} left, "
                f"but is {show_counter(counter, reserve - left)} short of that."
            )
            yield _fault("end_allowance", message, chosen[-1], Force.BINDING)


def _force(review: Review, flight: Flight) -> Force:
    situation = review.situation
    has_left = situation.is_frozen(flight.key) and flight.departure < situation.clock
    return Force.SETTLED if has_left else Force.BINDING


def _fault(rule: str, message: str, flight: Flight, force: Force) -> Finding:
    return breach(rule, None, message, flights=[flight.key], aircraft=[flight.aircraft], force=force)
