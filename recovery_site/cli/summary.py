"""A report in words and figures, on standard output."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple
from pathlib import Path

import click

from recovery_site.cli.briefing import show_summary
from solver.analysis import Summary
from solver.model import Conflict, Result, Stage
from solver.rules import Changes, Report, Violation

_SHOWN_PER_RULE = 10
_METHODS_FIGURES = ("objective", "objective_bound", "lp_bound", "gap", "planned_speed_cost", "saving")


def show_report(report: Report, summary: Summary | None) -> None:
    click.secho(_verdict(report), fg="green" if report.valid else "red", bold=True)
    if summary:
        show_summary(summary)
    _show_violations("Violations", report.violations)
    _show_violations("Warnings", report.warnings)
    click.echo("\nCost (components before weights)")
    for component, amount in report.cost.as_dict().items():
        click.secho(_cost_line(component, amount), bold=component == "total")
    click.echo(f"\nFlights changed: {_counts(report.changes_from_timetable or report.changes)}")
    if report.changes_from_timetable:
        click.echo(f"Changed since the last plan: {_counts(report.changes)}")


def show_methods(stages: Sequence[Stage]) -> None:
    """Prints the figures that the papers' methods report, such as their objectives and bounds."""
    for stage in stages:
        figures = {name: stage.figures[name] for name in _METHODS_FIGURES if name in stage.figures}
        if figures:
            click.echo(f"\nMethod {stage.name}. {stage.note}".rstrip())
        for name, value in figures.items():
            click.echo(f"  {name:<22}{value:>18.2%}" if name == "gap" else _cost_line(name, value))


def show_conflict(conflict: Conflict) -> None:
    verdict = "No valid plan exists." if conflict.proved else "No valid plan was found."
    click.secho(verdict, fg="red", bold=True)
    click.echo(conflict.message.removeprefix(verdict).lstrip())


def show_alternatives(offered: Mapping[Path, Result], shown: Result) -> None:
    if offered:
        click.echo("\nAlternatives" if len(offered) > 1 else "\nNo other plan differs enough to offer.")
    for folder, result in offered.items():
        if result.report:
            figures = f"{sum(astuple(result.report.changes)):>6,} changes {result.report.cost.total:>18,.2f}"
            if len(result.objective) > 1:
                figures += f", objective {sum(part.amount for part in result.objective):,.2f}"
            click.echo(f"  {folder.name}{figures}{'  (the plan above)' * (result is shown)}")


def _counts(changes: Changes) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in asdict(changes).items())


def _verdict(report: Report) -> str:
    ours = "valid" if report.valid else "not valid"
    if report.is_airline:
        return f"The plan is {ours}."
    official = "accept" if report.official_valid else "refuse"
    verdict = f"The plan is {ours} under {report.reading} rules. The official checker would {official} it."
    if report.valid and report.cost.fuel:
        return f"{verdict} Some flights are flown faster, so it is not an official plan."
    return verdict


def _show_violations(heading: str, violations: Sequence[Violation]) -> None:
    """Prints the first few violations of each rule, so that one repeated fault does not hide the others."""
    if not violations:
        return
    click.echo(f"\n{heading} ({len(violations):,})")
    seen: Counter[str] = Counter()
    for violation in violations:
        seen[violation.rule] += 1
        if seen[violation.rule] <= _SHOWN_PER_RULE:
            click.echo(f"  {violation.rule}: {violation.message}")
    for rule, count in seen.items():
        if count > _SHOWN_PER_RULE:
            click.echo(f"  {rule}: {count - _SHOWN_PER_RULE:,} more, which `skymend check --json` lists")


def _cost_line(name: str, amount: float) -> str:
    return f"  {name.replace('_', ' '):<22}{amount:>18,.2f}"
