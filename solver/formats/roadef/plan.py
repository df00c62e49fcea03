"""Reading and writing a ROADEF plan. What can be read is kept as written, for the checker to judge."""

from collections.abc import Callable, Mapping

from solver.formats import names
from solver.formats.limits import MAX_AMOUNT
from solver.formats.problems import Problem, pass_on, passing_on_warnings
from solver.formats.roadef import crew, flight_times, maintenance
from solver.formats.text import cells
from solver.formats.text.dates import is_official, span_of
from solver.formats.text.decoding import guess_code_page
from solver.formats.text.finding import pick
from solver.formats.text.lines import Cells, write_rows
from solver.formats.text.table import Table, conclude, groups, require_columns
from solver.model.clock import DAY
from solver.model.flights import Flight, Leg
from solver.model.instance import Period
from solver.model.plan import Plan, Trip

CANCELLED = "cancelled"

_FLIGHT_COLUMNS = (
    "number",
    "origin",
    "destination",
    "departure",
    "arrival",
    "previous leg",
    "date",
    "aircraft",
)
_TRIP_COLUMNS = ("id", "kind", "price", "passengers")


def parse_plan(
    files: Mapping[str, bytes],
    on_warning: Callable[[Problem], None] | None = None,
    window: Period | None = None,
) -> Plan:
    """Returns anybody's plan, valid or not. Raises ``InputError`` only for what cannot be read.

    The instance's ``window`` tells the day from the month where the plan's own dates do not.
    """
    found = {names.PLAN_VISITS: b"#", names.PLAN_DUTIES: b"#"} | pick(
        files, names.PLAN_FILES, "plan", "the plan"
    )
    code_page = guess_code_page(found.values())
    flights, trips, visits, duties = (
        Table(name, found.get(name), code_page=code_page) for name in names.PLAN_FILES
    )
    _settle_dates(flights, [trips, visits, duties], window)
    trips.expect(_TRIP_COLUMNS)
    plan = Plan(
        tuple(flights.read(lambda row: _flight(flights, row))),
        tuple(trips.read(_trip)),
        maintenance.read_visits(visits),
        crew.read_duties(duties),
    )
    with passing_on_warnings(on_warning):
        warnings = conclude([flights, trips, visits, duties])
    pass_on(warnings, on_warning)
    return plan


def render_plan(plan: Plan) -> dict[str, bytes]:
    """Returns the plan's files. They keep the plan's own line order, on which the official cost depends."""
    files = {
        names.PLAN_FLIGHTS: write_rows(map(_flight_row, plan.flights)),
        names.PLAN_TRIPS: write_rows(map(_trip_row, plan.trips)),
    }
    if plan.visits:
        files[names.PLAN_VISITS] = write_rows(maintenance.visit_rows(plan.visits))
    if plan.duties:
        files[names.PLAN_DUTIES] = write_rows(crew.duty_rows(plan.duties))
    return files


def _settle_dates(flights: Table, others: list[Table], window: Period | None) -> None:
    days = (window.start // DAY, window.end // DAY) if window else None
    order = flights.settle_dates(days)
    for table in others:
        # With no window, the flights' dates serve as one, except for a file with dates in the official form.
        span = None if is_official(table.dates) else span_of(flights.dates, order)
        table.settle_dates(days or span, order)


def _flight(table: Table, row: Cells) -> Flight:
    if flight_times.has_dated_times(row):
        row = flight_times.from_date_column(row)
    number, origin, destination, departure, arrival, previous_leg, day, aircraft = table.columns(
        row, _FLIGHT_COLUMNS
    )
    return Flight(
        cells.flight_key(number, day),
        cells.name(origin, "the origin"),
        cells.name(destination, "the destination"),
        cells.moment(day, departure),
        cells.moment(day, arrival),
        cells.any_whole(previous_leg, "the previous leg"),
        None if aircraft == CANCELLED else cells.name(aircraft, "the aircraft"),
    )


def _flight_row(flight: Flight) -> str:
    number, day = flight.key
    times = (
        f"{cells.show_offset(flight.departure - day * DAY)} {cells.show_offset(flight.arrival - day * DAY)}"
    )
    return (
        f"{number} {flight.origin} {flight.destination} {times} {flight.previous_leg} "
        f"{cells.show_date(day)} {flight.aircraft or CANCELLED}"
    )


def _trip(row: Cells) -> Trip:
    require_columns(row, _TRIP_COLUMNS)
    booking, kind, price, count, *rest = row
    cancelled = CANCELLED in rest
    end = rest.index(CANCELLED) if cancelled else len(rest)
    after = _legs([cell for cell in rest[end:] if cell != CANCELLED]) if cancelled else ()
    return Trip(
        cells.any_whole(booking, "the id"),
        cells.name(kind, "the kind"),
        cells.amount(price, "the price", -MAX_AMOUNT),
        cells.any_whole(count, "the number of passengers"),
        _legs(rest[:end]) + after,
        cancelled,
        len(after),
    )


def _legs(row: Cells) -> tuple[Leg, ...]:
    return tuple([cells.leg(*group) for group in groups(row, ("flight number", "date", "cabin"), "leg")])


def _trip_row(trip: Trip) -> str:
    legs = [cells.show_leg(leg) for leg in trip.legs]
    if trip.cancelled:
        legs.insert(len(legs) - trip.legs_after_cancelled, CANCELLED)
    return " ".join([f"{trip.booking} {trip.kind} {cells.show_amount(trip.price)} {trip.count}", *legs])
