"""Which of the desk's entries are in force. Those are copied into the scenario's disruptions."""

from recovery_site.desk.models import LiveDay, News
from recovery_site.scenarios.limits import Overlap
from recovery_site.scenarios.models import Disruption
from recovery_site.scenarios.snapshots import Entry, FlightEntry, kind_of, write_entry
from recovery_site.scenarios.wording import describe
from solver.analysis import flight_id
from solver.model import CapacityChange, Outage, OutageEnd

_ON_THE_DEPARTURE = ("delay", "cancellation", "estimate")


def subject_of(entry: Entry) -> str:
    """Returns a name that is the same for entries which replace each other."""
    kind = kind_of(entry)
    if isinstance(entry, FlightEntry):
        return f"{'flight' if kind in _ON_THE_DEPARTURE else kind}:{flight_id(entry.flight)}"
    if isinstance(entry, OutageEnd):
        return f"{kind}:{entry.aircraft}"
    if isinstance(entry, Outage):
        return f"{kind}:{entry.aircraft}:{entry.start}"
    if isinstance(entry, CapacityChange):
        return f"{kind}:{entry.airport}:{entry.start}:{entry.departures >= 0}:{entry.arrivals >= 0}"
    return ":".join(map(str, write_entry(entry).values()))


def settle(day: LiveDay, subject: str, changed: News) -> None:
    """Puts in force the entry on a subject that was sent last, and takes the others out of force.

    A cancellation counts until it is withdrawn. All revised ends of an aircraft's outages count, in order.
    ``changed`` is the entry that has just been saved, which is kept up to date.
    """
    found = (changed if news == changed else news for news in day.news.filter(subject=subject))
    entries = sorted(found, key=_precedence)
    standing = [news for news in entries if news.state != News.State.WITHDRAWN]
    in_force = standing if subject.startswith("outage_end:") else standing[-1:]
    with_rows = [news for news in entries if news.disruption_id]
    if in_force == with_rows:
        return
    if with_rows:
        Disruption.objects.filter(news__in=with_rows).delete()
    for news in standing:
        news.disruption = _row_of(day, news.entry) if news in in_force else None
        news.state = News.State.IN_FORCE if news.disruption else News.State.REPLACED
        news.save(update_fields=["disruption", "state"])


def take_up_rows(day: LiveDay) -> None:
    """Follows the scenario's files and its editor, whose entries can then be edited at the desk too."""
    day.news.filter(state=News.State.IN_FORCE, disruption=None).update(state=News.State.WITHDRAWN)
    rows = list(day.scenario.disruptions.filter(news=None).exclude(kind="held"))
    if not rows:
        return
    airline, sent = day.scenario.airline(), day.scenario.clock
    News.objects.bulk_create(
        News(
            day=day,
            content=write_entry(row.entry),
            text=str(describe(airline, row.entry)),
            subject=subject_of(row.entry),
            sent=sent if day.revision else 0,
            state=News.State.IN_FORCE,
            disruption=row,
        )
        for row in rows
    )


def _precedence(news: News) -> tuple[bool, float, int]:
    return news.content["kind"] == "cancellation", news.sent, news.pk


def _row_of(day: LiveDay, entry: Entry) -> Disruption:
    row = Disruption.from_entry(day.scenario, entry)
    row.typed = True
    if isinstance(entry, CapacityChange):
        row.overlap = Overlap.STRICTEST
    row.save()
    return row
