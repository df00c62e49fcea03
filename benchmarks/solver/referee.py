"""What is wrong with a run's plan, in the eyes of a judge that shares no code with the solver."""

import json
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import broken_round_trips

_HALF_A_CENT = 0.005


class Verdict(NamedTuple):
    cost: Mapping[str, float]
    faults: list[str]
    valid: bool = False
    """For the official checker, which lets the blind spots through."""


def judge_plan(judge: Path, instance: Path, plan: Path) -> Verdict:
    command = [sys.executable, str(judge), str(instance), str(plan)]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    try:
        ruling = json.loads(answer.stdout)
    except ValueError:
        last_words = answer.stderr.strip().rpartition("\n")[2]
        return Verdict({}, [f"the judge gave no ruling ({last_words})"])
    faults = []
    if not ruling["valid"]:
        faults.append(f"invalid ({_names(ruling['violations'], 'report')})")
    if ruling["strict_violations"]:
        faults.append(f"uses a blind spot ({_names(ruling['strict_violations'], 'rule')})")
    return Verdict(ruling["cost"] or {}, faults, ruling["valid"])


def _names(violations: list[dict[str, Any]], field: str) -> str:
    return ", ".join(sorted({violation[field] for violation in violations}))


def cost_faults(reported: Mapping[str, float], judged: Mapping[str, float]) -> Iterator[str]:
    for component, amount in judged.items():
        if component not in reported:
            yield f"the report has no {component}"
        elif not abs(reported[component] - amount) < _HALF_A_CENT:
            yield f"{component} is reported as {reported[component]:,.2f} and judged as {amount:,.2f}"


def round_trip_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    if broken := broken_round_trips(Situation(instance), plan):
        yield f"broken round trips: {len(broken)}"
