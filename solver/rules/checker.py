"""Runs every rule and every cost over a plan. A new rule is a function added to one of the lists."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime

from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.options import Reading
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import (
    bookings,
    counters,
    created_flights,
    crew,
    cruise,
    flight_lines,
    maintenance,
    outages,
    past,
    routes,
    slots,
    trips,
)
from solver.rules.changes import count_changes, count_changes_from_timetable
from solver.rules.context import CheckContext
from solver.rules.cost import Charge, summed
from solver.rules.delay_limit import longest_flight_delays
from solver.rules.findings import Finding, Force, Violation, for_airline, with_force
from solver.rules.operating_cost import operating_charges
from solver.rules.passenger_cost import passenger_charges
from solver.rules.pins import booking_pins, flight_pins
from solver.rules.position_cost import position_charges
from solver.rules.report import Report

Rule = Callable[[CheckContext], Iterator[Finding]]

FLIGHT_RULES: tuple[Rule, ...] = (
    flight_lines.known_aircraft,
    flight_lines.no_missing_lines,
    flight_lines.no_duplicate_lines,
    flight_lines.cancelled_lines,
    flight_lines.frozen_flights,
    flight_lines.timetable_kept,
    flight_lines.earliest_departures,
    flight_lines.departure_slots,
    flight_lines.swaps_within_family,
    created_flights.created_numbers,
    created_flights.created_durations,
    created_flights.created_single_legs,
    created_flights.created_within_window,
    created_flights.no_created_shuttles,
    routes.route_starts,
    routes.first_flights_are_first_legs,
    routes.route_continuity,
    routes.ground_times,
    routes.ranges,
    routes.barred_airports,
    routes.landings_within_window,
    maintenance.maintenance_visits,
    outages.outages,
    slots.bands_on_the_hour,
    slots.airport_capacity,
    slots.curfews,
    cruise.findings,
    flight_pins,
    longest_flight_delays,
)

PASSENGER_RULES: tuple[Rule, ...] = (
    trips.trip_lines,
    trips.seats,
    trips.connections,
    past.flown_legs_kept,
    past.no_boarding_in_the_past,
    bookings.passenger_counts,
    bookings.prices_kept,
    bookings.directions_kept,
    bookings.trip_starts,
    bookings.nobody_newly_stranded,
    bookings.longest_delays,
    booking_pins,
)

RESOURCE_RULES: tuple[Rule, ...] = (counters.findings, crew.findings)


def check(
    instance: Instance,
    plan: Plan,
    rules: Reading = "roadef",
    *,
    pins: Iterable[Pin] = (),
    parent: Plan | None = None,
    now: datetime | None = None,
) -> Report:
    """Checks any plan against the rules, and returns a report of its validity, cost and changes.

    Args:
        instance: The instance that the plan is for.
        plan: The plan, which need not be valid.
        rules: ``roadef`` for the official checker's reading of the rules, or ``plain`` for their plain
            meaning. An airline's own day, or one with messages about flights, is always read as ``plain``.
        pins: The decisions that the plan must keep.
        parent: The plan that is being flown, from which changes count. None means the timetable.
        now: The present time, before which nothing may change. None means the start of the window.
    """
    clock = None if now is None else instance.naming.moment(now)
    return check_plan(Situation(instance, rules, tuple(pins), parent, clock), plan)


def check_plan(situation: Situation, plan: Plan) -> Report:
    """Returns the report that ``check`` gives, and is quicker for many plans of one situation."""
    context = CheckContext(situation, plan)
    findings = _findings(context, FLIGHT_RULES + PASSENGER_RULES + RESOURCE_RULES)
    return Report(
        reading=situation.reading,
        is_airline=situation.instance.airline is not None,
        violations=tuple(with_force(findings, Force.BINDING)),
        warnings=tuple(with_force(findings, Force.SETTLED)),
        waived=tuple(with_force(findings, Force.WAIVED)),
        cost=summed(_charges(context), situation.instance),
        changes=count_changes(context),
        changes_from_timetable=count_changes_from_timetable(context),
    )


def check_flights(situation: Situation, flights: Sequence[Flight]) -> list[Violation]:
    """Returns the violations on the aircraft side alone. Cancelled flights need their lines here too."""
    context = CheckContext(situation, Plan(tuple(flights), ()))
    return with_force(_findings(context, FLIGHT_RULES), Force.BINDING)


def check_without_passengers(situation: Situation, plan: Plan) -> list[Violation]:
    """Returns the violations of the plan's flights, visits and duties. Its trips are ignored."""
    return with_force(_findings(CheckContext(situation, plan), FLIGHT_RULES + RESOURCE_RULES), Force.BINDING)


def charges(instance: Instance, plan: Plan) -> Iterator[Charge]:
    """Yields every itemised amount of the official cost."""
    return _charges(CheckContext(Situation(instance), plan))


def _findings(context: CheckContext, rules: Sequence[Rule]) -> list[Finding]:
    findings = [finding for rule in rules for finding in rule(context)]
    return findings if context.instance.airline is None else for_airline(findings, context.naming)


def _charges(context: CheckContext) -> Iterator[Charge]:
    yield from passenger_charges(context)
    yield from operating_charges(context)
    yield from position_charges(context)
    yield from cruise.charges(context)
    yield from counters.charges(context)
    yield from crew.charges(context)
