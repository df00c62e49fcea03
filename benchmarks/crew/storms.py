"""Real storm days with synthetic crews under the rules of 14 CFR 117, against the same days without crews."""

import json
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from benchmarks.cases import Figures
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Instance, Options, read_instance, solve
from solver.generate.augmenting import augmented
from solver.model.crew import working_crews

_MINUTES_FOR_A_FLIGHT = 180
"""What a cancelled or created flight adds to a day's score."""
_FIRST_PLAN_SECONDS = {"WN": 20}
_USUAL_FIRST_PLAN_SECONDS = 10
_MOST_RATIO = 4 / 3
_HEADINGS = (
    *("Day", "Crews", "First plan, s", "Flights with no crew", "Extensions", "Reserves called", "Deadheads"),
    *("Score", "Score without crews", "Ratio", "Met"),
)


def storm_days(material: Path) -> list[Path]:
    """Returns the folders of the days that have a disruption."""
    lists = sorted(material.glob("days/*/airline/disruptions.csv"))
    return [path.parents[1] for path in lists if len(path.read_text(encoding="utf-8").split()) > 1]


def measure(day: Path, options: Options) -> Figures:
    """Solves the day from the clock that its folder gives, with crews and without."""
    now = datetime.fromisoformat(json.loads((day / "day.json").read_text(encoding="utf-8"))["now"])
    instance, options = read_instance(day / "airline"), replace(options, rules="plain")
    crewed = augmented(instance, ["crew"], duty_rules="far117")
    return {"with": _solve(crewed, options, now), "without": _solve(instance, options, now)}


def report(results: Mapping[str, Figures]) -> str:
    """Returns the table of the days, with the verdict on each."""
    text = (
        f"A score is the minutes of departure delay, plus {_MINUTES_FOR_A_FLIGHT} for each flight cancelled "
        f"or created. The targets are a first plan within {_USUAL_FIRST_PLAN_SECONDS} s (20 s for "
        "Southwest), a legal crew on every flight with no extension, and a score within a third of that "
        "without crews. The crews are synthetic."
    )
    rows = (_row(name, runs["with"], runs["without"]) for name, runs in results.items())
    return f"{text}\n\n{as_markdown(_HEADINGS, rows)}"


def _solve(instance: Instance, options: Options, now: datetime) -> Figures:
    """Returns nothing for a run with no plan. The checker has found every duty of a plan legal."""
    result = solve(instance, options, now=now)
    if (plan := result.plan) is None:
        return {}
    schedule, crews = instance.schedule, instance.crew.crews if instance.crew else {}
    delays = (
        plan.flown[key].departure - schedule[key].departure for key in plan.flown.keys() & schedule.keys()
    )
    return {
        "first_plan": result.first_valid_seconds,
        "score": sum(delays) + _MINUTES_FOR_A_FLIGHT * len(plan.flown.keys() ^ schedule.keys()),
        "crews": len(crews),
        "uncrewed": len(plan.flown.keys() - working_crews(plan.duties).keys()),
        "extensions": sum(duty.extension > 0 for duty in plan.duties),
        "reserves": len({duty.crew for duty in plan.duties if crews[duty.crew].is_reserve}),
        "deadheads": sum(leg.cabin is not None for duty in plan.duties for leg in duty.legs),
    }


def _row(name: str, run: Figures, plain: Figures) -> list[str]:
    if not (run and plain):
        return [name, *["-"] * (len(_HEADINGS) - 2), "no: no plan"]
    targets = {
        "first plan": run["first_plan"] <= _FIRST_PLAN_SECONDS.get(name[:2], _USUAL_FIRST_PLAN_SECONDS),
        "crews": not (run["uncrewed"] or run["extensions"]),
        "score": run["score"] <= _MOST_RATIO * plain["score"],
    }
    misses = [target for target, is_met in targets.items() if not is_met]
    return [
        *(name, figure(run["crews"]), figure(run["first_plan"], 1)),
        *(figure(run[column]) for column in ("uncrewed", "extensions", "reserves", "deadheads", "score")),
        *(figure(plain["score"]), figure(run["score"] / max(1, plain["score"]), 2)),
        f"no: {', '.join(misses)}" if misses else "yes",
    ]
