"""The results in Markdown, beside the paper's."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from benchmarks.cases import Figures
from benchmarks.cruise.hubs import SIZES
from benchmarks.cruise.measures import BASELINES
from recovery_site.cli.bench.tables import as_markdown

_PAPER = {
    (1, 1): (4, 28.1, 28.1, 6.3),
    (1, 2): (7, 30.0, 203.2, 7.9),
    (1, 5): (23, 18.5, 135.1, 5.2),
    (2, 1): (6, 29.2, 29.5, 6.5),
    (2, 2): (10, 42.4, 129.2, 15.7),
    (2, 5): (55, 18.2, 180.5, 4.3),
    (4, 1): (44, 31.0, 31.2, 9.4),
    (4, 2): (72, 42.0, 130.6, 6.8),
    (4, 5): (142, 29.8, 170.9, 19.4),
}
"""By hubs and delays: the seconds of its Table 5, and the baselines' excess of its Table 7."""
_PAPERS_MEANS = (28.3, 130.6, 8.4)
_TARGET_GAP = 0.001
_TARGET_SECONDS = 20


def hub_table(results: Mapping[tuple[int, int], Sequence[Figures]]) -> str:
    every = [case for cases in results.values() for case in cases]
    rows = []
    for (hubs, delays), cases in results.items():
        seconds, *excesses = _PAPER[hubs, delays]
        timing = f"{_mean_seconds(cases):.1f} ({seconds})"
        rows.append([f"{SIZES[hubs][0]:,}", str(delays), timing, *_quality(cases, excesses)])
    rows.append(["All", "", f"{_mean_seconds(every):.1f}", *_quality(every, _PAPERS_MEANS)])
    heads = ["Flights", "Delays", "Mean seconds", "Cases", "Largest gap", "PB1", "PB2", "No swaps"]
    within = sum(case["gap"] <= _TARGET_GAP for case in every)
    verdict = f"{within} of {len(every)} cases are within the target gap of {_TARGET_GAP:.1%}."
    if largest := [case for (hubs, _), cases in results.items() if hubs == max(SIZES) for case in cases]:
        longest = max(case["seconds"] for case in largest)
        verdict += (
            f" The largest networks take {_mean_seconds(largest):.1f} s on average, against a target of "
            f"{_TARGET_SECONDS} s, and {longest:.1f} s at most."
        )
    return f"{as_markdown(heads, rows)}\n\n{verdict}"


def real_table(results: Mapping[str, Figures]) -> str:
    heads = ["Instance", "Valid", "Seconds", "At planned speed", "With cuts", "Saving"]
    heads += ["Flights sped up", "Minutes gained", "Extra fuel"]
    return as_markdown(heads, (_real_row(name, case) for name, case in results.items()))


def _real_row(name: str, case: Figures) -> list[str]:
    def amount(figure: str) -> str:
        return f"{case[figure]:,.0f}" if figure in case else "-"

    planned = case.get("planned_speed_cost")
    saving = f"{case['saving'] / planned:.1%}" if planned else "-"
    run = [name, "yes" if case["valid"] else "no", f"{case['seconds']:.1f}"]
    costs = [amount("planned_speed_cost"), amount("cost"), saving]
    return [*run, *costs, amount("flights"), amount("minutes"), amount("fuel")]


def _mean_seconds(cases: Sequence[Figures]) -> float:
    return fmean(case["seconds"] for case in cases)


def _quality(cases: Sequence[Figures], papers: Sequence[float]) -> list[str]:
    excesses = (
        f"{fmean(case[variant] / case['cost'] - 1 for case in cases):.1%} ({printed}%)"
        for variant, printed in zip(BASELINES, papers, strict=True)
    )
    return [str(len(cases)), f"{max(case['gap'] for case in cases):.3%}", *excesses]
