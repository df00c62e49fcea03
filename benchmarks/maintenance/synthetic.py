"""The paper's method alone, on the synthetic schedules."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from benchmarks.cases import Figures
from benchmarks.maintenance.schedules import Size
from recovery_site.cli.bench.tables import as_markdown
from solver.engine.main_method import seated
from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.result import Routing
from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.repair import repair, solve_together
from solver.methods.maintenance.settings import POLICIES, Settings
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.pins import NoCreatedFlights
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.stopping.budget import Budget

VARIANTS = {"optimised": None, "threshold": "threshold", "no maintenance": "no-maintenance"}
"""By the name of the policy."""

_TIME_LIMIT = 30.0
_TARGET_GAP = 0.01
_TARGET_SECONDS = {184: 3, 242: 30}
"""By the number of flights."""
_HEADINGS = (
    "Flights",
    "Aircraft, days",
    "Policy",
    "Cost",
    "Cancelled",
    "Delay, min",
    "Visits",
    "Gap",
    "Seconds",
    "Longest",
    "Valid",
)


def measure(instance: Instance, variant: str | None) -> Figures:
    """The time is from the instance to whole routes. As in the paper, no flight is created."""
    options, settings = Options(rules="plain", threads=1), Settings(threshold=POLICIES[variant])
    began = time.monotonic()
    budget = Budget(began + _TIME_LIMIT, lambda: False)
    situation = Situation(instance, options.rules, (NoCreatedFlights(),))
    bare = replace(situation, instance=replace(instance, maintenance=None))
    routing = find_routes(bare, options, budget.deadline, budget.should_stop)
    assert isinstance(routing, Routing), "these schedules have no frozen flight and no fixed visit"
    fleet = FleetRoutes(situation, options, Plan(routing.flights, ()))
    repair(fleet, settings, budget)
    solution = solve_together(fleet, fleet.planes, settings, budget)
    seconds = time.monotonic() - began
    plan = seated(situation, options, fleet.plan())
    checked = check_plan(situation, plan)
    delay = sum(flight.departure - instance.schedule[key].departure for key, flight in plan.flown.items())
    return {
        "seconds": seconds,
        "objective": solution.objective,
        "gap": solution.gap,
        "cancelled": checked.changes.cancelled,
        "delay": delay,
        "visits": len(plan.visits),
        "valid": checked.valid,
    }


def report(results: Mapping[tuple[Size, str], Sequence[Figures]]) -> str:
    """The table, and the optimised policy against its targets."""
    optimised = {size.flights: cases for (size, policy), cases in results.items() if VARIANTS[policy] is None}
    gap = _mean([case for cases in optimised.values() for case in cases], "gap")
    verdicts = [f"The optimised policy has a mean gap of {gap:.2%}, against a target of {_TARGET_GAP:.0%}."]
    verdicts += [
        f"At {flights} flights it takes {_mean(optimised[flights], 'seconds'):.1f} s, against {target} s."
        for flights, target in _TARGET_SECONDS.items()
        if flights in optimised
    ]
    rows = (_row(size, policy, cases) for (size, policy), cases in results.items())
    return f"{as_markdown(_HEADINGS, rows)}\n\n{' '.join(verdicts)}"


def _row(size: Size, policy: str, cases: Sequence[Figures]) -> list[str]:
    forms = {"objective": ",.0f", "cancelled": ".1f", "delay": ",.0f", "visits": ".1f", "gap": ".2%"}
    return [
        str(size.flights),
        f"{size.aircraft}, {size.days}",
        policy,
        *(format(_mean(cases, name), form) for name, form in forms.items()),
        f"{_mean(cases, 'seconds'):.1f}",
        f"{max(case['seconds'] for case in cases):.1f}",
        f"{sum(case['valid'] for case in cases)} of {len(cases)}",
    ]


def _mean(cases: Sequence[Figures], name: str) -> float:
    return fmean(case[name] for case in cases)
