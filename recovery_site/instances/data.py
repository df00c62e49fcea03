"""Reads, writes and stores the further kinds of data: cruise, maintenance and crew."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from types import ModuleType
from typing import Any, NamedTuple, TypeAlias

from recovery_site.core.caches import cached_until_restore
from recovery_site.instances.models import DataSet, Instance
from solver.formats import (
    DAY_FIRST,
    ROSTER,
    Problem,
    Table,
    conclude,
    crew_format,
    cruise_format,
    file_names,
    guess_code_page,
    maintenance_format,
    parse_airline_data,
    render_airline_data,
    write_rows,
)
from solver.model import DAY, Disruptions
from solver.model import Instance as ParsedInstance

Choices: TypeAlias = Mapping[str, str | None]
"""By kind, the digest of a data set, or None to do without. A kind left out is as the instance has it."""


class DataKind(NamedTuple):
    title: str
    format: ModuleType
    files: tuple[str, ...]
    disruption_files: tuple[str, ...] = ()


DATA_KINDS = {
    "cruise": DataKind("Cruise speed", cruise_format, (file_names.CRUISE,)),
    "maintenance": DataKind(
        "Movable maintenance",
        maintenance_format,
        (file_names.MAINTENANCE,),
        (file_names.MAINTENANCE_DISRUPTIONS,),
    ),
    "crew": DataKind(
        "Crews", crew_format, (file_names.CREWS, file_names.CREW_RULES), (file_names.CREW_DISRUPTIONS,)
    ),
}
"""The kinds of data, each under the name of its attribute in the solver's instance."""


_ROSTER_KIND = DATA_KINDS["crew"]._replace(files=(ROSTER, file_names.CREW_RULES), disruption_files=())


def kind_for(airline: ParsedInstance, kind: str) -> DataKind:
    """Returns the title and the files that this kind of data has for this airline."""
    return _ROSTER_KIND if kind == "crew" and airline.airline else DATA_KINDS[kind]


def with_data(instance: Instance, parsed: ParsedInstance, choices: Choices) -> ParsedInstance:
    chosen: dict[str, Any] = {
        kind: _stored(instance, kind, digest) if digest else None for kind, digest in choices.items()
    }
    return replace(parsed, **chosen) if chosen else parsed


def texts_of(airline: ParsedInstance, kind: str) -> dict[str, str]:
    """Returns the text of each of this kind's files. There are none where the airline lacks it."""
    if airline.airline is not None:
        return {name: content.decode() for name, content in render_airline_data(kind, airline).items()}
    rows = DATA_KINDS[kind].format.rows(airline)
    return {name: write_rows(rows[name]).decode() for name in DATA_KINDS[kind].files if name in rows}


def encoded(texts: Mapping[str, str]) -> dict[str, bytes]:
    return {name: text.encode() for name, text in texts.items()}


def read_data(
    instance: Instance, kind: str, files: Mapping[str, bytes], is_upload: bool = False
) -> tuple[ParsedInstance, list[Problem]]:
    """Returns the airline with only these files' data and disruptions, and the warnings.

    Raises ``InputError``. Dates may have the month first only in an upload.
    """
    blank: dict[str, Any] = {kind: None}
    airline = replace(instance.without_bookings(), disruptions=Disruptions(), **blank)
    if airline.airline is not None:
        return parse_airline_data(kind, files, airline)
    code_page = guess_code_page(files.values())
    tables = {name: Table(name, content, code_page=code_page) for name, content in files.items()}
    days = airline.window.start // DAY, airline.window.end // DAY
    for table in tables.values():
        table.settle_dates(days if is_upload else None, DAY_FIRST)
    return DATA_KINDS[kind].format.read(tables, airline), conclude(tables.values())


def store_data(instance: Instance, texts: Mapping[str, str], defaults: Mapping[str, Any] | None) -> str:
    """Stores data and returns its digest. Equal data is stored once, so its plans can be compared."""
    digest = hashlib.sha256(json.dumps([texts, defaults], sort_keys=True).encode()).hexdigest()
    content = {"texts": texts, "cruise_defaults": defaults}
    DataSet.objects.get_or_create(instance=instance, digest=digest, defaults=content)
    return digest


@cached_until_restore(size=24)
def _stored(instance: Instance, kind: str, digest: str) -> Any:
    airline, _ = read_data(instance, kind, encoded(instance.data_sets.get(digest=digest).texts))
    return getattr(airline, kind)
