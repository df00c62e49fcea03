"""The rows of ``roster.csv`` that give a crew a leg, in an airline's roster and in a plan's."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from solver.formats.airline import names, values
from solver.formats.airline.headers import LEG_COLUMNS, Columns
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, write_fields
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.model.clock import DAY, HOUR, Moment
from solver.model.crew import CrewLeg, Duty, duties_by_crew
from solver.model.flights import CABINS, Flight, FlightKey
from solver.model.instance import Instance
from solver.model.plan import Plan

COLUMNS: Columns = {
    "crew": "crewid crewname crewcode crewno name",
    "base": "crewbase homebase domicile",
    "duty": "dutyno dutynumber dutyid",
    **LEG_COLUMNS,
    "deadhead": "dh dhd deadheading positioning",
    "report": "reporttime checkin signon showtime",
    "extension": "",
    "cabin": "",
}

_SURE_REST = 10 * HOUR
_POSSIBLE_REST = 6 * HOUR
_USUAL_LIMIT = 13 * HOUR
_DEADHEAD_WORDS = ("dh", "dhd", "deadhead")


class LegRow(NamedTuple):
    """A crew on a flight, as one row has it."""

    crew: str
    leg: CrewLeg
    flight: Flight
    duty: str
    """The row's name for the duty, or nothing."""
    report: Moment | None
    extension: int
    line: int | None


def leg_row(row: Fields, flight: Flight, times: TimeReader, line: int | None) -> LegRow:
    """Reads a row. A report that is a clock time alone is the last such time before the departure."""
    given = values.given(row["report"])
    report = times.moment(given, flight.origin, after=flight.departure - DAY + 1) if given else None
    if report is not None and report > flight.departure:
        raise LineError(f"the report, {quoted(given)}, is after the flight's departure")
    is_deadhead = row["deadhead"].lower() in _DEADHEAD_WORDS or values.yes_or_no(row["deadhead"], "deadhead")
    cabin = cells.choice(row["cabin"].upper() or CABINS[-1], "the cabin", CABINS) if is_deadhead else None
    extension = cells.minutes(values.given(row["extension"]) or "0", "the extension", 0, DAY)
    crew = values.word(row["crew"], "the crew")
    return LegRow(crew, CrewLeg(flight.key, cabin), flight, row["duty"], report, extension, line)


def in_duties(rows: Iterable[LegRow]) -> list[list[LegRow]]:
    """Groups rows into duties, in order of crew and time."""
    by_crew: dict[str, list[LegRow]] = {}
    for row in rows:
        by_crew.setdefault(row.crew, []).append(row)
    found = []
    for own in by_crew.values():
        duties: list[list[LegRow]] = []
        named: dict[str, list[LegRow]] = {}
        for row in sorted(own, key=lambda row: row.flight.departure):
            duty = named.get(row.duty) if row.duty else next(reversed(duties), None)
            if duty is None or _begins_a_duty(row, duty):
                duties.append(duty := [])
            duty.append(row)
            named[row.duty] = duty
        found += duties
    return found


def duty_of(rows: list[LegRow]) -> Duty:
    """Returns the duty that these rows make. Its report is that of its first row."""
    extension = max(row.extension for row in rows)
    return Duty(rows[0].crew, tuple(row.leg for row in rows), rows[0].report, extension)


def _begins_a_duty(row: LegRow, duty: list[LegRow]) -> bool:
    """Says whether a row starts a duty, by a later report or, with no names or reports, by a long stay."""
    first, last = duty[0], duty[-1].flight
    ground = row.flight.departure - last.arrival
    if row.report is not None and row.report >= last.arrival and (ground >= _POSSIBLE_REST or not row.duty):
        return True
    if row.duty or (row.report is not None and row.report == first.report):
        return False
    is_too_long = row.flight.arrival - first.flight.departure > _USUAL_LIMIT
    return ground >= _SURE_REST or (ground >= _POSSIBLE_REST and is_too_long)


def duty_rows(
    duties: Iterable[Duty], instance: Instance, legs: LegIndex, flown: Mapping[FlightKey, Flight]
) -> Iterator[dict[str, object]]:
    """Yields a row for each flown leg of one crew's duties."""
    times = TimeReader(instance)
    parts = ((duty, [leg for leg in duty.legs if leg.flight in flown]) for duty in duties)
    in_order = sorted(
        (part for part in parts if part[1]), key=lambda part: flown[part[1][0].flight].departure
    )
    for number, (duty, own) in enumerate(in_order, 1):
        crew = instance.crew.crews.get(duty.crew) if instance.crew else None
        report = None if duty.report is None else times.show(duty.report, flown[own[0].flight].origin)
        for key, cabin in own:
            yield {
                "crew": duty.crew,
                "base": crew and crew.base,
                "duty": number,
                **dict(zip(LEG_COLUMNS, legs.cells(key), strict=True)),
                "deadhead": "yes" if cabin else "no",
                "report": report,
                "extension": duty.extension,
                "cabin": cabin,
            }


def render_plan_roster(plan: Plan, instance: Instance, legs: LegIndex) -> dict[str, bytes]:
    """Returns a plan's roster by its file's name, or nothing for a day without crews."""
    if instance.crew is None and not plan.duties:
        return {}
    by_crew = duties_by_crew(plan.duties).values()
    rows = (row for own in by_crew for row in duty_rows(own, instance, legs, plan.flown))
    return {names.ROSTER: write_fields(tuple(COLUMNS), rows)}


def read_plan_roster(
    sources: Sources, instance: Instance, legs: LegIndex, plan: Plan, parent: Plan | None
) -> tuple[Duty, ...]:
    """Returns a plan's duties. Without a roster, each crew keeps those of its legs that the plan flies."""
    table, times = sources.table(names.ROSTER, COLUMNS, ("crew", "flight")), TimeReader(instance)
    if table is None:
        had = parent.duties if parent and parent.duties else instance.crew.duties if instance.crew else ()
        kept = (Duty(duty.crew, tuple(leg for leg in duty.legs if leg.flight in plan.flown)) for duty in had)
        return tuple(duty for duty in kept if duty.legs)

    def read(row: Fields) -> LegRow | None:
        if not values.given(row["flight"]):
            return None
        key = legs.of_row(row)
        return leg_row(row, plan.flown.get(key, legs.flights[key]), times, table.line)

    return tuple(map(duty_of, in_duties(filter(None, table.read(read)))))
