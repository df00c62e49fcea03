"""The ``skymend`` command, as real processes."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from urllib.request import Request, urlopen

from django.conf import settings

SKYMEND = [sys.executable, "-m", "recovery_site.cli"]
ON_SERVERS = bool(os.environ.get("SKYMEND_DATABASE_URL"))
"""The tests are on PostgreSQL and Redis, as ``.ci/servers`` puts them."""


def skymend(*arguments, typed="", **variables):
    """In a session of its own, where a prompt finds no terminal."""
    command, environment = [*SKYMEND, *map(str, arguments)], os.environ | variables
    return subprocess.run(
        command, input=typed, env=environment, start_new_session=True, capture_output=True, text=True
    )


def folder_for(own):
    """The data folder of a process on the tests' database. With servers, no two processes share one."""
    return own if ON_SERVERS else settings.DATA_DIR


def kill_session(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()


@contextmanager
def extra_worker(folder):
    command = [*SKYMEND, "worker", "--supervised", "--data-dir", str(folder)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
    try:
        yield process
    finally:
        kill_session(process)


class Served:
    """``skymend serve``. Leaving the block kills it and its worker outright."""

    def __init__(self, folder, token=None, **variables):
        self.token = token
        self.process = subprocess.Popen(
            [*SKYMEND, "serve", "--port", "0", "--data-dir", str(folder)],
            env=os.environ | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )
        self.output = ""
        self.url = self.announced(r"Skymend is at (\S+)")[1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            kill_session(self.process)

    def announced(self, pattern):
        while not (found := re.search(pattern, self.output)):
            line = self.process.stdout.readline()
            assert line, self.output
            self.output += line
        return found

    def api(self, path, data=None):
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        body = None if data is None else json.dumps(data).encode()
        with urlopen(Request(f"{self.url}api/v1/{path}", body, headers)) as response:
            return json.load(response)
