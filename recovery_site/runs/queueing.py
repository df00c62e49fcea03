"""Starting, stopping and finding runs, for the pages and the API alike."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from recovery_site.core.timestamps import read_flight_id
from recovery_site.edits import drafting
from recovery_site.edits.mending import pin_edits
from recovery_site.instances import display
from recovery_site.plans import tables
from recovery_site.plans.explanations import ReasonRow
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.checkpoints import hand_on
from recovery_site.runs.mending import give_edits_back
from recovery_site.runs.models import Checkpoint, Run
from recovery_site.runs.tasks import call_worker
from recovery_site.scenario_editing.editing import set_rules
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.moving_on import moved_on
from recovery_site.scenarios.snapshots import Snapshot
from recovery_site.scenarios.stored_pins import write_pin
from solver.model import AddFlight

SHORTEST_SECONDS, USUAL_SECONDS, LONGEST_SECONDS = 1, 60, 3600
WHAT_IF_SECONDS, MENDING_SECONDS = 3, 10
LARGEST_SEED = 2**31 - 1
MOST_RUNS_A_USER = 100
"""The most runs that one user may have waiting or running."""
_ASKED = ("kind", "based_on", "edits", "question", "profile", "time_limit", "seed")


def start_run(
    scenario: Scenario,
    profile: str = "operations",
    time_limit: float = USUAL_SECONDS,
    seed: int = 0,
    alternatives: bool = False,
    *,
    once: bool = False,
) -> Run:
    """Queues a run. With ``once``, an identical run that is already under way is returned instead."""
    kind = Run.Kind.ALTERNATIVES if alternatives else Run.Kind.SOLVE
    queue = _queue_once if once else _queue
    return queue(scenario, scenario.snapshot(), kind=kind, profile=profile, time_limit=time_limit, seed=seed)


@transaction.atomic
def start_mending(plan: Plan, edits: list[dict[str, Any]], time_limit: float) -> Run:
    """Pins the edits, and queues a run of the scenario that starts from the edited plan."""
    scenario = plan.scenario
    asked = {"kind": Run.Kind.MEND, "based_on": plan, "edits": edits, "time_limit": time_limit}
    if under_way := _under_way(scenario, **asked):
        return under_way
    pinned = pin_edits(plan, edits)
    return _queue(scenario, scenario.snapshot(), pinned=pinned, profile=_profile_of(plan), **asked)


def start_proposal(scenario: Scenario, time_limit: float, start: Plan | None, wishes: dict[str, Any]) -> Run:
    """Queues a live day's run. ``wishes`` has, under ``wished``, stored pins that it keeps if it can."""
    asked = {"kind": Run.Kind.PROPOSAL, "based_on": start, "pinned": wishes, "time_limit": time_limit}
    return _queue(scenario, scenario.snapshot(), profile="operations", **asked)


def pin_and_mend(plan: Plan, time_limit: float = MENDING_SECONDS) -> Run:
    """Turns the user's unsaved edits into pins, and queues a run that starts from the edited plan."""
    draft = drafting.unsaved_edits(plan)
    # This reads the plan before the database is locked.
    drafting.edited(plan, drafting.snapshot_for_edits(plan), draft)
    with transaction.atomic():
        drafting.take_edits(plan, draft)
        return start_mending(plan, drafting.contents_of(draft), time_limit)


def ask_what_if(plan: Plan, flight_id: str, change: str) -> Run:
    """Queues a run of the plan's snapshot with one of its changes forbidden. Departed flights stay fixed."""
    if not any((row.flight, row.change) == (flight_id, change) for row in tables.load(plan, ReasonRow)):
        raise ValidationError({"change": "This plan makes no such change to that flight."})
    question = {"flight": flight_id, "change": change}
    asked = {"kind": Run.Kind.WHAT_IF, "question": question, "time_limit": WHAT_IF_SECONDS}
    snapshot = _snapshot_to_question(plan, flight_id, change)
    return _queue_once(plan.scenario, snapshot, based_on=plan, profile=_profile_of(plan), **asked)


