"""Anybody's plan, judged by the objective and the longest delay of a set of options."""

from dataclasses import replace

from solver.model.delay_limit import delay_limit
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import CheckContext
from solver.rules.delay_limit import longest_flight_delays


def beyond_longest_delay(situation: Situation, plan: Plan, options: Options) -> list[str]:
    """Returns a sentence for each flight that waits longer than a run with these options would let it."""
    limit = delay_limit(options)
    if limit is None:
        return []
    found = longest_flight_delays(CheckContext(replace(situation, delay_limit=limit), plan))
    return [finding.violation.message for finding in found]
