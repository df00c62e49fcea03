"""One gesture makes one change, and what goes wrong with it is shown where the user is looking."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from recovery_site.accounts.models import ApiToken
from recovery_site.core import resending
from recovery_site.instances.models import Instance
from recovery_site.runs.queueing import start_run
from recovery_site.scenarios.models import Scenario
from solver import formats

expect.set_options(timeout=30_000)


def form_from(client, address, **fields):
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', client.get(address).text)[1]
    return {"csrfmiddlewaretoken": token, **fields}


def test_a_form_sent_twice_acts_once_and_a_newer_page_acts_again(owner_client, scenario, monkeypatch):
    copy = reverse("scenarios:copy", args=[scenario.pk])
    form = form_from(owner_client, scenario.get_absolute_url())
    first, second = owner_client.post(copy, form), owner_client.post(copy, form)
    assert first["Location"] == second["Location"] and Scenario.objects.count() == 2
    assert "This is the copy" in owner_client.get(second["Location"]).text

    form = form_from(owner_client, scenario.get_absolute_url())
    owner_client.post(copy, form)
    assert Scenario.objects.count() == 3
    monkeypatch.setattr(resending, "REMEMBERED_SECONDS", -1)
    owner_client.post(copy, form)
    assert Scenario.objects.count() == 4


def test_forms_that_arrive_together_act_once(owner_client, scenario, transactional_db):
    form = form_from(owner_client, scenario.get_absolute_url())

    def send(_):
        try:
            return owner_client.post(reverse("scenarios:copy", args=[scenario.pk]), form)["Location"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(send, range(4)))) == 1
    assert Scenario.objects.count() == 2


def test_an_upload_is_a_repeat_only_if_its_content_is_the_same(owner_client, airline_files):
    form, whole = form_from(owner_client, "/"), formats.pack(airline_files)
    for content in (whole, whole, formats.pack(airline_files | {"alt_flights.csv": b"#"})):
        owner_client.post("/", form | {"file": SimpleUploadedFile("day.zip", content)})
    assert Instance.objects.count() == 2


def test_reloading_makes_no_second_token_even_after_the_first_is_revoked(owner_client):
    account = reverse("accounts:account")
    form = form_from(owner_client, account, name="nightly")
    assert "new-token" in owner_client.post(account, form).text
    ApiToken.objects.get().delete()
    assert "already made" in owner_client.post(account, form, follow=True).text
    assert not ApiToken.objects.exists()
    assert "new-token" in owner_client.post(account, form_from(owner_client, account, name="nightly")).text


@pytest.mark.parametrize(
    ("method", "route", "headers"),
    [
        ("post", "scenarios:copy", ["Referer"]),
        ("post", "scenarios:copy", []),
        ("post", "runs:start", []),
        ("post", "scenarios:remove_all", ["HX-Request", "HX-Current-URL"]),
        ("get", "scenarios:damage", ["HX-Request", "HX-Current-URL"]),
    ],
)
def test_signing_in_returns_to_the_page(scenario, password, method, route, headers):
    page = scenario.get_absolute_url() + ("?verb=costs" if headers else "")
    client = Client(enforce_csrf_checks=True)
    sent = dict.fromkeys(headers, f"http://testserver{page}")
    asked = getattr(client, method)(reverse(route, args=[scenario.pk]), headers=sent)
    sign_in = asked.get("HX-Redirect") or asked["Location"]
    assert ("so that was not done" in client.get(sign_in).text) == (method == "post")
    form = form_from(client, sign_in, username="owner", password=password)
    answer = client.post(sign_in, form, follow=True)
    assert (answer.status_code, answer.redirect_chain[-1][0]) == (200, page)
    assert client.get(reverse("scenarios:copy", args=[scenario.pk])).status_code == 405


def test_signing_in_never_leads_to_another_site(client, db):
    answer = client.post(reverse("instances:demo"), headers={"Referer": "https://elsewhere.example/page/"})
    assert "elsewhere" not in answer["Location"]


@pytest.fixture
def troubled_page(browser, live_server, transactional_db, owner_client, scenario):
    """The scenario's page with six disruptions, in a low window. Failed requests are allowed here."""
    disruption = scenario.disruptions.first()
    scenario.disruptions.all().delete()
    for flight in list(scenario.airline().schedule)[-6:]:
        disruption.pk, disruption.flight, disruption.day = None, flight.number, flight.day
        disruption.save()
    with browser.new_context(base_url=live_server.url, viewport={"width": 1366, "height": 400}) as context:
        session = owner_client.cookies["sessionid"].value
        context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page = context.new_page()
        page.goto(scenario.get_absolute_url())
        yield page


