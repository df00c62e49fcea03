"""The edits that a controller can make to a plan, and their JSON."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from datetime import date, datetime
from typing import Any, TypeAlias

from solver.analysis.flights import flight_id
from solver.model.clock import Moment, as_datetime, day_from, moment_from
from solver.model.flights import FlightKey


@dataclass(frozen=True, slots=True)
class Retime:
    """Gives a flight another departure. It keeps its place in its route, so later flights may wait."""

    flight: FlightKey
    departure: Moment


@dataclass(frozen=True, slots=True)
class Swap:
    """Moves a flight to another aircraft."""

    flight: FlightKey
    aircraft: str
    rest: bool = False
    """Whether the two aircraft exchange the rest of their routes. Otherwise only this flight moves."""


@dataclass(frozen=True, slots=True)
class Cancel:
    """Cancels a flight."""

    flight: FlightKey


@dataclass(frozen=True, slots=True)
class Restore:
    """Flies a cancelled flight after all, by default on its own aircraft and as soon as it can leave."""

    flight: FlightKey
    aircraft: str | None = None
    departure: Moment | None = None


@dataclass(frozen=True, slots=True)
class Add:
    """Adds a flight. It takes the next unused flight number, by which later edits can name it."""

    origin: str
    destination: str
    departure: Moment
    aircraft: str
    least_number: int | None = None
    """The lowest number that the flight may take, where flights outside this plan have lower ones."""


Edit: TypeAlias = Retime | Swap | Cancel | Restore | Add

_KINDS: dict[str, type[Edit]] = {kind.__name__.lower(): kind for kind in (Retime, Swap, Cancel, Restore, Add)}
_EXAMPLES = {"flight": "4302-2006-01-07", "departure": "2006-01-07T14:30"}


def edit_as_dict(edit: Edit) -> dict[str, Any]:
    """Returns the edit as JSON values.

    An example is ``{"kind": "retime", "flight": "4302-2006-01-07", "departure": "2006-01-07T14:30"}``.
    """
    data = {field.name: getattr(edit, field.name) for field in fields(edit)}
    if data.get("least_number") is None:
        data.pop("least_number", None)
    if "flight" in data:
        data["flight"] = flight_id(data["flight"])
    if data.get("departure") is not None:
        data["departure"] = as_datetime(data["departure"]).isoformat(timespec="minutes")
    return {"kind": type(edit).__name__.lower(), **data}


def edit_from_dict(data: object) -> Edit:
    """Reads what ``edit_as_dict`` returns, and raises ``ValueError`` for anything else."""
    if not isinstance(data, Mapping) or str(data.get("kind")) not in _KINDS:
        raise ValueError(f"An edit needs a kind: one of {', '.join(_KINDS)}.")
    kind = data["kind"]
    required = {field.name: field.default is MISSING for field in fields(_KINDS[kind])}
    given = {name: value for name, value in data.items() if name != "kind" and value is not None}
    if unknown := [str(name) for name in given if name not in required]:
        raise ValueError(f"An edit of kind {kind} has no {', '.join(unknown)}.")
    if missing := [name for name in required if required[name] and name not in given]:
        raise ValueError(f"An edit of kind {kind} needs its {', '.join(missing)}.")
    return _KINDS[kind](**{name: _read(name, value) for name, value in given.items()})


def _read(name: str, value: object) -> Any:
    if name == "rest":
        if not isinstance(value, bool):
            raise ValueError("An edit's rest must be true or false.")
        return value
    if name == "least_number":
        if type(value) is not int:
            raise ValueError("An edit's least_number must be a whole number.")
        return value
    if not isinstance(value, str):
        raise ValueError(f"An edit's {name} must be text.")
    try:
        if name == "flight":
            number, *day = value.rsplit("-", 3)
            return FlightKey(int(number), day_from(date.fromisoformat("-".join(day))))
        return moment_from(datetime.fromisoformat(value)) if name == "departure" else value
    except ValueError:
        raise ValueError(f"An edit's {name} must look like {_EXAMPLES[name]}.") from None
