"""The checker's verdict on a plan."""

from dataclasses import asdict, dataclass
from typing import Any

from solver.model.options import Reading
from solver.rules.changes import Changes
from solver.rules.cost import Cost
from solver.rules.findings import Violation


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """The checker's verdict on a plan, with its cost and its changes."""

    reading: Reading
    violations: tuple[Violation, ...]
    warnings: tuple[Violation, ...]
    """The faults that nobody can change any more, which do not make the plan invalid."""
    waived: tuple[Violation, ...]
    """The objections that only the official checker has, which do not make the plan invalid."""
    cost: Cost
    changes: Changes
    """The changes from the plan that is being flown, or from the timetable if there is none."""
    changes_from_timetable: Changes | None = None
    """The changes from the timetable. It is None unless a plan is being flown."""
    is_airline: bool = False
    """Whether the plan is for an airline's own day, which the official checker cannot read."""

    def __repr__(self) -> str:
        verdict = "valid" if self.valid else f"{len(self.violations):,} violations"
        return f"<Report: {verdict}, cost {self.cost.total:,.2f}, {self.changes}>"

    @property
    def valid(self) -> bool:
        """Whether the plan passes every rule of its reading, even those that the official checker misses."""
        return not self.violations

    @property
    def official_valid(self) -> bool:
        """Whether the official validity checker would accept the plan, whatever the rule set.

        For an airline's own day it is the same as ``valid``.
        """
        if self.is_airline:
            return self.valid
        return not any(found.report for found in (*self.violations, *self.warnings, *self.waived))

    def as_dict(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "official_valid": self.official_valid,
            "rules": self.reading,
            "violations": [violation.as_dict() for violation in self.violations],
            "warnings": [warning.as_dict() for warning in self.warnings],
            "waived": [objection.as_dict() for objection in self.waived],
            "cost": self.cost.as_dict(),
            "changes": asdict(self.changes),
            "changes_from_timetable": asdict(self.changes_from_timetable or self.changes),
        }
