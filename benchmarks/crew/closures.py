"""The sixteen closures: the full model, the one that rebooks afterwards, and plain column generation."""

import time
from collections.abc import Mapping, Sequence
from statistics import mean

from benchmarks.cases import Figures
from benchmarks.crew.airline import Closure, airline, closed
from recovery_site.cli.bench.tables import as_markdown
from solver import Options, Prices
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.fleets import solve_fleets
from solver.methods.crew.model import Variant
from solver.methods.crew.problem import CrewProblem
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.stopping.budget import Budget

_TARGET_GAP, _TARGET_SECONDS = 0.05, 120

VARIANTS = {"full": Variant(), "irp": Variant(rebooking=False), "all-rows": Variant(all_rows=True)}
_OPTIONS = Options(rules="plain", prices=Prices(cancel=0, create=0, swap=0, retime=0))
"""The paper puts no price on a change as such."""
_HEADINGS = (
    "Closure",
    "Cost",
    "Gap",
    "Seconds",
    "Cancelled",
    "Stranded",
    "IRP's cost",
    "Saving",
    "Seconds with all rows",
    "Rows, of all",
    "Target",
)


def report(results: Mapping[Closure, Sequence[Figures]]) -> str:
    """Each closure has its runs in the order of ``VARIANTS``."""
    text = as_markdown(_HEADINGS, [_row(str(closure), *runs) for closure, runs in results.items()])
    solved = [runs for runs in results.values() if all(run["valid"] for run in runs)]
    if solved:
        text += f"\n\n{_beside_the_paper(solved)}"
    return text


def measure(closure: Closure, variant: Variant) -> Figures:
    situation, began = Situation(closed(airline(), closure), _OPTIONS.rules), time.monotonic()
    budget = Budget(began + _TARGET_SECONDS, lambda: False)
    outcome = solve_fleets(
        CrewPlan.undecided(CrewProblem(situation, _OPTIONS)), variant, budget, closure.window_end
    )
    record: Figures = {"seconds": time.monotonic() - began, "valid": False}
    if outcome:
        plan = outcome.crew_plan.plan()
        checked = check_plan(situation, plan)
        record |= outcome.figures | {"valid": checked.valid, "cost": checked.cost.total}
        record["cancelled"] = checked.changes.cancelled
        record["stranded"] = sum(trip.count for trip in plan.trips if trip.cancelled)
    return record


def _meets(full: Figures) -> bool:
    return full["valid"] and full.get("gap", 1) <= _TARGET_GAP and full["seconds"] < _TARGET_SECONDS


def _row(name: str, full: Figures, irp: Figures, plain: Figures) -> list[str]:
    if not full["valid"]:
        return [name, *["-"] * (len(_HEADINGS) - 2), "missed"]
    return [
        name,
        f"{full['cost']:,.0f}",
        f"{full['gap']:.1%}" if "gap" in full else "-",
        f"{full['seconds']:.1f}",
        str(full["cancelled"]),
        f"{full['stranded']:,}",
        *([f"{irp['cost']:,.0f}", f"{_saving(full, irp):.1%}"] if irp["valid"] else ["-", "-"]),
        *(
            [f"{plain['seconds']:.1f}", f"{full['rows']:,} of {plain['rows']:,}"]
            if plain["valid"]
            else ["-", "-"]
        ),
        "met" if _meets(full) else "missed",
    ]


def _saving(full: Figures, irp: Figures) -> float:
    return 1 - full["cost"] / irp["cost"]


def _beside_the_paper(solved: Sequence[Sequence[Figures]]) -> str:
    savings = [_saving(full, irp) for full, irp, _ in solved]
    gains = [1 - full["seconds"] / plain["seconds"] for full, _, plain in solved]
    rows = [
        ["Saving over IRP, on average", f"{mean(savings):.1%}", "22.98%"],
        ["Saving over IRP, at best", f"{max(savings):.1%}", "42.89%"],
        [
            "Quicker than plain column generation",
            f"{sum(gain > 0 for gain in gains)} of {len(gains)}",
            "12 of 16",
        ],
        ["Time saved against it, on average", f"{mean(gains):.1%}", "24.35%"],
    ]
    return as_markdown(("", "Here", "The paper"), rows)
