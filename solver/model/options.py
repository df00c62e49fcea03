"""What a caller asks of a run."""

import math
from dataclasses import dataclass, field, fields
from typing import Literal, TypeAlias, get_args

Profile: TypeAlias = Literal["operations", "challenge"]
Reading: TypeAlias = Literal["roadef", "plain"]
Method: TypeAlias = Literal["auto", "matheuristic", "mansi", "sinclair", "cruise", "maintenance", "crew"]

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
"""The baselines that each paper compares its method with, each mapped to that method."""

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
    """What the ``operations`` profile charges on top of the official cost, in the instance's own money.

    An amount that is None takes its default, which is scaled to the instance's cost of flying.
    """

    cancel: float = 3000.0
    """The price of each cancelled flight."""
    create: float = 5000.0
    """The price of each created flight, or of flying one that the plan being flown has cancelled."""
    swap: float = 300.0
    """The price of each flight that is given to another aircraft."""
    retime: float = 100.0
    """The price of each flight that is given another time."""
    flight_delay: float | None = None
    """The price of a flight's first minute behind the timetable. Each later minute costs more."""
    passenger_delay: float | None = None
    """The price of each hour by which a passenger arrives late."""
    rebook: float | None = None
    """The price of each passenger who is taken off the booked trip."""
    positioning: float | None = None
    """The price of flying a booked flight with nobody aboard."""
    extra_flight: float | None = None
    """The price of finding a crew and handling for a flight outside the timetable, on top of ``create``."""
    tail_change: float | None = None
    """The price of the work of moving a flight to another aircraft, on top of ``swap``."""
    type_change: float | None = None
    """The price of each flight that is flown by another family of aircraft than the timetable's."""
    bump: float | None = None
    """The price of moving a passenger whose own flights still work. With None, nobody is moved so."""
    longest_delay: int | Literal["none"] | None = None
    """The most minutes that the plan may delay any flight. The default is 6 hours, or 24 for a long one."""
    flights_only: bool = False
    """Whether to charge the first four prices alone. Only a ``longest_delay`` that is given then holds."""

    def __post_init__(self) -> None:
        amounts = [getattr(self, name) for name in AMOUNTS]
        if not all(amount is None or (math.isfinite(amount) and amount >= 0) for amount in amounts):
            raise ValueError("a price must be a number, zero or more")
        longest = self.longest_delay
        if longest not in (None, "none") and not (isinstance(longest, int) and longest >= 0):
            raise ValueError("the longest delay must be whole minutes, zero or more, or none")


AMOUNTS = tuple(each.name for each in fields(Prices) if each.name not in ("longest_delay", "flights_only"))
"""The names of the fields of ``Prices`` that are sums of money."""
CHANGE_PRICES = AMOUNTS[:4]
"""The names of the four prices of changed flights."""
FLIGHTS_ONLY = Prices(flights_only=True)
FLIGHTS_ONLY_NAME = "flights-only"
PRICE_SETS = ("full", FLIGHTS_ONLY_NAME)
"""The names by which the command and files choose between all prices and the first four alone."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The settings of one run of the solver.

    ``profile`` is what to minimise: ``challenge`` for the official cost alone, or ``operations`` to add
    ``prices`` to it. ``rules`` is the reading of the rules, ``method`` is the method to run, and ``seed``
    seeds its random choices.
    """

    time_limit: float = 60.0
    """The wall time that the run may take, in seconds."""
    profile: Profile = "operations"
    rules: Reading = "roadef"
    method: Method = "auto"
    seed: int = 0
    threads: int | None = None
    """The number of threads for the search. None uses every core."""
    prices: Prices = field(default_factory=Prices)
    variant: str | None = None
    """A baseline from ``VARIANTS`` to run in place of the method itself."""
    stages: tuple[str, ...] = ()
    """The ``STAGES`` that improve the first plan, in this order. If it is empty, the solver chooses."""
    without: tuple[str, ...] = ()
    """The ``STAGES`` and ``MOVE_FAMILIES`` that are switched off."""
    work_limit: int | None = None
    """The most moves for each thread. The clock then steers nothing, so equal options give equal plans."""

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
