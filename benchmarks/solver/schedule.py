"""The order of the runs, and how far down it the time allows."""

import sys
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, time, timedelta
from pathlib import Path

from benchmarks.solver.cases import Case
from benchmarks.solver.markdown import figure
from benchmarks.solver.parts.part import Part, Settings
from benchmarks.solver.results import append_row
from benchmarks.solver.runner import Runner

_REFEREE_SECONDS = 5.0
_JUST_PASSED = timedelta(hours=1)


def next_time(clock: time, now: datetime) -> datetime:
    """A time within the last hour has passed; an earlier one is tomorrow's."""
    earliest = now - _JUST_PASSED
    moment = datetime.combine(earliest.date(), clock)
    return moment if moment >= earliest else moment + timedelta(days=1)


def groups_to_run(
    parts: Sequence[Part], settings: Settings, is_wanted: Callable[[Case], bool]
) -> Iterator[list[Case]]:
    """Runs that are compared with each other, seed by seed, and each run once."""
    met: set[Case] = set()
    for seed in range(max(settings.seeds or part.seeds for part in parts)):
        for part in (part for part in parts if seed < (settings.seeds or part.seeds)):
            for turn, group in enumerate(part.groups(settings, seed), seed):
                in_turn = reversed(group) if turn % 2 else group  # so that neither always runs first
                if new := [case for case in dict.fromkeys(in_turn) if case not in met and is_wanted(case)]:
                    met.update(new)
                    yield new


def expected_seconds(group: Sequence[Case]) -> float:
    return sum(case.seconds + _REFEREE_SECONDS for case in group)


def run_groups(runner: Runner, groups: Sequence[list[Case]], results: Path, until: datetime | None) -> None:
    """A group that would end after ``until`` is left out whole."""
    runner.out.mkdir(parents=True, exist_ok=True)
    total, done, warm = sum(map(len, groups)), 0, set[str]()
    _say(f"{total} runs to do, in about {sum(map(expected_seconds, groups)) / 60:.0f} minutes.")
    for group in groups:
        if until and datetime.now() + timedelta(seconds=expected_seconds(group)) > until:
            continue
        for case in group:
            if case.contender not in warm:
                warm.add(case.contender)
                status, seconds, _ = runner.warm_up(case.contender)
                _say(f"The warm-up of {case.contender} took {seconds:.1f} s, with status {status}.")
            row = runner.run(case)
            append_row(results, row)
            done += 1
            _say(
                "; ".join(
                    [
                        f"[{done}/{total}] {case.name}: {figure(row.cost, 2)} in {row.seconds:.1f} s",
                        *row.faults,
                    ]
                )
            )
    if done < total:
        _say(f"{total - done} runs did not fit in the time. The same command goes on with them.")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
