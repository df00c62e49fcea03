"""The tuning of the column generation that seats passengers."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class SeatingSettings:
    """How the time is shared between column generation and rounding."""

    generation_share: float = 0.92
    """The share of the time that column generation may take."""
    unhurried_share: float = 1 / 3
    """Column generation does not stop for slow progress before this share of its time has passed."""
    slow_progress: float = 0.02
    """Progress is slow when the last LP added less than this share to the gain so far."""
