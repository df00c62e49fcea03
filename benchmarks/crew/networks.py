"""The challenge's networks with crews, maintenance and cruise data, against the same days without them."""

from collections.abc import Mapping
from dataclasses import replace

from benchmarks.cases import Figures
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Instance, Options, solve
from solver.generate.augmenting import KINDS, augmented

NETWORKS = ("A05", "A10", "B05", "B10")
SEEDS = 5

_FIRST_PLAN_SECONDS = 10
_MOST_RATIO = 1.3
_MOST_SPREAD = 0.1
_HEADINGS = (
    *("Network", "First plan, s", "Cost less visits", "Cost without the data", "Ratio"),
    *("Ratio of objectives", "Swaps", "Swaps without the data", "Met"),
)


def measure(instance: Instance, options: Options) -> Figures:
    """Solves the day with synthetic data of all three kinds, and without."""
    return {"with": _solve(augmented(instance, KINDS), options), "without": _solve(instance, options)}


def measure_seeds(instance: Instance, options: Options) -> Figures:
    """Solves the day with synthetic data of all three kinds, once for each seed."""
    instance = augmented(instance, KINDS)
    return {"runs": [_solve(instance, replace(options, seed=seed)) for seed in range(SEEDS)]}


def report(results: Mapping[str, Figures]) -> str:
    """Returns the table of the networks, with the verdict on each."""
    text = (
        f"The targets are a first valid plan within {_FIRST_PLAN_SECONDS} s, and an official cost, less the "
        f"visits' own, within {_MOST_RATIO} times that of the day without the data. The data is synthetic."
    )
    rows = (_row(name, runs["with"], runs["without"]) for name, runs in results.items())
    return f"{text}\n\n{as_markdown(_HEADINGS, rows)}"


def report_seeds(results: Figures) -> str:
    """Returns the spread of the costs, by which the dearest run exceeds the cheapest."""
    runs = [run for run in results["runs"] if run]
    costs, objectives = ([run[name] for run in runs] for name in ("cost", "objective"))
    spreads = [
        (max(each) - min(each)) / max(1.0, abs(min(each))) if runs else 0.0 for each in (costs, objectives)
    ]
    is_met = len(runs) == len(results["runs"]) and spreads[0] <= _MOST_SPREAD
    row = [", ".join(map(figure, costs)), *(f"{spread:.1%}" for spread in spreads), "yes" if is_met else "no"]
    table = as_markdown(("Costs of the demo", "Spread", "Spread of objectives", "Met"), [row])
    return f"The target is a spread of official costs within {_MOST_SPREAD:.0%}.\n\n{table}"


def _solve(instance: Instance, options: Options) -> Figures:
    """Returns nothing for a run with no valid plan."""
    result = solve(instance, options)
    if result.report is None:
        return {}
    return {
        "first_plan": result.first_valid_seconds,
        "cost": result.report.cost.total,
        "visits": instance.costs.weights.operating * (result.report.cost.maintenance or 0.0),
        "objective": sum(part.amount for part in result.objective),
        "swaps": result.report.changes.swapped,
    }


def _row(name: str, run: Figures, plain: Figures) -> list[str]:
    if not (run and plain):
        return [name, *["-"] * (len(_HEADINGS) - 2), "no: no plan"]
    cost, objective = run["cost"] - run["visits"], run["objective"] - run["visits"]
    targets = {
        "first plan": run["first_plan"] <= _FIRST_PLAN_SECONDS,
        "cost": cost <= _MOST_RATIO * plain["cost"],
    }
    misses = [target for target, is_met in targets.items() if not is_met]
    return [
        *(name, figure(run["first_plan"], 1), figure(cost), figure(plain["cost"])),
        *(figure(cost / plain["cost"], 2), figure(objective / plain["objective"], 2)),
        *(figure(run["swaps"]), figure(plain["swaps"]), f"no: {', '.join(misses)}" if misses else "yes"),
    ]
