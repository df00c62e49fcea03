"""What a run tells its caller, on the way and at the end."""

from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from solver.model.options import Options
from solver.model.plan import Plan

if TYPE_CHECKING:
    from solver.rules import Report
    from solver.rules.objective import Part

FALLBACK = "fallback"
"""The name of the stage that comes last if the search has not improved on a plan that needed no search."""


@dataclass(frozen=True, slots=True)
class Progress:
    """A report on a run that is under way."""

    stage: str
    """What the run is doing: ``compiling``, the name of a stage, or ``checking``."""
    seconds: float
    """The seconds of the time limit that have been used. Compiling does not count."""
    cost: float | None
    """The official cost of the best valid plan so far, once there is one."""
    objective: float | None = None
    """What the run minimises, for that same plan."""


@dataclass(frozen=True, slots=True)
class Stage:
    """The outcome of one stage of a run, and the seconds that it took."""

    name: str
    seconds: float
    cost: float | None
    """The official cost of the best plan when the stage ended."""
    bound: float | None = None
    """A lower bound on that cost, within the restricted problem that ``note`` names."""
    note: str = ""
    figures: dict[str, float] = field(default_factory=dict)
    """What else the stage measured, such as its own objective, its gap or the moves tried."""
    failure: str = ""
    """Why the stage broke off, or why the checker refused its plan. The best plan before it stands."""


@dataclass(frozen=True, slots=True)
class Conflict:
    """Why there is no valid plan."""

    proved: bool
    """Whether it is proved. It is not if time ran out, or if not all that the rules allow was tried."""
    message: str
    """The whole explanation for a controller, with the advice if there is any."""
    flights: tuple[str, ...] = ()
    aircraft: tuple[str, ...] = ()
    airport_hours: tuple[str, ...] = ()
    plain_helps: bool = False
    """Whether the ``plain`` reading of the rules removes this conflict."""
    pins: tuple[int, ...] = ()
    """The indexes of the given pins that conflict if ``proved``, and otherwise of those in the way."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """Either a checked, valid ``plan`` with its ``report``, or the ``conflict`` that prevents one."""

    plan: Plan | None
    report: "Report | None"
    conflict: Conflict | None
    options: Options
    stages: tuple[Stage, ...]
    first_valid_seconds: float | None
    stopped: bool
    """Whether the caller stopped the run before its time limit."""
    objective: tuple["Part", ...] = ()
    """What the run minimised, part by part, with the official cost first."""
    beyond_longest_delay: tuple[str, ...] = ()
    """A sentence for each flight that exceeds the longest delay, as no valid plan was found within it."""
    curve: tuple[tuple[float, float], ...] = ()
    """The seconds and the official cost at each moment when the best plan changed."""
    threads: int = 1
    """The number of threads that the search was given."""

    def __repr__(self) -> str:
        outcome = self.conflict.message if self.conflict else repr(self.report)
        return f"<Result after {sum(stage.seconds for stage in self.stages):.1f} s: {outcome}>"

    @property
    def caveats(self) -> tuple[str, ...]:
        """Says which stages failed, whether the plan is only the fallback, and what is too long delayed."""
        told = [f"The stage {stage.name} failed. {stage.failure}" for stage in self.stages if stage.failure]
        told += [stage.note for stage in self.stages[-1:] if stage.name == FALLBACK and stage.note]
        if self.beyond_longest_delay:
            told.append(
                " ".join(["No valid plan was found within the longest delay.", *self.beyond_longest_delay])
            )
        return tuple(dict.fromkeys(told))

    def as_dict(self) -> dict[str, Any]:
        """Returns the content of ``report.json``."""
        no_plan = {"valid": False, "official_valid": False, "violations": [], "cost": None, "changes": None}
        return {
            **(self.report.as_dict() if self.report else no_plan),
            "conflict": asdict(self.conflict) if self.conflict else None,
            "objective": {
                "parts": [part._asdict() | {"amount": round(part.amount, 2)} for part in self.objective],
                "total": round(sum(part.amount for part in self.objective), 2) if self.plan else None,
            },
            "stages": [asdict(stage) for stage in self.stages],
            "caveats": list(self.caveats),
            "first_valid_seconds": self.first_valid_seconds,
            "curve": [{"seconds": seconds, "cost": cost} for seconds, cost in self.curve],
            "stopped": self.stopped,
            "threads": self.threads,
            "options": asdict(self.options),
            "version": version("skymend"),
        }
