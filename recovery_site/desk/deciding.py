"""Accepting and rejecting decisions, changes by hand, and the actions that follow from them."""

from collections.abc import Iterable, Sequence
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.http import Http404
from django.utils import timezone

from recovery_site.desk.live import changing, hold
from recovery_site.desk.models import DeskAction, LiveDay, Verdict
from recovery_site.desk.picture import Picture, picture_of
from recovery_site.desk.proposals import decisions_of, drop_unfinished, propose, proposed_plan
from recovery_site.edits.wording import describe_edit
from recovery_site.pins.created import renumber_added_flights
from recovery_site.plans.labels import label_plan
from recovery_site.plans.models import Plan
from recovery_site.plans.saving import prepare_plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenarios.stored_pins import write_pin
from recovery_site.teams.acting import acting_user
from recovery_site.teams.log import record
from solver.analysis import flight_id
from solver.control import Action, Decision, Edit, Edited, action_list
from solver.live import with_decisions
from solver.model import Flight, FlightKey, Situation

_LATE_BY = 15
"""A decision can still be accepted if a flight will miss the proposed time by at most so many minutes."""


def accept(day: LiveDay, proposal_id: UUID | str, keys: Sequence[str] | None = None) -> None:
    """Makes decisions part of the plan being flown, and adds their actions to the desk's list.

    Args:
        day: The live day.
        proposal_id: The id of the proposed plan that the caller has seen.
        keys: The decisions' keys. The default is all that are still open.
    """
    if _are_answered(day, proposal_id, keys, Verdict.Kind.ACCEPTED):
        return
    now = _brought_to_the_present(day)
    plan = _current(day, proposal_id, keys)
    answered = _answers(day, plan)
    new = _open_decisions(plan, keys, answered, Verdict.Kind.ACCEPTED)
    if not new:
        return
    if overtaken := _overtaken(now.situation, plan, new):
        if not day.scenario.runs.filter(kind="proposal", finished=None).exists():
            propose(day)
        raise ValidationError(f"{overtaken} A new proposal is on its way.")
    accepted = [each for each in decisions_of(plan) if each in new or answered.get(each.key) == "accepted"]
    others = [each for each in decisions_of(plan) if each not in accepted]
    partial = None
    if others:
        merged = with_decisions(
            situation_of(day.scenario, plan.snapshot), solution_of(plan), accepted, others
        )
        partial = prepare_plan(day.scenario, plan.snapshot, merged, based_on=plan, with_tables=False)
    with changing(day):
        is_unchanged = proposed_plan(day) == plan and _answers(day, plan) == answered
        if is_unchanged:
            _fly(day, partial.save() if partial else plan)
            for decision in new:
                _answer(day, plan, decision, Verdict.Kind.ACCEPTED)
                _add_actions(day, decision.actions)
            was_at_work = drop_unfinished(day)
            if not others:
                day.settled = timezone.now()
    if not is_unchanged:  # A colleague or a run was quicker, so the plan above is out of date.
        accept(day, proposal_id, keys)
    elif was_at_work:
        propose(day, plan if others else None)


def reject(day: LiveDay, proposal_id: UUID | str, key: str) -> None:
    """Rules a decision out, and asks for the rest of the proposal to be mended around that."""
    if _are_answered(day, proposal_id, [key], Verdict.Kind.REJECTED):
        return
    decisions_of(_current(day, proposal_id, [key]))  # This is slow, so it is done before the lock is taken.
    with changing(day):
        plan = _current(day, proposal_id, [key])
        for decision in _open_decisions(plan, [key], _answers(day, plan), Verdict.Kind.REJECTED):
            if not decision.forbid:
                raise ValidationError("This only passes on what happens anyway, so it cannot be rejected.")
            _answer(day, plan, decision, Verdict.Kind.REJECTED)
    propose(day, plan)


def take_back(day: LiveDay, key: str) -> None:
    """Lifts a rejection, and asks for a new proposal."""
    with changing(day):
        rejections = day.verdicts.filter(kind=Verdict.Kind.REJECTED, key=key)
        if (last := rejections.last()) is None:
            return
        record(
            day.scenario, "accepted", f"The rejection is taken back: {last.title}", subject=f"decision:{key}"
        )
        rejections.delete()
    propose(day)


def preview(day: LiveDay, edits: Sequence[Edit]) -> Edited:
    """Returns the day after some edits, with the rules that they break and what they add to the objective."""
    try:
        return picture_of(day).trials.preview(edits)
    except ValueError as error:
        raise ValidationError(str(error)) from None


