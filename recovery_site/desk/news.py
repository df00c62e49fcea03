"""News in one step: each entry moves the day to the present, and asks for a proposal if it needs one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.http import Http404

from recovery_site.desk.entries import settle, subject_of
from recovery_site.desk.live import changing, hold, live_day, move_on
from recovery_site.desk.models import LiveDay, News, Verdict
from recovery_site.desk.picture import Picture, picture_of
from recovery_site.desk.proposals import propose
from recovery_site.instances import display
from recovery_site.pins.keeping import drop_pins_on
from recovery_site.scenarios.checks import check_entry
from recovery_site.scenarios.models import Disruption, Scenario
from recovery_site.scenarios.snapshots import Entry, FlightEntry, kind_of, write_entry
from recovery_site.scenarios.wording import describe
from recovery_site.teams.acting import acting_user
from recovery_site.teams.log import record
from solver.model import CapacityChange, Moment, Movement, Outage, OutageEnd

_FACTS = ("off_block", "on_block", "return_to_gate")
_PROGRESS = ("off_block", "on_block", "arrival_estimate")
"""The kinds that come for every flight. They need a proposal only if they change what goes wrong."""
_CLOCKS_DIFFER_BY = 5
"""The minutes by which a reported time may lie ahead of the desk's clock."""


class Conflict(ValidationError):
    """A colleague has changed the entry since the caller read it. ``current`` is the entry as it now is."""

    def __init__(self, current: News) -> None:
        self.current = current
        done = "withdrawn this" if current.state == News.State.WITHDRAWN else "changed this to"
        super().__init__(
            f"{current.author or 'Somebody'} has just {done}: “{current.text}”. "
            "Your version is in the log, and counts if you send it again."
        )


