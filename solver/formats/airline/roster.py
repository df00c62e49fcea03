"""An airline's crews: ``roster.csv`` with their legs and their history, and ``crew_rules.csv``."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from solver.formats.airline import names, roster_rows, values
from solver.formats.airline.headers import Columns
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.roster_rows import LegRow, duty_of, duty_rows, in_duties, leg_row
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, HeadedTable, write_fields, write_table
from solver.formats.duty_settings import ILLEGAL_AS_PLANNED
from solver.formats.problems import LineError, quoted
from solver.formats.roadef.crew_rules import crewed_families, read_rules, rule_rows
from solver.formats.text import cells
from solver.formats.text.table import Table
from solver.model.clock import DAY
from solver.model.crew import Crew, CrewData, DutyRules, EarlierWork
from solver.model.duty_rules import RULE_SETS
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.rules.duty_faults import planned_faults
from solver.rules.wording import counted

COLUMNS: Columns = {
    **roster_rows.COLUMNS,
    "family": "fleet type aircrafttype qualification",
    "reserve": "standby",
    "release": "releasetime checkout signoff",
    "flying": "flyingminutes flighttime block blocktime",
}
_RULE_COLUMNS: Columns = {"family": "fleet", "setting": "rule", "value": ""}
_LONG_EXTENSION, _LONG_REST = RULE_SETS["far117"].short_extension, RULE_SETS["far117"].long_rest
"""Of the rule sets, only 14 CFR 117 remembers an extension, and it does so until a long rest."""


@dataclass
class _Listed:
    """What the rows so far say of one crew."""

    base: str = ""
    family: str = ""
    start_airport: str = ""
    is_reserve: bool | None = None
    worked: list[EarlierWork] = field(default_factory=list)
    long_extensions: list[EarlierWork] = field(default_factory=list)
    legs: list[LegRow] = field(default_factory=list)


def read(sources: Sources, instance: Instance) -> Instance:
    """Returns the instance with its crews, if there is a roster. Errors are left in the sources."""
    table = sources.table(names.ROSTER, COLUMNS, ("crew", "flight"))
    rules_table = _rules_table(sources)
    if table is None:
        if rules_table:
            rules_table.warn_at(None, f"this file is left out, as there is no {names.ROSTER}")
        return instance
    reader = _Reader(table, instance)
    crews, duties = reader.crews(), in_duties(row for one in reader.listed.values() for row in one.legs)
    layovers: defaultdict[str, set[str]] = defaultdict(set)
    for rows in duties:
        layovers[crews[rows[0].crew].family].add(rows[-1].flight.destination)
    usual: dict[str, dict[str, Any]] = {
        family: {"overnight": frozenset(at)} for family, at in layovers.items()
    }
    data = CrewData(read_rules(rules_table, instance, usual), crews, tuple(map(duty_of, duties)))
    instance = replace(instance, crew=data)
    if not table.errors and not (rules_table and rules_table.errors):
        lines = {(row.crew, row.leg.flight): row.line for rows in duties for row in rows}
        for fault in planned_faults(instance):
            table.warn_at(
                lines.get((fault.duty.crew, fault.flights[-1])), f"{ILLEGAL_AS_PLANNED} {fault.message}"
            )
        reader.warn_of_flights()
    return instance


def render(instance: Instance) -> dict[str, bytes]:
    """Returns the two files by their names, or nothing if the instance has no crews."""
    if instance.crew is None:
        return {}
    settings = ([*row.split(" ", 2), ""][:3] for row in rule_rows(instance.crew.rules))
    return {
        names.ROSTER: write_fields(tuple(COLUMNS), _rows(instance, instance.crew)),
        names.CREW_RULES: write_table(tuple(_RULE_COLUMNS), settings),
    }


def _rules_table(sources: Sources) -> Table | None:
    if names.CREW_RULES not in sources.files:
        return None
    if (headed := sources.table_if_headed(names.CREW_RULES, _RULE_COLUMNS, ("setting",))) is None:
        return sources.positional(names.CREW_RULES)

    def line(row: Fields) -> tuple[int | None, str]:
        is_amount = isinstance(getattr(DutyRules(), row["setting"], None), float)
        value = headed.number(row["value"]) if is_amount else row["value"].replace(",", " ")
        return headed.line, f"{row['family'] or cells.EVERY_FAMILY} {row['setting']} {value}"

    return sources.keep_positional(headed.positional(names.CREW_RULES, dict(headed.read(line))))


def _rows(instance: Instance, data: CrewData) -> Iterator[dict[str, object]]:
    legs, times, planned = LegIndex(instance), TimeReader(instance), Roster(Situation(instance)).planned
    for name, crew in data.crews.items():
        about: dict[str, object] = {"crew": name, "base": crew.base, "family": crew.family}
        duties = planned.get(name, ())
        if not duties or instance.schedule[duties[0].legs[0].flight].origin != crew.start_airport:
            yield about | {"origin": crew.start_airport, "reserve": "yes" if crew.is_reserve else "no"}
        for work in crew.past_work:
            start, end = (times.show(moment, crew.base) for moment in (work.start, work.end))
            extension = _LONG_EXTENSION + 1 if crew.has_extended and work == crew.earlier else None
            yield about | {"report": start, "release": end, "flying": work.flying, "extension": extension}
        yield from (about | row for row in duty_rows(duties, instance, legs, instance.schedule))


class _Reader:
    """Reads every row of a roster: a leg, a past duty, or a crew with no flight."""

    def __init__(self, table: HeadedTable, instance: Instance) -> None:
        self._table, self._instance = table, instance
        self._legs, self._times = LegIndex(instance), TimeReader(instance)
        self._families = {family.upper(): family for family in crewed_families(instance)}
        self._families = {one.model.upper(): one.family for one in instance.fleet.values()} | self._families
        self._worked: dict[FlightKey, LegRow] = {}
        self.listed: dict[str, _Listed] = {}
        table.read(self._add)

    def crews(self) -> dict[str, Crew]:
        """Returns the crews. A family that is not given is that of the crew's flights, or of its base."""
        flown = {name: self._most_flown(one.legs) for name, one in self.listed.items()}
        at_base: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for name, one in self.listed.items():
            for place in (one.base, "") if flown[name] else ():
                at_base[place][flown[name]] += 1
        crews, guessed = {}, []
        for name, one in self.listed.items():
            family = one.family or flown[name]
            if not family:
                choices = at_base[one.base] or at_base[""] or Counter(crewed_families(self._instance))
                family = max(choices, key=choices.__getitem__, default="")
                guessed += [f"{name} {family}"] * (len(set(self._families.values())) > 1)
            if crew := self._crew(name, one, family):
                crews[name] = crew
        if guessed:
            some = ", ".join(guessed[:5]) + ", ..." * (len(guessed) > 5)
            message = f"crews with no flight are taken to fly the usual family of their base ({some})"
            self._table.warn_at(None, f"{message}; a column called family can say otherwise")
        return crews

    def warn_of_flights(self) -> None:
        """Warns of flights that have no crew, or one of another family."""
        instance, crews = self._instance, self.listed
        for key, row in self._worked.items():
            own, family = crews[row.crew].family or self._most_flown(crews[row.crew].legs), self._family(row)
            if own != family:
                message = f"crew {row.crew} flies the {own} family, but flight {instance.naming.flight(key)}"
                self._table.warn_at(
                    row.line, f"{message} is of the {family} family, so it needs another crew"
                )
        if missing := [key for key in instance.schedule if key not in self._worked]:
            some = ", ".join(map(instance.naming.flight, missing[:5])) + ", ..." * (len(missing) > 5)
            message = f"no crew is planned for {counted(len(missing), 'flight')} ({some})"
            self._table.warn_at(None, f"{message}; a plan must find one or cancel the flight")

    def _crew(self, name: str, one: _Listed, family: str) -> Crew | None:
        first = min((row.flight for row in one.legs), key=lambda flight: flight.departure, default=None)
        start = one.start_airport or (first.origin if first else one.base)
        if not start:
            if not self._table.errors:
                self._table.fail_at(None, f"crew {quoted(name)} has neither a flight nor a base")
            return None
        worked = sorted(one.worked)
        rests = (after for before, after in pairwise(worked) if after.start - before.end >= _LONG_REST)
        since = max((work.start for work in rests), default=0)
        return Crew(
            name,
            family,
            one.base or start,
            start,
            is_reserve=first is None and one.is_reserve is not False,
            earlier=worked[-1] if worked else None,
            history=tuple(worked[:-1]),
            has_extended=any(work.start >= since for work in one.long_extensions),
        )

    def _family(self, row: LegRow) -> str:
        return self._instance.fleet[row.flight.aircraft or ""].family

    def _most_flown(self, legs: list[LegRow]) -> str:
        families = Counter(self._family(row) for row in legs if row.leg.cabin is None)
        return max(families, key=families.__getitem__, default="")

    def _add(self, row: Fields) -> None:
        name = values.word(row["crew"], "the crew")
        one = self.listed.setdefault(name, _Listed())
        if base := values.given(row["base"]) and self._times.airport(row["base"]):
            if one.base not in ("", base):
                raise LineError(
                    f"crew {quoted(name)} is based at {one.base} in an earlier row, not at {base}"
                )
            one.base = base
        if family := values.given(row["family"]):
            if family.upper() not in self._families:
                raise LineError(f"no aircraft is of the family or type {quoted(family)}")
            one.family = one.family or self._families[family.upper()]
        if values.given(row["flight"]):
            self._add_leg(
                one, leg_row(row, self._legs.flights[self._legs.of_row(row)], self._times, self._table.line)
            )
        elif values.given(row["release"]):
            self._add_past_duty(one, row)
        else:
            one.start_airport = values.given(row["origin"]) and self._times.airport(row["origin"])
            one.is_reserve = values.yes_or_no(row["reserve"] or "yes", "reserve")

    def _add_leg(self, one: _Listed, row: LegRow) -> None:
        key, flight = row.leg.flight, self._instance.naming.flight(row.leg.flight)
        if same := next((other for other in one.legs if other.leg.flight == key), None):
            if same.leg != row.leg:
                raise LineError(f"crew {quoted(row.crew)} is already on flight {flight}, on line {same.line}")
            self._table.warn(f"this leg is already on line {same.line}, so the row is left out")
            return
        if row.leg.cabin is None and (other := self._worked.setdefault(key, row)) is not row:
            raise LineError(
                f"flight {flight} has two crews: {quoted(other.crew)} works it on line {other.line}. "
                "Give the people who fly together one name, or mark a row as a deadhead"
            )
        one.legs.append(row)

    def _add_past_duty(self, one: _Listed, row: Fields) -> None:
        """Reads a past duty. Its times are local to the row's origin, or else to the base."""
        airport = self._times.airport(row["origin"] or one.base) if row["origin"] or one.base else None
        if not values.given(row["report"]):
            raise LineError("a past duty needs its report as well as its release")
        start = self._times.moment(row["report"], airport, self._legs.date(row["date"]))
        end = self._times.moment(row["release"], airport, after=start)
        if not start < end <= start + DAY * 2:
            raise LineError("the release must be after the report, and within two days of it")
        if any(start < other.end and other.start < end for other in one.worked):
            raise LineError("the crew already has a duty in this period")
        flying = cells.minutes(values.given(row["flying"]) or "0", "the flying time", 0, end - start)
        one.worked.append(EarlierWork(start, end, flying))
        if cells.minutes(values.given(row["extension"]) or "0", "the extension", 0, DAY) > _LONG_EXTENSION:
            one.long_extensions.append(one.worked[-1])
