"""The paper's parameters: the policy on visits, and the approximations that keep the networks small."""

from dataclasses import dataclass, replace

from solver.model.clock import HOUR

THRESHOLD = 0.9
"""The paper's alpha for its threshold rule."""

POLICIES = {None: 0.0, "threshold": THRESHOLD, "no-maintenance": None}
"""The ``Settings.threshold`` of each variant."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    threshold: float | None = 0.0
    """The share of some limit that must be used before a visit. None allows no visit at all."""
    longest_delay: int = 6 * HOUR
    """The paper's tau, from the first minute at which the airports allow the flight."""
    step: int = 5
    """A delayed flight, or a visit straight after landing, starts on a multiple of these minutes."""
    long_delay: int = 2 * HOUR
    long_step: int = 15
    """In place of ``step``, beyond a long delay."""
    visit_step: int = 60
    """A visit that waits starts on a multiple of these minutes, or as soon as it is able to."""
    most_labels: int = 300
    """At a node. What pricing drops for this is taken off the bound."""
    gap: float = 0.016
    """A plan that is this close to the bound is not searched further."""
    most_iterations: int = 2000
    wants_bound: bool = True
    """Without it, pricing stays rough."""

    @property
    def starts_roughly(self) -> bool:
        """Where an aircraft cannot have a visit at will, exact pricing keeps many more labels."""
        return self.threshold != 0 or not self.wants_bound

    def quick(self) -> "Settings":
        """For one of many small masters, of which only the plan is wanted."""
        shorter = replace(self, longest_delay=3 * HOUR, long_delay=HOUR, visit_step=30)
        return replace(shorter, gap=0.02, most_iterations=60, wants_bound=False)
