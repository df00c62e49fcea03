"""A full disk and a locked database, for real: SQLite is given a size limit, and a second connection."""

import errno
import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse

from recovery_site.instances.models import Instance, InstanceFile
from recovery_site.scenario_editing import demo
from solver import formats

pytestmark = pytest.mark.django_db(transaction=True)


@contextmanager
def full_disk():
    connection.cursor().execute("VACUUM")
    connection.cursor().execute("PRAGMA max_page_count = 1")  # which means: as many as there are
    try:
        yield
    finally:
        connection.close()


@contextmanager
def locked_database():
    connection.cursor().execute("PRAGMA busy_timeout = 1")
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as other:
        other.execute("BEGIN IMMEDIATE")
        try:
            yield
        finally:
            connection.close()


@pytest.mark.parametrize(("trouble", "cause"), [(full_disk, "disk is full"), (locked_database, "is locked")])
def test_a_write_is_refused_with_the_cause_and_nothing_is_harmed(
    owner_client, owner_api, instance, airline_files, trouble, cause
):
    def upload():
        return owner_api.post(
            "/api/v1/instances/", {"file": SimpleUploadedFile("a.zip", formats.pack(airline_files))}
        )

    owner_client.raise_request_exception = owner_api.raise_request_exception = False
    with trouble():
        page, call = owner_client.post(reverse("instances:demo")), upload()
        assert owner_client.get(instance.get_absolute_url()).status_code == 200
    assert (page.status_code, call.status_code, call["Retry-After"]) == (503, 503, "30")
    assert cause in page.text and cause in call.json()["detail"]
    assert (Instance.objects.get(), InstanceFile.objects.count()) == (instance, len(airline_files))
    assert connection.cursor().execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert upload().status_code == 201


@pytest.mark.parametrize(("error", "status"), [(OSError(errno.ENOSPC, "No space"), 503), (KeyError(), 500)])
def test_only_the_storages_errors_are_called_passing(owner_api, monkeypatch, error, status):
    def fail(*_):
        raise error

    monkeypatch.setattr(demo, "generate_instance", fail)
    owner_api.raise_request_exception = False
    answer = owner_api.post("/api/v1/instances/demo/")
    assert (answer.status_code, list(answer.json())) == (status, ["detail"])
