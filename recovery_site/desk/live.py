"""Starting and ending a live day, and its clock."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from recovery_site.core.timestamps import read_flight_id
from recovery_site.desk.entries import take_up_rows
from recovery_site.desk.models import LiveDay, Verdict
from recovery_site.desk.picture import Picture, picture_of
from recovery_site.desk.proposals import drop_unfinished, propose
from recovery_site.instances import display
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.teams.log import record
from solver.model import Moment, Movement, moment_from


def live_day(scenario: Scenario) -> LiveDay | None:
    """Returns the scenario's live day, or None if no desk is working from it."""
    day = LiveDay.objects.filter(scenario=scenario).first()
    if day is not None:
        day.scenario = scenario
    return day


def go_live(scenario: Scenario, now: Moment | None = None, running: bool = False) -> LiveDay:
    """Starts the desk on a scenario, or returns its live day if it has one.

    The plan being flown is the scenario's, or else its chosen one, or else the timetable. Trouble that
    this plan does not answer gets a proposal at once.

    Args:
        scenario: The scenario, which switches to the plain rules.
        now: The clock. The default is the real time if the window holds it, and else the scenario's clock.
        running: Whether the clock goes on in real time.
    """
    real = timezone.now().astimezone(UTC)
    with transaction.atomic():
        scenario.lock()
        if day := live_day(scenario):
            return day
        is_today = now is None and scenario.clock <= moment_from(real) < scenario.window_end
        if now is None:
            now = moment_from(real) if is_today else scenario.clock
        _check_clock(scenario, now, scenario.clock)
        scenario.parent = scenario.parent or scenario.plans.filter(chosen=True, valid=True).first()
        scenario.rules, scenario.now = "plain", now
        scenario.save(update_fields=["parent", "rules", "now"])
        clock_set = real.replace(second=0, microsecond=0) if is_today else real
        day = LiveDay.objects.create(scenario=scenario, clock=now, running=running, clock_set=clock_set)
        take_up_rows(day)
        record(scenario, "clock", f"The day went live. {_clock_in_words(day)}")
    if picture_of(day).trouble:
        propose(day)
    return day


def set_clock(day: LiveDay, now: Moment | None = None, running: bool | None = None) -> None:
    """Moves the clock forward to ``now``, and starts or stops it. This is no news, so it starts no run."""
    with changing(day, now):
        if running not in (None, day.running):
            day.clock, day.clock_set, day.running = day.present(), timezone.now(), bool(running)
        record(day.scenario, "clock", _clock_in_words(day))


def ask_again(day: LiveDay) -> None:
    """Moves the day to the present, and asks for a proposal although there is no news."""
    with changing(day):
        record(day.scenario, "asked", "A new proposal was asked for.")
    propose(day)


@transaction.atomic
def end_day(day: LiveDay) -> None:
    """Closes the desk, unless actions are open. The scenario keeps its entries, clock, plans and log."""
    day.scenario.lock()
    if count := day.actions.filter(done=None).count():
        raise ValidationError(
            f"Tick off the open actions first. There {'is 1' if count == 1 else f'are {count}'}."
        )
    drop_unfinished(day)
    record(day.scenario, "clock", "The live day was ended.")
    day.delete()


@contextmanager
def changing(day: LiveDay, now: Moment | None = None) -> Iterator[Picture]:
    """A transaction on the locked day, which first moves the scenario to the present.

    Args:
        day: The live day.
        now: A time to set the clock to. Without one, the present is what the clock shows.

    Yields:
        The picture from before the clock moved.
    """
    picture_of(day)  # This is slow, so it is done before the lock is taken.
    try:
        with transaction.atomic():
            day.scenario.lock()
            day.reload()
            before = picture_of(day, locked=True)
            if now is not None and now != day.present():
                _check_clock(day.scenario, now, day.present())
                day.clock, day.clock_set = now, timezone.now()
            take_up_rows(day)
            _let_verdicts_lapse(day, before)
            move_on(day, before, day.present())
            yield before
            day.revision += 1
            day.save()
    except ValidationError:
        day.scenario.refresh_from_db()
        day.reload()
        raise


def move_on(day: LiveDay, before: Picture, now: Moment) -> None:
    """Sets the scenario's clock forward. Flights leave as the picture expects, and not as planned."""
    scenario = day.scenario
    if now > scenario.clock:
        hold(day, before.outlook.waits_until(now))
        scenario.now = now
        scenario.save(update_fields=["now"])


def hold(day: LiveDay, waits: Iterable[Movement]) -> None:
    """Records how long flights waited at their gates, in place of what was recorded of them before."""
    rows = {wait.flight: Disruption.from_entry(day.scenario, wait) for wait in waits}
    earlier = day.scenario.disruptions.filter(kind="held").values_list("id", "flight", "day") if rows else ()
    Disruption.objects.filter(id__in=[row for row, *flight in earlier if tuple(flight) in rows]).delete()
    Disruption.objects.bulk_create(rows.values())


def _let_verdicts_lapse(day: LiveDay, picture: Picture) -> None:
    """A rejection or a change by hand stops binding the proposals once all its flights have left."""
    for verdict in day.verdicts.exclude(kind=Verdict.Kind.ACCEPTED).exclude(pins=[]):
        if verdict.flights and all(
            picture.situation.has_left(read_flight_id(name)) for name in verdict.flights
        ):
            verdict.pins = []
            verdict.save(update_fields=["pins"])


def _check_clock(scenario: Scenario, now: Moment, present: Moment) -> None:
    shown = display.of(scenario.airline())
    if not scenario.window_start <= now < scenario.window_end:
        raise ValidationError({"now": f"This lies outside the window, {shown.period(*scenario.window)}."})
    if now < present:
        raise ValidationError({"now": f"It is already {shown.time(present)}, and the clock cannot go back."})


def _clock_in_words(day: LiveDay) -> str:
    shown = display.of(day.scenario.airline()).time(day.present())
    return f"The clock {'runs from' if day.running else 'stands at'} {shown}."
