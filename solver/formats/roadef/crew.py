"""Crews with their planned duties, their absences, and a plan's duties."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from solver.formats import names
from solver.formats.duty_settings import ILLEGAL_AS_PLANNED
from solver.formats.problems import LineError, quoted
from solver.formats.roadef.crew_rules import known_airport, known_family, read_rules, rule_rows
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, groups, require_columns
from solver.model.clock import DAY, show_moment
from solver.model.crew import Crew, CrewAbsence, CrewData, CrewLeg, Duty, EarlierWork
from solver.model.flights import CABINS, FlightKey
from solver.model.instance import Instance
from solver.rules.duty_faults import planned_faults

WORKS = "W"
"""The role of a crew that works a flight. A deadhead has its cabin in that place."""

_CREW_COLUMNS = ("crew or reserve", "name", "family", "base", "start airport")
_WITH_EARLIER_WORK = (*_CREW_COLUMNS, *cells.PERIOD, "flying minutes")
_HISTORY_COLUMNS = ("worked", "crew", *cells.PERIOD, "flying minutes")
_LEG_COLUMNS = ("flight number", "date", "role")


def read(tables: Mapping[str, Table], instance: Instance) -> Instance:
    """Returns the instance with its crew data, if the files are among the tables. Errors are left there."""
    if names.CREWS not in tables:
        for file in tables.keys() & {names.CREW_RULES, names.CREW_DISRUPTIONS}:
            tables[file].fail(f"this file needs {names.CREWS}, which is missing")
        return instance
    rules = read_rules(tables.get(names.CREW_RULES), instance)
    listing = _Listing(tables[names.CREWS], instance)
    data = CrewData(rules, listing.crews, tuple(listing.duties))
    # A line or a setting that was lost would make sound duties look illegal.
    if not any(tables[file].errors for file in tables.keys() & {names.CREWS, names.CREW_RULES}):
        listing.check(data)
    absences = tables.get(names.CREW_DISRUPTIONS)
    found = absences.read(lambda row: _absence(absences, row, listing)) if absences else []
    return replace(instance, crew=data, disruptions=replace(instance.disruptions, crew_absences=tuple(found)))


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """Returns the lines of each file of crew data, or nothing if the instance has none."""
    if (data := instance.crew) is None:
        return {}
    absences = instance.disruptions.crew_absences
    return {
        names.CREWS: list(_crew_rows(data)),
        names.CREW_RULES: list(rule_rows(data.rules)),
        names.CREW_DISRUPTIONS: [f"{one.crew} {cells.show_period(one.start, one.end)}" for one in absences],
    }


def read_duties(table: Table) -> tuple[Duty, ...]:
    return tuple(table.read(_duty))


def duty_rows(duties: Iterable[Duty]) -> Iterator[str]:
    for duty in duties:
        words = [f"{key.number} {cells.show_date(key.day)} {cabin or WORKS}" for key, cabin in duty.legs]
        if duty.report is not None:
            words.append(f"report {show_moment(duty.report)}")
        if duty.extension:
            words.append(f"extension {duty.extension}")
        yield " ".join([duty.crew, *words])


class _Listing:
    """``crews.csv``: a line for each crew, and below it one for each of its duties."""

    def __init__(self, table: Table, instance: Instance) -> None:
        self._table, self._instance = table, instance
        self.crews: dict[str, Crew] = {}
        self.crew_lines: dict[str, int | None] = {}
        """The line of each crew, even if that line has an error."""
        self.duties: list[Duty] = []
        self._duty_lines: dict[tuple[str, tuple[CrewLeg, ...]], int] = {}
        self._worked: dict[FlightKey, Duty] = {}
        table.read(self._add)

    def check(self, data: CrewData) -> None:
        instance = self._instance
        for fault in planned_faults(replace(instance, crew=data)):
            line = self._duty_lines.get((fault.duty.crew, fault.duty.legs))
            self._table.warn_at(line, f"{ILLEGAL_AS_PLANNED} {fault.message}")
        for key, aircraft in instance.rotations.items():
            if key not in self._worked and not instance.fleet[aircraft].is_shuttle:
                self._table.warn_at(None, f"flight {key} has no planned crew")

    def _add(self, row: Cells) -> None:
        kind = cells.choice(row[0], "the first field", ("crew", "reserve", "duty", "worked"))
        if kind == "duty":
            self._add_duty(_duty(row[1:]))
        elif kind == "worked":
            self._add_history(row)
        else:
            self._add_crew(row)

    def _add_crew(self, row: Cells) -> None:
        require_columns(row, _CREW_COLUMNS)
        kind, name, family, base, start = row[: len(_CREW_COLUMNS)]
        if cells.name(name, "the crew").startswith(("#", "%")):
            raise LineError(f"a crew's name cannot start with # or %, as {quoted(name)} does")
        if (first := self.crew_lines.setdefault(name, self._table.line)) != self._table.line:
            raise LineError(f"crew {quoted(name)} is already on line {first}")
        self.crews[name] = Crew(
            name,
            known_family(family, self._instance),
            known_airport(base, "base", self._instance),
            known_airport(start, "start airport", self._instance),
            kind == "reserve",
            self._earlier_work(row) if len(row) > len(_CREW_COLUMNS) else None,
        )

    def _earlier_work(self, row: Cells) -> EarlierWork:
        *period, minutes = self._table.columns(row, _WITH_EARLIER_WORK)[len(_CREW_COLUMNS) :]
        start, end = cells.period(period, "the earlier work")
        return EarlierWork(start, end, cells.whole(minutes, "the flying minutes", 0, end - start))

    def _add_history(self, row: Cells) -> None:
        """Reads a past duty. The word ``extended`` after it marks a long extension."""
        is_extended = row[-1] == "extended"
        _, name, *period, minutes = self._table.columns(row[:-1] if is_extended else row, _HISTORY_COLUMNS)
        if name not in self.crew_lines:
            raise LineError(f"crew {quoted(name)} has no line above this one")
        start, end = cells.period(period, "the duty")
        work = EarlierWork(start, end, cells.whole(minutes, "the flying minutes", 0, end - start))
        if crew := self.crews.get(name):
            if any(start < other.end and other.start < end for other in crew.past_work):
                raise LineError(f"crew {quoted(name)} already has a duty in this period")
            *history, earlier = sorted([*crew.past_work, work])
            has_extended = crew.has_extended or is_extended
            self.crews[name] = replace(
                crew, earlier=earlier, history=tuple(history), has_extended=has_extended
            )

    def _add_duty(self, duty: Duty) -> None:
        if duty.crew not in self.crew_lines:
            raise LineError(f"crew {quoted(duty.crew)} has no line above this one")
        if line := self._duty_lines.get((duty.crew, duty.legs)):
            raise LineError(f"this duty is already on line {line}")
        if (crew := self.crews.get(duty.crew)) is None:
            return
        if crew.is_reserve:
            raise LineError(f"crew {quoted(crew.name)} is a reserve, so it has no planned duty")
        for leg in duty.legs:
            self._check_leg(crew, leg)
        self.duties.append(duty)
        self._duty_lines[duty.crew, duty.legs] = self._table.line or 0
        self._worked |= {leg.flight: duty for leg in duty.legs if leg.cabin is None}

    def _check_leg(self, crew: Crew, leg: CrewLeg) -> None:
        aircraft = self._instance.rotations.get(leg.flight)
        if aircraft is None:
            raise LineError(f"flight {leg.flight} is not in {names.ROTATIONS}")
        if leg.cabin is not None:
            return
        if other := self._worked.get(leg.flight):
            raise LineError(
                f"flight {leg.flight} has two crews: "
                f"{quoted(other.crew)} works it on line {self._duty_lines[other.crew, other.legs]}"
            )
        if (family := self._instance.fleet[aircraft].family) != crew.family:
            raise LineError(
                f"crew {quoted(crew.name)} flies the family {quoted(crew.family)}, "
                f"but flight {leg.flight} is of the family {quoted(family)}"
            )


def _duty(row: Cells) -> Duty:
    """Reads a duty. Its legs may be followed by ``report DATE TIME``, and then by ``extension MINUTES``."""
    report, extension = None, 0
    if row[-2:-1] == ["extension"] and len(row) > len(_LEG_COLUMNS):
        row, extension = row[:-2], cells.whole(row[-1], "the extension", 0, DAY)
    if row[-3:-2] == ["report"] and len(row) > len(_LEG_COLUMNS):
        row, report = row[:-3], cells.moment(*row[-2:])
    require_columns(row, ("crew", *_LEG_COLUMNS))
    legs = tuple(_leg(*leg) for leg in groups(row[1:], _LEG_COLUMNS, "leg"))
    return Duty(cells.name(row[0], "the crew"), legs, report, extension)


def _leg(number: str, day: str, role: str) -> CrewLeg:
    cells.choice(role, "the role", (WORKS, *CABINS))
    return CrewLeg(cells.flight_key(number, day), None if role == WORKS else role)


def _absence(table: Table, row: Cells, listing: _Listing) -> CrewAbsence:
    crew, *period = table.columns(row, ("crew", *cells.PERIOD))
    if crew not in listing.crew_lines:
        raise LineError(f"crew {quoted(crew)} is not in {names.CREWS}")
    return CrewAbsence(crew, *cells.period(period, "the absence"))


def _crew_rows(data: CrewData) -> Iterator[str]:
    for crew in data.crews.values():
        kind = "reserve" if crew.is_reserve else "crew"
        row = f"{kind} {crew.name} {crew.family} {crew.base} {crew.start_airport}"
        worked = [f"{cells.show_period(start, end)} {flying}" for start, end, flying in crew.past_work]
        if len(worked) == 1 and not crew.has_extended:
            yield f"{row} {worked[0]}"
        else:
            yield row
            marks = [" extended" * crew.has_extended, *[""] * len(worked)]
            yield from (f"worked {crew.name} {work}{mark}" for work, mark in zip(worked, marks, strict=False))
    yield from (f"duty {row}" for row in duty_rows(data.duties))
