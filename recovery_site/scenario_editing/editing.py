"""Everything that changes a scenario, for the pages and the API alike.

An entry made here means what it says. Where the ``roadef`` reading would make more of it, the
scenario switches to ``plain``, and the caller is given the reason to show. Once the clock is set,
a change that would move a departed flight raises ``PastWouldChange``, unless ``correct_past`` is given.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from uuid import UUID, uuid4, uuid5

from django.core.exceptions import ValidationError
from django.db import transaction

from recovery_site.instances.models import Instance
from recovery_site.pins.models import ScenarioPin
from recovery_site.plans.saving import copy_plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenario_editing.past import keeping_the_past
from recovery_site.scenarios.checks import already_left, check_entry, check_window
from recovery_site.scenarios.clashes import clash_of_news, clash_with_frozen_flights
from recovery_site.scenarios.limits import Overlap
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.overlaps import remarks_on, replaced_by
from recovery_site.scenarios.snapshots import (
    Entry,
    FlightEntry,
    entries_of,
    grouped,
    read_prices,
    write_prices,
)
from recovery_site.scenarios.wording import Description, describe
from recovery_site.teams.log import record
from solver.analysis import flight_id
from solver.model import CapacityChange, FlightDisruption, Period, Reading, Situation
from solver.model import Instance as ParsedInstance


class Review(NamedTuple):
    """What adding an entry does."""

    description: Description
    replaces: list[str]
    """The entries that it takes the place of."""
    warnings: list[str]
    why_plain: str | None
    """The reason, if the scenario switches to plain rules for it."""


def create_scenario(instance: Instance, name: str) -> Scenario:
    """Creates a scenario with the instance's own window, weights, disruptions, rules and prices."""
    parsed = instance.without_bookings()
    with transaction.atomic():
        scenario = Scenario.objects.create(
            instance=instance,
            name=name,
            window_start=parsed.window.start,
            window_end=parsed.window.end,
            weights=parsed.costs.weights._asdict(),
            rules=parsed.settings.rules,
            prices=write_prices(parsed.settings.prices),
        )
        entries = entries_of(parsed.disruptions)
        Disruption.objects.bulk_create(Disruption.from_entry(scenario, entry) for entry in entries)
    return scenario


@transaction.atomic
def copy_scenario(original: Scenario, name: str = "", request_id: UUID | None = None) -> Scenario:
    """Copies a scenario's disruptions, data, pins and settings, and its plan being flown, but no runs.

    A request that comes again with the same ``request_id`` gets the copy that it made the first time.
    """
    original.lock()
    copy_id = uuid5(original.pk, str(request_id)) if request_id else uuid4()
    if made := Scenario.objects.filter(pk=copy_id).first():
        return made
    copy = Scenario.objects.get(pk=original.pk)
    copy.pk, copy._state.adding = copy_id, True
    copy.name = name or f"Copy of {original.name}"[:200]
    copy.save()
    disruptions = list(original.disruptions.all())
    for disruption in disruptions:
        disruption.pk, disruption.scenario = None, copy
    Disruption.objects.bulk_create(disruptions)
    ScenarioPin.objects.bulk_create(
        ScenarioPin(scenario=copy, content=pin.content) for pin in original.pins.all()
    )
    if original.parent:
        copy.parent = copy_plan(original.parent, copy)
        copy.save(update_fields=["parent"])
    return copy


def review_entry(scenario: Scenario, entry: Entry, raises_limit: bool = False) -> Review:
    """Checks an entry and says what it would mean, changing nothing."""
    situation, rows = _as_flown(scenario, disrupted_airline(scenario)), list(scenario.disruptions.all())
    check_entry(situation, entry)
    new = _typed(scenario, entry, raises_limit)
    replaced = replaced_by(new, rows)
    remark = remarks_on(scenario, [*(row for row in rows if row not in replaced), new]).get(None)
    warnings = (
        already_left(situation, entry),
        _on_cancellations(situation, entry),
        remark.text if remark else None,
    )
    difference = _why_plain(situation, entry)
    return Review(
        describe(situation.instance, entry)._replace(difference=difference),
        [str(describe(situation.instance, row.entry)) for row in replaced],
        list(filter(None, warnings)),
        difference if scenario.rules != "plain" else None,
    )


def objections_to(scenario: Scenario, entry: Entry) -> dict[str, str]:
    """Returns why the entry can be added only as a correction of the past, by field."""
    if scenario.parent is None or not isinstance(entry, FlightEntry):
        return {}
    left = already_left(_as_flown(scenario, disrupted_airline(scenario)), entry)
    return {"flight": f"{left} Only a correction can change that."} if left else {}


