import dramatiq
import pytest
from django.db import transaction
from django.utils import timezone

from recovery_site.runs import broker
from recovery_site.runs.models import QueuedMessage
from recovery_site.runs.tasks import solve_next


@pytest.fixture
def consumers(db, monkeypatch):
    monkeypatch.setattr(broker, "_POLL_SECONDS", 0)
    return [dramatiq.get_broker().consume("runs") for _ in range(2)]


def let_leases_end():
    QueuedMessage.objects.update(leased_until=timezone.now())


def test_messages_go_in_order_and_a_busy_consumer_leaves_them_to_others(consumers):
    busy, free = consumers
    solve_next.send("first")
    solve_next.send("second")
    held = next(busy)
    assert (held.args, next(busy), next(free).args) == (("first",), None, ("second",))
    busy.ack(held)
    assert QueuedMessage.objects.count() == 1


def test_a_message_comes_back_only_when_its_holder_stops_renewing(consumers, monkeypatch):
    monkeypatch.setattr(broker, "_RENEWAL_SECONDS", -1)
    holder, other = consumers
    solve_next.send("run")
    next(holder)
    let_leases_end()
    next(holder)
    assert next(other) is None
    let_leases_end()
    assert next(other).args == ("run",)


def test_a_message_is_taken_back_with_its_transaction(consumers):
    with transaction.atomic():
        solve_next.send("run")
        transaction.set_rollback(True)
    assert next(consumers[0]) is None
