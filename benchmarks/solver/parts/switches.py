"""What each stage, each family of moves and a second thread are worth."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace

from benchmarks.solver.cases import Case
from benchmarks.solver.markdown import figure, signed, table
from benchmarks.solver.parts.part import (
    SEVERE,
    Findings,
    Part,
    Sample,
    Settings,
    challenge,
    side_by_side,
    totals,
)
from solver.model.options import MOVE_FAMILIES, STAGES

_USUAL = challenge(10.0)
_EVERYTHING = "Everything"
_NEEDS_CRUISE_DATA = "speed"


class Ablation(Part):
    name = "ablation"
    has_target = False

    def instances(self, settings: Settings) -> Sequence[str]:
        return settings.sample(("A05", "B01", "B10"))

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        names = [name for name in (*STAGES, *MOVE_FAMILIES) if name != _NEEDS_CRUISE_DATA]
        return {
            _EVERYTHING: _USUAL,
            **{f"`--without {name}`": replace(_USUAL, without=name) for name in names},
            **{f"`--stage {name}`": replace(_USUAL, stage=name) for name in STAGES},
        }

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        usual = {name: runs.score(_EVERYTHING) for name, runs in sample.items()}
        lines = [
            {"Run": _EVERYTHING}
            | {name: figure(cost) for name, cost in (usual | {"Total": sum(usual.values())}).items()}
        ]
        pays, does_not = list[str](), list[str]()
        for arm, case in list(self.arms(settings).items())[1:]:
            extra = {name: runs.score(arm) - usual[name] for name, runs in sample.items()}
            extra["Total"] = sum(extra.values())
            lines.append({"Run": arm} | {name: signed(cost) for name, cost in extra.items()})
            if case.without:
                (pays if extra["Total"] > 0 else does_not).append(f"`{case.without}`")
        finding = f"Dearer in total without: {', '.join(pays) or 'none'}. "
        finding += f"No dearer without: {', '.join(does_not) or 'none'}."
        return Findings(finding, [table(lines)])


class Threads(Part):
    name = "threads"

    def instances(self, settings: Settings) -> Sequence[str]:
        return settings.sample(SEVERE)

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        two = None if os.cpu_count() == 2 else 2  # every core, which other parts have run already
        return {"1 thread": replace(_USUAL, threads=1), "2 threads": replace(_USUAL, threads=two)}

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        wins = sum(runs.score("2 threads") < runs.score("1 thread") for runs in sample.values())
        two, one = totals(sample.values(), "2 threads", "1 thread")
        missed = [] if two < one else ["the second thread does not pay in total"]
        finding = f"Two threads are cheaper on {wins} of {len(sample)}."
        return Findings(finding, [side_by_side(sample, "2 threads", "1 thread")], missed)