def add_disruption(
    scenario: Scenario, entry: Entry, raises_limit: bool = False, correct_past: bool = False
) -> tuple[Disruption, Review]:
    """Adds an entry, and returns its row and its review.

    News of a flight replaces the earlier news. A capacity entry raises no limit unless ``raises_limit`` is
    set.
    """
    with keeping_the_past(scenario, correct_past) as objections:
        review = review_entry(scenario, entry, raises_limit)
        objections |= objections_to(scenario, entry)
        disruption = _typed(scenario, entry, raises_limit)
        for replaced in replaced_by(disruption, scenario.disruptions.all()):
            replaced.delete()
        disruption.save()
        _switch_to_plain(scenario, review.why_plain)
        replaces = "".join(f" It replaces: {old}." for old in review.replaces)
        subject = f"flight:{flight_id(entry.flight)}" if isinstance(entry, FlightDisruption) else ""
        record(scenario, "entered", f"{review.description}.{replaces}", subject=subject)
    return disruption, review


def remove_disruptions(
    scenario: Scenario, disruption_id: int | None = None, correct_past: bool = False
) -> str | None:
    """Removes one disruption, or all. If no plan is then valid under the scenario's rules, it returns why."""
    with keeping_the_past(scenario, correct_past):
        before, rows = _as_flown(scenario, disrupted_airline(scenario)), scenario.disruptions.all()
        rows = rows if disruption_id is None else rows.filter(pk=disruption_id)
        gone = [str(describe(before.instance, row.entry)) for row in rows]
        rows.delete()
        if gone:
            record(scenario, "removed", f"{'; '.join(gone)}.")
    if scenario.rules == "plain":
        return None
    return clash_of_news(before, _as_flown(scenario, disrupted_airline(scenario)))


def move_window(scenario: Scenario, window: Period, correct_past: bool = False) -> str | None:
    """Moves the recovery window.

    If that switches the scenario to plain rules, it returns why. The window decides how the roadef rules read
    some entries.
    """
    with keeping_the_past(scenario, correct_past):
        airline = disrupted_airline(scenario)
        check_window(airline, window, scenario.now)
        before, moved = _as_flown(scenario, airline), _as_flown(scenario, replace(airline, window=window))
        newly_different = (
            why
            for typed in scenario.disruptions.filter(typed=True)
            if (why := _why_plain(moved, typed.entry)) and not _why_plain(before, typed.entry)
        )
        why_plain = next(newly_different, None) if scenario.rules != "plain" else None
        scenario.window_start, scenario.window_end = window
        scenario.save(update_fields=["window_start", "window_end"])
        _switch_to_plain(scenario, why_plain)
    return why_plain


@transaction.atomic
def set_costs(scenario: Scenario, weights: Mapping[str, float], prices: Mapping[str, Any]) -> None:
    """Changes the weights and the fields of ``Prices`` that are given. None restores a price's default."""
    scenario.lock()
    scenario.weights |= weights
    scenario.prices = write_prices(read_prices({**scenario.prices, **prices}))
    scenario.save(update_fields=["weights", "prices"])


def set_rules(scenario: Scenario, rules: Reading, correct_past: bool = False) -> None:
    if scenario.instance.is_airline and rules != "plain":
        raise ValidationError({"rules": "An airline's own day is always under the plain rules."})
    with keeping_the_past(scenario, correct_past):
        scenario.rules = rules
        scenario.save(update_fields=["rules"])


def disrupted_airline(scenario: Scenario) -> ParsedInstance:
    return replace(scenario.airline(), disruptions=grouped(scenario.entries()))


def _typed(scenario: Scenario, entry: Entry, raises_limit: bool) -> Disruption:
    """Returns an unsaved row for an entry that was typed in the editor."""
    disruption = Disruption.from_entry(scenario, entry)
    disruption.typed = True
    if isinstance(entry, CapacityChange):
        disruption.overlap = Overlap.RAISES if raises_limit else Overlap.STRICTEST
    return disruption


def _on_cancellations(situation: Situation, entry: Entry) -> str | None:
    """Says what a delay does to a flight that is cancelled."""
    if not isinstance(entry, FlightDisruption) or entry.delay is None:
        return None
    if situation.parent and entry.flight not in situation.parent.flown:
        return "The plan that is being flown cancels this flight. It flies only if a later plan restores it."
    if situation.statuses[entry.flight].reference.aircraft is None:
        return "The flight is no longer cancelled."
    return None


def _as_flown(scenario: Scenario, airline: ParsedInstance) -> Situation:
    parent = solution_of(scenario.parent) if scenario.parent else None
    return Situation(airline, "plain" if airline.airline else "roadef", parent=parent, now=scenario.now)


def _why_plain(situation: Situation, entry: Entry) -> str | None:
    if situation.instance.airline:
        return None
    return describe(situation.instance, entry).difference or clash_with_frozen_flights(situation, entry)


def _switch_to_plain(scenario: Scenario, why: str | None) -> None:
    if why:
        scenario.rules = "plain"
        scenario.save(update_fields=["rules"])
