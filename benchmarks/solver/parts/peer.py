"""The targets that are set by a peer, run beside Skymend with the same limit and seeds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from statistics import median

from benchmarks.solver.cases import PEER, Case
from benchmarks.solver.instances import STORM_NETWORKS, storm_names, storm_parts
from benchmarks.solver.markdown import figure, signed, table
from benchmarks.solver.parts.part import (
    Findings,
    Part,
    Runs,
    Sample,
    Settings,
    challenge,
    side_by_side,
    totals,
)
from solver.generate.storms import REPORTING_SEEDS, storm_kind

SECONDS = 30.0
MORE_CHANGES = Fraction(11, 10)
SPEED_SHARE = 0.6
OURS, THEIRS = "Skymend", "Peer"


def _against_peer(case: Case) -> dict[str, Case]:
    return {OURS: case, THEIRS: replace(case, contender=PEER, threads=None)}


def _has_both(runs: Runs) -> bool:
    return math.isfinite(runs.score(OURS)) and math.isfinite(runs.score(THEIRS))


def _peer_failures(sample: Sample) -> str:
    failed = [name for name, runs in sample.items() if math.isinf(runs.score(THEIRS))]
    return (
        f" The peer has no valid plan on {', '.join(failed)}, which the totals leave out." if failed else ""
    )


class Challenge(Part):
    name = "peer"
    seeds = 3
    share = Fraction(20, 26)

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return _against_peer(challenge(SECONDS))

    def label(self, instance: str) -> str:
        return instance

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        wins = sum(runs.score(OURS) < runs.score(THEIRS) for runs in sample.values())
        needed, (ours, theirs) = math.ceil(self.share * len(sample)), totals(sample.values(), OURS, THEIRS)
        missed = [f"cheaper on {wins}, where {needed} are needed"] if wins < needed else []
        missed += [] if ours < theirs else ["not cheaper in total"]
        labelled = {self.label(name): runs for name, runs in sample.items()}
        finding = f"Cheaper on {wins} of {len(sample)}; in total {figure(ours)} against {figure(theirs)}."
        return Findings(finding + _peer_failures(sample), [side_by_side(labelled, OURS, THEIRS)], missed)


class Storms(Challenge):
    name = "storms"
    share = Fraction(7, 10)

    def instances(self, settings: Settings) -> Sequence[str]:
        names, known = storm_names(STORM_NETWORKS, REPORTING_SEEDS), settings.material.instance_names()
        return [name for name in names if storm_parts(name)[0] in known]

    def is_chosen(self, settings: Settings, instance: str) -> bool:
        return super().is_chosen(settings, storm_parts(instance)[0])

    def label(self, instance: str) -> str:
        network, seed = storm_parts(instance)
        return f"{network}, storm {seed}: {storm_kind(seed)}"


class Operations(Part):
    name = "operations"

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return _against_peer(Case("", "operations", SECONDS))

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        sound = [runs for runs in sample.values() if _has_both(runs)]
        small, large = (
            [runs for runs in sound if (runs.rows[0].size == "A") == wanted] for wanted in (True, False)
        )
        lines = [self._line(name, [runs]) for name, runs in sample.items()]
        lines += [
            self._line(name, some) for name, some in (("A-size", small), ("B-size and X", large)) if some
        ]
        if not large:
            return Findings("", [table(lines)], ["no B-size or X instance has a plan from both"])
        (ours, theirs), (our_changes, their_changes) = totals(large, OURS, THEIRS), self._changes(large)
        missed = [] if ours < theirs else ["the cost with prices is not lower on B-size and X"]
        if our_changes > MORE_CHANGES * Fraction(their_changes):
            missed.append("over 10% more changes on B-size and X")
        finding = (
            f"On B-size and X: {figure(ours)} against {figure(theirs)}, "
            f"with {figure(our_changes)} changes against {figure(their_changes)}."
        )
        return Findings(finding + _peer_failures(sample), [table(lines)], missed)

    def _changes(self, some: Sequence[Runs]) -> tuple[float, float]:
        return sum(runs.changes(OURS) for runs in some), sum(runs.changes(THEIRS) for runs in some)

    def _line(self, name: str, some: Sequence[Runs]) -> dict[str, str]:
        ours, theirs = (sum(runs.score(arm) for runs in some) for arm in (OURS, THEIRS))
        our_changes, their_changes = self._changes(some)
        return {
            "Instance": name,
            OURS: figure(ours),
            THEIRS: figure(theirs),
            "Difference": signed(ours - theirs),
            f"{OURS}, changes": figure(our_changes),
            f"{THEIRS}, changes": figure(their_changes),
        }


class Speed(Part):
    name = "speed"

    def instances(self, settings: Settings) -> Sequence[str]:
        return [name for name in ("XA01", "B10", "X01") if name in settings.material.instance_names()]

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return _against_peer(replace(challenge(SECONDS), threads=1))

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        lines, missed = [], []
        for name, runs in sample.items():
            ours, theirs = (
                median(row.moves_per_second or 0 for row in runs[arm]) or None for arm in (OURS, THEIRS)
            )
            ratio = ours / theirs if ours and theirs else None
            lines.append(
                {"Instance": name, OURS: figure(ours), THEIRS: figure(theirs), "Ratio": figure(ratio, 2)}
            )
            if ratio is None:
                missed.append(f"{name}: a contender did not report its moves")
            elif ratio < SPEED_SHARE:
                missed.append(f"{name}: {ratio:.3f} of the peer's moves a second, under {SPEED_SHARE}")
        return Findings("", [table(lines)], missed)
