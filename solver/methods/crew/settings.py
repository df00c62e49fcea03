"""The tuning of the integrated model of aircraft, crews and passengers."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class CrewSettings:
    """How hard one model is worked on. The defaults suit a whole fleet."""

    gap: float = 0.05
    """Dives go on until the plan is within this share of the bound. The paper uses 5% too."""
    root_gap: float = 0.02
    """The root LP is solved until it is within this share of its bound. Zero solves it exactly."""
    negligible_gain: float = 1.0
    """An amount of money that is not worth another iteration."""
    root_patience: int = 40
    """The root LP counts as stalled if it has hardly fallen in this many iterations."""
    dive_patience: int = 5
    """An LP in a dive counts as stalled if it has hardly fallen in this many iterations."""
    root_iterations: int | None = None
    """The most iterations of column generation at the root, or None for no limit."""
    first_dive_iterations: int = 30
    """The most iterations of column generation at the start of a dive."""
    dive_iterations: int = 3
    """The most iterations of column generation after each decision of a dive."""
    root_share: float = 0.6
    """The share of the time left that the root LP may take."""
    smoothing: float = 0.8
    """The weight of the best prices so far against the LP's duals."""
    few_labels: int = 3
    """The labels that a heuristic search for duties keeps at each node."""
    widen_every: int = 4
    """Pricing looks at flight copies outside the master once in this many iterations."""
    is_thorough: bool = True
    """An integer flow of the aircraft guides the first dive, and exact pricing proves a bound."""
    flow_share: float = 0.4
    """The share of the time left that the search for an integer flow may take."""
    flow_dive_gap: float = 0.025
    """If a dive on the flow ends further than this share above the flow's LP, a MIP improves on it."""
    flow_mip_gap: float = 0.02
    """The relative gap at which that MIP stops."""
    most_dives: int = 8
    """The most dives after the root LP."""
    most_noise: float = 0.6
    """Later dives add a random amount of up to this to each fraction before they choose the largest."""
    sure_fraction: float = 0.7
    """A dive rounds up together all columns whose fraction is above this."""
    tolerated_share: float = 0.003
    """A dive also tries the opposite of a decision that raises the LP by this share."""
    tolerated_rise: float = 200.0
    """A dive never tries the opposite of a decision that raises the LP by less than this amount of money."""


THOROUGH = CrewSettings()
"""The settings for a whole fleet."""
QUICK = CrewSettings(
    root_gap=0.01, negligible_gain=100.0, root_patience=6, root_iterations=30, most_dives=1, is_thorough=False
)
"""The settings for one of many small windows."""
