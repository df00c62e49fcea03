"""How hard one model is worked on."""

from typing import NamedTuple


class Effort(NamedTuple):
    gap: float
    """Dives go on until the plan is within this share of the bound."""
    root_gap: float
    """The same for the root LP. Zero solves it exactly."""
    slack: float
    """An amount of money that is not worth another iteration."""
    patience: int
    """Iterations at the root in which the LP must fall, or be taken as stalled."""
    most_iterations: int | None
    most_dives: int
    is_thorough: bool
    """A whole flow guides the first dive, and the bound gets searches with all labels."""


THOROUGH = Effort(0.05, 0.02, slack=1.0, patience=40, most_iterations=None, most_dives=8, is_thorough=True)
"""The paper's optimum is a plan within 5%."""
QUICK = Effort(0.05, 0.01, slack=100.0, patience=6, most_iterations=30, most_dives=1, is_thorough=False)
