from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import build_instance
from solver import formats


def scenario_archive(scenario: Scenario) -> HttpResponse:
    """A zip of ROADEF files. They have no place for the reading of the rules or the prices of changes."""
    files = formats.render_instance(build_instance(scenario.instance, scenario.snapshot()))
    name = slugify(f"{scenario.instance.name} {scenario.name}")[:100] or "scenario"
    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.zip")
    return HttpResponse(formats.pack(files), "application/zip", headers={"Content-Disposition": disposition})
