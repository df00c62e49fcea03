"""The values that the reader supplied, and ``assumptions.csv``, which keeps their list with the clean files.

The clean files spell every value out. So each assumption is written with the value that it led to, and it
stays on the list only while the files still have that value.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from zlib import crc32

from solver.formats.airline.headers import Columns
from solver.formats.airline.tables import HeadedTable, write_table
from solver.formats.airline.values import show_number
from solver.model.airline import Assumption
from solver.model.instance import Aircraft, Instance

COLUMNS: Columns = {"topic": "", "subject": "", "value": "", "text": ""}

OF_AN_AIRCRAFT: dict[str, Callable[[Aircraft], str]] = {
    "type": lambda aircraft: aircraft.model,
    "seats": lambda aircraft: str(sum(aircraft.seats)),
    "turn": lambda aircraft: str(aircraft.turn_round),
    "range": lambda aircraft: str(aircraft.range),
    "hourly_cost": lambda aircraft: show_number(aircraft.hourly_cost),
    "start": lambda aircraft: aircraft.start_airport,
}
"""The topics that are columns of the fleet file, with the value of each."""

_OF_THE_DAY: dict[str, Callable[[Instance], object]] = {
    "passengers": lambda day: [booking.count for booking in day.bookings.values()],
    "fare": lambda day: [booking.price for booking in day.bookings.values()],
    "rotations": lambda day: list(day.rotations.values()),
    "connection": lambda day: [airport.connection for airport in day.airports.values()],
}
"""The topics that concern many values at once, of which a checksum is kept."""


class Assumptions:
    """The list that the readers add to. It holds one assumption for each topic and subject."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, str], Assumption] = {}

    def add(self, topic: str, subject: str, text: str) -> None:
        self._made.setdefault((topic, subject), Assumption(topic, subject, text))

    def with_earlier(self, table: HeadedTable | None, values: "AssumedValues") -> tuple[Assumption, ...]:
        """Returns those of an earlier import that still hold, and then the new ones."""
        earlier = {}
        for row in table.rows() if table else ():
            assumption = Assumption(row["topic"], row["subject"], row["text"])
            is_text = all(part[:1].isalnum() for part in assumption if part)
            if is_text and assumption.text and values.fingerprint(assumption) == row["value"]:
                earlier[assumption.topic, assumption.subject] = assumption
        return tuple((earlier | self._made).values())


class AssumedValues:
    """Looks up the present value behind each assumption."""

    def __init__(self, instance: Instance, settings: Mapping[str, str]) -> None:
        self._instance, self._settings = instance, settings
        self._aircraft: defaultdict[str, list[Aircraft]] = defaultdict(list)
        for aircraft in instance.fleet.values():
            for subject in {aircraft.name, aircraft.model}:
                self._aircraft[subject].append(aircraft)

    def value(self, assumption: Assumption) -> str | None:
        """Returns the one value that was assumed, or None if there is no such value."""
        topic, subject, _ = assumption
        if topic in OF_AN_AIRCRAFT and self._aircraft.get(subject):
            found = [OF_AN_AIRCRAFT[topic](aircraft) for aircraft in self._aircraft[subject]]
            return max(sorted(set(found)), key=found.count)
        return self._settings.get(topic)

    def fingerprint(self, assumption: Assumption) -> str:
        if assumption.topic in _OF_THE_DAY:
            return f"checksum {crc32(repr(_OF_THE_DAY[assumption.topic](self._instance)).encode()):08x}"
        return self.value(assumption) or ""


def render_assumptions(assumptions: tuple[Assumption, ...], values: AssumedValues) -> bytes:
    rows = ((each.topic, each.subject, values.fingerprint(each), each.text) for each in assumptions)
    return write_table(tuple(COLUMNS), rows)
