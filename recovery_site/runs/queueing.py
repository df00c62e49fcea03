"""Starting, stopping and finding runs, for the pages and the API alike."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from recovery_site.runs.models import Run
from recovery_site.runs.tasks import solve_run
from recovery_site.scenarios.editing import set_rules
from recovery_site.scenarios.models import Scenario

SHORTEST_SECONDS, USUAL_SECONDS, LONGEST_SECONDS = 1, 60, 3600
LARGEST_SEED = 2**31 - 1
_LONGEST_SILENCE = timedelta(seconds=30)


def runs_of(user: User) -> QuerySet[Run]:
    """A user's runs, with no status that a dead worker left behind."""
    _release_abandoned()
    return Run.objects.filter(scenario__instance__owner=user)


@transaction.atomic
def start_run(
    scenario: Scenario, profile: str = "operations", time_limit: float = USUAL_SECONDS, seed: int = 0
) -> Run:
    run = Run.objects.create(
        scenario=scenario, snapshot=scenario.snapshot(), profile=profile, time_limit=time_limit, seed=seed
    )
    solve_run.send(str(run.pk))
    return run


@transaction.atomic
def run_again_under_plain(run: Run) -> Run:
    set_rules(run.scenario, "plain")
    return start_run(run.scenario, run.profile, run.time_limit, run.seed)


def stop_run(run: Run) -> None:
    """A waiting run is cancelled at once. A running one ends shortly, with its best plan so far."""
    row = Run.objects.filter(pk=run.pk)
    with transaction.atomic():
        row.filter(status__in=Run.ACTIVE).update(stop_requested=True)
        row.filter(status=Run.Status.QUEUED).update(status=Run.Status.CANCELLED, finished=timezone.now())
    run.refresh_from_db()


def _release_abandoned() -> None:
    """Put back in the queue what a silent worker holds. Its message is still there, unacknowledged."""
    now = timezone.now()
    abandoned = Run.objects.filter(status=Run.Status.RUNNING, heartbeat__lt=now - _LONGEST_SILENCE)
    if abandoned.exists():  # a read spares every page the write lock
        abandoned.filter(stop_requested=True).update(status=Run.Status.CANCELLED, stage="", finished=now)
        abandoned.update(status=Run.Status.QUEUED, stage="")
