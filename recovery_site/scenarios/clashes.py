"""Where a new entry meets flights that nobody can change: no plan is then valid under ``roadef``."""

from dataclasses import replace
from itertools import chain

from recovery_site.scenarios.snapshots import Entry, grouped
from solver.model.disruptions import CapacityChange, Outage
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.findings import Violation
from solver.rules.outages import outages
from solver.rules.review import Review
from solver.rules.slots import airport_capacity

_RULES = {Outage: outages, CapacityChange: airport_capacity}


def clash_with_frozen_flights(situation: Situation, entry: Entry) -> str | None:
    """``situation`` has the scenario's window, clock and other disruptions, under ``roadef``."""
    if (rule := _RULES.get(type(entry))) is None:
        return None
    frozen = Plan(tuple(chain.from_iterable(situation.frozen_routes.values())), ())

    def violations(*entries: Entry) -> list[Violation]:
        instance = replace(situation.instance, disruptions=grouped(entries))
        return [finding.violation for finding in rule(Review(replace(situation, instance=instance), frozen))]

    anyway = violations()
    clash = next((violation for violation in violations(entry) if violation not in anyway), None)
    if clash is None:
        return None
    return (
        f"it meets flights that are already fixed. {clash.message} Under roadef rules no plan is then valid; "
        "under plain rules what has already left is only a warning"
    )
