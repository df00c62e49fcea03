"""A Dramatiq broker on a Django table, so that a queue needs no outside service.

A message is sent in the sender's transaction. A consumer leases one message at a time and keeps
renewing the lease; when a worker dies the lease runs out and the message is delivered again.
"""

import logging
import time
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.db import Error
from django.utils import timezone
from dramatiq import Broker, Consumer, Message, MessageProxy

from recovery_site.core.storage import recover_from

LEASE = timedelta(seconds=15)
"""A message is delivered again if its worker has not renewed the lease for this long."""
_RENEWAL_SECONDS = 3.0
_POLL_SECONDS = 0.2

logger = logging.getLogger(__name__)


def _messages() -> Any:
    # django-dramatiq imports this module before any model can be imported.
    return apps.get_model("runs", "QueuedMessage").objects


class DatabaseBroker(Broker):
    def declare_queue(self, queue_name: str) -> None:
        if queue_name not in self.queues:
            self.emit_before("declare_queue", queue_name)
            self.queues[queue_name] = None
            self.emit_after("declare_queue", queue_name)

    def enqueue(self, message: Message, *, delay: int | None = None) -> Message:
        self.emit_before("enqueue", message, delay)
        due = timezone.now() + timedelta(milliseconds=delay or 0)
        _messages().create(queue=message.queue_name, body=message.encode(), leased_until=due)
        self.emit_after("enqueue", message, delay)
        return message

    def consume(self, queue_name: str, prefetch: int = 1, timeout: int = 30000) -> Consumer:
        """Returns a consumer. It ignores ``prefetch``, as a busy worker must leave waiting runs to others."""
        return _DatabaseConsumer(queue_name)


class _DatabaseConsumer(Consumer):
    def __init__(self, queue_name: str) -> None:
        self._queue_name = queue_name
        self._held: int | None = None
        self._renewed = 0.0

    def __next__(self) -> MessageProxy | None:
        try:
            if self._held is not None:
                self._renew_lease()
            elif message := self._take_oldest():
                return message
        except Error as error:
            # If this were raised, Dramatiq would start a new consumer that knows nothing of the held message.
            logger.warning("The queue cannot be read just now. %s", recover_from(error))
        time.sleep(_POLL_SECONDS)
        return None

    def ack(self, message: MessageProxy) -> None:
        try:
            _messages().filter(pk=self._held).delete()
        finally:
            self._held = None

    def nack(self, message: MessageProxy) -> None:
        """Lets go of a message whose actor failed. It is delivered again when its lease ends."""
        self._held = None

    def _take_oldest(self) -> MessageProxy | None:
        now = timezone.now()
        free = _messages().filter(queue=self._queue_name, leased_until__lte=now)
        row = free.order_by("pk").first()
        # The update finds nothing if another worker was quicker.
        if row is None or not free.filter(pk=row.pk).update(leased_until=now + LEASE):
            return None
        self._held, self._renewed = row.pk, time.monotonic()
        return MessageProxy(Message.decode(bytes(row.body)))

    def _renew_lease(self) -> None:
        if time.monotonic() - self._renewed > _RENEWAL_SECONDS:
            _messages().filter(pk=self._held).update(leased_until=timezone.now() + LEASE)
            self._renewed = time.monotonic()
