"""The cells that several kinds of disruption share: a leg, a period, a place and a cause."""

from collections import Counter
from functools import cached_property
from typing import Any

from solver.formats.airline import values
from solver.formats.airline.headers import clock_of
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.tables import Fields, HeadedTable
from solver.formats.airline.times import is_date, read_time, show_date
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import DAY, Day, Moment
from solver.model.disruptions import (
    CAUSES,
)
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.naming import AirlineNaming

LONGEST_DELAY = 7 * DAY
_OTHER_CAUSES = {
    "wx": "weather",
    "atfm": "atc",
    "tech": "technical",
    "mx": "technical",
    "maintenance": "technical",
    "aog": "technical",
}


class Context:
    """What the readers and writers of all kinds share."""

    def __init__(self, instance: Instance, table: HeadedTable | None = None) -> None:
        self.instance, self._table = instance, table
        self.legs, self.times = LegIndex(instance), TimeReader(instance)
        self.naming = AirlineNaming(instance, utc=False)

    def flight(self, key: FlightKey) -> dict[str, object]:
        """Returns the cells that name a leg."""
        return dict(zip(("flight", "date", "origin"), self.legs.cells(key), strict=True))

    def moment(self, row: Fields, field: str, airport: str, after: Moment | None = None) -> Moment:
        """Reads a time that is local to the airport. A clock time alone is the first from ``after`` on."""
        if not row[field]:
            raise LineError(f"this kind of disruption needs its {field}")
        text = f"{row[field]} 00:00" if is_date(row[field]) and not row[field][:5].isdigit() else row[field]
        in_utc = self._table is not None and clock_of(self._table.header_of(field)) == "utc"
        day = self.legs.date(row["date"]) if after is None or read_time(text, f"the {field}").days else None
        if day is None and after is None and not read_time(text, f"the {field}").date:
            day = self._usual_date()
        moment = self.times.moment(text, None if in_utc else airport, day, after)
        return self.times.within_reach(moment, f"the {field}")

    def _usual_date(self) -> Day:
        """Returns the date of a clock time that has none, which is the schedule's busiest."""
        date = self._dates.most_common(1)[0][0]
        if len(self._dates) > 1:
            self.warn(f"the time has no date, so it is taken to be on {show_date(date)}")
        return date

    @cached_property
    def _dates(self) -> Counter[Day]:
        return Counter(map(self.naming.date, self.instance.schedule.values()))

    def period(self, row: Fields, airport: str) -> tuple[Moment, Moment]:
        """Reads ``start`` and ``end``. With no end, it lasts for ``minutes``, or else to the day's end."""
        start = self.moment(row, "start", airport)
        if row["end"]:
            end = self.moment(row, "end", airport, start + 1)
        elif row["minutes"]:
            end = start + cells.minutes(row["minutes"], "the minutes", 1, LONGEST_DELAY)
        else:
            end = max(self.instance.window.end, start + 1)
            self.warn("there is no end, so the disruption is taken to last beyond the last flight")
        if end <= start:
            raise LineError("the disruption must end after it starts")
        if end <= self.instance.window.start or start >= self.instance.window.end:
            self.warn("the disruption is outside the hours of the schedule; check its date")
        return start, end

    def show_period(self, entry: Any, airport: str) -> dict[str, object]:
        return {"start": self.times.show(entry.start, airport), "end": self.times.show(entry.end, airport)}

    def place_of(self, row: Fields, aircraft: str) -> str:
        """Returns the row's airport, or else the one at which the schedule has the aircraft at the start."""
        if row["airport"]:
            return self.times.airport(row["airport"])
        airport = self.instance.fleet[aircraft].start_airport
        for _ in range(2):  # The time depends on the airport's zone, and the airport on the time.
            airport = self.times.whereabouts(aircraft, self.moment(row, "start", airport))
        return airport

    def cause(self, row: Fields, usual: str = "") -> str:
        cause = values.given(row["cause"]).lower()
        if (cause := _OTHER_CAUSES.get(cause, cause)) and cause not in CAUSES:
            self.warn(
                f"the cause {quoted(row['cause'])} is none of {', '.join(CAUSES)}, so it counts as other"
            )
            return "other"
        return cause or usual

    def warn(self, message: str) -> None:
        if self._table:
            self._table.warn(message)
