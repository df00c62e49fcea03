"""News from a feed: batches whose items may be repeated or out of order."""

import json
from collections.abc import Sequence
from hashlib import sha256
from typing import Literal, NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.desk.models import LiveDay, News
from recovery_site.desk.news import Intake, taking_news
from recovery_site.scenarios.snapshots import Entry, write_entry
from recovery_site.teams.log import record
from solver.model import Moment, Movement

MOST_ITEMS = 500
"""The size of the largest batch."""


class Item(NamedTuple):
    id: str
    """The sender's own name for it. A changed item under a known id corrects the earlier one."""
    entry: Entry
    sent: float | None = None
    """When it was sent, as a moment of the day. Without it, items count in the order in which they come."""
    withdrawn: bool = False


class Receipt(NamedTuple):
    outcome: Literal["entered", "corrected", "withdrawn", "repeated", "outdated", "refused"]
    news: News | None = None
    errors: dict[str, list[str]] | None = None


def receive(day: LiveDay, items: Sequence[Item], now: Moment | None = None) -> list[Receipt]:
    """Takes a batch, and asks for at most one proposal. A refused item does not hold up the others.

    Args:
        day: The live day.
        items: The batch.
        now: For a replay, the time to move the clock to. A time that has passed leaves the clock alone.
    """
    with taking_news(day, now if now is not None and now > day.present() else None) as intake:
        known = day.news.filter(sender_id__in=[item.id for item in items]).values_list("sender_id", "id")
        rows, receipts = dict(known), []
        for item in items:
            news = day.news.get(pk=rows[item.id]) if item.id in rows else News(day=day, sender_id=item.id)
            try:
                receipts.append(_receive(intake, news, item))
                rows[item.id] = news.pk
            except ValidationError as error:
                receipts.append(Receipt("refused", errors=error.message_dict))
    return receipts


def _receive(intake: Intake, news: News, item: Item) -> Receipt:
    digest = sha256(json.dumps([write_entry(item.entry), item.sent, item.withdrawn]).encode()).hexdigest()[
        :16
    ]
    if digest in news.digests:
        return Receipt("repeated", news)
    is_new, sent = news.pk is None, _sent(item, is_correction=news.pk is not None)
    if not is_new and sent is not None and sent < news.sent:
        return Receipt("outdated", news)
    news.digests = [*news.digests, digest]
    intake.take(news, item.entry, sent)
    if item.withdrawn:
        intake.withdraw(news)
        record(intake.day.scenario, "removed", f"Withdrawn: {news.text}.", subject=news.subject)
        return Receipt("withdrawn", news)
    if news.state != News.State.IN_FORCE:
        return Receipt("outdated", news)
    record(intake.day.scenario, "entered" if is_new else "edited", f"{news.text}.", subject=news.subject)
    return Receipt("entered" if is_new else "corrected", news)


def _sent(item: Item, is_correction: bool) -> float | None:
    """A flight that returns to its gate leaves twice, and the order of those messages is in their times."""
    entry = item.entry
    has_own_order = isinstance(entry, Movement) and entry.kind in ("off_block", "return_to_gate")
    if item.sent is None and has_own_order and not is_correction:
        assert isinstance(entry, Movement)
        return entry.time
    return item.sent
