"""Putting an instance together from the schedule's legs and the files that describe the airline."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.formats.airline import fleet_file, names, settings, stations
from solver.formats.airline.assumptions import Assumptions
from solver.formats.airline.choices import ImportChoices
from solver.formats.airline.finding import as_text
from solver.formats.airline.fleet import FleetBuilder
from solver.formats.airline.headers import Columns
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import HeadedTable
from solver.formats.problems import InputError, LineError, Problem
from solver.model.clock import DAY, HOUR
from solver.model.delay_limit import USUAL
from solver.model.disruptions import Disruptions
from solver.model.flights import MIN_CONNECTION, FlightKey
from solver.model.instance import Aircraft, Instance, Period, Seats, TimetableLine, WantedAircraft
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import routes, slots
from solver.rules.context import CheckContext

_BEFORE, _AFTER = 3 * HOUR, 12 * HOUR
"""The window opens this long before the first departure, and closes this long after the last arrival."""


class DayBuilder:
    """Reads the stations, the settings and the fleet. Another day's files fill the gaps of this day's."""

    def __init__(self, sources: Sources, choices: ImportChoices) -> None:
        self._sources, self._choices = sources, choices
        self.assumptions = Assumptions()
        self.stations = stations.Stations(choices.zones)
        for table, is_carried in self._tables(names.STATIONS, stations.COLUMNS):
            self.stations.read(table, is_carried)
        self._settings = settings.DaySettings(sources)
        for table, is_carried in self._tables(names.SETTINGS, settings.COLUMNS):
            self._settings.read(table, is_carried)

    def _tables(self, name: str, columns: Columns) -> Iterator[tuple[HeadedTable, bool]]:
        """Yields another day's file and then the day's own, each with whether it is the other day's."""
        required = list(columns)[:1]
        if name in self._choices.carried:
            carried = self._sources.keep(HeadedTable(name, as_text(name, self._choices.carried[name])))
            carried.find_columns(columns, required)
            yield carried, True
        if own := self._sources.table(name, columns, required):
            yield own, False

    def instance(self, schedule: Schedule) -> Instance:
        """Returns the day without its passengers and disruptions. Raises every error found so far."""
        fleet = self._fleet(schedule)
        airports = dict(sorted(self.stations.used.items()))
        legs = {FlightKey(number, leg.departure // DAY): leg for number, leg in enumerate(schedule.legs, 1)}
        timetable = {key.number: _timetable_line(key, leg) for key, leg in legs.items()}
        carrier, flights = Counter(leg.carrier for leg in schedule.legs).most_common(1)[0]
        airline = self._settings.airline(carrier if 2 * flights > len(legs) else "")
        instance = Instance(
            Period(0, 0),
            self._settings.cost_tables(),
            airports,
            stations.distances(airports, timetable.values()),
            timetable,
            fleet,
            {key: leg.aircraft for key, leg in legs.items()},
            {},
            _end_positions(fleet, {leg.aircraft: leg.destination for leg in schedule.legs}),
            Disruptions(),
            airline=replace(airline, actuals={key: leg.actual for key, leg in legs.items() if leg.actual}),
            family_changes=self._settings.family_changes(fleet, self.assumptions),
        )
        self._note_airports()
        return self._settings.with_prices(self.with_window(instance))

    def with_window(self, instance: Instance) -> Instance:
        """Returns the instance with the window of its settings, or else one that holds all its flights."""
        self._sources.window = window = self._settings.window(usual_window(instance))
        return instance if window == instance.window else replace(instance, window=window)

    def _fleet(self, schedule: Schedule) -> dict[str, Aircraft]:
        tables = {is_carried: table for table, is_carried in self._tables(names.FLEET, fleet_file.COLUMNS)}
        own, carried = fleet_file.read_fleet(tables.get(False)), fleet_file.read_fleet(tables.get(True))
        table = tables.get(False, schedule.table)
        for row in own.values():
            if row.start:
                table.line = row.line
                self.stations.airport(row.start, table)
        if question := self.stations.question():
            self._sources.conclude()
            raise question
        warnings = self._sources.conclude()
        schedule.tell_apart()
        countries = (self.stations.used[leg.origin].country for leg in schedule.legs)
        self._settings.complete(countries, schedule.currency, self.assumptions)
        try:
            return FleetBuilder(
                schedule, own, carried, self._settings, self.assumptions, table.warn_at
            ).build()
        except LineError as error:
            raise InputError([Problem(schedule.table.source, error.line, str(error))], warnings) from None

    def _note_airports(self) -> None:
        used, add = self.stations.used.keys(), self.assumptions.add
        if used - self.stations.zones_given:
            add("zones", "", "Airports' time zones and positions are those of the airportsdata list.")
        if missing := used - self.stations.connections_given:
            where = "every airport" if missing == used else f"{len(missing):,} of the airports"
            text = f"Passengers need {MIN_CONNECTION} minutes to change flights at {where}."
            add("connection", "" if missing == used else "some airports", text)
        text = (
            "A created flight takes the time that its route has in the schedule, or else goes by its length."
        )
        add("distances", "", text)


def usual_window(instance: Instance) -> Period:
    """Returns the whole hours around the schedule, with room for late flights and entered delays."""
    lines, given = instance.timetable, instance.disruptions
    first = min(key.day * DAY + lines[key.number].departure for key in instance.rotations)
    ends = [max(key.day * DAY + lines[key.number].arrival for key in instance.rotations) + _AFTER]
    ends += [instance.schedule[each.flight].arrival + (each.delay or 0) + USUAL for each in given.flights]
    ends += [slot.latest + instance.schedule[slot.flight].duration + USUAL for slot in given.departure_slots]
    return Period((first - _BEFORE) // HOUR * HOUR, -(-max(ends) // HOUR) * HOUR)


def warn_of_limits(instance: Instance, schedule: Schedule) -> None:
    """Reports the flights that break a curfew, a capacity or a barred airport as they are scheduled.

    These limits are the airline's own word on what is allowed, so they are kept, and a plan will mend this.
    """
    has_limits = any(airport.curfew or airport.bands for airport in instance.airports.values())
    if not has_limits and not any(aircraft.barred_airports for aircraft in instance.fleet.values()):
        return
    quiet = replace(instance, cruise=None, maintenance=None, crew=None, disruptions=Disruptions())
    context = CheckContext(Situation(quiet, "plain"), Plan(tuple(instance.schedule.values()), ()))
    for rule in (slots.curfews, slots.airport_capacity, routes.barred_airports):
        for violation, _ in rule(context):
            line = schedule.legs[violation.flights[-1].number - 1].line if violation.flights else None
            fault = violation.message.partition(". ")[0].removesuffix(".").replace("Flight ", "flight ", 1)
            schedule.table.warn_at(line, f"even with no disruption, {fault}; every plan must change that")


def _timetable_line(key: FlightKey, leg: ScheduledLeg) -> TimetableLine:
    times = leg.departure - key.day * DAY, leg.arrival - key.day * DAY
    return TimetableLine(key.number, leg.origin, leg.destination, *times, 0, leg.flight, leg.date)


def _end_positions(
    fleet: Mapping[str, Aircraft], ends: Mapping[str, str]
) -> dict[str, tuple[WantedAircraft, ...]]:
    """Returns the aircraft wanted at each airport, which are those that the schedule leaves there."""
    parked: defaultdict[str, Counter[tuple[str, Seats]]] = defaultdict(Counter)
    for name, aircraft in fleet.items():
        parked[ends.get(name, aircraft.start_airport)][aircraft.model, aircraft.seats] += 1
    return {
        airport: tuple(WantedAircraft(model, seats, count) for (model, seats), count in sorted(kinds.items()))
        for airport, kinds in sorted(parked.items())
    }
