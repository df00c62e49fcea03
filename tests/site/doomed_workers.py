"""Real workers that are killed at a chosen point, forked from one process that has loaded the solver.

Each line of input is a JSON list of the points already tried, or null for a worker that is to live. A point
is a kind of write to the database, or the acknowledgement. The worker sends itself SIGKILL just before the
first new one, and answers with that point. Or it ends once it has dealt with a run, and answers null.
"""

import json
import os
import re
import signal
import sys

import django
import dramatiq
from django.db.backends.signals import connection_created


class Doom(dramatiq.Middleware):
    def __init__(self, tried):
        self._tried, self._has_had_a_run = tried, False

    def watch(self, connection, **_):
        if self._execute not in connection.execute_wrappers:
            connection.execute_wrappers.append(self._execute)

    def before_ack(self, broker, message):
        if self._has_had_a_run:
            self._reach("the acknowledgement")

    def after_ack(self, broker, message):
        if self._has_had_a_run:
            print("null", flush=True)
            os._exit(0)

    def _execute(self, execute, sql, *rest):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            self._reach(re.split(" WHERE | VALUES ", sql)[0])
            self._has_had_a_run |= '"started" =' in sql
        return execute(sql, *rest)

    def _reach(self, point):
        if self._tried is not None and point not in self._tried:
            print(json.dumps(point), flush=True)
            os.kill(os.getpid(), signal.SIGKILL)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "recovery_site.settings"
    django.setup()
    from recovery_site.runs import worker
    from solver.engine.solving import prepare

    prepare()
    worker._BEAT_SECONDS = 0.05
    for line in sys.stdin:
        if os.fork() == 0:
            doom = Doom(json.loads(line))
            connection_created.connect(doom.watch)
            dramatiq.get_broker().add_middleware(doom)
            worker.work(until_input_closes=False)
            os._exit(1)
        os.wait()


if __name__ == "__main__":
    main()
