"""The kinds of edit that a form or an API call can make."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.instances import lookup
from solver.control import Add, Cancel, Edit, Restore, Retime, Swap
from solver.model import Instance


class Kind(NamedTuple):
    title: str
    make: Callable[..., Edit]
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()
    """This and ``needed`` name arguments of ``make``, and fields of the edit's form and serializer."""
    advice: str = ""


KINDS = {
    "retime": Kind(
        "Retime", Retime, ("flight", "departure"), (), "The aircraft's later flights wait for it."
    ),
    "swap": Kind(
        "Swap",
        Swap,
        ("flight", "aircraft"),
        ("rest",),
        "Mending pins only this flight, and keeps the rest of an exchange as far as it can be flown.",
    ),
    "cancel": Kind("Cancel", Cancel, ("flight",)),
    "restore": Kind(
        "Restore",
        Restore,
        ("flight",),
        ("aircraft", "departure"),
        "Unless you say otherwise, it flies on its own aircraft, as soon as it can.",
    ),
    "add": Kind("Add a flight", Add, ("origin", "destination", "departure", "aircraft")),
}

_FINDERS = {
    "aircraft": lookup.find_aircraft,
    "origin": lookup.find_airport,
    "destination": lookup.find_airport,
}


def make_edit(airline: Instance, kind: str, values: Mapping[str, Any]) -> Edit:
    """Makes an edit from a form's values. ``flight`` is already a key, and other names are looked up here."""
    names = KINDS[kind].needed + KINDS[kind].optional
    given = {name: values[name] for name in names if values.get(name) not in (None, "")}
    for name in given.keys() & _FINDERS.keys():
        try:
            given[name] = _FINDERS[name](airline, given[name])
        except ValidationError as refusal:
            raise ValidationError({name: refusal.messages}) from None
    return KINDS[kind].make(**given)