def apply(day: LiveDay, edits: Sequence[Edit]) -> Plan:
    """Makes edits to the plan being flown. Later proposals keep them where they can."""
    now = _brought_to_the_present(day)
    try:
        edited, changed = now.trials.to_fly(edits)
        wished = now.trials.pins_for(edits)
    except ValueError as error:
        raise ValidationError(str(error)) from None
    if not changed:
        raise ValidationError("The plan being flown already has this.")
    new = prepare_plan(day.scenario, now.snapshot, edited, based_on=day.scenario.parent, with_tables=False)
    new.plan.source = Plan.Source.EDIT
    names = set(map(flight_id, (*changed, *now.situation.onward)))
    actions = [each for each in action_list(now.situation, edited).actions if each.flight in names]
    title = " ".join(describe_edit(edit) for edit in edits)
    with changing(day) as before:
        if is_unchanged := before.stamp == now.stamp:
            _fly_by_hand(day, new.save(), actions)
            pins, user = list(map(write_pin, wished)), acting_user()
            day.verdicts.create(
                kind=Verdict.Kind.BY_HAND, title=title, flights=sorted(names), pins=pins, user=user
            )
            key: FlightKey | None = getattr(edits[0], "flight", None)
            record(day.scenario, "edited", title, subject=f"flight:{flight_id(key)}" if key else "")
    if not is_unchanged:
        return apply(day, edits)
    _propose_if_troubled(day, new.plan)
    return new.plan


def adopt(day: LiveDay, plan: Plan) -> None:
    """Makes another of the scenario's plans the one being flown, unless it changes what has left."""
    now, solution = _brought_to_the_present(day), solution_of(plan)
    if plan == day.scenario.parent:
        return
    then = situation_of(day.scenario, now.snapshot | {"parent": plan.number})
    for key, status in (*now.situation.statuses.items(), *then.statuses.items()):
        has_left = now.situation.has_left(key) or then.has_left(key)
        if has_left and _as_flown(now.situation, key) != _as_flown(then, key):
            name = now.situation.instance.naming.leg(status.reference)
            raise ValidationError(f"Plan {plan.number} would change the past of flight {name}.")
    actions = action_list(now.situation, then.parent or solution).actions
    gone = {flight_id(key) for key in now.situation.statuses if now.situation.has_left(key)}
    with changing(day) as before:
        if is_unchanged := before.stamp == now.stamp:
            _fly_by_hand(day, plan, [each for each in actions if each.flight not in gone])
            record(day.scenario, "chose", f"Plan {plan.number} is now being flown.", subject="flown")
    if is_unchanged:
        _propose_if_troubled(day, plan)
    else:
        adopt(day, plan)


@transaction.atomic
def tick(day: LiveDay, action_id: int, done: bool = True) -> DeskAction:
    """Ticks an action off, or opens it again. Doing so twice changes nothing."""
    action = day.actions.select_for_update().filter(pk=action_id).first()
    if action is None:
        raise Http404("This day has no such action.")
    if done != (action.done is not None):
        action.done, action.user = (timezone.now(), acting_user()) if done else (None, None)
        action.save(update_fields=["done", "user"])
        LiveDay.objects.filter(pk=day.pk).update(revision=F("revision") + 1)
        record(
            day.scenario, "ticked" if done else "unticked", f"{action.text}.", subject=f"action:{action.pk}"
        )
    return action


def _brought_to_the_present(day: LiveDay) -> Picture:
    day.scenario.refresh_from_db(fields=["now", "parent"])
    if day.present() > day.scenario.clock:
        with changing(day):
            pass
    return picture_of(day)


def _are_answered(day: LiveDay, proposal_id: UUID | str, keys: Sequence[str] | None, kind: str) -> bool:
    """Says whether the very same was asked before, as by a double click."""
    if keys is None:
        return kind == Verdict.Kind.ACCEPTED and str(day.scenario.parent_id) == str(proposal_id)
    return set(keys) <= set(
        day.verdicts.filter(proposal=proposal_id, kind=kind).values_list("key", flat=True)
    )


def _current(day: LiveDay, proposal_id: UUID | str, keys: Sequence[str] | None) -> Plan:
    """Returns the latest proposal, if it is the one that the caller saw or has the same decisions."""
    day.reload()
    plan = proposed_plan(day)
    if plan is not None and str(plan.pk) == str(proposal_id):
        return plan
    seen = day.scenario.plans.filter(pk=proposal_id).first()
    if plan and seen and keys and _orders(seen, keys) == _orders(plan, keys):
        return plan
    raise ValidationError("This proposal is over. Look at the board again before you decide.")


