"""How the stages share a run's time: most to the main search, and the rest by what each gains."""

import math
from collections.abc import Callable
from functools import partial

from solver.engine.improvement import LARGE_STEPS, Improvement
from solver.engine.run import Run
from solver.engine.settings import SHARING


def use_the_time(run: Run, improvement: Improvement) -> None:
    """Spends the rest of the run's time on improving its plan."""
    if not _has_time(run, improvement):
        return
    improvement.calibrate()
    if run.options.stages:
        _as_asked(run, improvement)
    else:
        settled = False
        with improvement.attempt("oscillation"):
            settled = improvement.can_search and _search(run, improvement)
        _finish(run, improvement, settled)
    if run.options.profile == "operations" and run.has_plan and improvement.can_search:
        with improvement.attempt("take back"):
            improvement.take_back()


def _has_time(run: Run, improvement: Improvement) -> bool:
    return _left(run, improvement) > 0 and not run.is_stopped()


def _left(run: Run, improvement: Improvement) -> float:
    """Returns the seconds left, less those for the last pass that undoes needless changes."""
    last_pass = 2 * improvement.handover_seconds if run.options.profile == "operations" else 0
    return improvement.meter.left() - last_pass


def _as_asked(run: Run, improvement: Improvement) -> None:
    stages = [name for name in run.options.stages if name not in run.options.without]
    weights = [SHARING.weight_of_oscillation if name == "oscillation" else 1 for name in stages]
    for place, name in enumerate(stages):
        seconds = _left(run, improvement) * weights[place] / sum(weights[place:])
        if not _has_time(run, improvement):
            return
        with improvement.attempt(name):
            if name == "oscillation" and improvement.can_search:
                _long_round(run, improvement, seconds)
                improvement.end_oscillation()
            elif name == "columns" and run.has_plan:
                improvement.generate_columns(seconds)
            elif name != "oscillation" and run.has_plan:
                improvement.take_step(name, seconds)


def _search(run: Run, improvement: Improvement) -> bool:
    """Runs a short round for an early plan, and then the rest. Returns whether short rounds sufficed."""
    seconds = _left(run, improvement)
    probe = max(SHARING.shortest_probe, SHARING.probe_per_flight * improvement.size)
    improvement.oscillate(
        min(probe, SHARING.probe_share * seconds), share_day=run.options.profile == "challenge"
    )
    improvement.publish()
    settled = run.options.profile == "operations" and _settle_small_trouble(run, improvement)
    if not settled and _has_time(run, improvement):
        left = _left(run, improvement)
        _long_round(
            run, improvement, (1 - SHARING.finish_share) * left - _for_columns(run, improvement, left)
        )
    improvement.end_oscillation()
    return settled


def _long_round(run: Run, improvement: Improvement, seconds: float) -> None:
    """Runs the main round. In ``challenge`` it starts afresh, as a short round cancels too much."""
    is_long = seconds > SHARING.shortest_look_ahead_per_flight * improvement.size
    improvement.oscillate(
        seconds, SHARING.look_ahead_at if is_long else (), afresh=run.options.profile == "challenge"
    )


def _for_columns(run: Run, improvement: Improvement, seconds: float) -> float:
    """Returns the seconds to keep for column generation, which are 0 if its first LP would not fit.

    They are enough for two runs where that takes little time.
    """
    most, needed = SHARING.most_for_columns * seconds, improvement.seconds_for_columns
    if _for_first_lp(improvement) > most or "columns" in run.options.without:
        return 0.0
    return min(most, max(needed, min(2 * needed, SHARING.second_seating_share * seconds)))


def _for_first_lp(improvement: Improvement) -> float:
    """Returns the seconds for the first LP of column generation, which brings about half of its gain."""
    return 2 * improvement.handover_seconds + improvement.seconds_for_columns / 6


def _settle_small_trouble(run: Run, improvement: Improvement) -> bool:
    """Runs a few short rounds while they gain. Returns False if one long round uses the time better."""
    trouble = improvement.trouble
    moves, idle = SHARING.moves_for_trouble * (trouble + SHARING.least_trouble) ** 2, 0
    for done in range(SHARING.fewest_rounds + trouble // SHARING.trouble_per_round):
        seconds, before = moves / max(improvement.moves_a_second, 1.0), improvement.objective
        if idle == SHARING.patience or not _has_time(run, improvement):
            break
        if (1 if done else SHARING.fewest_rounds) * seconds > _left(run, improvement):
            return False
        improvement.oscillate(seconds, share_day=False, afresh=done % 2 == 1)
        improvement.publish()
        idle = 0 if before - improvement.objective > SHARING.least_gain * max(abs(before), 1) else idle + 1
    return True


def _finish(run: Run, improvement: Improvement, settled: bool) -> None:
    """Tries each stage that fits, and then repeats the one that last gained most for its time."""
    if settled and improvement.best.unhappy < SHARING.few_unhappy * len(improvement.demand.journeys):
        return
    stages = {name: stage for name, stage in _stages(improvement).items() if _is_on(name, run, improvement)}
    rates = dict.fromkeys(
        ["columns"] if settled and "columns" in stages else [] if settled else stages, math.inf
    )
    seated_at = math.inf
    while run.has_plan and _has_time(run, improvement):
        left = _left(run, improvement)
        lengths = {name: _length(name, improvement, left) for name in rates}
        if run.objective >= seated_at:
            lengths.pop("columns", None)
        fitting = [name for name, seconds in lengths.items() if seconds > 0]
        if not fitting:
            return
        name, before, began = max(fitting, key=rates.__getitem__), run.objective, improvement.meter.now()
        with improvement.attempt(name):
            stages[name](lengths[name])
        rates[name] = (before - run.objective) / max(improvement.meter.now() - began, 1e-3)
        seated_at = run.objective if name == "columns" else seated_at
        if name in improvement.failed or (rates[name] <= 0 and name != "oscillation"):
            del rates[name]


def _stages(improvement: Improvement) -> dict[str, Callable[[float], None]]:
    """Returns the finishing stages, in the order in which they are first tried."""
    return {
        "columns": improvement.generate_columns,
        "integrated": partial(improvement.take_step, "integrated"),
        "oscillation": improvement.polish,
        "mansi": partial(improvement.take_step, "mansi"),
        "rebuilding": partial(improvement.take_step, "rebuilding"),
    }


def _is_on(name: str, run: Run, improvement: Improvement) -> bool:
    """Returns whether a stage may run. The large steps ignore crews, so with crews they must be named."""
    if name in LARGE_STEPS and run.situation.instance.crew:
        return False
    return improvement.can_search if name == "oscillation" else name not in run.options.without


def _length(name: str, improvement: Improvement, left: float) -> float:
    """Returns the seconds that a stage would be given, or 0 if it does not fit."""
    handover, size = improvement.handover_seconds, improvement.size
    if name == "columns":
        return left if left > _for_first_lp(improvement) - handover else 0.0
    if name == "oscillation":
        shortest = handover + max(0.05, SHARING.shortest_polish_per_flight * size)
        again = improvement.seconds_for_columns / 2
        seconds = left / 2 if left > 6 * again else left - again if left > again + shortest else left
        return seconds if seconds > shortest else 0.0
    seconds = SHARING.trial_share * left
    return seconds if seconds > 3 * handover + SHARING.shortest_trial_per_flight * size else 0.0
