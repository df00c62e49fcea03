"""How often a controller gets an answer in time on a day with crews."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from random import Random

from benchmarks.cases import Figures
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Instance, Options, Plan, Result, solve
from solver.control.what_if import what_if_not
from solver.model.clock import HOUR, Moment, as_datetime
from solver.model.disruptions import FlightDisruption
from solver.model.flights import Flight
from solver.model.situation import Situation
from solver.rules import change_kinds

_SECONDS = 10
_LEAST_SHARE = 0.95
_DELAY = 90
_LATER = 2 * HOUR
_HEADINGS = ("Day", "Question", "Tries", "Plans", "Proofs that there is none", "Longest, s", "Met")


def measure(instance: Instance, now: Moment | None, options: Options, tries: int) -> Figures:
    """Solves the day, and asks each question of its plan. Gives the seconds and the outcome of each try."""
    options, random = replace(options, rules="plain"), Random(0)
    situation, clock = Situation(instance, "plain", now=now), None if now is None else as_datetime(now)
    plan = solve(instance, options, now=clock).plan
    if plan is None:
        return {"The first plan": [(0.0, "none")]}
    options, later = replace(options, time_limit=_SECONDS - 1), situation.clock + _LATER
    changes = [(flight.key, kind) for flight in plan.flights for kind in change_kinds(situation, flight)]
    soon = [
        f
        for f in plan.flown.values()
        if later <= f.departure < later + 4 * HOUR and f.key in instance.schedule
    ]
    return {
        '"What if not?"': [
            _timed(partial(what_if_not, instance, options, plan, *change, now=clock))
            for change in random.sample(changes, min(tries, len(changes)))
        ],
        "One more delay": [
            _timed(partial(_solve_again, instance, options, plan, flight, later))
            for flight in random.sample(soon, min(tries, len(soon)))
        ],
    }


def report(results: Mapping[str, Figures]) -> str:
    """Returns the table of the questions, with the verdict on each."""
    rows = []
    for day, questions in results.items():
        for question, tries in questions.items():
            outcomes = [outcome for seconds, outcome in tries if seconds <= _SECONDS]
            plans, proofs = outcomes.count("plan"), outcomes.count("proof")
            longest = figure(max((seconds for seconds, _ in tries), default=0.0), 1)
            is_met = plans + proofs >= _LEAST_SHARE * max(1, len(tries))
            rows.append(
                [day, question, *map(str, (len(tries), plans, proofs)), longest, "yes" if is_met else "no"]
            )
    text = (
        f"The target is an answer within {_SECONDS} s in {_LEAST_SHARE:.0%} of the tries. The new delay "
        f"is of {_DELAY} minutes, and its run has a limit of {_SECONDS - 1} s. The crews are synthetic."
    )
    return f"{text}\n\n{as_markdown(_HEADINGS, rows)}"


def _solve_again(instance: Instance, options: Options, plan: Plan, flight: Flight, now: Moment) -> Result:
    delay = FlightDisruption(flight.key, flight.departure - instance.schedule[flight.key].departure + _DELAY)
    news = replace(instance.disruptions, flights=(*instance.disruptions.flights, delay))
    return solve(replace(instance, disruptions=news), options, parent=plan, now=as_datetime(now))


def _timed(ask: Callable[[], Result]) -> tuple[float, str]:
    began = time.monotonic()
    conflict = ask().conflict
    return round(
        time.monotonic() - began, 2
    ), "plan" if conflict is None else "proof" if conflict.proved else "none"
