"""Reading a schedule of any kind, and writing it as a clean flight list."""

from collections import Counter
from functools import cache

from solver.formats.airline import bts, flight_list, names, ssim
from solver.formats.airline.legs import Schedule
from solver.formats.airline.stations import Stations, is_plausible, usual_minutes
from solver.formats.airline.tables import HeadedTable, write_table
from solver.formats.airline.times import DAYS, show_date, show_iso
from solver.formats.airline.values import show_number
from solver.formats.limits import MAX_AIRPORTS, MAX_LEGS, MAX_SCHEDULE_DAYS
from solver.formats.problems import Problem, Question
from solver.model.clock import DAY, HOUR, Moment, show_time
from solver.model.flights import CABINS, Flight, Leg
from solver.model.instance import Instance, Seats
from solver.model.zones import to_local


def looks_like_a_schedule(data: bytes) -> bool:
    """Says whether a file is a schedule by its content, whatever its name."""
    table = HeadedTable(names.SCHEDULE, data)
    if bts.is_bts(table.head) or ssim.is_ssim(table.head):
        return True
    table.find_columns(flight_list.COLUMNS)
    return {"origin", "destination", "departure"} <= table.places.keys()


def read_legs(schedule: Schedule, stations: Stations) -> None:
    """Fills the schedule from its table, in which errors are left."""
    head = schedule.table.head
    if ssim.is_ssim(head):
        schedule.kind = "ssim"
        ssim.read_ssim(schedule, stations)
    elif bts.is_bts(head):
        schedule.kind = "bts"
        bts.read_bts(schedule, stations)
    else:
        flight_list.read_flight_list(schedule, stations)
    _warn_of_block_times(schedule, stations)


def _warn_of_block_times(schedule: Schedule, stations: Stations) -> None:
    """Warns of block times far from what the distance needs, which suggest a wrong time, airport or clock."""
    usual_between = cache(lambda *codes: usual_minutes(*(stations.used[code] for code in codes)))
    advice = "check its times" + ", and whether they are local or UTC" * (schedule.kind == "list")
    for leg in schedule.legs:
        usual, taken = usual_between(leg.origin, leg.destination), leg.arrival - leg.departure
        if leg.origin == leg.destination:
            schedule.table.warn_at(leg.line, f"{leg} lands where it took off")
        elif not is_plausible(taken, usual):
            fault = f"{leg} takes {taken:,} minutes, where about {usual:,} are usual"
            schedule.table.warn_at(leg.line, f"{fault}; {advice}")


def check_extent(schedule: Schedule, stations: Stations) -> None:
    """Leaves an error if there are no flights or too many. Raises ``Question`` if a carrier would help."""
    table, tally = schedule.table, schedule.tally
    carriers = {
        code: f"{code}: {flights:,} flights" for code, flights in sorted(schedule.carriers.items()) if code
    }
    listed = ", ".join(list(carriers)[:40]) or "none"
    if tally.imported > MAX_LEGS:
        fault = f"{tally.imported:,} flights are more than the limit of {MAX_LEGS:,}"
        if len(carriers) > 1 and not schedule.choices.carrier:
            problem = Problem(
                table.source, None, f"{fault}; choose fewer dates, or one of the carriers {listed}"
            )
            raise Question([problem], "carrier", "Which carrier do you want?", carriers)
        table.fail(f"{fault}; choose fewer dates")
    elif not schedule.legs:
        if tally.other_dates:
            first, last = show_date(min(schedule.days)), show_date(max(schedule.days))
            table.fail(f"there is no flight on the chosen dates; the flights are from {first} to {last}")
        elif tally.other_carriers:
            table.fail(f"there is no flight of the chosen carrier; the file's carriers are {listed}")
        else:
            table.fail("there is no flight in the file")
    elif len(stations.used) > MAX_AIRPORTS:
        table.fail(f"there are more than {MAX_AIRPORTS:,} airports, which is the limit")
    else:
        _check_dates(schedule)


def _check_dates(schedule: Schedule) -> None:
    legs = sorted(schedule.legs, key=lambda leg: leg.date)
    if legs[-1].date - legs[0].date >= MAX_SCHEDULE_DAYS:
        middle = legs[len(legs) // 2].date
        stray = max(legs[0], legs[-1], key=lambda leg: abs(leg.date - middle))
        fault = f"{stray} makes the schedule longer than {MAX_SCHEDULE_DAYS} days, which is the limit"
        schedule.table.fail_at(stray.line, f"{fault}; correct its date, or choose the dates to import")
    elif outside := next(
        (leg for leg in legs if leg.date not in DAYS or leg.arrival // DAY + 1 not in DAYS), None
    ):
        schedule.table.fail_at(outside.line, f"{outside} is not within the years 2000 to 2099")


def render_schedule(instance: Instance) -> bytes:
    """Returns ``schedule.csv``. It has the passengers by cabin only if not all are in economy."""
    loads: Counter[Leg] = Counter()
    fares = {}
    for booking in instance.bookings.values():
        for leg in booking.legs:
            loads[leg] += booking.count
        if len(booking.legs) == 1:
            fares[booking.legs[0].flight] = show_number(booking.price)
    cabins = 2 * any(leg.cabin != CABINS[-1] for leg in loads)

    def row(flight: Flight) -> list[object]:
        line = instance.timetable[flight.key.number]
        load = [loads.get(Leg(flight.key, cabin), 0) for cabin in CABINS]
        return [
            *(line.designator, show_date(line.date or 0), flight.origin, flight.destination),
            *_times(
                flight, instance.airports[flight.origin].zone, instance.airports[flight.destination].zone
            ),
            *(flight.aircraft, instance.fleet[flight.aircraft or ""].model, sum(load), *load[:cabins]),
            fares.get(flight.key),
        ]

    header = ["flight", "date", "origin", "destination", "departure", "arrival", "aircraft", "type"]
    header += ["passengers", *Seats._fields[:cabins], "fare"]
    return write_table(header, map(row, instance.schedule.values()))


def _times(flight: Flight, home: str, away: str) -> tuple[str, str]:
    """Returns the local clock times, or ISO times where those could mean other moments."""
    changes = _is_near_a_change(flight.departure, home) or _is_near_a_change(flight.arrival, away)
    if changes or flight.duration > DAY - 2 * HOUR:
        return show_iso(flight.departure, home), show_iso(flight.arrival, away)
    return show_time(to_local(flight.departure, home)), show_time(to_local(flight.arrival, away))


def _is_near_a_change(moment: Moment, zone: str) -> bool:
    """Says whether the zone's clocks change within two hours of this moment."""
    return to_local(moment + 2 * HOUR, zone) - to_local(moment - 2 * HOUR, zone) != 4 * HOUR
