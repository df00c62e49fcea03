"""The paper's parameters: the policy on visits, and the approximations that keep the networks small."""

from dataclasses import dataclass, replace

from solver.model.clock import HOUR

THRESHOLD = 0.9
"""The paper's alpha for its threshold rule."""

POLICIES = {None: 0.0, "threshold": THRESHOLD, "no-maintenance": None}
"""The ``Settings.threshold`` of each variant."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The policy on visits, the size of the networks, and the effort of each part of the method."""

    threshold: float | None = 0.0
    """The share of some limit that must be used before a visit. None allows no visit at all."""
    longest_delay: int = 6 * HOUR
    """The most minutes of delay (the paper's tau), from the first minute that the airports allow."""
    step: int = 5
    """A delayed flight, or a visit straight after landing, starts on a multiple of these minutes."""
    long_delay: int = 2 * HOUR
    """A delay of more minutes than this counts as long."""
    long_step: int = 15
    """This replaces ``step`` for a flight with a long delay."""
    visit_step: int = 60
    """A visit that waits starts on a multiple of these minutes, or as soon as it is able to."""
    most_labels: int = 300
    """The most labels at a node. The bound allows for those that pricing drops."""
    gap: float = 0.016
    """The search stops once the plan is within this share of the bound."""
    most_iterations: int = 2000
    """The most iterations of one run of column generation."""
    dive_iterations: int = 25
    """The most iterations of column generation after each decision of the dive."""
    most_nodes: int = 200
    """The most branch-and-bound nodes of the final MIP."""
    wants_bound: bool = True
    """Whether exact pricing follows heuristic pricing, to prove a bound."""
    smoothing: float = 0.93
    """The weight of the best prices so far against the LP's duals."""
    pricings_per_lp: int = 2
    """The fewest pricings between one LP and the next."""
    subgradient_steps: int = 100
    """The most subgradient steps before the first LP."""
    first_step_size: float = 0.3
    """The first subgradient step, as a share of the step that would reach the best known cost."""
    deflection: float = 0.3
    """The weight of a new subgradient against the direction so far."""
    subgradient_share: float = 0.2
    """The share of the time left that the subgradient steps may take."""
    heuristic_share: float = 0.6
    """The share of the time left that the first run of column generation may take."""
    bound_share: float = 0.4
    """The share of the time left that column generation with exact pricing may then take."""
    mip_share: float = 0.3
    """The share of the time left that the final MIP may take."""
    stations_tried: int = 2
    """The nearest stations to which an aircraft is offered a ferry from each of its stops."""
    partners: int = 5
    """The other aircraft that are solved together with one that is in trouble."""
    meeting: int = 3 * HOUR
    """Two aircraft count as meeting if they are at one airport within so many minutes."""
    missed_connection: float = 0.5
    """A missed connection costs this share of not travelling, since many catch a later flight."""
    rough_share: float = 0.25
    """In heuristic pricing, a label dominates one that has up to this share more allowance left."""
    crowd: int = 100
    """With more labels than this at a node, exact pricing first works out a sharper bound."""
    widening: float = 3.0
    """The factor by which pricing raises its ceiling on the cost when no route comes in under it."""

    @property
    def starts_roughly(self) -> bool:
        """Whether pricing starts with the heuristic, as when visits are restricted or no bound is wanted."""
        return self.threshold != 0 or not self.wants_bound

    def quick(self) -> "Settings":
        """Returns the settings for one of many small masters, of which only the plan is wanted."""
        shorter = replace(self, longest_delay=3 * HOUR, long_delay=HOUR, visit_step=30)
        return replace(shorter, gap=0.02, most_iterations=60, wants_bound=False)


DEFAULTS = Settings()
