"""The plan's pages in Chromium. The ``page`` fixture fails a test on any console error."""

import re

import pytest
from playwright.sync_api import expect

from recovery_site.plans.labels import label_plan
from recovery_site.plans.saving import save_plan
from solver import formats
from tests.site.plans.helpers import MARKUP, VIEWS, renamed, scenario_of
from tests.solver.analysis.bad_day import FLIGHTS, INSTANCE, PLAN
from tests.solver.small_airline import cancelled, flight, later, plan_for

PHONE = {"width": 375, "height": 740}


def open_view(page, address):
    page.goto(address)
    page.wait_for_function("() => !document.querySelector('[data-chart]:not([data-drawn])')")


def centre_of(page, label):
    text = page.locator(".gantt-label", has_text=label).first
    text.scroll_into_view_if_needed()
    box = text.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("on_phone", [False, True], ids=["desktop", "phone"])
def test_every_page_is_accessible(owner_page, plan, invalid_plan, child, share, assert_accessible, on_phone):
    if on_phone:
        owner_page.set_viewport_size(PHONE)
    own = [*VIEWS, "map/?layout=network", "flights/1-2026-03-10/", "compare/", "shares/", "edit/?kind=add"]
    addresses = [plan.get_absolute_url() + view for view in own]
    addresses += [
        f"{invalid_plan.get_absolute_url()}violations/",
        f"/scenarios/{plan.scenario_id}/plans/upload/",
        f"/scenarios/{plan.scenario_id}/damage/",
        f"/scenarios/{plan.scenario_id}/pins/",
        f"{plan.scenario.get_absolute_url()}?verb=clock",
        child.get_absolute_url(),
    ]
    for address in addresses:
        open_view(owner_page, address)
        owner_page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert_accessible(owner_page)


def test_a_click_on_a_flight_shows_its_passengers_to_a_guest(page, share, assert_accessible):
    open_view(page, share.get_absolute_url())
    page.mouse.click(*centre_of(page, "NCE\N{EN DASH}ORY"), delay=100)
    panel = page.get_by_role("complementary", name="Flight")
    expect(panel.get_by_role("heading", name="Flight 2,")).to_be_visible()
    expect(panel.get_by_role("row", name="Economy 10 10 20")).to_be_visible()
    assert_accessible(page)
    panel.get_by_role("row", name="40 min").get_by_role("link").click()
    expect(panel.get_by_role("heading", name="Flight 1,")).to_be_visible()


def test_a_flight_scheduled_during_an_outage_can_be_clicked(page, share):
    open_view(page, f"{share.get_absolute_url()}?q=3")
    bar = page.locator(".gantt-bar.planned[data-id='3-2026-03-10']").bounding_box()
    page.mouse.click(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2, delay=100)
    expect(page.get_by_role("heading", name="Flight 3,")).to_be_visible()


def test_a_tap_on_a_phone_opens_a_flight(browser, live_server, transactional_db, share):
    with browser.new_context(
        base_url=live_server.url, viewport=PHONE, has_touch=True, is_mobile=True
    ) as phone:
        page = phone.new_page()
        open_view(page, f"{share.get_absolute_url()}?q=2")
        page.touchscreen.tap(*centre_of(page, re.compile(r"^2\b")))
        expect(page.get_by_role("heading", name="Flight 2,")).to_be_in_viewport()


def test_the_gantt_works_by_keyboard(owner_page, plan):
    open_view(owner_page, plan.get_absolute_url())
    chart = owner_page.get_by_role("application", name="Gantt chart")
    chart.focus()
    for key, number in [
        ("ArrowDown", 2),
        ("ArrowLeft", 1),
        ("ArrowRight", 2),
        ("ArrowDown", 5),
        ("ArrowDown", 3),
        ("+", 3),
    ]:
        owner_page.keyboard.press(key)
        expect(owner_page.locator(".gantt-status")).to_contain_text(f"Flight {number},")
    expect(owner_page.locator(".gantt-mark")).to_have_count(2)
    owner_page.keyboard.press("Enter")
    expect(owner_page.get_by_role("complementary", name="Flight")).to_be_focused()
    owner_page.keyboard.press("Escape")
    expect(chart).to_be_focused()