class Intake:
    """Takes entries into a locked day, and notes whether they call for a proposal."""

    def __init__(self, day: LiveDay, before: Picture) -> None:
        self.day, self.before = day, before
        self.taken: list[Entry] = []
        """The entries that came into force or went out of it."""
        self._present, self._has_pins = day.present(), day.scenario.pins.exists()

    def take(self, news: News, entry: Entry, sent: float | None = None) -> News:
        """Gives a new or edited row this entry, or raises ``ValidationError`` before it writes anything."""
        entry = self._with_its_outage(entry)
        self._check(entry)
        subject, old = subject_of(entry), news.entry if news.pk else None
        _delete_row(news)
        news.content, news.subject, news.disruption = write_entry(entry), subject, None
        news.text = str(describe(self.before.situation.instance, entry))
        news.sent = self._after_the_others(subject) if sent is None else sent
        news.state, news.user = News.State.REPLACED, acting_user()
        news.revision += old is not None
        news.save()
        if old is not None:
            self.taken.append(old)
            settle(self.day, subject_of(old), news)
        settle(self.day, subject, news)
        if news.state == News.State.IN_FORCE:
            self.taken.append(entry)
            self._follow(entry)
        return news

    def withdraw(self, news: News) -> None:
        """Takes an entry out of force. An earlier one on its subject then counts again."""
        _delete_row(news)
        news.state, news.disruption, news.user = News.State.WITHDRAWN, None, acting_user()
        news.revision += 1
        news.save()
        settle(self.day, news.subject, news)
        self.taken.append(news.entry)

    def needs_a_proposal(self) -> bool:
        """Call it once the entries are stored."""
        progress = [entry for entry in self.taken if isinstance(entry, Movement) and entry.kind in _PROGRESS]
        if len(progress) < len(self.taken):
            return True
        if not progress:
            return False
        after = picture_of(self.day)
        gains_time = any(_may_leave_sooner(self.before, after, entry) for entry in progress)
        return gains_time or not after.trouble <= self.before.trouble or _is_relieved(self.before, after)

    def _check(self, entry: Entry) -> None:
        situation = self.before.situation
        if isinstance(entry, FlightEntry) and entry.flight not in situation.statuses:
            raise ValidationError({"flight": "The plan being flown has no such flight."})
        is_created = isinstance(entry, FlightEntry) and entry.flight not in situation.instance.rotations
        if is_created and not isinstance(entry, Movement):
            advice = "Give an estimate to delay it, or cancel it in the plan being flown."
            raise ValidationError({"flight": f"This flight is not in the schedule. {advice}"})
        if isinstance(entry, CapacityChange) and entry.airport not in self.day.scenario.airline().airports:
            advice = "Give an estimate for the flight that goes on from there."
            raise ValidationError({"airport": f"{entry.airport} is not in the schedule. {advice}"})
        if kind_of(entry) == "held":
            raise ValidationError({"kind": "The desk records this by itself. Give an estimate instead."})
        check_entry(situation, entry)
        if isinstance(entry, Movement) and entry.kind in _FACTS and entry.time > self._latest_fact:
            shown = display.of(situation.instance).time(
                self._present, situation.instance.naming.origin(entry.flight)
            )
            raise ValidationError({"start": f"This lies in the future: the clock shows {shown}."})

    @property
    def _latest_fact(self) -> Moment:
        return min(self._present + _CLOCKS_DIFFER_BY, self.day.scenario.window_end - 2)

    def _with_its_outage(self, entry: Entry) -> Entry:
        if not isinstance(entry, OutageEnd) or entry.start:
            return entry
        rows = self.day.scenario.disruptions.filter(kind="outage", aircraft=entry.aircraft)
        outage = entry.revises(Outage(row.aircraft, row.start, row.end) for row in rows)
        return replace(entry, start=outage.start) if outage else entry

    def _after_the_others(self, subject: str) -> float:
        """An entry with no time of sending counts as the latest on its subject."""
        others = self.day.news.filter(subject=subject).values_list("sent", flat=True)
        return max([self._present, *(sent + 1e-3 for sent in others)])

    def _follow(self, entry: Entry) -> None:
        """Draws the consequences of an entry that has come into force."""
        if self._has_pins and isinstance(entry, Movement) and entry.kind in (*_FACTS, "diversion"):
            drop_pins_on(self.day.scenario, [entry.flight])
        if isinstance(entry, Movement) and entry.kind in _FACTS:
            move_on(self.day, self.before, entry.time + (entry.kind == "off_block"))
        if isinstance(entry, Outage):
            hold(self.day, self._kept_on_the_ground(entry))

    def _kept_on_the_ground(self, outage: Outage) -> Iterator[Movement]:
        """A flight that was only assumed to leave did not, if its aircraft was out of service by then."""
        clock = self.day.scenario.clock
        for flight in self.before.outlook.routes[outage.aircraft]:
            is_within = outage.start <= flight.departure < min(outage.end, clock)
            if is_within and not self.before.situation.is_reported(flight.key):
                yield Movement(flight.key, "held", min(outage.end, clock))


@contextmanager
def taking_news(day: LiveDay, now: Moment | None = None) -> Iterator[Intake]:
    """Locks the day for some entries, and afterwards asks for one proposal that answers them all."""
    with changing(day, now) as before:
        intake = Intake(day, before)
        yield intake
    if intake.needs_a_proposal():
        _answer_news(day)


@contextmanager
def edits_as_news(scenario: Scenario) -> Iterator[None]:
    """Wraps the scenario's editor. If the day is live, a change to its disruptions is news like any other."""
    if (day := live_day(scenario)) is None:
        yield
        return
    if day.present() > scenario.clock:
        with changing(day):
            pass
    entered = scenario.disruptions.exclude(kind="held").values_list("id")
    before = set(entered.all())
    yield
    if set(entered.all()) != before:
        with changing(day):
            pass
        _answer_news(day)


def _answer_news(day: LiveDay) -> None:
    """Asks for a proposal, which may change what was accepted before the news."""
    day.verdicts.filter(kind=Verdict.Kind.ACCEPTED).update(pins=[])
    propose(day)


