"""A worker's hold on a run: the only writer of its progress and its outcome."""

import logging
import time
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import F
from django.utils import timezone

from recovery_site.plans.saving import NewPlan, prepare_plan
from recovery_site.runs.candidates import prepare_candidates
from recovery_site.runs.models import Candidate, Run
from solver.model.result import Progress, Result

_WRITE_SECONDS = 0.5

logger = logging.getLogger(__name__)


class Attempt:
    """Every write names its attempt, so one that has been superseded changes nothing and stops.

    That is why a run ends in one plan at most, however often its message is delivered.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self._row = Run.objects.filter(pk=run.pk, attempt=run.attempt, status__in=Run.ACTIVE)
        self._progress = Progress(stage="", seconds=0, cost=None)
        self._curve: list[tuple[float, float]] = []
        self._written = -_WRITE_SECONDS
        self._wanted = True

    @classmethod
    @transaction.atomic
    def claim(cls, run_id: str) -> "Attempt | None":
        """None if the run has ended or has been deleted."""
        row = Run.objects.filter(pk=run_id, status__in=Run.ACTIVE)
        fresh = {"stage": "", "seconds": 0, "curve": [], "heartbeat": timezone.now()}
        if not row.update(status=Run.Status.RUNNING, attempt=F("attempt") + 1, **fresh):
            return None
        return cls(row.select_related("scenario__instance").get())

    def note_progress(self, progress: Progress) -> None:
        self._progress = progress
        self._note_cost(progress.seconds, progress.cost)
        self._write_if_due()

    def is_wanted(self) -> bool:
        """False once the run is stopped, deleted, or in another worker's hands."""
        self._write_if_due()
        return self._wanted

    def finish(self, results: Sequence[Result]) -> None:
        """Either all have a plan, or the first has the conflict that prevents one."""
        first = results[0]
        if not self._row.exists():
            return
        if first.plan is not None and first.report is not None:
            if self.run.offers_candidates:
                self._offer(prepare_candidates(self.run, results))
            else:
                self._note_cost(self._progress.seconds, first.report.cost.total)
                run = self.run
                self._keep(
                    prepare_plan(run.scenario, run.snapshot, first.plan, first.as_dict(), run.based_on)
                )
        elif first.conflict is not None:
            self._end(Run.Status.FAILED, error=first.conflict.message, conflict=asdict(first.conflict))

    def cancel(self) -> None:
        self._end(Run.Status.CANCELLED)

    def fail(self, why: str) -> None:
        self._end(Run.Status.FAILED, error=why)

    def give_back(self) -> bool:
        """Return the run to the queue, with this attempt not counted against it."""
        return bool(self._row.update(status=Run.Status.QUEUED, stage="", attempt=F("attempt") - 1))

    @transaction.atomic
    def _keep(self, new: NewPlan) -> None:
        if self._end(Run.Status.DONE):
            Run.objects.filter(pk=self.run.pk).update(plan=new.save())

    @transaction.atomic
    def _offer(self, candidates: Sequence[Candidate]) -> None:
        if self._end(Run.Status.DONE):
            Candidate.objects.bulk_create(candidates)

    def _note_cost(self, seconds: float, cost: float | None) -> None:
        if cost is not None and (not self._curve or round(cost, 2) != self._curve[-1][1]):
            self._curve.append((round(seconds, 2), round(cost, 2)))

    def _write_if_due(self) -> None:
        if time.monotonic() - self._written < _WRITE_SECONDS:
            return
        try:
            self._write(status=Run.Status.RUNNING, stage=self._progress.stage)
            self._wanted = self._row.filter(stop_requested=False).exists()
        except DatabaseError as error:
            logger.warning("%s goes on, but its progress was not saved: %s", self.run, error)
        self._written = time.monotonic()

    def _end(self, status: Run.Status, **outcome: Any) -> bool:
        return self._write(status=status, stage="", finished=timezone.now(), **outcome)

    def _write(self, **fields: Any) -> bool:
        seconds = round(self._progress.seconds, 2)
        return bool(self._row.update(heartbeat=timezone.now(), seconds=seconds, curve=self._curve, **fields))
