"""Cost against time, as a plot: a whole run for each limit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.solver.cases import PEER, SKYMEND, Case
from benchmarks.solver.parts.part import SEVERE, Findings, Part, Runs, Sample, Settings, challenge
from benchmarks.solver.process import apart

IMAGE = Path("images") / "cost-against-time.png"
_LOOKS = {SKYMEND: ("Skymend", "#0b62a4", "o"), PEER: ("Peer", "#c8551b", "s")}

Points = list[tuple[float, float]]


def _arm(contender: str, limit: float) -> str:
    return f"{contender} {limit:g}"


class Curve(Part):
    name = "curve"
    has_target = False

    def instances(self, settings: Settings) -> Sequence[str]:
        return settings.sample(SEVERE)

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {
            _arm(contender, limit): replace(challenge(limit), contender=contender)
            for limit in settings.limits
            for contender in _LOOKS
        }

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        curves = {
            name: {contender: _points(runs, contender, settings.limits) for contender in _LOOKS}
            for name, runs in sample.items()
        }
        apart(_draw, curves, settings.material.records(), settings.page.parent / IMAGE)
        wins = [
            runs.score(_arm(SKYMEND, limit)) < runs.score(_arm(PEER, limit))
            for runs in sample.values()
            for limit in settings.limits
        ]
        image = (
            f"![Cost against wall time on {', '.join(sample)}, for Skymend and the peer]({IMAGE.as_posix()})"
        )
        return Findings(f"Skymend is cheaper at {sum(wins)} of {len(wins)} points.", [image])


def _points(runs: Runs, contender: str, limits: Sequence[float]) -> Points:
    arms = [_arm(contender, limit) for limit in sorted(limits)]
    points = [(median(row.seconds for row in runs[arm]), runs.score(arm)) for arm in arms]
    return [point for point in points if math.isfinite(point[1])]


def _draw(curves: Mapping[str, Mapping[str, Points]], records: Mapping[str, float], path: Path) -> None:
    # Imported here, in a child process, so that its memory is not counted towards the runs.
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    columns = min(2, len(curves))
    rows = math.ceil(len(curves) / columns)
    figure = Figure(figsize=(4.5 * columns, 3 * rows), layout="constrained")
    for place, (name, lines) in enumerate(curves.items(), 1):
        axes = figure.add_subplot(rows, columns, place, xscale="log", xlabel="Wall time, s", ylabel="Cost")
        for contender, points in lines.items():
            label, colour, marker = _LOOKS[contender]
            axes.plot(
                [x for x, _ in points], [y for _, y in points], label=label, color=colour, marker=marker
            )
        axes.set_title(f"{name} (best published: {records[name]:,.0f})" if name in records else name, size=10)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
