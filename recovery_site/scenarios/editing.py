"""Everything that changes a scenario, for the pages and the API alike.

An entry made here means what it says. Where the ``roadef`` reading would make more of it, the
scenario switches to ``plain``, and the caller is given the reason to show.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace

from django.db import transaction

from recovery_site.instances.models import Instance
from recovery_site.pins.models import ScenarioPin
from recovery_site.plans.saving import copy_plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenarios.checks import check_entry, check_window
from recovery_site.scenarios.clashes import clash_with_frozen_flights
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.snapshots import Entry, entries_of, grouped
from recovery_site.scenarios.wording import Description, describe
from solver.model.disruptions import FlightDisruption
from solver.model.instance import Instance as ParsedInstance
from solver.model.instance import Period
from solver.model.options import Prices, Reading
from solver.model.situation import Situation


def create_scenario(instance: Instance, name: str) -> Scenario:
    """A scenario with the instance's own window, weights and disruptions."""
    parsed = instance.without_bookings()
    with transaction.atomic():
        scenario = Scenario.objects.create(
            instance=instance,
            name=name,
            window_start=parsed.window.start,
            window_end=parsed.window.end,
            weights=parsed.costs.weights._asdict(),
            prices=asdict(Prices()),
        )
        entries = entries_of(parsed.disruptions)
        Disruption.objects.bulk_create(Disruption.from_entry(scenario, entry) for entry in entries)
    return scenario


@transaction.atomic
def copy_scenario(original: Scenario, name: str = "") -> Scenario:
    """The disruptions, data, pins and settings, with no run, and no plan but one that is being flown."""
    copy = Scenario.objects.get(pk=original.pk)
    copy.pk, copy._state.adding = None, True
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


def review_entry(scenario: Scenario, entry: Entry) -> Description:
    """Check an entry and say what it would mean, changing nothing."""
    airline = disrupted_airline(scenario)
    situation = _as_flown(scenario, airline)
    check_entry(situation, entry)
    return describe(airline, entry)._replace(difference=_why_plain(situation, entry))


def add_disruption(scenario: Scenario, entry: Entry) -> tuple[Disruption, str | None]:
    """The new row, and the reason if the scenario switched. News of a flight replaces the earlier news."""
    difference = review_entry(scenario, entry).difference
    disruption = Disruption.from_entry(scenario, entry)
    disruption.typed = True
    with transaction.atomic():
        if isinstance(entry, FlightDisruption):
            scenario.disruptions.filter(flight=entry.flight.number, day=entry.flight.day).delete()
        disruption.save()
        return disruption, _switch_to_plain(scenario, difference)


def move_window(scenario: Scenario, window: Period) -> str | None:
    """The reason if the scenario switched, since the window decides how some entries read."""
    airline = disrupted_airline(scenario)
    check_window(airline, window, scenario.now)
    before, moved = _as_flown(scenario, airline), _as_flown(scenario, replace(airline, window=window))
    newly_different = (
        _why_plain(moved, typed.entry)
        for typed in scenario.disruptions.filter(typed=True)
        if not _why_plain(before, typed.entry)
    )
    with transaction.atomic():
        scenario.window_start, scenario.window_end = window
        scenario.save(update_fields=["window_start", "window_end"])
        return _switch_to_plain(scenario, next(filter(None, newly_different), None))


def set_costs(scenario: Scenario, weights: Mapping[str, float], prices: Mapping[str, float]) -> None:
    """Those that are not given stay as they are."""
    scenario.weights |= weights
    scenario.prices |= prices
    scenario.save(update_fields=["weights", "prices"])


def set_rules(scenario: Scenario, rules: Reading) -> None:
    scenario.rules = rules
    scenario.save(update_fields=["rules"])


def disrupted_airline(scenario: Scenario) -> ParsedInstance:
    entries = [disruption.entry for disruption in scenario.disruptions.all()]
    return replace(scenario.airline(), disruptions=grouped(entries))


def _as_flown(scenario: Scenario, airline: ParsedInstance) -> Situation:
    parent = solution_of(scenario.parent) if scenario.parent else None
    return Situation(airline, "roadef", parent=parent, now=scenario.now)


def _why_plain(situation: Situation, entry: Entry) -> str | None:
    return describe(situation.instance, entry).difference or clash_with_frozen_flights(situation, entry)


def _switch_to_plain(scenario: Scenario, difference: str | None) -> str | None:
    if difference is None or scenario.rules == "plain":
        return None
    set_rules(scenario, "plain")
    return difference
