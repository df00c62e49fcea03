"""The programs that are run: their command lines, their fingerprints, and the speeds that they report."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.solver.cases import PEER, Case

PROJECT = Path(__file__).resolve().parents[2]
PLACEHOLDERS = ("instance", "out", "seconds", "profile", "seed")
_PLACEHOLDER = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True, slots=True)
class Contenders:
    skymend: Sequence[str]
    peer: Sequence[str] | None = None
    """A template, whose words may hold ``PLACEHOLDERS`` in braces."""

    def can_run(self, case: Case) -> bool:
        return case.contender != PEER or self.peer is not None

    def command(self, case: Case, instance: Path, out: Path) -> list[str]:
        seconds = f"{case.time_limit:g}"
        if case.contender == PEER:
            values = dict(zip(PLACEHOLDERS, (instance, out, seconds, case.profile, case.seed), strict=True))
            return [_PLACEHOLDER.sub(lambda found: str(values[found[1]]), word) for word in self.peer or ()]
        choices = ["--time-limit", seconds, "--profile", case.profile, "--seed", str(case.seed)]
        return [*self.skymend, "solve", str(instance), "--out", str(out), *choices, *case.switches]

    def fingerprint(self, contender: str) -> str | None:
        """Of the sources in ``solver``, and for the peer its command too. None for a peer that was not given.

        A machine's speed drifts, so the peer runs again beside a changed solver.
        """
        sources = [path.read_bytes() for path in sorted((PROJECT / "solver").rglob("*.py"))]
        if contender == PEER:
            return None if self.peer is None else _digest([*(word.encode() for word in self.peer), *sources])
        return _digest(sources)


def _digest(parts: Sequence[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:10]


def template_fault(template: Sequence[str]) -> str | None:
    used = {name for word in template for name in _PLACEHOLDER.findall(word)}
    if unknown := sorted(used - set(PLACEHOLDERS)):
        return f"has {{{unknown[0]}}}, which is none of {', '.join(PLACEHOLDERS)}"
    if missing := [name for name in ("instance", "out", "seconds") if name not in used]:
        return f"lacks {{{missing[0]}}}"
    return None


def reported_speed(report: Mapping[str, Any]) -> float | None:
    """Skymend's moves a second, over the stages that count moves."""
    searches = [stage["figures"] for stage in report.get("stages", ()) if stage["name"] == "oscillation"]
    seconds = sum(figures.get("search_seconds", 0) for figures in searches)
    return sum(figures.get("moves", 0) for figures in searches) / seconds if seconds else None


def printed_speed(log: Path) -> float | None:
    """A peer's, from the last line of its output that is JSON with ``moves_per_second``."""
    for line in reversed(log.read_text(encoding="utf-8", errors="replace").splitlines()):
        try:
            return float(json.loads(line)["moves_per_second"])
        except (ValueError, KeyError, TypeError):
            continue
    return None
