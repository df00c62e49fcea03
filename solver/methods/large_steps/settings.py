"""The tuning of the assignment model, which Mansi's and Sinclair's large steps share."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class AssignmentSettings:
    """The size of the model and the effort of its integer solve.

    Amounts of money are multiples of the day's ``money_unit``.
    """

    most_retimings: int = 16
    """The most combinations of departure times at which one trip is offered."""
    rebooking_tie_break: float = 1e-3
    """The amount added for each leg of a new trip, so that nobody is moved for nothing."""
    dive_bias: float = 0.25
    """A dive adds this to the fraction of a column that the plan has, when it chooses one to round up."""
    accepted_gap_share: float = 0.5
    """Branch and bound is skipped if a dive leaves at most this share of the gain that the LP promises."""
    negligible_gap: float = 50.0
    """It is also skipped for a gap of no more than this amount."""
    negligible_share: float = 0.01
    """A gap above this share of the model's cost is never negligible, however large the money unit is."""
    branching_columns: int = 150
    """The number of aircraft columns, of the lowest reduced costs, that branch and bound may bring in."""
    mip_gap: float = 1.0
    """A MIP stops within this amount of its bound."""
    seating_nodes: int = 50
    """The most branch-and-bound nodes for seating the passengers once the aircraft are decided."""
