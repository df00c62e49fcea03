"""Starts the ``skymend`` command that the arguments name, and solves and looks at the demo in Chromium."""

import re
import shutil
import subprocess
import sys

from playwright.sync_api import Page, expect, sync_playwright

PATIENCE = 600_000
"""Milliseconds, for the compile."""
PASSWORD = "correct horse battery"


def see_demo(page: Page, address: str) -> None:
    page.goto(address)
    page.get_by_label("Username").fill("desk")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create the account").click()
    page.get_by_role("button", name="Try the demo").click()
    expect(page.locator(".masthead")).to_have_css("display", "flex")
    page.get_by_label("Time, in seconds").fill("2")
    page.get_by_role("button", name="Solve", exact=True).click()
    opening = page.get_by_role("link", name="Open the plan")
    expect(opening.or_(page.locator("#progress .notice.error"))).to_be_visible(timeout=PATIENCE)
    opening.click()
    expect(page.locator(".gantt-bar.planned").first).to_be_attached()
    page.goto(f"{page.url}map/")
    expect(page.locator(".geolayer .land path")).to_be_attached()


def main() -> None:
    expect.set_options(timeout=30_000)
    faults: list[str] = []
    command = [*sys.argv[1:], "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as site, sync_playwright() as browsers:
        try:
            (address,) = re.findall(r"http://\S+", site.stdout.readline() if site.stdout else "")
            page = browsers.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.on("console", lambda said: faults.append(said.text) if said.type == "error" else None)
            page.on("pageerror", lambda error: faults.append(str(error)))
            see_demo(page, address)
        finally:
            site.terminate()
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
