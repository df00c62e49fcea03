"""Reading and writing the bookings in ``itineraries.csv``."""

from collections.abc import Iterator
from itertools import pairwise

from solver.formats.limits import MAX_ID
from solver.formats.problems import LineError
from solver.formats.roadef.schedule import Rotations, Timetable
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, groups, require_columns
from solver.model.flights import CABINS, INBOUND, OUTBOUND, Leg
from solver.model.instance import Booking, Instance

_COLUMNS = ("id", "kind", "price", "passengers", "flight number", "date", "cabin")


def read_bookings(table: Table, timetable: Timetable, rotations: Rotations) -> dict[int, Booking]:
    def booking(number: int, row: Cells) -> Booking:
        require_columns(row, _COLUMNS)
        flown = row[4:] if row[-1] in CABINS else table.without_notes(row[4:], len(_COLUMNS[4:]))
        legs = tuple([cells.leg(*group) for group in groups(flown, _COLUMNS[4:], "leg")])
        for leg in legs:
            rotations.require(leg.flight)
            cells.choice(leg.cabin, "the cabin", CABINS)
        if len(legs) > 1:
            _check_legs_join(legs, timetable)
        return Booking(
            number,
            cells.choice(row[1], "the kind", (OUTBOUND, INBOUND)),
            cells.amount(row[2], "the price"),
            cells.whole(row[3], "the number of passengers"),
            legs,
        )

    table.expect(_COLUMNS)
    return table.index("itinerary", lambda row: cells.whole(row[0], "the id", 0, MAX_ID), booking).entries


def booking_rows(instance: Instance) -> Iterator[str]:
    for booking in instance.bookings.values():
        legs = " ".join(map(cells.show_leg, booking.legs))
        yield f"{booking.id} {booking.kind} {cells.show_amount(booking.price)} {booking.count} {legs}"


def _check_legs_join(legs: tuple[Leg, ...], timetable: Timetable) -> None:
    for first, second in pairwise(legs):
        before, after = (
            timetable.entries.get(first.flight.number),
            timetable.entries.get(second.flight.number),
        )
        if before and after and before.destination != after.origin:
            raise LineError(
                f"flight {before.number} lands at {before.destination}, "
                f"but the next leg, flight {after.number}, leaves from {after.origin}"
            )
