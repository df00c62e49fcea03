"""Correcting an assumed value. The day is written out, the value changed, and the files read again."""

import csv
import io
from collections.abc import Mapping
from typing import TypeAlias

from solver.formats.airline import costs, names
from solver.formats.airline.assumptions import OF_AN_AIRCRAFT
from solver.formats.airline.instance import Imported, assumed_values, import_airline, render_airline
from solver.formats.airline.settings import OWN_SETTINGS, setting_values
from solver.formats.airline.tables import write_fields
from solver.formats.problems import quoted, refusal
from solver.model.airline import Assumption
from solver.model.flights import MIN_CONNECTION
from solver.model.instance import Instance, Seats

Rows: TypeAlias = list[dict[str, str]]

_FROM_THE_TYPE = ("seats", "turn", "range", "hourly_cost")
_OF_THE_FLEET = (*OF_AN_AIRCRAFT, "family", "barred")
_OF_A_STATION = ("curfew_start", "curfew_end", "departures", "arrivals", "connection")


def assumed_value(instance: Instance, assumption: Assumption) -> str | None:
    """Returns the value for a box in which to correct it, or None if it is not one value."""
    if assumption[:2] == ("passengers", ""):
        return f"{float(setting_values(instance)['load_factor']) * 100:g}%"
    if assumption[:2] == ("connection", ""):
        return str(MIN_CONNECTION)
    return assumed_values(instance).value(assumption)


def corrected(instance: Instance, corrections: Mapping[tuple[str, str], str]) -> Imported:
    """Returns the day with other values, and with what was assumed from the old ones assumed anew.

    Args:
        instance: An airline's day.
        corrections: The new text for each topic and subject of an assumption. A setting has no subject.
            The columns of a fleet or stations file are topics too, for a tail, a type or an airport.

    Raises:
        InputError: If a value cannot be read.
    """
    editor = _Editor(instance)
    for topic, subject in corrections:
        editor.forget_what_follows(topic, subject)
    for (topic, subject), text in sorted(corrections.items(), key=lambda entry: entry[0][0] == "type"):
        editor.set(topic, subject, text.strip())
    return import_airline(editor.files())


class _Editor:
    def __init__(self, instance: Instance) -> None:
        self._files = render_airline(instance)
        self._tables: dict[str, Rows] = {}
        self._assumed = {each[:2] for each in instance.airline.assumptions} if instance.airline else set()

    def forget_what_follows(self, topic: str, subject: str) -> None:
        """Empties the assumed values that were derived from this one."""
        if topic in ("currency", "euro_rate"):
            self._forget(*((name, "") for name in (*costs.Costs._fields, "fare")))
            self._forget(*(key for key in self._assumed if key[0] == "hourly_cost"))
        if topic == "currency":  # Prices that were typed in the old currency would mislead in the new one.
            rows = self._rows(names.SETTINGS)
            rows[:] = [row for row in rows if not row["setting"].startswith(("euro_rate", "price_"))]
        if topic == "type":
            self._forget(*((name, subject) for name in _FROM_THE_TYPE))
            self._put("family", subject, "")
        if topic == "seats":
            self._forget(("hourly_cost", subject))
        if topic in ("seats", "type", "passengers", "load_factor"):
            self._forget(("passengers", ""))
        if topic == "turn" and ("rotations", "") in self._assumed:
            self._put("rotations", "", "")

    def set(self, topic: str, subject: str, text: str) -> None:
        name = "load_factor" if topic == "passengers" else topic
        if name not in (*OWN_SETTINGS, *_OF_THE_FLEET, *_OF_A_STATION) or not self._put(name, subject, text):
            raise refusal(
                "the corrections", f"{quoted(f'{topic} {subject}'.strip())} cannot be corrected here"
            )
        notes = self._rows(names.ASSUMPTIONS)
        notes[:] = [row for row in notes if (row["topic"], row["subject"]) != (topic, subject)]

    def _forget(self, *keys: tuple[str, str]) -> None:
        for topic, subject in self._assumed.intersection(keys):
            self._put(topic, subject, "")

    def _put(self, topic: str, subject: str, text: str) -> bool:
        """Writes a value wherever the topic and subject have one, and says whether there was such a place."""
        if topic in OWN_SETTINGS:
            rows = self._rows(names.SETTINGS)
            rows[:] = [*(row for row in rows if row["setting"] != topic), {"setting": topic, "value": text}]
            return True
        if topic in _OF_A_STATION:
            rows = [row for row in self._rows(names.STATIONS) if subject in ("", row["airport"])]
        elif topic in ("passengers", "fare", "rotations"):
            rows = self._rows(names.SCHEDULE)
        else:
            rows = [row for row in self._rows(names.FLEET) if subject in (row["aircraft"], row["type"])]
        if topic == "type":
            tails = {row["aircraft"] for row in rows}
            rows += [
                row
                for row in self._rows(names.SCHEDULE)
                if row["aircraft"] in tails or row["type"] == subject
            ]
        for row in rows:
            row["aircraft" if topic == "rotations" else topic] = text
            if topic == "passengers" or (topic == "seats" and not text.isdigit()):
                row.update({cabin: "" for cabin in Seats._fields if cabin in row})
        return bool(rows)

    def _rows(self, name: str) -> Rows:
        if name not in self._tables:
            self._tables[name] = list(csv.DictReader(io.StringIO(self._files[name].decode())))
        return self._tables[name]

    def files(self) -> dict[str, bytes]:
        edited = {
            name: write_fields(list(rows[0]), rows) if rows else b"" for name, rows in self._tables.items()
        }
        return self._files | edited
