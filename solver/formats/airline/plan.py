"""A plan in the airline's own terms, in and out. Whatever can be read is kept, for the checker to judge."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count

from solver.formats.airline import names, trips, values
from solver.formats.airline.headers import AIRCRAFT_HEADERS, DESTINATION_HEADERS, LEG_COLUMNS, Columns
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.roster_rows import read_plan_roster, render_plan_roster
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.airline.times import read_time
from solver.formats.problems import LineError, Problem
from solver.formats.text import cells
from solver.model.clock import DAY, Day, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.maintenance import PlannedVisit
from solver.model.naming import AirlineNaming
from solver.model.plan import Plan
from solver.model.situation import Situation

CANCELLED, CREATED, FLOWN = _STATUSES = ("cancelled", "created", "flown")
_COLUMNS: Columns = {
    **LEG_COLUMNS,
    "destination": DESTINATION_HEADERS,
    "scheduled_departure": "std",
    "departure": "etd dep departuretime newdeparture",
    "arrival": "eta arr arrivaltime newarrival",
    "aircraft": AIRCRAFT_HEADERS,
    "status": "",
    **dict.fromkeys(("delay", "scheduled_aircraft", "passengers"), ""),
}
_VISIT_COLUMNS: Columns = {"aircraft": AIRCRAFT_HEADERS, "airport": "station", "start": "from", "end": "to"}
_OTHER_STATUSES = {"canceled": CANCELLED, "delayed": FLOWN, "swapped": FLOWN, "new": CREATED, "": FLOWN}


def parse_airline_plan(
    files: Mapping[str, bytes], instance: Instance, parent: Plan | None = None, now: Moment | None = None
) -> tuple[Plan, list[Problem]]:
    """Returns a plan and the warnings. Raises ``InputError`` only for what cannot be read.

    Args:
        files: ``plan.csv``, and any of the plan's other files, by their usual names.
        instance: The day that the plan is for.
        parent: The plan that is being flown. It tells, with ``now``, where unlisted passengers are.
        now: The present moment, in minutes since 1 January 1970.
    """
    sources, legs = Sources(files), LegIndex(instance)
    table = sources.table(names.PLAN, _COLUMNS, ("flight", "departure", "aircraft"))
    plan = Plan(
        tuple(_FlightReader(table, instance, legs).flights()) if table else (), (), _visits(sources, instance)
    )
    sources.conclude()
    plan = replace(plan, duties=read_plan_roster(sources, instance, legs, plan, parent))
    if listed := sources.table(names.PASSENGERS, trips.COLUMNS, ("booking", "passengers", "flights")):
        plan = replace(plan, trips=trips.read_trips(listed, instance, legs))
    elif table:
        table.warn(
            f"there is no {names.PASSENGERS}, so passengers keep their flights or take the best free seats"
        )
        plan = replace(plan, trips=trips.seated(Situation(instance, "plain", (), parent, now), plan))
    return plan, sources.conclude()


def render_airline_plan(plan: Plan, instance: Instance) -> dict[str, bytes]:
    """Returns the plan's files by their names."""
    legs, times = LegIndex(instance, plan), TimeReader(instance)
    files = {
        names.PLAN: write_table(tuple(_COLUMNS), _flight_rows(plan, instance, legs)),
        names.PASSENGERS: trips.render_trips(plan, instance, legs),
    }
    if plan.visits:
        rows = (
            (
                visit.aircraft,
                visit.airport,
                *(times.show(end, visit.airport) for end in (visit.start, visit.end)),
            )
            for visit in plan.visits
        )
        files[names.VISITS] = write_table(tuple(_VISIT_COLUMNS), rows)
    return files | render_plan_roster(plan, instance, legs)


def _flight_rows(plan: Plan, instance: Instance, legs: LegIndex) -> Iterator[list[object]]:
    times, aboard = TimeReader(instance), trips.passengers_aboard(plan)
    for flight in plan.flights:
        scheduled = instance.schedule.get(flight.key)
        shown = scheduled if scheduled and flight.aircraft is None else flight
        yield [
            *legs.cells(flight.key),
            flight.destination,
            scheduled and times.show(scheduled.departure, flight.origin),
            times.show(shown.departure, flight.origin),
            times.show(shown.arrival, flight.destination),
            flight.aircraft,
            CANCELLED if flight.aircraft is None else FLOWN if scheduled else CREATED,
            flight.departure - scheduled.departure if scheduled and flight.aircraft else None,
            scheduled and scheduled.aircraft,
            aboard[flight.key],
        ]


