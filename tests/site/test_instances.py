import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from recovery_site.instances.models import Instance, InstanceFile
from recovery_site.scenarios.models import Scenario
from solver import formats


def upload(client, files, **fields):
    uploads = [SimpleUploadedFile(name, data) for name, data in files.items()]
    return client.post(reverse("instances:home"), {"file": uploads, **fields}, follow=True)


def test_an_archive_and_loose_files_give_the_same_airline(owner_client, airline, airline_files):
    upload(owner_client, {"Week 2.zip": formats.pack(airline_files)})
    upload(owner_client, airline_files)
    loose, packed = Instance.objects.all()
    assert (packed.name, loose.name[:11]) == ("Week 2", "Schedule of")
    assert packed.parsed() == loose.parsed() == airline
    assert packed.summary["passengers"] == sum(booking.count for booking in airline.bookings.values())


def test_warnings_are_shown_by_file_and_line(owner_client, airline_files):
    files = airline_files | {"alt_flights.csv": b"#\n1002 10/03/25 5\n", "alt_flight.csv": b"#"}
    page = upload(owner_client, files).text
    places = {(warning["file"], warning["line"]) for warning in Instance.objects.get().warnings}
    assert {("alt_flights.csv", 2), ("alt_flight.csv", None)} <= places
    assert "so it was left out" in page


def test_a_failed_upload_lists_every_error_and_keeps_nothing(owner_client, airline_files):
    files = airline_files | {"alt_flights.csv": b"1002 10/03/25 soon\n#", "alt_aircraft.csv": b"nonsense\n#"}
    response = upload(owner_client, files)
    places = {(problem.file, problem.line) for problem in response.context["problems"]}
    assert places == {("alt_flights.csv", 1), ("alt_aircraft.csv", 1)}
    assert "nothing was kept" in response.text
    assert not Instance.objects.exists() and not InstanceFile.objects.exists()


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "none of its files"),
        ({"empty.zip": b""}, "not a zip"),
        ({"cut.zip": b"PK\x03\x04"}, "damaged"),
        ({"a.zip": b"", "b.zip": b""}, "on its own"),
        ({"flights.csv": b"#", "Flights.csv": b"#"}, "two files have this name"),
        ({"flights.csv": b"#"}, "is missing"),
    ],
)
def test_what_is_no_instance_is_refused_with_its_cause(owner_client, files, cause):
    assert cause in upload(owner_client, files).text


def test_the_demo_opens_on_a_scenario_with_a_closure_and_an_outage(owner_client):
    response = owner_client.post(reverse("instances:demo"))
    scenario = Scenario.objects.get()
    assert response.url == scenario.get_absolute_url()
    assert {"capacity", "outage"} <= set(scenario.disruptions.values_list("kind", flat=True))


def test_the_schedule_is_searched_by_any_words(owner_client, instance, airline):
    page = owner_client.get(reverse("instances:flights", args=[instance.pk]), {"q": "cdg-tls"}).context[
        "page"
    ]
    expected = {
        key for key, one in airline.schedule.items() if (one.origin, one.destination) == ("CDG", "TLS")
    }
    assert {flight.key for flight in page} == expected != set()


def test_rename_and_delete(owner_client, instance, scenario):
    for name in ("Winter", " "):
        owner_client.post(reverse("instances:rename", args=[instance.pk]), {"name": name})
    assert Instance.objects.get().name == "Winter"
    owner_client.post(reverse("instances:delete", args=[instance.pk]))
    assert not Scenario.objects.exists() and not InstanceFile.objects.exists()


def test_a_real_instance_is_counted_right(owner_client, roadef):
    upload(owner_client, {path.name: path.read_bytes() for path in (roadef / "instances" / "A01").iterdir()})
    summary = Instance.objects.get().summary
    assert (summary["aircraft"], summary["airports"], summary["flights"]) == (85, 35, 608)


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out
