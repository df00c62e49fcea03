"""Up to three plans that really differ, from the fewest changes to the lowest cost."""

import time
from collections.abc import Callable
from dataclasses import astuple, replace
from math import inf
from typing import Any, NamedTuple

from solver.engine.solving import solve
from solver.model.instance import Instance
from solver.model.options import CHANGE_PRICES, Options, Prices
from solver.model.result import Progress, Result
from solver.model.situation import Situation
from solver.rules import Objective, change_prices

_FEW_CHANGES = Prices(cancel=50_000, create=50_000, swap=20_000, retime=20_000)
"""The prices that are added to those given, for the plan with the fewest changes."""
_LOW_COST = 0.02
"""The share of the prices that the cheapest plan pays, so that it makes no change that gains nothing."""
_SHARE_OF_TIME_LEFT = (0.4, 0.5, 1.0)
"""The share of the time left that each of the three runs gets."""
_LEAST_SECONDS = 0.05
_LEAST_SAVING = 0.005
"""Two plans are both offered only if their costs differ by more than this share."""
_LEAST_MORE_CHANGES = 0.1
"""Their numbers of changes must also differ by more than this share."""


class _Offer(NamedTuple):
    changes: int
    cost: float
    result: Result


def alternatives(
    instance: Instance,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **keywords: Any,
) -> list[Result]:
    """Returns valid plans in order of their number of changes, or else one result with the conflict.

    Each plan is cheaper than the one before, by the objective without its four prices of changed flights.
    Three runs share the time limit: one with the options given, and from its plan one with dear changes and
    one with cheap ones. Each result has the options of its own run, but its ``objective`` is that of the
    options given, so that they can be compared.

    Args:
        instance: The day to recover, with its disruptions.
        options: The options of the first run. Their time limit is for all runs together.
        on_progress: It is called with the progress of each run, as in ``solve``.
        should_stop: Once it is true, the plans found so far are returned.
        **keywords: The other keyword arguments of ``solve``.
    """
    started = keywords.pop("started", None) or time.monotonic()
    keywords["pins"] = tuple(keywords.get("pins", ()))
    spent = time.monotonic() - started
    run_seconds = 0.0

    def tell(progress: Progress) -> None:
        """Reports progress. The time comes from the runs' own clocks, which leave compiling out."""
        nonlocal run_seconds
        run_seconds = progress.seconds
        if on_progress:
            on_progress(replace(progress, seconds=spent + run_seconds))

    results: list[Result] = []
    for trial, share in zip(_trials(options), _SHARE_OF_TIME_LEFT, strict=True):
        seconds = share * (options.time_limit - spent)
        if results and (results[-1].stopped or seconds < _LEAST_SECONDS):
            break
        limited = replace(trial, time_limit=max(seconds, _LEAST_SECONDS))
        result = solve(instance, limited, tell, should_stop, **keywords)
        spent += max(run_seconds, sum(stage.seconds for stage in result.stages))
        if result.conflict and result.conflict.proved:
            return [result]
        if result.plan and not any(earlier.plan for earlier in results):
            keywords |= {"start": result.plan, "on_plan": None}
        results.append(result)
    stopped, now = results[-1].stopped, keywords.get("now")
    clock = None if now is None else instance.naming.moment(now)
    situation = Situation(instance, options.rules, (), keywords.get("parent"), clock)
    results = [_judged(situation, result, options) for result in results]
    return [replace(result, stopped=stopped) for result in _worth_offering(results) or results[-1:]]


def preferred(offered: list[Result], options: Options) -> Result:
    """Returns the one of ``alternatives`` that is best by the objective of these options."""

    def total(result: Result) -> float:
        if result.report is None:
            return inf
        if options.profile == "challenge":
            return result.report.cost.total
        return _before_changes(result) + change_prices(result.report.changes, options.prices)

    return min(offered, key=total)


def _judged(situation: Situation, result: Result, options: Options) -> Result:
    is_own = (result.options.profile, result.options.prices) == (options.profile, options.prices)
    if is_own or result.plan is None or result.report is None:
        return result
    return replace(result, objective=Objective(situation, result.plan, result.report, options).parts)


def _before_changes(result: Result) -> float:
    """Returns the objective without the four prices of changed flights."""
    if not result.objective and result.report:
        return result.report.cost.total
    return sum(part.amount for part in result.objective if part.name not in CHANGE_PRICES)


def _trials(options: Options) -> tuple[Options, ...]:
    given = {name: getattr(options.prices, name) for name in CHANGE_PRICES}
    dear = replace(options.prices, **{name: given[name] + getattr(_FEW_CHANGES, name) for name in given})
    cheap = replace(options.prices, **{name: price * _LOW_COST for name, price in given.items()})
    few_changes = replace(options, profile="operations", prices=dear)
    if options.profile == "challenge":
        return replace(options, profile="operations"), few_changes, options
    return options, few_changes, replace(options, prices=cheap)


def _worth_offering(results: list[Result]) -> list[Result]:
    """Drops a plan that another beats on both counts, and the later run of two that hardly differ."""
    offers = [
        _Offer(sum(astuple(result.report.changes)), _before_changes(result), result)
        for result in results
        if result.report
    ]
    kept: list[_Offer] = []
    for offer in offers:
        if not any(_beats(other, offer) for other in offers) and all(_differ(offer, one) for one in kept):
            kept.append(offer)
    return [offer.result for offer in sorted(kept, key=lambda offer: offer.changes)]


def _beats(one: _Offer, other: _Offer) -> bool:
    return one.changes <= other.changes and one.cost <= other.cost and one[:2] != other[:2]


def _differ(one: _Offer, other: _Offer) -> bool:
    more_changes = abs(one.changes - other.changes) > _LEAST_MORE_CHANGES * min(one.changes, other.changes)
    return more_changes and abs(one.cost - other.cost) > _LEAST_SAVING * max(abs(one.cost), abs(other.cost))
