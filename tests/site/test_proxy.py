"""The site behind nginx, on loopback, with the configuration that the manual gives."""

import os
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from random import Random

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from playwright.sync_api import expect

from recovery_site.plans.saving import save_plan
from solver import formats
from tests.site.processes import Served, folder_for

DOCS = Path(__file__).parents[2] / "docs"
HOST = "skymend.localhost"  # Chromium takes any such name for loopback.
NGINX = shutil.which("nginx", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))

pytestmark = pytest.mark.skipif(not NGINX and os.environ.get("CI") != "true", reason="no nginx")
expect.set_options(timeout=30_000)


def documented_server(own_values):
    manual = "".join(page.read_text() for page in DOCS.rglob("*.md"))
    (server,) = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    for example, own in own_values.items():
        assert example in server
        server = server.replace(example, own)
    return server


@contextmanager
def nginx(folder, listener, site):
    certify = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out fullchain.pem -subj"
    subprocess.run([*certify.split(), f"/CN={HOST}"], cwd=folder, check=True, capture_output=True)
    server = documented_server(
        {
            "listen 443": f"listen 127.0.0.1:{listener.getsockname()[1]}",
            "skymend.example.com": HOST,
            "/etc/ssl/skymend": str(folder),
            "http://127.0.0.1:8000": site.url.rstrip("/"),
        }
    )
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    user = "user root;" if os.geteuid() == 0 else ""
    (folder / "nginx.conf").write_text(
        f"{user} daemon off; master_process off; pid nginx.pid; events {{}}"
        f"http {{ access_log off; {temporary} {server} }}"
    )
    listener.close()
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.fixture
def public_url(transactional_db, tmp_path, wait_for):
    listener = socket.create_server(("127.0.0.1", 0))
    url = f"https://{HOST}:{listener.getsockname()[1]}"
    with (
        Served(folder_for(tmp_path / "data"), SKYMEND_PUBLIC_URL=url) as site,
        nginx(tmp_path, listener, site) as proxy,
    ):
        wait_for(lambda: (tmp_path / "nginx.pid").exists() or proxy.poll() is not None)
        yield url


def test_signing_in_uploading_and_sharing(
    browser, public_url, owner, password, scenario, schedule_as_plan, airline_files
):
    owner.password = PBKDF2PasswordHasher().encode(password, "salt" * 6)
    owner.save()
    plan = save_plan(scenario, scenario.snapshot(), schedule_as_plan)
    with browser.new_context(base_url=public_url, ignore_https_errors=True) as context:
        page = context.new_page()
        page.goto(plan.get_absolute_url())
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Sign in").click()
        expect(page).to_have_url(plan.get_absolute_url())
        secure = {cookie["name"] for cookie in context.cookies() if cookie["secure"]}
        assert secure >= {"sessionid", "csrftoken"}

        page.get_by_role("link", name="Share", exact=True).click()
        page.get_by_role("button", name="Make a link").click()
        link = page.get_by_role("link", name="/shared/").get_attribute("href")
        assert link.startswith(f"{public_url}/shared/")

        page.goto("/")
        # This is more than the 1 MB that nginx takes by default.
        archive = formats.pack(airline_files | {"notes.pdf": Random(0).randbytes(3_000_000)})
        upload = {"name": "Large.zip", "mimeType": "application/zip", "buffer": archive}
        page.get_by_label("Archive or loose files").set_input_files(upload)
        page.get_by_role("button", name="Upload", exact=True).click()
        expect(page.get_by_role("button", name="Make the scenario")).to_be_visible()

        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
        assert "max-age" in page.goto(link).headers["strict-transport-security"]
        expect(page.locator(".gantt-bar").first).to_be_attached()
