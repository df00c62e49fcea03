"""``passengers.csv``: the flights that each group of passengers takes in a plan."""

from collections import Counter
from dataclasses import replace

from solver.formats.airline.headers import Columns
from solver.formats.airline.passengers import CABIN_NAMES, cabin_of
from solver.formats.airline.references import LegIndex
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.flights import OUTBOUND, FlightKey, Leg
from solver.model.instance import Instance
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.reseating import Reseating

COLUMNS: Columns = dict.fromkeys(
    ("booking", "passengers", "origin", "destination", "status", "delay", "booked", "flights"), ""
)
_NOT_CARRIED, _STRANDED = "not carried", "stranded"
_BETWEEN_LEGS = " > "


def render_trips(plan: Plan, instance: Instance, legs: LegIndex) -> bytes:
    """Returns the file. Each leg is written as its flight, date, origin and cabin."""

    def itinerary(taken: tuple[Leg, ...]) -> str:
        return _BETWEEN_LEGS.join(" ".join([*legs.cells(key), CABIN_NAMES[cabin]]) for key, cabin in taken)

    def row(trip: Trip) -> list[object]:
        booked = instance.bookings[trip.booking].legs if trip.booking in instance.bookings else ()
        first, last = (instance.schedule[booked[end].flight] if booked else None for end in (0, -1))
        arriving = plan.flown.get(trip.legs[-1].flight) if trip.legs and not trip.cancelled else None
        delay = max(0, arriving.arrival - last.arrival) if arriving and last else None
        if trip.cancelled:
            status = _STRANDED if trip.legs else _NOT_CARRIED
        else:
            status = "as booked" if trip.legs == booked else "rebooked"
        ends = first and first.origin, last and last.destination
        return [trip.booking, trip.count, *ends, status, delay, itinerary(booked), itinerary(trip.legs)]

    return write_table(tuple(COLUMNS), map(row, plan.trips))


def read_trips(table: HeadedTable, instance: Instance, legs: LegIndex) -> tuple[Trip, ...]:
    """Returns a trip for each row. Its fare is that of its booking."""

    def leg(text: str) -> Leg:
        parts = text.strip().rsplit(" ", 3)
        if len(parts) < 4:
            raise LineError(f"a leg must be like 'XY12 2026-03-10 JFK economy', not {quoted(text)}")
        return Leg(legs.find(parts[0], legs.date(parts[1]), parts[2]), cabin_of(parts[3]))

    def trip(row: Fields) -> Trip:
        number = cells.any_whole(row["booking"], "the booking")
        booking = instance.bookings.get(number)
        kind, price = (booking.kind, booking.price) if booking else (OUTBOUND, 0.0)
        taken = tuple(leg(text) for text in row["flights"].split(_BETWEEN_LEGS.strip()) if text)
        stops = not taken or row["status"].lower() in (_NOT_CARRIED, _STRANDED)
        return Trip(number, kind, price, cells.any_whole(row["passengers"], "the passengers"), taken, stops)

    return tuple(table.read(trip))


def seated(situation: Situation, plan: Plan) -> tuple[Trip, ...]:
    """Returns trips for a plan that has none. Passengers keep their seats or take the best free ones."""
    instance = situation.instance
    if situation.parent is None and situation.now is not None:
        situation = replace(situation, parent=plan)  # What has left is what this plan says.
    known = tuple(
        flight
        for flight in plan.flights
        if flight.aircraft in instance.fleet
        and {flight.origin, flight.destination} <= instance.airports.keys()
    )
    demand = Demand(situation, Options(prices=FLIGHTS_ONLY))
    groups = (
        PassengerGroup(index, each.passengers, each.booked) for index, each in enumerate(demand.journeys)
    )
    return demand.trips(Reseating(instance, demand, replace(plan, flights=known)).seat(groups))


def passengers_aboard(plan: Plan) -> Counter[FlightKey]:
    aboard: Counter[FlightKey] = Counter()
    for trip in plan.trips:
        for leg in trip.legs:
            aboard[leg.flight] += trip.count
    return aboard
