"""The site as people use it, in Chromium. The ``page`` fixture fails on any console error."""

import re
from contextlib import ExitStack

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from recovery_site.runs.queueing import start_run
from solver import formats
from solver.rules import check
from tests.site.processes import ON_SERVERS, extra_worker, folder_for

PHONE = {"width": 375, "height": 740}
HOSTILE = "<img src=x onerror=console.error(1)> =1+1"
PATIENCE = 600_000  # milliseconds, for a first compile

expect.set_options(timeout=30_000)


@pytest.fixture
def workers(transactional_db, tmp_path):
    """One beside the site, or two with disks of their own where the tests have servers."""
    with ExitStack() as running:
        for number in range(2 if ON_SERVERS else 1):
            running.enter_context(extra_worker(folder_for(tmp_path / str(number))))
        yield


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name, "link")
    return formats.unpack(name, started.value.path().read_bytes())


def test_from_the_first_account_to_a_shared_plan(page, workers, password, assert_accessible):
    page.goto("/")
    assert_accessible(page)
    page.get_by_label("Username").fill("desk")
    page.get_by_label("Password", exact=True).fill(password)
    page.get_by_label("Password again").fill(password)
    press(page, "Create the account")
    expect(page.get_by_text("No instances yet")).to_be_visible()
    assert_accessible(page)

    press(page, "Try the demo")
    press(page, "Ground an aircraft", "link")
    page.get_by_role("combobox", name="Aircraft").fill("a320")
    page.get_by_role("option", name="A320#1 ").click()
    expect(page.get_by_text("The scenario will switch to plain rules")).to_be_visible()
    press(page, "Ground the aircraft")
    expect(page.get_by_text("Switched to plain rules")).to_be_visible()
    expect(page.locator("#settings")).to_contain_text("plain rules")
    assert_accessible(page)
    airline, _ = formats.parse_instance(download(page, "Download ROADEF files"))

    page.get_by_label("Profile").select_option("challenge")  # which never ends early
    page.get_by_label("Time, in seconds").fill("600")
    press(page, "Solve")
    expect(page.locator("#cost-curve .scatterlayer .trace")).to_be_attached(timeout=PATIENCE)
    assert_accessible(page)
    press(page, "Stop")
    press(page, "Open the plan", "link")
    expect(page.locator(".gantt-bar").first).to_be_attached()
    assert_accessible(page)

    report = check(airline, formats.parse_plan(download(page, "Download solution")), "plain").as_dict()
    assert report["valid"]
    press(page, "Cost", "link")
    expect(page.locator("main")).to_contain_text(f"{abs(report['cost']['total']):,.2f}")

    press(page, "Share", "link")
    press(page, "Make a link")
    link = page.get_by_role("link", name="/shared/").get_attribute("href")
    press(page, "Sign out")
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    page.goto(link)
    expect(page.locator(".gantt-bar").first).to_be_attached()


def test_loose_files_are_uploaded_after_a_refusal(owner_page, airline_files, assert_accessible):
    def upload(files):
        payloads = [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files.items()]
        owner_page.get_by_label("Archive or loose files").set_input_files(payloads)
        press(owner_page, "Upload")

    owner_page.goto("/")
    upload(airline_files | {"alt_flights.csv": b"1002 10/03/25 soon\n#"})
    expect(owner_page.get_by_text(re.compile("alt_flights.csv, line 1 .*soon"))).to_be_visible()
    assert_accessible(owner_page)
    upload(airline_files)
    press(owner_page, "Make the scenario")
    expect(owner_page.get_by_role("heading", name="Scenario 1")).to_be_visible()


def test_loose_files_can_be_dropped_on_the_upload_box(owner_page, airline_files, tmp_path):
    formats.write_files(airline_files, tmp_path / "day")
    owner_page.goto("/")
    box = owner_page.get_by_label("Archive or loose files").bounding_box()
    corner = {"x": box["x"] + box["width"] - 10, "y": box["y"] + box["height"] - 10}
    dragged = {
        "items": [],
        "files": [str(path) for path in (tmp_path / "day").iterdir()],
        "dragOperationsMask": 1,
    }
    browser = owner_page.context.new_cdp_session(owner_page)
    for step in ("dragEnter", "dragOver", "drop"):
        browser.send("Input.dispatchDragEvent", {"type": step, "data": dragged, **corner})
    press(owner_page, "Upload")
    expect(owner_page.get_by_role("button", name="Make the scenario")).to_be_visible()


def test_a_flight_is_found_delayed_and_removed_by_keyboard(owner_page, scenario):
    scenario.disruptions.all().delete()
    owner_page.goto(scenario.get_absolute_url())
    keyboard = owner_page.keyboard
    owner_page.get_by_role("link", name="Rules", exact=True).focus()
    keyboard.press("Tab")
    keyboard.insert_text("1002")
    expect(owner_page.get_by_role("option", name="1002")).to_have_count(2)
    for key in ("ArrowDown", "ArrowDown", "Enter", "Tab", "4", "5"):
        keyboard.press(key)
    expect(owner_page.get_by_text(re.compile("Will add: Flight 1002.*11/03/25.*45 min"))).to_be_visible()
    assert owner_page.url.endswith(scenario.get_absolute_url())
    keyboard.press("Enter")
    expect(owner_page.get_by_text("Added: Flight 1002")).to_be_visible()
    for key in ("Tab", "Tab", "Tab", "Enter"):
        keyboard.press(key)
    expect(owner_page.get_by_text("Nothing has gone wrong")).to_be_visible()


@pytest.mark.parametrize("phone", [False, True], ids=["desktop", "phone"])
def test_every_page_is_accessible_and_keeps_names_as_text(owner_page, scenario, assert_accessible, phone):
    instance = scenario.instance
    for named in (instance, scenario):
        named.name = HOSTILE
        named.save()
    with_names = [
        reverse("instances:home"),
        *(
            reverse(f"instances:{tab}", args=[instance.pk])
            for tab in ("detail", "flights", "fleet", "airports")
        ),
        reverse("instances:disruptions", args=[instance.pk]),
        *(f"{scenario.get_absolute_url()}?verb={verb}" for verb in ("delay", "capacity", "costs", "rules")),
        start_run(scenario).get_absolute_url(),
        reverse("runs:index"),
    ]
    others = [
        reverse(name) for name in ("accounts:account", "accounts:password", "accounts:sign_in", "api-docs")
    ]
    if phone:
        owner_page.set_viewport_size(PHONE)
    for url in with_names + others:
        owner_page.goto(url)
        if url in with_names:
            expect(owner_page.locator("main")).to_contain_text(HOSTILE)
        if url == reverse("api-docs"):
            expect(owner_page.get_by_role("button", name="/api/v1/runs/").first).to_be_visible()
        assert_accessible(owner_page)
