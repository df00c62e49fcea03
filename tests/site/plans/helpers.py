from django.core.files.uploadedfile import SimpleUploadedFile

from recovery_site.instances.importing import import_upload
from recovery_site.scenarios.editing import create_scenario
from solver import formats

MARKUP = "<img src=x onerror=alert(1)>"

VIEWS = (
    "",
    "map/",
    "airports/",
    "cost/",
    "cost/passenger_delay/",
    "flights/",
    "bookings/",
    "details/",
    "violations/",
)
"""The read-only pages that every plan has, below its own address."""

DOWNLOADS = tuple(
    f"download/{name}" for name in ("solution.zip", "flights.csv", "bookings.csv", "workbook.xlsx")
)


def uploads(files):
    return [SimpleUploadedFile(name, content) for name, content in files.items()]


def scenario_of(owner, airline):
    instance = import_upload(owner, uploads(formats.render_instance(airline)), "Private airline")
    return create_scenario(instance, "Private scenario")


def renamed(files, names):
    """The same files with other names for aircraft or airports."""
    for old, new in names.items():
        files = {name: content.replace(old.encode(), new.encode()) for name, content in files.items()}
    return files