def test_a_filter_redraws_the_gantt_and_stays_in_the_address(owner_page, plan):
    open_view(owner_page, plan.get_absolute_url())
    owner_page.get_by_label("Airport").select_option("FCO")
    expect(owner_page.locator(".gantt[data-drawn] .gantt-name strong")).to_have_text(["c"])
    expect(owner_page).to_have_url(re.compile("airport=FCO"))
    expect(owner_page.locator(".faded > .gantt-label")).to_have_count(4)


def test_no_two_kinds_of_change_differ_by_colour_alone(owner_page, plan):
    open_view(owner_page, plan.get_absolute_url())
    outline = "key => getComputedStyle(key, '::before').borderTop.split(' rgb')[0]"
    kinds = ("unchanged", "late", "delayed", "swapped", "both", "created", "cancelled")
    assert len({owner_page.locator(f".legend .{kind}").evaluate(outline) for kind in kinds}) == len(kinds)


def test_a_bar_keeps_its_flight_and_delay_at_any_zoom_with_no_hatching(owner_page, plan):
    open_view(owner_page, plan.get_absolute_url())
    bar = owner_page.locator(".gantt-bar.both")
    for button in ("Whole window", *["Zoom in"] * 6):
        owner_page.get_by_role("button", name=button).click()
        expect(bar).to_have_text(re.compile(r"^4\s.*\+20", re.DOTALL))
        expect(bar).to_have_css("background-image", "none")


def test_the_whole_window_fits_on_request(owner_page, plan):
    open_view(owner_page, plan.get_absolute_url())
    last_day = owner_page.get_by_text("Thu 12 Mar")
    expect(last_day).not_to_be_in_viewport()
    owner_page.get_by_role("button", name="Whole window").click()
    expect(last_day).to_be_in_viewport()


def test_the_map_draws_land_and_each_kind_of_route(page, share):
    open_view(page, f"{share.get_absolute_url()}map/")
    expect(page.locator(".geo .land path")).to_have_attribute("d", re.compile("^M"))
    for name in ("Cancelled", "Created", "Delayed", "Disrupted airport"):
        expect(page.locator(".legendtext", has_text=name)).to_be_visible()


def test_the_cost_report_opens_and_prints_without_the_controls(owner_page, plan):
    open_view(owner_page, f"{plan.get_absolute_url()}cost/")
    owner_page.get_by_text("Aircraft swaps").click()
    owner_page.emulate_media(media="print")
    expect(owner_page.get_by_role("row", name=re.compile("Flight 3 .* 500.00"))).to_be_visible()
    expect(owner_page.get_by_text("Private airline, Private scenario")).to_be_visible()
    expect(owner_page.get_by_role("navigation")).to_have_count(0)
    expect(owner_page.get_by_role("button")).to_have_count(0)


def test_the_charts_draw_a_plan_that_makes_no_sense(owner_page, scenario):
    nonsense = plan_for(
        INSTANCE,
        flight(900, "ORY-NOWHERE", "12:00", "ghost"),
        flight(901, "ORY-ORY", "12:00", minutes=-30),
        flight(902, "ORY-NCE", "12:00+900"),
        flight(903, "ORY-NCE", "12:00+-900"),
    )
    plan = save_plan(scenario, scenario.snapshot(), nonsense)
    for view in ("map/", "airports/", "?q=902", ""):
        open_view(owner_page, plan.get_absolute_url() + view)
        expect(owner_page.get_by_text("must not be flown")).to_be_visible()
    expect(owner_page.locator(".gantt-name", has_text="ghost")).to_be_visible()


