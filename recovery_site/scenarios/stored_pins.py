"""Any kind of pin as JSON. Unlike a pin file it reads back with no instance, so pages need not parse one.

The names of the solver's classes and fields are the stored names: renaming one needs a reader for the old.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from typing import Any, get_args

from recovery_site.core.timestamps import read_flight_id, read_moment, write_moment
from solver.analysis import flight_id
from solver.model import Flight, Pin, PlannedVisit

PIN_FILE = "pins.txt"

_NAMES = {kind: re.sub(r"(?<=.)(?=[A-Z])", "_", kind.__name__).lower() for kind in get_args(Pin)}
_KINDS = {name: kind for kind, name in _NAMES.items()}


def write_pin(pin: Pin) -> dict[str, Any]:
    """Returns a pin in its stored form.

    An example is ``{"kind": "keep_time", "flight": "4302-2006-01-07", "departure": "2006-01-07T14:30"}``.
    """
    return {"kind": _NAMES[type(pin)], **_write(pin)}


def read_pins(stored: Iterable[Mapping[str, Any]]) -> tuple[Pin, ...]:
    return tuple(_read(_KINDS[content["kind"]], content) for content in stored)


def _write(record: Any) -> dict[str, Any]:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {name: _CODECS[name][0](value) if name in _CODECS else value for name, value in values.items()}


def _read(kind: Any, content: Mapping[str, Any]) -> Any:
    values = {name: value for name, value in content.items() if name != "kind"}
    return kind(
        **{name: _CODECS[name][1](value) if name in _CODECS else value for name, value in values.items()}
    )


_CODECS: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    **dict.fromkeys(("flight", "key"), (flight_id, read_flight_id)),
    **dict.fromkeys(("departure", "arrival", "start", "end"), (write_moment, read_moment)),
    "line": (_write, lambda content: _read(Flight, content)),
    "visit": (_write, lambda content: _read(PlannedVisit, content)),
}
"""The writer and the reader of each field that is not plain JSON."""
