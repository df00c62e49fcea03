"""Real workers that are killed at a chosen point, forked from one process that has loaded the solver.

Each line of input is a number, N. It starts a worker that sends itself SIGKILL just before its Nth kind
of write to the database, or its acknowledgement, and otherwise ends once it has dealt with a run. The
answer is a line: ``killed`` or ``lived``, and the last point reached.
"""

import os
import re
import signal
import sys

import django
import dramatiq
from django.db.backends.signals import connection_created


class Doom(dramatiq.Middleware):
    def __init__(self, fatal):
        self._fatal, self._points = fatal, []

    def watch(self, connection, **_):
        if self._execute not in connection.execute_wrappers:
            connection.execute_wrappers.append(self._execute)

    def before_ack(self, broker, message):
        if self._has_had_a_run():
            self._reach("the acknowledgement")

    def after_ack(self, broker, message):
        if self._has_had_a_run():
            self._answer("lived")
            os._exit(0)

    def _has_had_a_run(self):
        return any('"attempt" = (' in point for point in self._points)

    def _execute(self, execute, sql, *rest):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            self._reach(re.split(" WHERE | VALUES ", sql)[0])
        return execute(sql, *rest)

    def _reach(self, point):
        if point not in self._points:
            self._points.append(point)
            if len(self._points) == self._fatal:
                self._answer("killed")
                os.kill(os.getpid(), signal.SIGKILL)

    def _answer(self, fate):
        print(fate, self._points[-1], flush=True)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "recovery_site.settings"
    django.setup()
    from recovery_site.runs import worker
    from solver.pipeline import prepare

    prepare()
    worker._BEAT_SECONDS = 0.05
    for line in sys.stdin:
        if os.fork() == 0:
            doom = Doom(int(line))
            connection_created.connect(doom.watch)
            dramatiq.get_broker().add_middleware(doom)
            worker.work(until_input_closes=False)
            os._exit(1)
        os.wait()


if __name__ == "__main__":
    main()
