"""What a caller asks of a run."""

import math
from dataclasses import astuple, dataclass, field
from typing import Literal, TypeAlias, get_args

Profile: TypeAlias = Literal["operations", "challenge"]
Reading: TypeAlias = Literal["roadef", "plain"]
Method: TypeAlias = Literal["auto", "matheuristic"]

PROFILES: tuple[Profile, ...] = get_args(Profile)
READINGS: tuple[Reading, ...] = get_args(Reading)
METHODS: tuple[Method, ...] = get_args(Method)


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
