"""Starting, stopping and finding runs, for the pages and the API alike."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from recovery_site.plans import tables
from recovery_site.plans.explanations import ReasonRow
from recovery_site.plans.models import Plan
from recovery_site.runs.abandoned import release_silent
from recovery_site.runs.checkpoints import hand_on
from recovery_site.runs.models import Checkpoint, Run
from recovery_site.runs.tasks import call_worker
from recovery_site.scenarios.editing import set_rules
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot

SHORTEST_SECONDS, USUAL_SECONDS, LONGEST_SECONDS = 1, 60, 3600
WHAT_IF_SECONDS, MENDING_SECONDS = 3, 10
LARGEST_SEED = 2**31 - 1
MOST_RUNS_A_USER = 100
"""Waiting or running."""
_ASKED = ("kind", "based_on", "edits", "question", "profile", "time_limit", "seed")


def runs_of(user: User) -> QuerySet[Run]:
    """A user's runs, with no status that a dead worker left behind."""
    release_silent()
    return Run.objects.filter(scenario__instance__owner=user)


def start_run(
    scenario: Scenario,
    profile: str = "operations",
    time_limit: float = USUAL_SECONDS,
    seed: int = 0,
    alternatives: bool = False,
) -> Run:
    kind = Run.Kind.ALTERNATIVES if alternatives else Run.Kind.SOLVE
    return _queue(scenario, scenario.snapshot(), kind=kind, profile=profile, time_limit=time_limit, seed=seed)


def start_mending(plan: Plan, edits: list[dict[str, Any]], time_limit: float) -> Run:
    """Solve the scenario as it stands, starting from the edited plan."""
    asked = {"kind": Run.Kind.MEND, "edits": edits, "time_limit": time_limit}
    return _queue(plan.scenario, plan.scenario.snapshot(), based_on=plan, profile=_profile_of(plan), **asked)


def ask_what_if(plan: Plan, flight_id: str, change: str) -> Run:
    """Solve what the plan answered once more, with one of its changes forbidden."""
    if not any((row.flight, row.change) == (flight_id, change) for row in tables.load(plan, ReasonRow)):
        raise ValidationError({"change": "This plan makes no such change to that flight."})
    question = {"flight": flight_id, "change": change}
    asked = {"kind": Run.Kind.WHAT_IF, "question": question, "time_limit": WHAT_IF_SECONDS}
    return _queue(plan.scenario, plan.snapshot, based_on=plan, profile=_profile_of(plan), **asked)


@transaction.atomic
def run_again(run: Run) -> Run:
    """On the scenario as it stands now. A question stays one about its plan, as that was made."""
    asked = {name: getattr(run, name) for name in _ASKED}
    again = _queue(run.scenario, run.snapshot if run.question else run.scenario.snapshot(), **asked)
    hand_on(run, again)
    return again


@transaction.atomic
def run_again_under_plain(run: Run) -> Run:
    set_rules(run.scenario, "plain")
    return run_again(run)


def stop_run(run: Run) -> None:
    """A run that waits with no plan is cancelled at once. Any other ends shortly, with its best plan."""
    row = Run.objects.filter(pk=run.pk)
    with transaction.atomic():
        row.filter(status__in=Run.ACTIVE).update(stop_requested=True)
        empty_handed = row.filter(status=Run.Status.QUEUED).exclude(pk__in=Checkpoint.objects.values("run"))
        empty_handed.update(status=Run.Status.CANCELLED, finished=timezone.now())
    run.refresh_from_db()


@transaction.atomic
def _queue(scenario: Scenario, snapshot: Snapshot, **asked: Any) -> Run:
    """Raises ``ValidationError`` past a limit."""
    if not SHORTEST_SECONDS <= asked["time_limit"] <= LONGEST_SECONDS:
        raise ValidationError(
            {"time_limit": f"Give a run from {SHORTEST_SECONDS} to {LONGEST_SECONDS} seconds."}
        )
    # Locking the account makes requests that come together count in turn.
    owner = User.objects.select_for_update(no_key=True).get(pk=scenario.instance.owner_id)
    if Run.objects.filter(scenario__instance__owner=owner, status__in=Run.ACTIVE).count() >= MOST_RUNS_A_USER:
        raise ValidationError(
            f"You have {MOST_RUNS_A_USER} runs waiting or running, the most allowed. Stop one, or wait."
        )
    transaction.on_commit(call_worker)
    return Run.objects.create(scenario=scenario, snapshot=snapshot, **asked)


def _profile_of(plan: Plan) -> str:
    return plan.options["profile"] if plan.options else "operations"
