"""The tuning of the cruise speed model's solution."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class CruiseSettings:
    """How far the relaxation is tightened, and how the time is shared."""

    gap: float = 5e-4
    """The search stops when its best solution is within this share of its bound."""
    proof_share: float = 0.85
    """The share of the time for the model in continuous time. The rest is for whole minutes."""
    taken: float = 0.25
    """The fraction of a swap or a wildcard from which a linear round counts it as used."""
    smallest_step: float = 0.002
    """The least rise in a wildcard's price, as a share of the best cost."""
    first_tangents: tuple[float, ...] = (0.0, 0.5, 1.0)
    """The cuts at which the fuel cost is exact from the start, as shares of the largest cut."""


SETTINGS = CruiseSettings()
