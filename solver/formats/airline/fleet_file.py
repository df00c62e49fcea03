"""``fleet.csv``: what an airline says about each of its aircraft."""

from dataclasses import dataclass, replace

from solver.formats.airline import values
from solver.formats.airline.flight_list import MOST_SEATS
from solver.formats.airline.headers import AIRCRAFT_HEADERS, Columns, spelling
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.limits import MAX_AIRCRAFT, MAX_COUNT
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import DAY
from solver.model.instance import SHUTTLE_FAMILY, Aircraft, Instance, Seats

COLUMNS: Columns = {
    "aircraft": f"{AIRCRAFT_HEADERS} name",
    "type": "model aircrafttype actype type equipment subfleet fleet aircraft",
    "family": "aircraftfamily",
    "seats": "capacity seatcount totalseats config configuration",
    "first": "seatsfirst firstseats firstclass f",
    "business": "seatsbusiness businessseats businessclass c j",
    "economy": "seatseconomy economyseats economyclass y",
    "turn": "turntime turnaround turnaroundtime turnround turnminutes groundtime mgt tat minimumturn",
    "start": "startairport startstation location position at base",
    "range": "rangeminutes rangehours rangeh rangekm rangenm maxrange",
    "hourly_cost": "costperhour costhour costanhour costperblockhour cost",
    "barred": "barredairports maynotuse airportsthatitmaynotuse notallowed forbidden forbiddenairports "
    "restrictedairports restricted excludedairports excluded banned bannedairports avoid",
}
_MINUTES_IN = {"hours": 60, "h": 60, "km": 1 / 13, "nm": 1 / 7}
"""The minutes of flight in each unit that the header of a range may name."""
_LONGEST_RANGE = 2 * DAY


@dataclass(frozen=True, slots=True)
class Described:
    """One row of a fleet file. What it leaves out is None or empty."""

    line: int | None = None
    type: str = ""
    family: str = ""
    seats: Seats | int | None = None
    """The seats by cabin, or their number alone."""
    turn: int | None = None
    start: str = ""
    range: int | None = None
    hourly_cost: float | None = None
    barred: frozenset[str] = frozenset()


def read_fleet(table: HeadedTable | None) -> dict[str, Described]:
    """Returns the rows by the aircraft's names."""
    fleet: dict[str, Described] = {}
    lines: dict[str, int | None] = {}
    families: dict[str, str] = {}

    def add(row: Fields) -> None:
        assert table is not None
        name = values.word(row["aircraft"], "the aircraft")
        if (first := lines.setdefault(tail_spelling(name), table.line)) != table.line:
            raise LineError(f"aircraft {quoted(name)} is already on line {first}")
        if len(lines) > MAX_AIRCRAFT:
            raise LineError(f"there are more than {MAX_AIRCRAFT:,} aircraft, which is the limit")
        fleet[name] = given = _described(table, Fields({field: values.given(row[field]) for field in row}))
        if given.family and families.setdefault(given.type, given.family) != given.family:
            # Aircraft are matched by type at the day's end, so one type cannot be in two families.
            fleet[name] = replace(given, type=f"{given.type[:30]} ({given.family[:30]})")
            table.warn(f"{given.type} is in two families, so the type of {name} is called {fleet[name].type}")

    if table:
        table.read(add)
    return fleet


def tail_spelling(name: str) -> str:
    """Returns a tail's name without what people vary in it, so that ``d-aipa`` finds ``DAIPA``."""
    plain = name.upper()
    return plain.replace("-", "", 1) if plain.partition("-")[2].isalpha() else plain


def _described(table: HeadedTable, row: Fields) -> Described:
    if row["family"] == SHUTTLE_FAMILY:
        raise LineError(f"the family {SHUTTLE_FAMILY} is kept for the ground shuttles of ROADEF files")
    model = row["type"] or row["family"]
    return Described(
        table.line,
        model and values.type_name(model),
        row["family"] and values.word(row["family"], "the family"),
        _seats(table, row),
        cells.minutes(row["turn"].removeprefix("00:"), "the turn time", 0, DAY) if row["turn"] else None,
        row["start"] and values.airport(row["start"], "the start airport"),
        _range(table, row["range"]) if row["range"] else None,
        cells.amount(table.number(row["hourly_cost"]), "the cost of an hour") if row["hourly_cost"] else None,
        frozenset(values.airport(code, "a barred airport") for code in values.listed(row["barred"])),
    )


def _seats(table: HeadedTable, row: Fields) -> Seats | int | None:
    written = row["seats"].split("/")
    if len(written) > len(Seats._fields):
        raise LineError(f"the seats must be a number, or first/business/economy, not {quoted(row['seats'])}")
    if len(written) > 1:
        by_cabin = [cells.whole(cell.strip(), "the seats of a cabin", 0, MOST_SEATS) for cell in written]
        return Seats(*[0, *by_cabin][-3:])
    total, first, business, economy = (
        values.count(table.number(row[field]), "the number of seats", MOST_SEATS)
        for field in ("seats", *Seats._fields)
    )
    if (first, business, economy) == (None, None, None):
        return total
    ahead = (first or 0) + (business or 0)
    if economy is not None and total not in (None, ahead + economy):
        table.warn(f"the cabins have {ahead + economy} seats and not {total}; the cabins count")
    return Seats(first or 0, business or 0, max(0, (total or 0) - ahead) if economy is None else economy)


def _range(table: HeadedTable, cell: str) -> int:
    unit = spelling(table.header_of("range")).removeprefix("range")
    if unit in _MINUTES_IN and ":" not in cell:
        return min(round(cells.amount(table.number(cell), "the range") * _MINUTES_IN[unit]), _LONGEST_RANGE)
    minutes = cells.minutes(table.number(cell), "the range in minutes", 0, MAX_COUNT)
    if minutes > _LONGEST_RANGE:
        raise LineError(f"the range is in minutes, and {minutes:,} is too many; head the column 'range km'")
    return minutes


def render_fleet(instance: Instance) -> bytes:
    has_cabins = any(aircraft.seats.first or aircraft.seats.business for aircraft in instance.fleet.values())
    cabins = Seats._fields[:2] if has_cabins else ()
    header = [
        "aircraft",
        "type",
        "family",
        "seats",
        *cabins,
        "turn",
        "start",
        "range",
        "hourly_cost",
        "barred",
    ]
    return write_table(header, (_row(aircraft, len(cabins)) for aircraft in instance.fleet.values()))


def _row(aircraft: Aircraft, cabins: int) -> list[object]:
    return [
        *(aircraft.name, aircraft.model, aircraft.family, sum(aircraft.seats), *aircraft.seats[:cabins]),
        *(
            aircraft.turn_round,
            aircraft.start_airport,
            aircraft.range,
            values.show_number(aircraft.hourly_cost),
        ),
        " ".join(sorted(aircraft.barred_airports)),
    ]