def enter(day: LiveDay, entry: Entry) -> News:
    """Takes a new entry, which replaces any earlier one on its subject. A repeated one is taken once."""
    with taking_news(day) as intake:
        same = day.news.filter(subject=subject_of(entry), state=News.State.IN_FORCE).first()
        if same is not None and same.entry == entry:
            return same
        news = intake.take(News(day=day), entry)
        _refuse_if_idle(intake, news)
        replaced = f" This replaces: {same.text}." if same else ""
        record(day.scenario, "entered", f"{news.text}.{replaced}", subject=news.subject)
    return news


def edit(day: LiveDay, news_id: int, entry: Entry, revision: int) -> News:
    """Changes an entry. Raises ``Conflict`` if ``revision`` is no longer its latest."""
    with taking_news(day) as intake:
        news = _found(day, news_id)
        was, is_latest = news.text, news.revision == revision
        if news.entry == entry and news.state == News.State.IN_FORCE:
            return news
        if is_latest:
            _refuse_if_idle(intake, intake.take(news, entry))
            record(day.scenario, "edited", f"{news.text}. It was: {was}.", subject=news.subject)
            return news
        wanted = describe(intake.before.situation.instance, entry)
        record(
            day.scenario,
            "edited",
            f"Not applied, since a colleague was first: {wanted}.",
            subject=news.subject,
        )
    raise Conflict(news)


def withdraw(day: LiveDay, news_id: int, revision: int) -> None:
    """Takes an entry back. Raises ``Conflict`` if ``revision`` is no longer its latest."""
    with taking_news(day) as intake:
        news = _found(day, news_id)
        if news.state == News.State.WITHDRAWN:
            return
        if news.revision == revision:
            intake.withdraw(news)
            record(day.scenario, "removed", f"Withdrawn: {news.text}.", subject=news.subject)
            return
        record(day.scenario, "removed", f"Not withdrawn, since a colleague changed it first: {news.text}.")
    raise Conflict(news)


def _delete_row(news: News) -> None:
    if news.disruption_id is not None:
        Disruption.objects.filter(pk=news.disruption_id).delete()


def _found(day: LiveDay, news_id: int) -> News:
    if (news := day.news.filter(pk=news_id).first()) is None:
        raise Http404("This day has no such entry.")
    return news


def _refuse_if_idle(intake: Intake, news: News) -> None:
    """Tells a person of an entry that would change nothing. A feed's is kept, as the rest may yet come."""
    entry, situation = news.entry, intake.before.situation
    if news.state != News.State.IN_FORCE:
        raise ValidationError({"flight": "This flight is cancelled. Withdraw the cancellation first."})
    if isinstance(entry, OutageEnd) and not entry.start:
        raise ValidationError({"end": f"{entry.aircraft} has no outage that starts before this."})
    is_before_leaving = kind_of(entry) in ("delay", "estimate", "cancellation", "slot")
    if isinstance(entry, FlightEntry) and is_before_leaving and situation.is_reported(entry.flight):
        advice = "Give its estimated arrival, a return to the gate or a diversion."
        raise ValidationError({"flight": f"This flight is reported to have left. {advice}"})


def _may_leave_sooner(before: Picture, after: Picture, movement: Movement) -> bool:
    """Says whether the flight now arrives sooner, and its aircraft's next flight is planned to leave late."""
    was, flight = before.outlook.flights.get(movement.flight), after.outlook.flights.get(movement.flight)
    if was is None or flight is None or flight.arrival >= was.arrival:
        return False
    ahead = (
        each for each in after.outlook.routes[flight.aircraft or ""] if each.departure > flight.departure
    )
    following = next(ahead, None)
    return following is not None and following.departure > after.situation.statuses[following.key].earliest


def _is_relieved(before: Picture, after: Picture) -> bool:
    """Says whether a flight that was in trouble, and has not left, now goes as planned."""
    relieved = before.outlook.hits.keys() - after.outlook.hits.keys()
    return any(not after.situation.has_left(key) for key in relieved)
