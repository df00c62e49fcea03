"""What a caller asks of a run."""

import math
from dataclasses import astuple, dataclass, field
from typing import Literal, TypeAlias, get_args

Profile: TypeAlias = Literal["operations", "challenge"]
Reading: TypeAlias = Literal["roadef", "plain"]
Method: TypeAlias = Literal["auto", "matheuristic", "cruise", "maintenance", "crew"]

PROFILES: tuple[Profile, ...] = get_args(Profile)
READINGS: tuple[Reading, ...] = get_args(Reading)
METHODS: tuple[Method, ...] = get_args(Method)
VARIANTS: dict[str, Method] = {
    "pb1": "cruise",
    "pb2": "cruise",
    "no-cuts": "cruise",
    "no-swaps": "cruise",
    "no-maintenance": "maintenance",
    "threshold": "maintenance",
    "all-rows": "crew",
    "irp": "crew",
    "aircraft-first": "crew",
}
"""The baselines that each paper compares its method with."""

STAGES = ("oscillation", "mansi", "rebuilding", "integrated", "columns")
MOVE_FAMILIES = (
    "passenger",
    "swap",
    "retime",
    "create",
    "cut",
    "revive",
    "wait",
    "position",
    "gather",
    "via",
    "chain",
    "speed",
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Prices:
    """What the ``operations`` profile charges for each changed flight, on top of the official cost."""

    cancel: float = 3000.0
    create: float = 5000.0
    swap: float = 300.0
    retime: float = 100.0

    def __post_init__(self) -> None:
        if not all(math.isfinite(price) and price >= 0 for price in astuple(self)):
            raise ValueError("the price of a change must be a number, zero or more")


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    time_limit: float = 60.0
    """Seconds of wall time."""
    profile: Profile = "operations"
    rules: Reading = "roadef"
    method: Method = "auto"
    seed: int = 0
    threads: int | None = None
    """None uses every core."""
    prices: Prices = field(default_factory=Prices)
    variant: str | None = None
    """One of the method's ``VARIANTS``."""
    stages: tuple[str, ...] = ()
    """Of ``STAGES``: exactly these improve the first plan, in this order. Empty lets the solver choose."""
    without: tuple[str, ...] = ()
    """``STAGES`` and ``MOVE_FAMILIES`` that are switched off."""
    work_limit: int | None = None
    """Moves for each thread. With it the clock steers nothing, so that equal options give equal plans."""

    def __post_init__(self) -> None:
        if not (math.isfinite(self.time_limit) and self.time_limit > 0):
            raise ValueError("the time limit must be a number of seconds above zero")
        if self.threads is not None and self.threads < 1:
            raise ValueError("threads must be 1 or more")
        if self.seed < 0:
            raise ValueError("the seed must be zero or more")
        for name, choices in (("profile", PROFILES), ("rules", READINGS), ("method", METHODS)):
            if getattr(self, name) not in choices:
                raise ValueError(f"{name} must be one of {', '.join(choices)}")
        if self.variant is not None and VARIANTS.get(self.variant) != self.method:
            known = ", ".join(f"{variant} ({method})" for variant, method in VARIANTS.items())
            raise ValueError(f"the variant must belong to the method: {known}")
        if self.work_limit is not None and self.work_limit < 1:
            raise ValueError("the work limit must be 1 or more")
        for name, known_names in (("stages", STAGES), ("without", STAGES + MOVE_FAMILIES)):
            if not set(getattr(self, name)) <= set(known_names):
                raise ValueError(f"{name} must be among {', '.join(known_names)}")
