"""A controller's morning, in Chromium, with a real worker. A console error fails the test."""

import re

from playwright.sync_api import expect

from recovery_site.plans import tables
from recovery_site.plans.solutions import situation_of, solution_of
from solver import rules
from solver.analysis import FlightRow
from solver.model.clock import HOUR, show_moment
from solver.model.flights import FlightKey
from tests.site.test_journey import PATIENCE, PHONE, press


class Desk:
    """The steps of the morning, as somebody at the desk takes them."""

    def __init__(self, page, scenario, assert_accessible):
        self.page, self.scenario = page, scenario
        self.panel = page.get_by_role("complementary", name="Flight")
        self._assert_accessible = assert_accessible

    def look(self):
        self.page.wait_for_function("() => !document.querySelector('[data-chart]:not([data-drawn])')")
        self._assert_accessible(self.page)

    def close_airport(self, code, start, end):
        press(self.page, "Close an airport", "link")
        self.page.get_by_role("combobox", name="Airport").fill(code)
        self.page.get_by_role("option", name=code).click()
        self.page.get_by_label("From").fill(show_moment(start))
        self.page.get_by_label("Until").fill(show_moment(end))
        press(self.page, "Close the airport")
        expect(self.page.get_by_text(f"Added: Airport {code} closed")).to_be_visible()

    def solve(self):
        self.page.get_by_label("Time, in seconds").fill("5")
        press(self.page, "Solve")

    def open_new_plan(self):
        expect(self.page.locator("#progress:not([hx-get])")).to_be_visible(timeout=PATIENCE)
        expect(self.page.locator("#progress")).to_contain_text("is ready")
        press(self.page, "Open the plan", "link")
        expect(self.page.get_by_text("doing nothing")).to_be_visible()
        return self.scenario.plans.first()

    def open_in_gantt(self, flight):
        expect(self.page.locator(".gantt[data-drawn]")).to_be_attached()
        self.page.get_by_label("Flight, route or aircraft").fill(flight.id)
        expect(self.page.locator(".gantt-status")).to_contain_text(f"Flight {flight.number},")
        self.page.get_by_role("application", name="Gantt chart").press("Enter")
        expect(self.panel.get_by_role("heading", name=f"Flight {flight.number},")).to_be_visible()


def flown_after(plan, moment):
    rows = tables.load(plan, FlightRow)
    return [row for row in rows if row.aircraft and row.scheduled_aircraft and row.departure >= moment]


def line_of(plan, row):
    return solution_of(plan).flown[FlightKey(row.number, row.day)]


def test_a_morning(owner_page, scenario, worker, assert_accessible):
    page, desk = owner_page, Desk(owner_page, scenario, assert_accessible)
    opening = -(-scenario.window_start // HOUR) * HOUR
    later = opening + 2 * HOUR
    scenario.disruptions.all().delete()

    page.goto(scenario.get_absolute_url())
    damage = page.locator("#damage")
    expect(damage).to_contain_text("0 delayed, 0 cancelled")
    desk.close_airport("CDG", opening, later)
    expect(damage).to_contain_text(re.compile(r"[1-9]\d* delayed"))
    desk.look()
    desk.solve()
    first = desk.open_new_plan()

    pinned, *_, edited = flown_after(first, later + 5 * HOUR)[:6]
    desk.open_in_gantt(pinned)
    press(desk.panel, "Keep its aircraft")
    expect(desk.panel).to_contain_text(f"is flown by {pinned.aircraft}.")
    desk.look()

    page.goto(first.get_absolute_url())
    desk.open_in_gantt(edited)
    desk.panel.get_by_label("Leaves at").fill(show_moment(edited.departure + HOUR))
    press(desk.panel, "Retime")
    expect(page.locator("#consequences")).to_contain_text(re.compile(r"Objective\s*\+[\d,]+"))
    desk.look()
    press(page, "Pin the edits and mend the rest")
    mended = desk.open_new_plan()
    assert (mended.based_on, line_of(mended, edited).departure) == (first, edited.departure + HOUR)

    press(page, "Move the day on", "link")
    page.get_by_label("The time is now").fill(show_moment(later))
    press(page, "Set the clock")
    expect(page.locator("#settings")).to_contain_text("plan 2 is being flown")
    late = next(
        row for row in flown_after(mended, later) if row.aircraft not in (pinned.aircraft, edited.aircraft)
    )
    page.get_by_role("combobox", name="Flight").fill(
        f"{late.number} {show_moment(late.scheduled_departure)[:8]}"
    )
    page.get_by_label("Minutes late").fill(str(late.delay + 45))
    press(page, "Delay the flight")
    expect(page.get_by_text(f"Added: Flight {late.number}")).to_be_visible()
    desk.solve()
    last = desk.open_new_plan()

    assert last.parent == mended
    assert rules.check_plan(situation_of(scenario, last.snapshot), solution_of(last)).valid
    past = [
        {line for line in solution_of(plan).flown.values() if line.departure < later}
        for plan in (mended, last)
    ]
    assert past[0] == past[1] != set()
    assert line_of(last, pinned).aircraft == pinned.aircraft

    press(page, "Compare", "link")
    expect(page.locator(".verdict")).to_contain_text("Plan 2")
    expect(page.get_by_role("region", name="Table of flights that differ")).to_contain_text(str(late.number))

    press(page, "Share", "link")
    press(page, "Make a link")
    link = page.get_by_role("link", name="/shared/").get_attribute("href")
    press(page, "Sign out")
    page.goto(link)
    press(page, "Actions", "link")
    expect(page.get_by_role("heading", name="Action list")).to_be_visible()
    expect(page.locator("form[method=post]")).to_have_count(0)


def test_alternatives_a_question_and_a_conflict(owner_page, scenario, worker, assert_accessible):
    page, desk = owner_page, Desk(owner_page, scenario, assert_accessible)
    page.goto(scenario.get_absolute_url())
    page.get_by_label("Offer alternatives").check()
    desk.solve()
    expect(page.locator(".alternatives .point").first).to_be_attached(timeout=PATIENCE)
    desk.look()
    press(page, "Keep alternative 1")

    press(page, "Bookings", "link")
    page.get_by_role("button", name="Protect booking").first.click()
    page.get_by_role("button", name="Release booking").first.click()
    expect(page.get_by_role("button", name="Release booking")).to_have_count(0)

    press(page, "Reasons", "link")
    page.get_by_role("button", name="What if not?").last.click()
    answer = re.compile("Without that change|Every valid plan needs this change")
    expect(page.get_by_role("heading", name=answer)).to_be_visible(timeout=PATIENCE)
    desk.look()

    page.set_viewport_size(PHONE)
    page.goto(f"{scenario.get_absolute_url()}pins/?kind=most_changes")
    page.get_by_label("Changes, at most").fill("0")
    press(page, "Pin it")
    desk.look()
    desk.solve()
    expect(page.get_by_role("button", name="Remove the pin")).to_be_visible(timeout=PATIENCE)
    desk.look()
