"""Finds clashes between an entry and fixed flights, which leave no valid plan under ``roadef``."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from recovery_site.scenarios.snapshots import Entry, entries_of, grouped
from solver.model import CapacityChange, FlightDisruption, Outage, Plan, Situation
from solver.rules import (
    CheckContext,
    Rule,
    Violation,
    airport_capacity,
    ground_times,
    outage_findings,
    route_continuity,
    route_starts,
)

_RULES = {Outage: outage_findings, CapacityChange: airport_capacity}
_ROUTE_RULES = (route_starts, route_continuity, ground_times)


def clash_with_frozen_flights(situation: Situation, entry: Entry) -> str | None:
    """Describes the entry's clash with fixed flights, or returns None.

    ``situation`` has the scenario's window, clock and other disruptions, under ``roadef``.
    """
    if isinstance(entry, FlightDisruption):
        if situation.instance.schedule[entry.flight].departure >= situation.clock:
            return None
        entries = entries_of(situation.instance.disruptions)
        others = [other for other in entries if other != entry]
        return clash_of_news(_with(situation, others), _with(situation, [*others, entry]))
    if (rule := _RULES.get(type(entry))) is None:
        return None
    frozen = Plan(tuple(chain.from_iterable(situation.frozen_routes.values())), ())
    return _first_new(*(_violations(_with(situation, given), frozen, [rule]) for given in ([], [entry])))


def clash_of_news(before: Situation, after: Situation) -> str | None:
    """Describes a violation among the departed flights that only ``after`` has, or returns None."""
    rules = (*_ROUTE_RULES, *_RULES.values())
    return _first_new(*(_violations(each, _departed(each), rules) for each in (before, after)))


def _with(situation: Situation, entries: Sequence[Entry]) -> Situation:
    return replace(situation, instance=replace(situation.instance, disruptions=grouped(entries)))


def _departed(situation: Situation) -> Plan:
    flights = chain.from_iterable(situation.frozen_routes.values())
    return Plan(tuple(flight for flight in flights if flight.departure < situation.clock), ())


def _violations(situation: Situation, plan: Plan, rules: Iterable[Rule]) -> list[Violation]:
    context = CheckContext(situation, plan)
    return [finding.violation for rule in rules for finding in rule(context)]


def _first_new(anyway: list[Violation], found: list[Violation]) -> str | None:
    clash = next((violation for violation in found if violation not in anyway), None)
    if clash is None:
        return None
    return (
        f"it meets flights that are already fixed. {clash.message} Under roadef rules no plan is then valid; "
        "under plain rules what has already left is only a warning"
    )
