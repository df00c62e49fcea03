"""Pins that name flights by designator and give local times, turned into the numbered form and back."""

from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.times import is_date, show_date
from solver.formats.airline.values import comparable
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.model import pins
from solver.model.clock import DAY, HOUR, Day, Moment, show_moment
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.naming import CREATED_PREFIX, AirlineNaming
from solver.model.plan import Plan


class AirlinePins:
    """Translates the rows of a pins file. A flight is ``FLIGHT [DATE] [ORIGIN]``."""

    def __init__(self, instance: Instance, parent: Plan | None = None) -> None:
        self._instance, self._naming = instance, AirlineNaming(instance, utc=False)
        self._legs, self._times = LegIndex(instance, parent), TimeReader(instance)

    def numbered(self, kind: str, fields: Cells, names_flight: bool) -> Cells:
        """Returns a row's fields as a ROADEF instance has them."""
        if kind == "add-flight":
            return self._added(fields)
        if kind == "keep-visit" and len(fields) > 3:
            return self._visit(fields)
        if not names_flight or not fields:
            return fields
        dated = next((place for place in (1, 2) if fields[place:] and is_date(fields[place])), None)
        flight, date = " ".join(fields[: dated or 1]), self._legs.date(fields[dated]) if dated else None
        rest = fields[(dated or 0) + 1 :]
        has_origin = bool(rest) and rest[0].upper() in self._instance.airports
        leg = self._legs.flights[self._legs.find(flight, date, rest.pop(0) if has_origin else "")]
        if kind == "keep-time" and rest:
            time = self._times.moment(" ".join(rest), leg.origin, after=leg.departure - 2 * HOUR)
            rest = [self._since(leg.key.day, time)]
        return [str(leg.key.number), cells.show_date(leg.key.day), *rest]

    def _added(self, fields: Cells) -> Cells:
        if len(fields) < 6:
            return fields
        designator, date, origin, destination, *time, aircraft = fields
        if (number := self._naming.created_number(comparable(designator))) is None:
            raise LineError(
                f"an added flight is called {CREATED_PREFIX}1 or the like, not {quoted(designator)}"
            )
        day, minutes = divmod(self._times.moment(" ".join(time), origin, self._legs.date(date)), DAY)
        return [str(number), cells.show_date(day), origin, destination, cells.show_offset(minutes), aircraft]

    def _visit(self, fields: Cells) -> Cells:
        aircraft, airport, *period = fields
        halves = period[: len(period) // 2], period[len(period) // 2 :]
        ends = (self._times.moment(" ".join(half), airport) for half in halves)
        return [aircraft, airport, *" ".join(map(show_moment, ends)).split()]

    def _since(self, day: Day, moment: Moment) -> str:
        if not 0 <= moment - day * DAY < 100 * DAY:
            raise LineError("the time is before the flight's scheduled departure, or far too long after it")
        return cells.show_offset(moment - day * DAY)

    def named(self, pin: pins.Pin, numbered: str) -> str:
        """Returns a pin's row in the airline's terms, from its row in the numbered form."""
        kind, *fields = numbered.split()
        match pin:
            case pins.AddFlight(line):
                leaves, date = (
                    self._times.show(line.departure, line.origin),
                    show_date(self._naming.date(line)),
                )
                fields = [self._naming.designator(line.key), date, *fields[2:4], leaves, *fields[5:]]
            case pins.KeepVisit(visit):
                fields[2:] = [self._times.show(end, visit.airport) for end in (visit.start, visit.end)]
            case pins.KeepTime(key, departure):
                fields = [*self._name(key), self._times.show(departure, self._naming.origin(key))]
            case _ if isinstance(flight := getattr(pin, "flight", None), FlightKey):
                fields[:2] = self._name(flight)
        return " ".join([kind, *fields])

    def _name(self, key: FlightKey) -> Cells:
        if key not in self._legs.flights:
            return [self._naming.designator(key)]
        flight, date, origin = self._legs.cells(key)
        return [flight.replace(" ", ""), date, origin]
