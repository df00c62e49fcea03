"""A shift on the board in Chromium, with two controllers and a viewer."""

import re
from contextlib import ExitStack

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from recovery_site.desk.live import live_day
from recovery_site.desk.state import flight_rows
from recovery_site.runs import tasks
from recovery_site.runs.attempts import Attempt
from recovery_site.scenarios.models import Scenario

PATIENCE_MS = 60_000


@pytest.fixture
def board_of(browser, live_server, transactional_db):
    """Opens the home page as a user. A console error on any such page fails the test."""
    faults = []
    expect.set_options(timeout=PATIENCE_MS)
    with ExitStack() as contexts:

        def sign_in(name):
            client = Client()
            client.force_login(User.objects.get(username=name))
            context = browser.new_context(base_url=live_server.url, viewport={"width": 1600, "height": 950})
            contexts.enter_context(context)
            session = client.cookies["sessionid"].value
            context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
            context.on("console", lambda message: message.type == "error" and faults.append(message.text))
            context.on("weberror", lambda error: faults.append(str(error.error)))
            page = context.new_page()
            page.goto("/")
            page.wait_for_selector(".gantt[data-drawn]")
            return page

        yield sign_in
    expect.set_options(timeout=5000)
    assert faults == []


def work_out_the_proposal():
    while attempt := Attempt.claim_next():
        tasks._carry_out(attempt)


def flights(scenario):
    day = live_day(Scenario.objects.get(pk=scenario.pk))
    fields = ("origin", "destination", "aircraft", "departure", "arrival")
    return {row["name"]: tuple(row[field] for field in fields) for row in flight_rows(day)}


def bar(page, name):
    return page.locator(".gantt-bar:not(.thin)", has_text=re.compile(rf"^{name}\b"))


def panel(page):
    return page.get_by_role("complementary", name="Selection")


def find(page, name):
    page.get_by_role("searchbox").fill(name)
    page.get_by_role("searchbox").press("Enter")


def enter_news(page, kind, **fields):
    panel(page).get_by_label("News", exact=True).last.select_option(kind)
    for name, value in fields.items():
        page.locator(f"#news_{name}").fill(value)
    page.get_by_role("button", name="Enter the news").click()
    expect(panel(page)).to_be_hidden()
    page.get_by_role("searchbox").fill("")


def accept_all(page):
    expect(page.locator("#board-proposal .working")).to_be_visible()
    work_out_the_proposal()
    expect(page.locator("#board-proposal .working")).to_be_hidden()
    page.get_by_role("button", name="Accept all").click()
    expect(page.locator(".decision")).to_have_count(0)


def test_a_shift(transactional_db, day, scenario, board_of, assert_accessible):
    ana, ben, vic = map(board_of, ("ana", "ben", "vic"))
    at_the_start = flights(scenario)

    # An aircraft breaks, and the others see the damage without a reload.
    ana.locator(".gantt-name", has_text="N1").click()
    enter_news(ana, "outage", start="11:05", end="21:00")
    expect(vic.locator(".gantt-bar.outage")).to_have_count(1)
    work_out_the_proposal()
    expect(vic.locator(".decision").first).to_be_visible()
    expect(vic.get_by_role("button", name=re.compile("Accept|Reject"))).to_have_count(0)

    # A decision is rejected, and the rest is mended around that.
    ben.get_by_role("button", name="Reject").first.click()
    expect(ana.get_by_text("Rejected:").first).to_be_visible()
    accept_all(ben)
    open_actions = ana.locator("#board-actions").get_by_role("button", name="Done")
    open_actions.first.click()
    expect(ben.get_by_text("Done by ana.")).to_be_visible()

    # Fog closes Boston, and a flight in the air goes to an airport that is new to the day.
    find(ben, "BOS")
    enter_news(ben, "closure", start="19:00", end="19:40")
    expect(vic.locator(".gantt-restriction")).to_have_text("BOS closed")
    bar(ana, "XY21").click()
    enter_news(ana, "diversion", airport="ORD", time="07:25")
    expect(bar(vic, "XY21")).to_contain_text("JFK\N{EN DASH}ORD")
    accept_all(ana)

    # A drag is priced before it is kept.
    ben.get_by_role("searchbox").fill("XY32")
    expect(ben.locator(".decision")).to_have_count(0)
    before = flights(scenario)["XY32"]
    bar(ben, "XY32").hover()
    box = bar(ben, "XY32").bounding_box()
    ben.mouse.down()
    ben.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=4)
    ben.mouse.up()
    expect(panel(ben)).to_contain_text("is what it costs")
    assert flights(scenario)["XY32"] == before
    assert_accessible(ben)
    ben.get_by_role("button", name="Keep it").click()
    expect(bar(vic, "XY32")).to_contain_text("+50")  # The accepted plan had it 20 minutes late.

    # The shift is handed over.
    ana.get_by_role("tab", name="Log").click()
    ana.get_by_label("Note for the next shift").fill("N1 is due back at 21:00.")
    ana.get_by_role("button", name="Leave the note").click()
    expect(vic.locator("#board-notes")).to_contain_text("N1 is due back at 21:00.")

    at_the_end = flights(scenario)
    assert all(at_the_end[name] == at_the_start[name] for name in ("XY1", "XY11", "XY12"))
    assert at_the_end["XY21"][2:4] == at_the_start["XY21"][2:4]
    done = [(entry.author, entry.action) for entry in scenario.log.reverse()]
    story = iter(done)
    for step in (
        *(
            ("ana", "entered"),
            ("ben", "rejected"),
            ("ben", "accepted"),
            ("ana", "ticked"),
            ("ben", "entered"),
        ),
        *(("ana", "entered"), ("ana", "accepted"), ("ben", "edited"), ("ana", "note")),
    ):
        assert step in story, done
    vic.goto(reverse("teams:log", args=[scenario.pk]))
    expect(vic.locator(".log li")).to_have_count(len(done))


def test_a_flight_is_moved_and_gets_news_from_the_keyboard(transactional_db, day, scenario, board_of):
    ana = board_of("ana")
    ana.keyboard.press("/")
    ana.keyboard.type("xy3\n")
    expect(panel(ana).get_by_role("row", name="4 passengers from XY2")).to_be_visible()
    expect(ana.locator(".gantt-link")).to_have_count(2)
    ana.keyboard.press("Escape")
    ana.get_by_role("application").focus()
    for key in ("Shift+ArrowDown", "Shift+ArrowRight", "Shift+ArrowRight", "Enter"):
        ana.keyboard.press(key)
    expect(ana.get_by_role("button", name="Keep it")).to_be_focused()
    before = flights(scenario)["XY3"]
    ana.keyboard.press("Enter")
    expect(bar(ana, "XY3")).to_contain_text("+10")
    assert flights(scenario)["XY3"][2:4] == ("N4", before[3] + 10)

    expect(ana.get_by_role("application")).to_be_focused()
    ana.keyboard.press("a")
    expect(panel(ana).get_by_role("heading", name="Aircraft N4")).to_be_visible()
    ana.get_by_label("Until").focus()
    ana.keyboard.type("11:00\n")
    expect(ana.locator(".gantt-bar.outage")).to_have_count(1)
