"""Exports a scenario as an archive in its instance's format, which can be uploaded again."""

from dataclasses import replace

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from recovery_site.plans.solutions import files_to_hand_out, numbered_files
from recovery_site.scenarios.files import instance_files
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import build_instance, snapshot_now, snapshot_prices
from recovery_site.scenarios.stored_pins import read_pins
from solver import formats
from solver.formats import FLOWN_FOLDER, PIN_FILE, render_pins
from solver.model import Settings


def scenario_archive(scenario: Scenario) -> HttpResponse:
    name = slugify(f"{scenario.instance.name} {scenario.name}")[:100] or "scenario"
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.zip")
    archive = formats.pack(_files(scenario))
    return HttpResponse(archive, "application/zip", headers={"Content-Disposition": disposition})


def _files(scenario: Scenario) -> dict[str, bytes]:
    """Returns the instance's files with the rules and prices, and any pins and plan being flown."""
    snapshot = scenario.snapshot()
    pins = read_pins(snapshot["pins"])
    settings = Settings(snapshot["rules"], snapshot_prices(snapshot), len(pins), snapshot_now(snapshot))
    files = instance_files(replace(build_instance(scenario.instance, snapshot), settings=settings))
    if pins:
        files[PIN_FILE] = render_pins(pins, scenario.airline())
    flown = files_to_hand_out(scenario, snapshot, numbered_files(scenario, snapshot["parent"]))
    return files | {f"{FLOWN_FOLDER}/{name}": content for name, content in flown.items()}
