"""The results file: one JSON line for each finished run."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

from benchmarks.solver.cases import Case
from solver.model.options import Prices
from solver.rules import Changes, change_prices


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """What was measured. Targets are applied when it is read, so they can change without a new run."""

    case: Case
    size: str
    machine: str
    seconds: float
    peak_megabytes: float
    cost: float | None = None
    """The judge's total."""
    changes: dict[str, int] = field(default_factory=dict)
    first_valid_seconds: float | None = None
    faults: list[str] = field(default_factory=list)
    """What the referee holds against the plan."""
    moves_per_second: float | None = None
    flights: int | None = None
    """In the instance."""
    fingerprint: str = ""
    """Of the contender when it ran."""

    @property
    def score(self) -> float:
        """The cost, plus for ``operations`` the prices of changes. With no sound plan, infinity."""
        if self.cost is None or self.faults:
            return math.inf
        prices = change_prices(Changes(**self.changes), Prices()) if self.case.profile == "operations" else 0
        return self.cost + prices


def append_row(path: Path, row: Row) -> None:
    # A line that an interruption cut short must not swallow this one.
    is_cut = path.exists() and path.read_bytes()[-1:] not in (b"", b"\n")
    with path.open("a", encoding="utf-8") as file:
        file.write("\n" * is_cut + json.dumps(asdict(row)) + "\n")


def read_rows(path: Path) -> dict[Case, Row]:
    """The latest row of each case."""
    rows = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
        try:
            fields = json.loads(line)
        except ValueError:
            continue  # cut short, so its case is run again
        case = Case(**fields.pop("case"))
        rows[case] = Row(case=case, **fields)
    return rows
