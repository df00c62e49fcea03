"""The plans that a run offers, and keeping one as a version."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any, NamedTuple

from django.db import transaction

from recovery_site.plans import tables
from recovery_site.plans.comparing import objective_of
from recovery_site.plans.judgement import objective_parts, total_of
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import prepare_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.models import Candidate, Run
from recovery_site.scenarios.snapshots import same_trouble
from solver import analysis, formats
from solver.analysis import flight_rows
from solver.model import CHANGE_PRICES, Result, Situation
from solver.model import Plan as Solution
from solver.rules import Changes, CheckContext, count_changes


class Verdict(NamedTuple):
    """A candidate's cost, objective and changes, each minus that of the plan that was questioned."""

    cost: float
    cost_with_prices: float
    """The difference by the objective of the run that answered."""
    changes: int


def prepare_candidates(run: Run, results: Sequence[Result]) -> list[Candidate]:
    """Returns an unsaved candidate for each result that has a plan."""
    situation = situation_of(run.scenario, run.snapshot)
    return [
        Candidate(
            run=run,
            number=number,
            report=result.as_dict(),
            archive=formats.pack(formats.render_plan(result.plan)),
            summary=_summary(situation, result.plan),
        )
        for number, result in enumerate(results, start=1)
        if result.plan is not None
    ]


def candidates_of(run: Run) -> list[Candidate]:
    """Returns a run's candidates. A summary that another release stored with other fields is made again."""
    offered = list(run.candidates.select_related("plan").defer("archive", "plan__report", "plan__snapshot"))
    for candidate in offered:
        if set(candidate.summary) != set(analysis.Summary._fields):
            candidate.summary = _summary(situation_of(run.scenario, run.snapshot), _solution(candidate))
            candidate.save(update_fields=["summary"])
    return offered


def keep_candidate(candidate: Candidate) -> Plan:
    """Saves a candidate as a version, and returns it. Keeping it twice returns the same version."""
    if candidate.plan is not None:
        return candidate.plan
    run = candidate.run
    new = prepare_plan(run.scenario, run.snapshot, _solution(candidate), candidate.report, run.based_on)
    new.plan.name = f"If {run.forbidden}" if run.question else str(candidate)
    with transaction.atomic():
        row = Candidate.objects.select_for_update().get(pk=candidate.pk)
        row.plan = row.plan or new.save()
        row.save(update_fields=["plan"])
    return row.plan


def differences(candidate: Candidate) -> list[analysis.FlightDifference]:
    """Returns the flights that differ from the questioned plan, or else from the flights as they stand."""
    run = candidate.run
    situation = situation_of(run.scenario, run.snapshot)
    if run.based_on is not None:
        before = tables.load(run.based_on, analysis.FlightRow)
    else:
        status = tuple(each.reference for each in situation.statuses.values())
        before = flight_rows(situation, Solution(status, ()))
    return analysis.differing_flights(before, flight_rows(situation, _solution(candidate)))


def against_questioned(candidate: Candidate) -> Verdict | None:
    questioned = candidate.run.based_on
    if questioned is None:
        return None
    run, cost = candidate.run, candidate.cost - questioned.cost
    by_objective = cost
    if questioned.valid:
        by_objective = objective_of_candidate(candidate) - objective_of(
            questioned, run.snapshot, run.options()
        )
    changes = candidate.change_count - sum(astuple(_changes_of(questioned, run)))
    return Verdict(round(cost, 2), round(by_objective, 2), changes)


def objective_of_candidate(candidate: Candidate) -> float:
    """Returns a candidate's objective. It is computed if an earlier release stored a report without it."""
    if (stored := candidate.report.get("objective")) and stored["parts"]:
        return stored["total"]
    run = candidate.run
    return total_of(
        objective_parts(situation_of(run.scenario, run.snapshot), _solution(candidate), run.options())
    )


def before_changes(candidate: Candidate) -> float:
    """Returns its objective without the four prices of changed flights, by which alternatives are ranked."""
    parts = candidate.report.get("objective", {}).get("parts")
    return (
        sum(part["amount"] for part in parts if part["name"] not in CHANGE_PRICES)
        if parts
        else candidate.cost
    )


def _changes_of(questioned: Plan, run: Run) -> Changes:
    """Returns the questioned plan's changes, counted as the run counts its own.

    If the day has moved on, that is from the plan being flown.
    """
    if same_trouble(questioned.snapshot, run.snapshot):
        return Changes(**questioned.changes)
    return count_changes(CheckContext(situation_of(run.scenario, run.snapshot), solution_of(questioned)))


def _summary(situation: Situation, solution: Solution) -> dict[str, Any]:
    return analysis.summary_of(situation, solution)._asdict()


def _solution(candidate: Candidate) -> Solution:
    return formats.parse_plan(formats.unpack(str(candidate), bytes(candidate.archive)))