def _orders(plan: Plan, keys: Sequence[str]) -> list[str]:
    return sorted(action.text for each in decisions_of(plan) if each.key in keys for action in each.actions)


def _answers(day: LiveDay, plan: Plan) -> dict[str, str]:
    return dict(day.verdicts.filter(proposal=plan.pk).values_list("key", "kind"))


def _open_decisions(
    plan: Plan, keys: Sequence[str] | None, answered: dict[str, str], kind: str
) -> list[Decision]:
    by_key = {decision.key: decision for decision in decisions_of(plan)}
    for key in keys or ():
        if key not in by_key:
            raise ValidationError("This proposal has no such decision.")
        if answered.get(key, kind) != kind:
            other = Verdict.objects.filter(proposal=plan.pk, key=key).select_related("user").last()
            name = other.user.username if other and other.user else "Somebody"
            raise ValidationError(f"{name} has already {answered[key]} this: {by_key[key].title}")
    return [each for key, each in by_key.items() if key not in answered and (keys is None or key in keys)]


def _overtaken(now: Situation, plan: Plan, decisions: Iterable[Decision]) -> str | None:
    """Says why the clock or later news no longer lets the decisions be carried out, if that is so."""
    then, flown, naming = (
        situation_of(plan.scenario, plan.snapshot),
        solution_of(plan).flown,
        now.instance.naming,
    )
    for key in (key for each in decisions if each.kind != "passengers" for key in each.flights):
        status, line = now.statuses.get(key), flown.get(key)
        if status is None:
            if line and line.departure < now.clock - _LATE_BY:
                return f"The time for flight {naming.leg(line)} has passed."
        elif key not in then.statuses:
            return "Later news has added a flight."
        elif now.has_left(key):
            is_as_proposed = line and line.aircraft == status.reference.aircraft
            if not (then.has_left(key) or is_as_proposed):
                return f"Flight {naming.leg(status.reference)} left at {naming.departure(status.reference)}."
        elif line and line.departure < status.earliest - _LATE_BY:
            return f"Flight {naming.leg(line)} can no longer leave at {naming.departure(line)}."
    return None


def _as_flown(situation: Situation, key: FlightKey) -> Flight | None:
    return situation.statuses[key].reference if situation.has_left(key) else None


def _answer(day: LiveDay, plan: Plan, decision: Decision, kind: Verdict.Kind) -> None:
    pins = decision.keep if kind == Verdict.Kind.ACCEPTED else decision.forbid
    day.verdicts.create(
        proposal=plan.pk,
        key=decision.key,
        kind=kind,
        title=decision.title,
        flights=list(map(flight_id, decision.flights)),
        pins=list(map(write_pin, pins)),
        user=acting_user(),
    )
    record(day.scenario, kind, decision.title, subject=f"decision:{decision.key}")


def _add_actions(day: LiveDay, actions: Sequence[Action]) -> None:
    """An open action that a new one overrules stays in view, and is marked."""
    changed = {(each.flight, each.kind) for each in actions if each.flight and each.kind != "rebooked"}
    cancelled = {flight for flight, kind in changed if kind == "cancelled"}
    overruled = [
        each.pk
        for each in day.actions.filter(done=None)
        if (each.flight, each.kind) in changed or (each.flight in cancelled and each.kind != "rebooked")
    ]
    day.actions.filter(pk__in=overruled).update(superseded=True)
    DeskAction.objects.bulk_create(
        DeskAction(day=day, **each._asdict() | {"flight": each.flight or ""}) for each in actions
    )


def _fly(day: LiveDay, plan: Plan) -> None:
    hold(day, picture_of(day, locked=True).outlook.overdue())
    day.scenario.parent = plan
    day.scenario.save(update_fields=["parent"])
    renumber_added_flights(day.scenario)
    label_plan(plan, chosen=True)


def _fly_by_hand(day: LiveDay, plan: Plan, actions: Sequence[Action]) -> None:
    """The open proposal was made from another plan, so it is over."""
    _fly(day, plan)
    _add_actions(day, actions)
    drop_unfinished(day)
    day.settled = timezone.now()


def _propose_if_troubled(day: LiveDay, flown: Plan) -> None:
    if not flown.valid or picture_of(day).trouble:
        propose(day)
