"""The short runs that answer the news, and the plan that the latest of them proposes."""

import time
from contextlib import suppress

from django.db import transaction
from django.db.models import QuerySet

from recovery_site.core.caches import cached_until_restore
from recovery_site.desk.models import LiveDay
from recovery_site.plans import explanations
from recovery_site.plans.models import Plan
from recovery_site.runs.models import Run
from recovery_site.runs.plan_deletion import PlanInUseError, delete_plan
from recovery_site.runs.queueing import start_proposal
from solver.control import Decision

SECONDS = 5.0
"""The time limit of a proposal's run, which leaves time to store the plan within 10 seconds of the news."""
_FLIGHTS_A_SECOND, _MOST_SECONDS = 800, 7.0
"""A larger day needs longer for its first plan. It gets a second for each so many flights, up to the most."""


def propose(day: LiveDay, start: Plan | None = None) -> Run:
    """Asks for a proposal for the day as it stands, in place of any that is being made.

    A run is left to finish if its news has already waited twice the time limit, so that a steady stream
    of news cannot put the proposal off for ever.

    Args:
        day: The live day.
        start: The plan to search from, if not the one being flown.
    """
    scenario = day.scenario
    seconds = min(_MOST_SECONDS, max(SECONDS, len(scenario.airline().rotations) / _FLIGHTS_A_SECOND))
    with transaction.atomic():
        scenario.lock()
        waiting_since = time.time()
        for run in runs_of(day).filter(status__in=Run.ACTIVE):
            since = run.pinned.get("waiting_since", waiting_since)
            if run.status == Run.Status.QUEUED or time.time() - since < 2 * seconds:
                waiting_since = min(waiting_since, since)
                run.delete()
        _delete_unused(day)
        wished = [pin for pins in day.verdicts.values_list("pins", flat=True) for pin in pins]
        return start_proposal(scenario, seconds, start, {"wished": wished, "waiting_since": waiting_since})


def runs_of(day: LiveDay) -> QuerySet[Run]:
    """Returns the runs that were asked for since the plan being flown was last settled, the newest first."""
    return day.scenario.runs.filter(kind=Run.Kind.PROPOSAL, created__gte=day.settled).defer("snapshot")


def proposed_plan(day: LiveDay) -> Plan | None:
    """Returns the latest plan that is proposed, even if a newer one is being made."""
    plan_id = runs_of(day).exclude(plan=None).values_list("plan", flat=True).first()
    return day.scenario.plans.defer("snapshot", "report").filter(pk=plan_id).first() if plan_id else None


@cached_until_restore(size=4)
def decisions_of(plan: Plan) -> list[Decision]:
    """Returns a proposed plan's decisions, with the pins that keep or forbid each."""
    return explanations.decisions_of(plan)


def drop_unfinished(day: LiveDay) -> bool:
    """Deletes the runs that are waiting or at work, which stops them. Says whether there were any."""
    return runs_of(day).filter(status__in=Run.ACTIVE).delete()[0] > 0


def _delete_unused(day: LiveDay) -> None:
    """Deletes the outdated proposals that nobody answered, named or shared. A feed would leave hundreds."""
    ended = day.scenario.runs.filter(kind=Run.Kind.PROPOSAL).exclude(status__in=Run.ACTIVE).defer("snapshot")
    answered = day.verdicts.exclude(proposal=None).values("proposal")
    unused = ended.exclude(plan__in=answered).filter(plan__name="", plan__note="", plan__chosen=False)
    latest = proposed_plan(day)
    for run in unused.filter(plan__shares=None).exclude(plan=latest) if latest else ():
        with suppress(PlanInUseError):
            assert run.plan is not None
            delete_plan(run.plan)
            run.delete()
