import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from rest_framework.test import APIClient

from recovery_site.instances.models import Instance, InstanceFile, Upload
from recovery_site.scenarios.models import Scenario
from solver import formats
from solver.formats.text import members
from solver.model.clock import show_moment
from tests.solver.formats.saving import typed_rows, workbook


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


def answer(client, asked, **answers):
    fields = {"upload": asked.context["upload"].pk, **dict(asked.context["answers"]), **answers}
    return client.post(reverse("instances:home"), fields, follow=True)


@pytest.fixture
def two_weeks(airline_files):
    """An archive whose second instance lies within one day, which could be 7 January or 1 July."""
    costs = airline_files["config.csv"].split(b"\n", 1)[1]
    timeless = {name: airline_files[name] for name in ("airports.csv", "dist.csv", "flights.csv")}
    one_day = timeless | {"config.csv": b"7/1/2006 8:00 7/1/2006 20:00\n" + costs}
    one_day |= {"aircraft.csv": b"#", "rotations.csv": b"#"}
    files = {f"week 1/{name}": data for name, data in airline_files.items()}
    return formats.pack(files | {f"week 1/<b>/{name}": data for name, data in one_day.items()})


def test_the_page_asks_which_instance_and_which_date_without_a_second_upload(owner_client, two_weeks):
    asked = upload(owner_client, {"both.zip": two_weeks}, name="Mine")
    assert 'value="week 1/&lt;b&gt;"' in asked.text and not Instance.objects.exists()
    asked = answer(owner_client, asked, folder="week 1/<b>")
    assert "7 January 2006" in asked.text and "1 July 2006" in asked.text
    answer(owner_client, asked, dates="month-first")
    instance = Instance.objects.get()
    assert (instance.name, show_moment(instance.parsed().window.start)) == ("Mine", "01/07/06 08:00")
    assert not Upload.objects.exists()


def test_only_its_owner_can_answer_for_an_upload(owner_client, client, stranger, two_weeks):
    asked = upload(owner_client, {"both.zip": two_weeks})
    client.force_login(stranger)
    assert "no longer waiting" in answer(client, asked, folder="week 1").text
    assert "no longer waiting" in answer(owner_client, asked, upload="nonsense").text
    answer(owner_client, asked, folder="week 1")
    assert Instance.objects.get().name == "both/week 1"


def test_unanswered_uploads_do_not_pile_up(owner_client, two_weeks):
    asked = [upload(owner_client, {"both.zip": two_weeks}).context["upload"] for _ in range(4)]
    assert set(Upload.objects.all()) == set(asked[1:])


def test_the_api_asks_the_same_questions(owner_api, two_weeks):
    def post(**fields):
        return owner_api.post(
            "/api/v1/instances/", {"file": SimpleUploadedFile("a.zip", two_weeks), **fields}
        )

    question = post().json()["question"]
    assert (question["field"], list(question["choices"])) == ("folder", ["week 1", "week 1/<b>"])
    refused = post(folder="week 1/<b>")
    assert (refused.status_code, refused.json()["question"]["field"]) == (400, "dates")
    made = post(folder="week 1/<b>", dates="day-first")
    assert made.json()["summary"]["window"]["start"].startswith("2006-01-07")


def test_the_question_can_be_answered_in_a_browser(owner_page, assert_accessible, two_weeks):
    owner_page.goto(reverse("instances:home"))
    owner_page.set_input_files(
        "#files", {"name": "a.zip", "mimeType": "application/zip", "buffer": two_weeks}
    )
    owner_page.get_by_role("button", name="Upload").click()
    for choice in ("week 1/<b>", "7 January 2006"):
        owner_page.get_by_label(choice).check()
        assert_accessible(owner_page)
        owner_page.get_by_role("button", name="Import").click()
    owner_page.get_by_role("heading", name="a/week 1/<b>").wait_for()


@pytest.mark.parametrize("loose", [True, False])
def test_whatever_came_in_clean_files_are_stored(owner_client, airline_files, loose):
    if loose:
        sent = {
            name: data.replace(b" ", b";").decode().encode("utf-16") for name, data in airline_files.items()
        }
    else:
        sent = {"Week.xlsx": workbook({name: typed_rows(data) for name, data in airline_files.items()})}
    upload(owner_client, sent)
    assert {file.name: bytes(file.content) for file in InstanceFile.objects.all()} == airline_files


def test_loose_files_count_together_against_the_limit(owner_client, monkeypatch):
    monkeypatch.setattr(members, "MAX_BYTES", 1_000_000)
    files = {"dist.csv": b"0" * 600_000, "flights.csv": b"0" * 600_000}
    assert "more than 1 MB" in upload(owner_client, files).text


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


def test_a_refusal_shows_its_warnings_on_the_page_and_in_the_api(owner, owner_client, airline_files):
    files = airline_files | {"aircraft.csv": b"#\n" + airline_files["aircraft.csv"]}
    assert "the # on line 1 ends the file" in upload(owner_client, files).text
    api = APIClient()
    api.force_authenticate(owner)
    answer = api.post(
        "/api/v1/instances/", {"file": SimpleUploadedFile("a.zip", formats.pack(files))}, "multipart"
    )
    assert answer.status_code == 400
    assert answer.json()["warnings"][0].startswith("aircraft.csv, line 2: ")


def test_loose_files_with_one_label_are_not_said_to_be_left_out(owner_client, airline, airline_files):
    page = upload(owner_client, {f"week2_{name}": data for name, data in airline_files.items()}).text
    assert Instance.objects.get().parsed() == airline
    assert "left out" not in page