def click_on(page, button):
    """Returns a function that clicks on the same spot again, whatever is there by then."""
    button.scroll_into_view_if_needed()
    box = button.bounding_box()
    spot = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.click(*spot)
    return lambda: page.mouse.click(*spot)


def test_a_second_click_spares_the_row_that_moved_under_the_pointer(troubled_page, scenario):
    page, rows = troubled_page, troubled_page.locator("#editor .entries li")
    rows.first.get_by_role("button", name="Remove").click()
    expect(rows).to_have_count(5)
    expect(page.locator(".click-shield")).to_have_count(0)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    click_again = click_on(page, rows.nth(1).get_by_role("button", name="Remove"))
    expect(rows).to_have_count(4)
    page.clock.run_for(800)
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    click_again()
    page.clock.run_for(800)
    assert sent == []
    click_again()
    expect(rows).to_have_count(3)
    assert scenario.disruptions.count() == 3


def test_a_double_click_makes_one_copy_and_going_back_allows_another(troubled_page):
    page = troubled_page
    for scenarios in (2, 3):
        page.get_by_role("button", name="Copy", exact=True).dblclick(delay=30)
        expect(page.get_by_text("This is the copy")).to_be_visible()
        assert Scenario.objects.count() == scenarios
        page.go_back()


def test_failures_and_messages_are_shown_inside_the_window(troubled_page, scenario, assert_accessible):
    page, remove = troubled_page, troubled_page.locator("#editor .entries li").last.get_by_role("button")
    remove.last.click()
    expect(page.get_by_text("Removed:")).to_be_in_viewport()
    page.context.set_offline(True)
    remove.last.click()
    expect(page.get_by_text("The site did not answer")).to_be_in_viewport()
    page.context.set_offline(False)
    scenario.delete()
    remove.last.click()
    expect(page.get_by_text("That is no longer there")).to_be_in_viewport()
    expect(page.get_by_text("The site did not answer")).to_have_count(0)
    assert_accessible(page)
    page.get_by_role("button", name="Dismiss").click()
    expect(page.get_by_text("That is no longer there")).to_have_count(0)


def test_a_refusal_that_comes_as_another_page_is_told_and_wipes_nothing_out(troubled_page):
    page, rows = troubled_page, troubled_page.locator("#editor .entries li")
    page.route(
        "**/remove/*", lambda route: route.fulfill(body='<ul class="errorlist"><li>Too late</li></ul>')
    )
    rows.first.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("Too late")).to_be_in_viewport()
    expect(rows).to_have_count(6)


def test_the_page_scrolls_to_a_forms_error(troubled_page, password):
    page = troubled_page
    page.set_viewport_size({"width": 375, "height": 250})
    page.goto(reverse("accounts:password"))
    for label, typed in {
        "Old password": password,
        "New password": "one",
        "New password again": "two",
    }.items():
        page.get_by_label(label, exact=True).fill(typed)
    page.get_by_role("button", name="Change the password").click()
    expect(page.locator(".errorlist")).to_be_in_viewport()


def test_a_poll_that_finds_the_session_expired_returns_to_its_page(troubled_page, scenario, password):
    page, run = troubled_page, start_run(scenario)
    page.goto(run.get_absolute_url())
    Session.objects.all().delete()
    page.get_by_label("Username").fill("owner")
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    expect(page).to_have_url(run.get_absolute_url())