class _FlightReader:
    def __init__(self, table: HeadedTable, instance: Instance, legs: LegIndex) -> None:
        self._table, self._instance, self._legs, self._times = table, instance, legs, TimeReader(instance)
        self._naming = AirlineNaming(instance, utc=False)
        self._routes: dict[int, tuple[str, str]] = {}
        """The airports of each created flight's number."""
        self._created: list[tuple[str, Day | None, Flight]] = []
        self._numbers: Iterator[int] = count()

    def flights(self) -> Iterator[Flight]:
        table = self._table
        rows = [(table.line, row) for row in table.rows()]
        used = (self._naming.created_number(row["flight"]) or 0 for _, row in rows)
        self._numbers = count(max([*self._instance.timetable, *used]) + 1)
        for table.line, row in rows:
            try:
                yield self._flight(row)
            except LineError as error:
                table.fail(str(error))
        table.line = None
        for designator, date, flight in self._created:
            self._legs.add(designator, date or self._naming.date(flight), flight)

    def _flight(self, row: Fields) -> Flight:
        written = row["status"].lower()
        status = cells.choice(_OTHER_STATUSES.get(written, written), "the status", _STATUSES)
        if status == CREATED:
            return self._created_flight(row)
        try:
            scheduled = self._instance.schedule[self._legs.of_row(row)]
        except LineError as error:
            if status == CANCELLED or not (row["origin"] and row["destination"]):
                raise
            self._table.warn(f"{error}, so it is taken as created")
            return self._created_flight(row)
        if status == CANCELLED or row["aircraft"].lower() == CANCELLED:
            return replace(scheduled, aircraft=None)
        destination = values.airport(row["destination"] or scheduled.destination, "the destination")
        departure = self._times.moment(
            row["departure"], scheduled.origin, after=scheduled.departure - DAY // 12
        )
        arrival = self._arrival(row, destination, departure, scheduled.duration)
        return Flight(
            scheduled.key,
            scheduled.origin,
            destination,
            departure,
            arrival,
            0,
            self._times.tail(row["aircraft"]),
        )

    def _created_flight(self, row: Fields) -> Flight:
        designator, date = values.label(row["flight"], "the flight"), self._legs.date(row["date"])
        route = (
            values.airport(row["origin"], "the origin"),
            values.airport(row["destination"], "the destination"),
        )
        if date is None and not read_time(row["departure"], "the departure").date:
            raise LineError("a created flight needs its date")
        departure = self._times.moment(row["departure"], route[0], date)
        distance = self._instance.distances.get(route)
        arrival = self._arrival(row, route[1], departure, distance.minutes if distance else 1)
        number = self._naming.created_number(designator)
        if number is None or self._routes.setdefault(number, route) != route:
            number = next(self._numbers)
        flight = Flight(
            FlightKey(number, departure // DAY),
            *route,
            departure,
            arrival,
            0,
            self._times.tail(row["aircraft"]),
        )
        self._created.append((designator, date, flight))
        return flight

    def _arrival(self, row: Fields, airport: str, departure: Moment, usual_minutes: int) -> Moment:
        self._times.within_reach(departure, "the departure")
        if not row["arrival"]:
            return departure + usual_minutes
        return self._times.within_reach(
            self._times.moment(row["arrival"], airport, after=departure + 1), "the arrival"
        )


def _visits(sources: Sources, instance: Instance) -> tuple[PlannedVisit, ...]:
    times = TimeReader(instance)

    def visit(row: Fields) -> PlannedVisit:
        airport = values.airport(row["airport"], "the airport")
        start = times.moment(row["start"], airport)
        if (end := times.moment(row["end"], airport, after=start + 1)) <= start:
            raise LineError("the visit must end after it starts")
        return PlannedVisit(times.tail(row["aircraft"]), airport, start, end)

    table = sources.table(names.VISITS, _VISIT_COLUMNS, tuple(_VISIT_COLUMNS))
    return tuple(table.read(visit)) if table else ()
