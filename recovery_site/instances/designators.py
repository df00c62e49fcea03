"""Finds a leg of an airline's day from its designator, and from its date and origin where they matter."""

import re
from collections.abc import Callable, Iterator
from typing import NoReturn
from weakref import WeakKeyDictionary

from django.core.exceptions import ValidationError

from solver.model import DAY, Day, FlightKey, Instance, as_datetime

_DATE = re.compile(
    r"\b(?:\d{1,2} (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|\d{4}-\d\d-\d\d|\d\d/\d\d/\d\d)\b",
    re.IGNORECASE,
)
_LONGEST_IN_WORDS = 3
"""The most words that a typed designator may have."""
_CHOICES_SHOWN = 6

_Index = dict[str, list[FlightKey]]
_INDEXES: WeakKeyDictionary[object, tuple[_Index, _Index]] = WeakKeyDictionary()
"""The legs by designator and by bare number, for as long as an instance's naming is in use."""


def write(airline: Instance, key: FlightKey) -> str:
    """Returns the designator, date and origin of a leg. A created one has no need of its origin."""
    line = airline.timetable.get(key.number)
    if line is None or line.date is None:
        return f"{airline.naming.designator(key)} {_spellings(key.day)[1]}"
    return f"{line.designator} {_spellings(line.date)[0].title()} {line.origin}"


def read(airline: Instance, text: str) -> FlightKey:
    """Finds the leg that a text names, such as ``B6 98``, ``98 22 Feb`` or ``B698 2008-02-22 JFK-DEN``."""
    legs, rest = next(_leading_designators(airline, text), ([], ""))
    if not legs:
        _refuse(f"There is no flight “{text}” in the schedule. Choose one from the list.")
    name = airline.naming.designator(legs[0])
    if date := _DATE.search(rest):
        dated = [key for key in legs if date[0].casefold().lstrip("0") in _spellings(_date(airline, key))]
        legs = dated or _refuse_among(airline, name, legs)
    words = re.findall(r"\w+", _DATE.sub("", rest).upper())
    return _only(airline, name, legs, None, next((word for word in words if word in airline.airports), None))


def find(airline: Instance, designator: str, day: Day | None, origin: str | None) -> FlightKey:
    """Finds the one leg with this designator, and with the local date and origin if they are given."""
    if not (legs := _legs(airline, designator)):
        _refuse(f"There is no flight {designator} in the schedule.")
    return _only(airline, designator, legs, day, origin)


def respelled(airline: Instance, text: str) -> str:
    """Returns a search with a leading designator as the schedule spells it, so that B698 finds B6 98."""
    for legs, rest in _leading_designators(airline, text):
        return f"{airline.naming.designator(legs[0])} {rest}"
    return text


def squeezed(designator: str) -> str:
    """Returns a designator without its spaces and letter case, which people type in several ways."""
    return "".join(designator.split()).casefold()


def bare_number(designator: str) -> str:
    """Returns a designator without its airline's code and leading zeros, such as 98a for ``B6 098A``."""
    return re.sub(r"^(?:[a-z]{2,3}|[a-z]\d|\d[a-z])?0*(?=\d)", "", squeezed(designator))


def _leading_designators(airline: Instance, text: str) -> Iterator[tuple[list[FlightKey], str]]:
    """Yields the legs that the first words name, with the rest of the text. The fewest words come first."""
    words = text.split()
    for count in range(1, min(len(words), _LONGEST_IN_WORDS) + 1):
        if legs := _legs(airline, " ".join(words[:count])):
            yield legs, " ".join(words[count:])


def _legs(airline: Instance, designator: str) -> list[FlightKey]:
    if airline.naming not in _INDEXES:
        _INDEXES[airline.naming] = _index(airline, squeezed), _index(airline, bare_number)
    wanted, (by_name, by_number) = squeezed(designator), _INDEXES[airline.naming]
    return by_name.get(wanted) or by_number.get(wanted.lstrip("0"), [])


def _index(airline: Instance, spelling: Callable[[str], str]) -> _Index:
    index: _Index = {}
    for key in sorted(airline.rotations, key=lambda key: (key.day, airline.timetable[key.number].departure)):
        index.setdefault(spelling(airline.timetable[key.number].designator), []).append(key)
    return index


def _only(
    airline: Instance, name: str, legs: list[FlightKey], day: Day | None, origin: str | None
) -> FlightKey:
    matching = [
        key
        for key in legs
        if day in (None, _date(airline, key))
        and (not origin or origin.upper() == airline.timetable[key.number].origin)
    ]
    return matching[0] if len(matching) == 1 else _refuse_among(airline, name, matching or legs)


def _refuse_among(airline: Instance, name: str, legs: list[FlightKey]) -> NoReturn:
    listed = "; ".join(write(airline, key) for key in legs[:_CHOICES_SHOWN])
    more = "; and others" if len(legs) > _CHOICES_SHOWN else ""
    _refuse(f"Give the date and the origin of the {name} that you mean. The schedule has {listed}{more}.")


def _date(airline: Instance, key: FlightKey) -> Day:
    date = airline.timetable[key.number].date
    return key.day if date is None else date


def _spellings(day: Day) -> tuple[str, ...]:
    """Returns the ways of typing a date, in lower case and with no leading zero."""
    when = as_datetime(day * DAY)
    return f"{when.day} {when:%b}".lower(), f"{when:%Y-%m-%d}", f"{when:%d/%m/%y}".lstrip("0")


def _refuse(message: str) -> NoReturn:
    raise ValidationError({"flight": message})
