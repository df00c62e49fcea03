"""One worker's attempt at a run, which alone writes the run's progress and outcome."""

import os
import socket
import time
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone

from recovery_site.plans import tables
from recovery_site.plans.judgement import total_of
from recovery_site.plans.saving import NewPlan, prepare_plan
from recovery_site.runs.candidates import prepare_candidates
from recovery_site.runs.checkpoints import prepare_checkpoint
from recovery_site.runs.mending import give_edits_back
from recovery_site.runs.models import Candidate, Checkpoint, Run
from solver.model import Plan, Progress, Result
from solver.rules import Report

_CHECKPOINT_SECONDS = 2.0
"""The shortest time between two checkpoints of a run."""
_PROPOSAL_WAITS = timedelta(seconds=0.5)
"""A proposal that has waited this long has found no idle worker."""


def worker_name(process: int | None = None) -> str:
    return f"{socket.gethostname()}:{process or os.getpid()}"


class Attempt:
    """One attempt at a run. Every write names its attempt, so a superseded one changes nothing and stops.

    That is why a run ends in one plan at most, however many workers have had it. The solver's thread
    only takes notes, and another calls ``save_notes``: a slow database then costs the search no time.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self.is_wanted = not run.stop_requested
        """False once the run is stopped, deleted, or in another worker's hands."""
        self.gives_way = False
        """True once a desk's proposal needs this worker. The run goes on from its checkpoint afterwards."""
        self._row = Run.objects.filter(pk=run.pk, attempt=run.attempt, status__in=Run.ACTIVE)
        self._progress = Progress(stage="", seconds=run.seconds, cost=None)
        self._noted_at = time.monotonic()
        self._curve: list[list[float]] = run.curve
        self._best: Plan | None = None
        self._saved: Plan | None = None
        self._saved_at = -_CHECKPOINT_SECONDS

    @classmethod
    def claim_next(cls) -> "Attempt | None":
        return next(filter(None, map(cls.claim, Run.in_turn())), None)

    @classmethod
    @transaction.atomic
    def claim(cls, run_id: UUID) -> "Attempt | None":
        """Takes a queued run for this worker. Returns None if the run is not waiting."""
        row = Run.objects.filter(pk=run_id)
        taken = {"status": Run.Status.RUNNING, "worker": worker_name(), "started": Now(), "heartbeat": Now()}
        if not row.filter(status=Run.Status.QUEUED).update(attempt=F("attempt") + 1, **taken):
            return None
        return cls(row.select_related("scenario__instance").get())

    def start_clock_at(self, seconds: float) -> None:
        """Sets the seconds already spent. The cost curve keeps what earlier attempts found up to then."""
        self._note(Progress(stage="", seconds=seconds, cost=None))
        self._curve = [point for point in self._curve if point[0] < seconds]

    def stop_clock(self) -> None:
        """Adds the time since the solver's last report. A solver that finds no plan makes no final one."""
        progress = self._progress
        if progress.stage != "compiling":
            self._note(replace(progress, seconds=progress.seconds + time.monotonic() - self._noted_at))

    def note_stage(self, stage: str) -> None:
        self._note(Progress(stage, self._progress.seconds, None))

    def note_progress(self, progress: Progress) -> None:
        if progress.stage == "compiling":  # Compiling leaves the run's clock unchanged.
            self.note_stage(progress.stage)
        else:
            self._note(progress)
        self._note_cost(progress.cost, progress.objective)

    def note_plan(self, plan: Plan, _: Report) -> None:
        self._best = plan

    def save_notes(self) -> None:
        """Writes the noted progress and any due checkpoint to the database. This is the run's heartbeat."""
        self._write(status=Run.Status.RUNNING, stage=self._progress.stage)
        self.is_wanted = self._row.filter(stop_requested=False).exists()
        if self.run.kind in (Run.Kind.SOLVE, Run.Kind.ALTERNATIVES) and not self.gives_way:
            waiting = Run.objects.filter(kind=Run.Kind.PROPOSAL, status=Run.Status.QUEUED)
            self.gives_way = waiting.filter(created__lt=timezone.now() - _PROPOSAL_WAITS).exists()
        best = self._best
        if best and best is not self._saved and time.monotonic() >= self._saved_at + _CHECKPOINT_SECONDS:
            self._save_checkpoint(prepare_checkpoint(self.run, best))
            self._saved, self._saved_at = best, time.monotonic()

    def finish(self, results: Sequence[Result]) -> None:
        """Ends the run with its results. Either all have a plan, or the first has the conflict."""
        first = results[0]
        if not self._row.exists():
            return
        if first.plan is not None and first.report is not None:
            if self.run.offers_candidates:
                self._offer(prepare_candidates(self.run, results))
            else:
                self._note_cost(
                    first.report.cost.total, total_of(first.objective) if first.objective else None
                )
                self._keep(_new_plan(self.run, first.plan, first.as_dict()))
        elif first.conflict is not None:
            self._end(Run.Status.FAILED, error=first.conflict.message, conflict=asdict(first.conflict))

    def cancel(self) -> None:
        self._end(Run.Status.CANCELLED)

    def fail(self, why: str) -> None:
        self._end(Run.Status.FAILED, error=why)

    def give_way(self) -> None:
        """Saves the best plan so far, and returns the run to the queue."""
        if self._best and self._best is not self._saved:
            self._save_checkpoint(prepare_checkpoint(self.run, self._best))
        self._write()
        self.give_back()

    def give_back(self) -> None:
        """Returns the run to the queue, with this attempt not counted against it."""
        self._row.update(status=Run.Status.QUEUED, stage="", attempt=F("attempt") - 1)

    @transaction.atomic
    def _save_checkpoint(self, checkpoint: Checkpoint) -> None:
        if self._write():
            checkpoint.save()

    @transaction.atomic
    def _keep(self, new: NewPlan) -> None:
        if self._end(Run.Status.DONE):
            Run.objects.filter(pk=self.run.pk).update(plan=new.save())

    @transaction.atomic
    def _offer(self, candidates: Sequence[Candidate]) -> None:
        if self._end(Run.Status.DONE):
            Candidate.objects.bulk_create(candidates)

    def _note(self, progress: Progress) -> None:
        self._progress, self._noted_at = progress, time.monotonic()

    def _note_cost(self, cost: float | None, objective: float | None) -> None:
        """Adds a point to the cost curve, with the objective if the run minimises more than the cost."""
        if cost is None:
            return
        has_objective = objective is not None and self.run.profile == "operations"
        figures = [round(figure or 0.0, 2) for figure in (cost, objective)[: 1 + has_objective]]
        if not self._curve or figures != self._curve[-1][1:]:
            self._curve = [*self._curve, [round(self._progress.seconds, 2), *figures]]

    @transaction.atomic
    def _end(self, status: Run.Status, **outcome: Any) -> bool:
        has_ended = self._write(status=status, stage="", finished=timezone.now(), **outcome)
        if has_ended and status != Run.Status.FAILED:
            Checkpoint.objects.filter(run=self.run).delete()
        if has_ended and status != Run.Status.DONE:
            give_edits_back(Run.objects.get(pk=self.run.pk))
        return has_ended

    def _write(self, **fields: Any) -> bool:
        seconds = round(self._progress.seconds, 2)
        return bool(self._row.update(heartbeat=Now(), seconds=seconds, curve=self._curve, **fields))


def _new_plan(run: Run, plan: Plan, report: dict[str, Any]) -> NewPlan:
    """A desk is waiting for a proposal, so that is stored with only the tables of its decisions."""
    is_proposal = run.kind == Run.Kind.PROPOSAL
    new = prepare_plan(run.scenario, run.snapshot, plan, report, run.based_on, with_tables=not is_proposal)
    return new._replace(tables=tables.derive_decisions(new.plan, plan)) if is_proposal else new