def test_markup_in_names_stays_text(owner_page, owner):
    names = {"TLS": "<b>T</b>", "ORY": "<sup>O"}
    airline, _ = formats.parse_instance(renamed(formats.render_instance(INSTANCE), names))
    scenario = scenario_of(owner, airline)
    plan = save_plan(
        scenario, scenario.snapshot(), formats.parse_plan(renamed(formats.render_plan(PLAN), names))
    )
    label_plan(plan, name=MARKUP, note=MARKUP)
    for view in (*VIEWS, "flights/3-2026-03-10/", "shares/"):
        open_view(owner_page, plan.get_absolute_url() + view)
        expect(owner_page.get_by_role("heading", level=1)).to_contain_text(MARKUP)
        expect(owner_page.locator("main :is(img, b, sup)")).to_have_count(0)
        if view == "map/":
            expect(owner_page.locator(".textpoint", has_text="<b>T</b>")).to_have_count(1)
    open_view(owner_page, f"{plan.get_absolute_url()}?q=900")
    owner_page.mouse.move(*centre_of(owner_page, "900"), steps=3)
    expect(owner_page.locator(".gantt-tip")).to_contain_text("NCE\N{EN DASH}<b>T</b>")


def test_a_flight_that_fails_to_load_does_not_show_the_one_before(
    browser, live_server, transactional_db, share
):
    with browser.new_context(base_url=live_server.url) as context:
        page = context.new_page()
        page.goto(f"{share.get_absolute_url()}flights/")
        panel = page.get_by_role("complementary", name="Flight")
        page.route("**/flights/2-*/", lambda route: route.abort())
        page.route("**/flights/3-*/", lambda route: route.fulfill(status=500))
        for failing in ("2", "3"):
            page.get_by_role("main").locator("table").first.get_by_role("link", name="1", exact=True).click()
            expect(panel.get_by_role("heading", name="Flight 1,")).to_be_visible()
            page.locator(f"#results a[href*='/flights/{failing}-']").click()
            expect(panel.get_by_role("alert")).to_contain_text("could not be loaded")
            expect(panel.get_by_role("heading")).to_have_count(0)


def test_a_click_on_an_hour_leads_to_its_flights(page, share):
    open_view(page, f"{share.get_absolute_url()}airports/?airport=TLS")
    bars = [bar.bounding_box() for bar in page.locator(".movements .bars .point").all()]
    bar = next(box for box in bars if box and box["height"] > 5)
    page.mouse.click(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2, delay=100)
    expect(page.get_by_text("The hour from 10 Mar 14:00 at TLS")).to_be_visible()
    expect(page.locator("#results tbody tr")).to_have_count(2)


@pytest.mark.parametrize("layout", ["map", "network"])
def test_the_kinds_of_change_on_one_route_are_drawn_apart(page, scenario, layout):
    changes = cancelled(FLIGHTS[1]), later(FLIGHTS[2], 30), flight(900, "ORY-NCE", "16:00")
    plan = save_plan(scenario, scenario.snapshot(), plan_for(INSTANCE, *changes))
    open_view(page, f"{plan.shares.create().get_absolute_url()}map/?layout={layout}")
    lines = page.evaluate("document.querySelector('.route-map').data.filter(line => line.legendgroup)")
    paths = {line["name"]: tuple(line.get("lon") or line["x"]) for line in lines}
    assert set(paths) == {"Cancelled", "Created", "Delayed"} and len(set(paths.values())) == 3


def test_a_double_click_makes_one_link_and_one_version(owner_page, plan, tmp_path):
    owner_page.goto(f"{plan.get_absolute_url()}shares/")
    owner_page.get_by_role("button", name="Make a link").dblclick(delay=60)
    expect(owner_page.locator(".share-link")).to_have_count(1)
    archive = tmp_path / "plan.zip"
    archive.write_bytes(formats.pack(formats.render_plan(PLAN)))
    owner_page.goto(f"/scenarios/{plan.scenario_id}/plans/upload/")
    owner_page.get_by_label("Solution files").set_input_files(archive)
    owner_page.get_by_role("button", name="Upload and check").dblclick(delay=60)
    expect(owner_page.get_by_role("heading", name="Plan 2")).to_be_visible(timeout=30_000)
    assert (plan.shares.count(), plan.scenario.plans.count()) == (1, 2)
