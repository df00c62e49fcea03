"""The real web server, with many open connections and with no room for temporary files."""

import errno
import resource
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import TemporaryUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.site.processes import Served, skymend

PATIENCE_SECONDS = 20
"""Less than the time after which the server closes idle connections, which would make room."""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    token = skymend("user", "add", "desk", "--data-dir", folder).stdout.splitlines()[-1]
    with Served(folder, token) as served:
        yield served


def connect(site):
    return closing(HTTPConnection(urlsplit(site.url).netloc, timeout=PATIENCE_SECONDS))


def ask(connection, *request, **options):
    connection.request(*request, **options)
    response = connection.getresponse()
    return response.status, response.read().decode()


def test_thirty_browsers_keep_six_connections_open_each(site):
    with ExitStack() as stack:
        connections = [stack.enter_context(connect(site)) for _ in range(30 * 6)]
        assert {ask(each, "GET", "/static/img/logo.svg")[0] for each in connections} == {200}
        assert all(each.sock is not None for each in connections)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="only Linux can limit another process")
def test_with_no_room_on_the_disk_an_upload_gets_503_and_a_large_answer_still_comes(site):
    form = encode_multipart(BOUNDARY, {"file": ContentFile(bytes(3_000_000), name="day.zip")})
    headers = {"Authorization": f"Token {site.token}", "Content-Type": MULTIPART_CONTENT}
    usual = resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, (600_000, usual[1]))
    with connect(site) as connection:
        for address in ("/api/v1/instances/", "/"):
            for body in (form, iter([form])):  # The second is sent in chunks.
                status, text = ask(connection, "POST", address, body, headers)
                assert status == 503 and "The disk is full" in text
        assert len(ask(connection, "GET", "/static/plotly/plotly.min.js")[1]) > 1_000_000
        resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, usual)
        assert ask(connection, "POST", "/api/v1/instances/", form, headers)[0] == 400


def test_an_upload_that_django_cannot_copy_leaves_no_file_behind(owner_api, settings, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    settings.FILE_UPLOAD_TEMP_DIR = tmp_path
    monkeypatch.setattr(TemporaryUploadedFile, "write", fail)
    owner_api.raise_request_exception = False
    answer = owner_api.post("/api/v1/instances/", {"file": ContentFile(bytes(3_000_000), name="day.zip")})
    assert (answer.status_code, list(tmp_path.iterdir())) == (503, [])
