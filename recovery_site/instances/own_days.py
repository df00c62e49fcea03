"""Imports an airline's own day: a flight list, a workbook, an archive, or a BTS or SSIM file."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from recovery_site.instances import uploads
from recovery_site.instances.importing import store_instance
from recovery_site.instances.models import Instance, Upload
from solver.formats import ImportChoices, Preview, carry_over, import_airline, preview
from solver.model import DAY, Prices, Weights, as_datetime
from solver.model import Instance as ParsedInstance


def with_memory(choices: ImportChoices, earlier: Instance | None) -> ImportChoices:
    """Returns the choices with what an earlier day carries over. What was chosen for the new day wins."""
    if earlier is None:
        return choices
    remembered = earlier.summary.get("import", {})
    return replace(
        choices,
        times=choices.times or remembered.get("times"),
        dates=choices.dates or remembered.get("dates"),
        columns={**remembered.get("columns", {}), **choices.columns},
        zones={**remembered.get("zones", {}), **choices.zones},
        carried=carry_over(earlier.parsed()),
    )


def likeliest_earlier_day(days: Iterable[Instance], seen: Preview, carrier: str = "") -> Instance | None:
    """Returns the first of the days that has the new file's single carrier, or else the same headers."""
    carriers = {carrier} if carrier else set(seen.carriers) - {""}
    for day in days:
        remembered = day.summary.get("import")
        if remembered is None:
            continue
        if carriers and remembered["carrier"]:
            if carriers == {remembered["carrier"]}:
                return day
        elif seen.kind == "list" and remembered["headers"] == list(seen.headers):
            return day
    return None


def import_day(
    upload: Upload,
    choices: ImportChoices,
    earlier: Instance | None = None,
    pricing: tuple[Prices, Weights] | None = None,
) -> Instance:
    """Reads and stores an upload. Raises ``InputError``, or a ``Question`` that the choices can answer.

    Args:
        upload: The files as they came.
        choices: How to read them.
        earlier: The airline's earlier day, whose mapping, fleet, stations and settings carry over.
        pricing: The prices and weights that the day starts with, if they are not the files'.
    """
    files, choices = uploads.files_of(upload), with_memory(choices, earlier)
    day, warnings, tally = import_airline(files, choices)
    if pricing is not None:
        prices, weights = pricing
        day = replace(
            day, settings=day.settings._replace(prices=prices), costs=replace(day.costs, weights=weights)
        )
    notes = {
        "import": _to_remember(files, choices, day),
        "tally": str(tally),
        "carried_from": earlier.name if earlier else None,
    }
    return store_instance(upload.owner, upload.name or _name(upload, day), day, list(warnings), notes)


def _to_remember(files: Mapping[str, bytes], choices: ImportChoices, day: ParsedInstance) -> dict[str, Any]:
    """Returns the import choices to carry over to the next day.

    Only corrected columns are kept, so that a column which is new tomorrow is still found.
    """
    carrier = day.airline.carrier if day.airline else ""
    remembered = {
        "carrier": carrier,
        "times": choices.times,
        "dates": choices.dates,
        "zones": dict(choices.zones),
    }
    if carrier and not choices.columns:
        return remembered | {"headers": [], "columns": {}}
    unaided = preview(files, replace(choices, columns={}))
    corrections = {
        field: header for field, header in choices.columns.items() if header != unaided.columns.get(field, "")
    }
    return remembered | {"headers": list(unaided.headers), "columns": corrections}


def _name(upload: Upload, day: ParsedInstance) -> str:
    first = as_datetime(min(line.date or 0 for line in day.timetable.values()) * DAY)
    carrier = day.airline.carrier if day.airline else ""
    return f"{carrier or uploads.default_name(upload) or 'Schedule'}, {first.day} {first:%b %Y}"
