"""How the other files name a day's legs, aircraft and airports, and give its times."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from solver.formats.airline import names, values
from solver.formats.airline.fleet_file import tail_spelling
from solver.formats.airline.times import nearest_date, read_time, show_date, show_iso
from solver.formats.limits import MAX_DAYS_FROM_WINDOW
from solver.formats.problems import LineError, quoted
from solver.model.clock import DAY, Day, Moment
from solver.model.diversions import known_airport
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.naming import AirlineNaming, next_occurrence
from solver.model.plan import Plan


class LegIndex:
    """Finds a leg by flight, date and origin. With a plan, it knows that plan's created flights too."""

    def __init__(self, instance: Instance, plan: Plan | None = None) -> None:
        self._instance, self._naming = instance, AirlineNaming(instance, utc=False)
        self._legs: defaultdict[str, defaultdict[Day, list[Flight]]] = defaultdict(lambda: defaultdict(list))
        self.flights: dict[FlightKey, Flight] = {}
        """Each leg as it is scheduled, or as it was created."""
        created = (
            flight for flight in (plan.flights if plan else ()) if flight.key not in instance.rotations
        )
        for flight in (*instance.schedule.values(), *created):
            self.add(self._naming.designator(flight.key), self._naming.date(flight), flight)

    def add(self, designator: str, date: Day, flight: Flight) -> None:
        """Makes a flight known under this designator and date."""
        self._legs[values.comparable(designator)][date].append(flight)
        self.flights.setdefault(flight.key, flight)

    def find(self, flight: str, date: Day | None = None, origin: str = "") -> FlightKey:
        """Returns the one leg that fits. The date and the origin are needed only to tell legs apart."""
        found = self.all(flight, date, origin)
        if len(found) > 1:
            needed = "date" if len({self._naming.date(leg) for leg in found}) > 1 else "origin"
            raise LineError(
                f"flight {quoted(flight)} has {len(found)} legs in the schedule; give its {needed}"
            )
        return found[0].key

    def all(self, flight: str, date: Day | None = None, origin: str = "") -> list[Flight]:
        """Returns every leg that fits. Raises ``LineError`` if there is none."""
        spelt = values.comparable(values.label(flight, "the flight"))
        carrier = self._instance.airline.carrier if self._instance.airline else ""
        dates = self._legs.get(spelt) or self._legs.get(carrier + spelt) or defaultdict(list)
        legs = [leg for day in dates.values() for leg in day] if date is None else dates.get(date, [])
        if found := [leg for leg in legs if origin.upper() in ("", leg.origin)]:
            return found
        when = f" on {show_date(date)}" if date is not None and dates else ""
        where = f" from {quoted(origin)}" if legs else ""
        raise LineError(f"there is no flight {quoted(flight)}{when}{where} in the schedule")

    def of_row(self, row: Mapping[str, str]) -> FlightKey:
        """Returns the leg that a row names in its ``flight``, ``date`` and ``origin``."""
        return self.find(row["flight"], self.date(row["date"]), row["origin"])

    def date(self, cell: str) -> Day | None:
        """Reads a date, with day and month in the order that fits the schedule. An empty cell gives None."""
        window = self._instance.window
        return nearest_date(cell, (window.start + window.end) // 2 // DAY) if cell else None

    def cells(self, key: FlightKey) -> tuple[str, str, str]:
        """Returns the flight, the date and the origin by which a file names a leg."""
        flight = self.flights[key]
        return self._naming.designator(key), show_date(self._naming.date(flight)), flight.origin


class TimeReader:
    """Reads and writes the times in an airline's other files, and checks the names in them."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def moment(
        self, text: str, airport: str | None, day: Day | None = None, after: Moment | None = None
    ) -> Moment:
        """Reads a time. One with no offset is local to the airport, or UTC without an airport.

        Args:
            text: A date and a time, or a clock time alone.
            airport: The airport whose clocks show the time.
            day: The date of a clock time alone.
            after: Without ``day``, a clock time is the first from here on, or from the window's start.
        """
        time, window, zone = read_time(text, "the time"), self._instance.window, self.zone(airport)
        day = nearest_date(time.date, (window.start + window.end) // 2 // DAY) if time.date else day
        if day is None:
            minutes, zone = (time.minutes, zone) if time.offset is None else (time.minutes - time.offset, "")
            return next_occurrence(minutes % DAY, zone, window.start if after is None else after)
        return time.on(day, zone)

    def within_reach(self, moment: Moment, what: str) -> Moment:
        """Returns the moment, unless it is so far from the schedule that its date must be wrong."""
        window, margin = self._instance.window, MAX_DAYS_FROM_WINDOW * DAY
        if not window.start - margin <= moment <= window.end + margin:
            raise LineError(
                f"{what} is more than {MAX_DAYS_FROM_WINDOW} days from the schedule; check its date"
            )
        return moment

    def show(self, moment: Moment, airport: str | None) -> str:
        """Returns the time in ISO form, with the airport's offset."""
        return show_iso(moment, self.zone(airport))

    def zone(self, airport: str | None) -> str:
        """Returns the airport's zone. A diversion's airport may be new to the day."""
        known = self._instance.airports.get(airport or "") or (known_airport(airport) if airport else None)
        return known.zone if known else ""

    def airport(self, cell: str) -> str:
        if (code := values.airport(cell, "the airport")) not in self._instance.airports:
            raise LineError(f"airport {code} is neither in the schedule nor in {names.STATIONS}")
        return code

    def aircraft(self, cell: str) -> str:
        if (name := self.tail(cell)) not in self._instance.fleet:
            raise LineError(f"aircraft {quoted(cell)} is neither in the schedule nor in {names.FLEET}")
        return name

    def tail(self, cell: str) -> str:
        """Returns the fleet's spelling of a tail, or the tail as it is written if the fleet lacks it."""
        name = values.word(cell, "the aircraft")
        return self._tails.get(tail_spelling(name), name)

    def whereabouts(self, aircraft: str, moment: Moment) -> str:
        """Returns the airport at which the schedule has an aircraft then, or to which it is flying."""
        flown = [flight for flight in self._routes.get(aircraft, ()) if flight.departure < moment]
        return flown[-1].destination if flown else self._instance.fleet[aircraft].start_airport

    @cached_property
    def _tails(self) -> dict[str, str]:
        return {tail_spelling(name): name for name in self._instance.fleet}

    @cached_property
    def _routes(self) -> Mapping[str, tuple[Flight, ...]]:
        return Plan(tuple(self._instance.schedule.values()), ()).routes
