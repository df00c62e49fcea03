"""How long a controller waits, on an instance with its own disruptions and a plan for them."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from benchmarks.control.small_trouble import DELAY, TIME_LIMIT, table
from solver.control.damage import damage
from solver.control.edit_kinds import Retime
from solver.control.edits import apply_edits
from solver.control.what_if import what_if_not
from solver.engine.solving import solve
from solver.model.clock import HOUR, as_datetime
from solver.model.disruptions import FlightDisruption
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.situation import Situation
from solver.rules import ChangeKind, change_kinds

TARGETS = {
    "The damage preview": 2,
    "An edit, priced": 1,
    '"What if not?"': 5,
    "Solving again after one more delay": 10,
}
_FIRST_PLAN_SECONDS = 20
_TRIES = 4
_LATER = 2 * HOUR
_OPTIONS = Options(time_limit=TIME_LIMIT, rules="plain")


def measure(instance: Instance, seed: int) -> dict[str, Any]:
    """For each question, the seconds of each try and whether it was answered."""
    random, situation = Random(seed), Situation(instance, "plain")
    plan = solve(instance, replace(_OPTIONS, time_limit=_FIRST_PLAN_SECONDS, seed=seed)).plan
    assert plan is not None, "the instance has no valid plan"
    now = instance.window.start + _LATER
    soon = [f for f in plan.flown.values() if now <= f.departure < now + _LATER and _is_free(situation, f)]
    flights = random.sample(soon, min(_TRIES, len(soon)))
    questions: list[list[Callable[[], object]]] = [
        [lambda: damage(Situation(instance, "plain"))] * _TRIES,
        [partial(_edit, instance, plan, flight) for flight in flights],
        [
            partial(what_if_not, instance, _OPTIONS, plan, f.key, kind)
            for f, kind in _changes(situation, plan, random)
        ],
        [partial(_solve_again, instance, plan, flight, now) for flight in flights],
    ]
    return {name: [_timed(ask) for ask in tries] for name, tries in zip(TARGETS, questions, strict=True)}


def _is_free(situation: Situation, flight: Flight) -> bool:
    return flight.key in situation.statuses and not situation.is_frozen(flight.key)


def _changes(situation: Situation, plan: Plan, random: Random) -> Iterator[tuple[Flight, ChangeKind]]:
    """One of each kind that the plan makes."""
    by_kind: dict[ChangeKind, list[Flight]] = {}
    for flight in plan.flights:
        for kind in change_kinds(situation, flight):
            by_kind.setdefault(kind, []).append(flight)
    return ((random.choice(flights), kind) for kind, flights in by_kind.items())


def _edit(instance: Instance, plan: Plan, flight: Flight) -> object:
    return apply_edits(Situation(instance, "plain"), plan, [Retime(flight.key, flight.departure + DELAY)])


def _solve_again(instance: Instance, plan: Plan, flight: Flight, now: int) -> Result:
    delay = FlightDisruption(flight.key, flight.departure - instance.schedule[flight.key].departure + DELAY)
    news = replace(instance.disruptions, flights=(*instance.disruptions.flights, delay))
    return solve(replace(instance, disruptions=news), _OPTIONS, parent=plan, now=as_datetime(now))


def _timed(ask: Callable[[], object]) -> tuple[float, bool]:
    """A proof that there is no plan is an answer too."""
    began = time.perf_counter()
    answer = ask()
    conflict = answer.conflict if isinstance(answer, Result) else None
    return round(time.perf_counter() - began, 2), conflict is None or conflict.proved


def section(timings: dict[str, Any]) -> tuple[str, bool]:
    """The text, and whether every target is met."""
    lines = []
    for name, most in TARGETS.items():
        tries = timings[name]
        longest, answered = max(seconds for seconds, _ in tries), sum(is_answer for _, is_answer in tries)
        result = f"{longest:.1f} s; {answered} of {len(tries)} answered"
        lines.append((name, result, f"under {most} s", longest < most and answered == len(tries)))
    text = (
        "The instance with its own disruptions, under `plain`, "
        f"and a plan from a run of {_FIRST_PLAN_SECONDS} s. "
        "Each figure is the longest of the tries, in a process that has the instance and the kernels loaded. "
        f"The new delay is of {DELAY} minutes, two hours into the window, "
        f"and its run has a limit of {TIME_LIMIT} s."
    )
    return f"{text}\n\n{table(lines)}", all(line[-1] for line in lines)