@transaction.atomic
def run_again(run: Run) -> Run:
    """Queues the same request on the scenario as it stands now.

    A "what if not?" run keeps its plan's snapshot, and takes only the present clock.
    """
    if run.has_lost_its_plan:
        raise ValidationError(
            "The plan that this run started from has been deleted, so it cannot be repeated."
        )
    if run.gave_edits_back and (plan := run.based_on):
        plan.scenario = run.scenario
        draft = drafting.own_edits(plan)
        draft.filter(id__in=[edit.id for edit in draft if edit.content in run.edits]).delete()
        again = start_mending(plan, run.edits, run.time_limit)
    else:
        present = run.scenario.snapshot()
        snapshot = moved_on(run.snapshot, present) if run.question else present
        again = _queue(run.scenario, snapshot, **{name: getattr(run, name) for name in _ASKED})
    hand_on(run, again)
    return again


@transaction.atomic
def run_again_under_plain(run: Run) -> Run:
    set_rules(run.scenario, "plain")
    return run_again(run)


def stop_run(run: Run) -> None:
    """Stops a run.

    A waiting run with no plan is cancelled at once. Any other soon ends with its best plan.
    """
    row = Run.objects.filter(pk=run.pk)
    with transaction.atomic():
        row.filter(status__in=Run.ACTIVE).update(stop_requested=True)
        empty_handed = row.filter(status=Run.Status.QUEUED).exclude(pk__in=Checkpoint.objects.values("run"))
        if empty_handed.update(status=Run.Status.CANCELLED, finished=timezone.now()):
            give_edits_back(run)
    run.refresh_from_db()


@transaction.atomic
def _queue_once(scenario: Scenario, snapshot: Snapshot, **asked: Any) -> Run:
    return _under_way(scenario, snapshot=snapshot, **asked) or _queue(scenario, snapshot, **asked)


@transaction.atomic
def _queue(scenario: Scenario, snapshot: Snapshot, **asked: Any) -> Run:
    """Creates a run. Raises ``ValidationError`` for a time limit out of range, or too many active runs."""
    if not SHORTEST_SECONDS <= asked["time_limit"] <= LONGEST_SECONDS:
        raise ValidationError(
            {"time_limit": f"Give a run from {SHORTEST_SECONDS} to {LONGEST_SECONDS} seconds."}
        )
    owner = _lock_account(scenario)
    if Run.objects.filter(scenario__instance__owner=owner, status__in=Run.ACTIVE).count() >= MOST_RUNS_A_USER:
        raise ValidationError(
            f"You have {MOST_RUNS_A_USER} runs waiting or running, the most allowed. Stop one, or wait."
        )
    transaction.on_commit(call_worker)
    return Run.objects.create(scenario=scenario, snapshot=snapshot, **asked)


def _under_way(scenario: Scenario, **asked: Any) -> Run | None:
    """Returns an active run with the same request, as after a double click, or None."""
    _lock_account(scenario)
    active = scenario.runs.filter(status__in=Run.ACTIVE, stop_requested=False)
    return next((run for run in active if all(getattr(run, name) == asked[name] for name in asked)), None)


def _lock_account(scenario: Scenario) -> User:
    """Locks the row of the instance's owner, so that simultaneous requests take turns."""
    return User.objects.select_for_update(no_key=True).get(pk=scenario.instance.owner_id)


def _snapshot_to_question(plan: Plan, flight_id: str, change: str) -> Snapshot:
    """Returns the plan's snapshot at the present clock, without any pin that adds the flight in question."""
    key, snapshot = read_flight_id(flight_id), moved_on(plan.snapshot, plan.scenario.snapshot())
    situation, line = situation_of(plan.scenario, snapshot), solution_of(plan).flown.get(key)
    if situation.has_left(key):
        shown, flight = display.of(situation.instance), situation.statuses[key].reference
        left = f"Flight {shown.flight(key)} left at {shown.time(flight.departure, flight.origin)}"
        raise ValidationError({"change": f"{left}, so this can no longer change."})
    if change != "created" or line is None or AddFlight(line) not in situation.pins:
        return snapshot
    return {**snapshot, "pins": [write_pin(pin) for pin in situation.pins if pin != AddFlight(line)]}


def _profile_of(plan: Plan) -> str:
    return plan.options["profile"] if plan.options else "operations"
