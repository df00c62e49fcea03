"""A real ``skymend serve`` on loopback, with data of its own, and the people who use it.

Django is imported inside the functions, once the data folder is known.
"""

import json
import logging
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import click

from recovery_site.cli.opening import open_site
from solver import formats

SKYMEND = [sys.executable, "-m", "recovery_site.cli"]
CONNECTIONS_A_BROWSER = 6
PATIENCE_SECONDS = 60


class Site:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.url = ""

    @contextmanager
    def serving(self) -> Iterator[None]:
        """A fresh server, with its worker ready and idle."""
        with self.running("serve", "--port", "0") as said:
            self.url = re.findall(r"http://[\d.:]+", said)[0]
            yield

    @contextmanager
    def running(self, *arguments: str) -> Iterator[str]:
        """A command that has a worker, and what it has said by the time that is ready."""
        with (
            tempfile.NamedTemporaryFile(dir=self.folder, suffix=".log", delete=False) as log,
            subprocess.Popen([*SKYMEND, *arguments], stdout=log, stderr=log) as process,
        ):
            try:
                while "The worker is ready" not in (said := Path(log.name).read_text()):
                    if " ERROR " in said or process.poll() is not None:
                        raise click.ClickException(said)
                    time.sleep(0.1)
                yield said
            finally:
                process.terminate()

    def logged_errors(self) -> list[str]:
        lines = (line for log in self.folder.glob("*.log") for line in log.read_text().splitlines())
        return [line for line in lines if " ERROR " in line or " CRITICAL " in line]


@contextmanager
def new_site() -> Iterator[Site]:
    """On SQLite, or on the servers that ``.ci/servers`` has started. Never on a real site's database."""
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ[f"SKYMEND_{name}"] = os.environ.get(f"SKYMEND_TEST_{name}", "")
    os.environ.update(SKYMEND_PUBLIC_URL="", SKYMEND_LOG_LEVEL="INFO")
    with tempfile.TemporaryDirectory(prefix="skymend-benchmark-") as folder:
        open_site(Path(folder))
        logging.getLogger("recovery_site").setLevel(logging.WARNING)
        yield Site(Path(folder))


class Browser:
    """Opens six connections to a site, keeps them open and uses them in turn, as a real browser does."""

    def __init__(self, url: str) -> None:
        self.url, host = url, urlsplit(url).netloc
        connections = [HTTPConnection(host, timeout=PATIENCE_SECONDS) for _ in range(CONNECTIONS_A_BROWSER)]
        for connection in connections:
            connection.connect()
        self._connections = cycle(connections)

    def get(self, path: str, headers: Mapping[str, str]) -> int:
        """The answer's status. It asks once more if the server has closed the connection for being idle."""
        connection = next(self._connections)
        try:
            return _status_of(connection, path, headers)
        except ConnectionError:
            return _status_of(connection, path, headers)


def _status_of(connection: HTTPConnection, path: str, headers: Mapping[str, str]) -> int:
    try:
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as response:
            response.read()
            return response.status
    except OSError:
        connection.close()
        raise


class Visitor:
    """An account, signed in to the pages and with a token for the API."""

    def __init__(self, site: Site, name: str) -> None:
        from django.contrib.auth.models import User
        from django.test import Client

        from recovery_site.accounts.models import ApiToken

        self.site, self.user = site, User.objects.create_user(name)
        _, self._token = ApiToken.issue(self.user, "Benchmark")
        self.client = Client(SERVER_NAME="localhost", headers={"Authorization": f"Token {self._token}"})
        """Calls the site inside this process."""
        self.client.force_login(self.user)
        self.session = self.client.cookies["sessionid"].value
        self._browser: Browser | None = None

    def api(self, path: str, fields: Mapping[str, Any] | None = None) -> Any:
        from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

        body = None if fields is None else encode_multipart(BOUNDARY, dict(fields))
        headers = {"Authorization": f"Token {self._token}", "Content-Type": MULTIPART_CONTENT}
        with urlopen(Request(f"{self.site.url}/api/v1/{path}", body, headers)) as response:
            return json.load(response)

    def seconds(self, path: str) -> float:
        """Raises ``OSError`` unless the page comes."""
        if self._browser is None or self._browser.url != self.site.url:
            self._browser = Browser(self.site.url)
        began = time.perf_counter()
        status = self._browser.get(path, {"Cookie": f"sessionid={self.session}"})
        if status != 200:
            raise OSError(f"{path} answers with status {status}")
        return time.perf_counter() - began

    def queries(self, path: str) -> int:
        """With this process's caches warm."""
        from django.db import connection
        from django.test.utils import CaptureQueriesContext

        self.client.get(path)
        with CaptureQueriesContext(connection) as captured:
            self.client.get(path)
        return len(captured)

    def wait_for(self, run: str, until: str) -> Any:
        """The run, once its field ``until`` has a value."""
        while (state := self.api(f"runs/{run}/"))[until] is None:
            if state["finished"]:
                raise click.ClickException(f"a run ended as {state['status']}: {state['error']}")
            time.sleep(0.3)
        return state


def archive_of(folder: Path) -> Any:
    """The folder's files, as an upload."""
    from django.core.files.base import ContentFile

    files = {path.name: path.read_bytes() for path in folder.glob("*.csv")}
    return ContentFile(formats.pack(files), name=f"{folder.name}.zip")
