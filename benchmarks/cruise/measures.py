"""One case of each kind, measured."""

import time
from pathlib import Path

from benchmarks.cruise.hubs import Levels, hub_network
from solver.analysis.cruise import cut_rows
from solver.engine.solving import prepare, solve
from solver.formats import read_instance
from solver.generate.cruise import augment
from solver.methods.cruise.paper import prove
from solver.model.options import Options
from solver.model.situation import Situation
from solver.rules import check
from solver.stopping.budget import Budget

BASELINES = ("pb1", "pb2", "no-swaps")
_PAPERS_TIME_LIMIT = 300.0
_SETTINGS = 8


def measure_hubs(hubs: int, delays: int, seed: int) -> dict[str, float]:
    """Successive cases take the paper's eight settings of the costs in turn."""
    setting = (3 * seed + hubs + delays) % _SETTINGS
    levels = Levels(delay=bool(setting & 1), fuel=bool(setting & 2), swap=bool(setting & 4))
    # As in the paper, a delayed flight may leave later still, and on another aircraft.
    situation = Situation(hub_network(hubs, delays, levels, seed), "plain")
    began = time.monotonic()
    proof = prove(situation, None, _papers_budget())
    seconds = time.monotonic() - began
    baselines = {variant: prove(situation, variant, _papers_budget()).schedule.cost for variant in BASELINES}
    return {"seconds": seconds, "gap": proof.gap, "cost": proof.schedule.cost, **baselines}


def measure_real(folder: Path, seconds: float, threads: int | None) -> dict[str, float]:
    """The time limit does not include reading the instance."""
    instance = augment(read_instance(folder), seed=0)
    prepare(instance)
    began = time.monotonic()
    result = solve(instance, Options(time_limit=seconds, threads=threads))
    measured = {"seconds": time.monotonic() - began, "valid": 0.0}
    if result.plan is None:
        return measured
    report, cuts = check(instance, result.plan), cut_rows(Situation(instance), result.plan)
    return {
        **measured,
        **result.stages[-1].figures,
        "valid": float(report.valid),
        "cost": report.cost.total,
        "fuel": report.cost.fuel or 0.0,
        "flights": len(cuts),
        "minutes": sum(row.minutes for row in cuts),
    }


def _papers_budget() -> Budget:
    return Budget(time.monotonic() + _PAPERS_TIME_LIMIT, lambda: False)
