"""A duty manager's first visit, in Chromium: from their own workbook to a shared plan."""

from playwright.sync_api import expect

from tests.site.own_day import days

PATIENCE = 600_000  # milliseconds, for a first compile

expect.set_options(timeout=30_000)


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def test_from_a_workbook_to_a_shared_plan(owner_page, worker, assert_accessible):
    page = owner_page
    page.goto("/")
    file = {"name": "Programme.xlsx", "mimeType": "application/octet-stream", "buffer": days.workbook()}
    page.get_by_label("Archive or loose files").set_input_files(file)
    press(page, "Upload")
    for field, header in days.COLUMNS.items():
        if page.locator(f"#column-{field}").input_value() != header:
            page.locator(f"#column-{field}").select_option(header)
            expect(page.locator(f"#column-{field} option[selected]")).to_have_text(header)
            expect(page.locator(".htmx-settling")).to_have_count(0)
    expect(page.get_by_role("row", name="ZZ 703")).to_contain_text("6 h 10")
    assert_accessible(page)
    press(page, "Import the day")

    expect(page.locator(".gantt-bar", has_text="ZZ 701")).to_be_visible()
    expect(page.locator(".gantt-day").first).to_contain_text("JFK time, EDT")
    assert_accessible(page)

    press(page, "Say what went wrong", "link")
    press(page, "Ground an aircraft", "link")
    page.get_by_role("combobox", name="Aircraft").fill("n1")
    page.get_by_role("option", name="N1ZZ").click()
    page.get_by_label("From", exact=True).fill("06:30")
    page.get_by_label("Until").fill("12:45")
    page.get_by_label("Cause").select_option("technical")
    press(page, "Ground the aircraft")
    expect(page.locator(".entries")).to_contain_text("17 Mar 06:30 EDT to 12:45 EDT; cause: technical")

    page.get_by_label("Time, in seconds").fill("600")  # So small a day ends early, however slow the machine.
    press(page, "Solve")
    page.get_by_role("link", name="Open the plan").click(timeout=PATIENCE)
    expect(page.locator(".gantt-bar").first).to_be_attached()
    press(page, "Flights", "link")
    # N3ZZ is idle until the afternoon, so it flies the morning's round trip on time.
    expect(page.get_by_role("row", name="ZZ 701")).to_contain_text("N3ZZ")
    expect(page.get_by_role("row", name="ZZ 701")).to_contain_text("07:00 EDT\N{EN DASH}08:30 CDT")
    press(page, "Cost", "link")
    expect(page.locator("main")).to_contain_text("USD")
    assert_accessible(page)

    press(page, "Share", "link")
    press(page, "Make a link")
    link = page.get_by_role("link", name="/shared/").get_attribute("href")
    page.context.clear_cookies()
    page.goto(link)
    press(page, "Show UTC", "link")
    expect(page.locator(".gantt-day").first).to_contain_text("UTC")
    press(page, "Flights", "link")
    expect(page.get_by_role("row", name="ZZ 701")).to_contain_text("11:00\N{EN DASH}13:30 UTC")
