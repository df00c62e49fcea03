"""A day that is being flown: how it will go on, what needs attention, and changes to the plan being flown.

The names here are those that the site uses. None of them needs the search.
"""

from solver.live.alerts import Alert, find_alerts
from solver.live.outlook import Outlook
from solver.live.partial_plans import with_decisions
from solver.live.swaps import SwapCandidate, swap_candidates
from solver.live.trials import Trials
from solver.live.wishes import pins_that_can_hold

__all__ = [
    "Alert",
    "Outlook",
    "SwapCandidate",
    "Trials",
    "find_alerts",
    "pins_that_can_hold",
    "swap_candidates",
    "with_decisions",
]
