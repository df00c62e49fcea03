"""The crews of a situation as the search's tables."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solver.methods.oscillation.crews import rows
from solver.methods.oscillation.kernels.state import NEVER
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.traffic import NULL, as_columns
from solver.model.clock import HOUR
from solver.model.crew import Crew, DutyRules
from solver.native import Columns, Heap, Row, Rows
from solver.problem import duties
from solver.problem.duty_tables import DutyTables


class CrewTables:
    """The columns of the crews' rows. They are worked out once and shared by all threads."""

    def __init__(self, problem: Problem, families: Sequence[str | None], flight_rows: int) -> None:
        """Computes the columns. ``families`` names the family at each index, or has None if there is none."""
        assert problem.crew_rules is not None
        self._problem, self._rules, self._roster = problem, problem.crew_rules, problem.crew_rules.roster
        self._tables, self._families = DutyTables(self._rules), families
        self._weight = problem.situation.instance.costs.weights.operating
        self._crews = [self._roster.data.crews[name] for name in problem.crews]
        absences = [
            sorted(self._roster.absences.get(crew.name, ()), key=lambda absence: absence.start)
            for crew in self._crews
        ]
        self._absence_counts = list(map(len, absences))
        periods = [
            {"start": problem.time(a.start), "end": problem.time(a.end)} for own in absences for a in own
        ]
        self._cumulative = [self._tables.cumulative(crew.name) for crew in self._crews]
        crews = [self._crew(*each) for each in enumerate(self._crews)]
        self._contents: dict[type[Row], tuple[int, Columns]] = {
            rows.FamilyRules: (
                len(families),
                as_columns([self._family(*each) for each in enumerate(families)]),
            ),
            rows.Crew: (len(crews), as_columns(crews)),
            rows.Absence: (len(periods), as_columns(periods)),
            rows.FlightCrew: (flight_rows, self._flight_crews(flight_rows)),
            rows.CrewAirport: (len(problem.airports), {}),
        }

    def link(self, heap: Heap, root: Rows) -> Rows:
        """Builds the tables on a heap, links them to the ``Crews`` row, and returns the flights' table."""
        tables, lend, problem = heap.tables(self._contents), heap.lend, self._problem
        crews, families, airports = (
            tables[row].rows for row in (rows.Crew, rows.FamilyRules, rows.CrewAirport)
        )
        lend(root["all"], crews)
        lend(root["families"], families)
        lend(root["airports"], airports)
        lend(root["flights"], tables[rows.FlightCrew].rows)
        root["origin"] = problem.time(self._tables.origin)
        lend(crews["absences"], tables[rows.Absence].rows, self._absence_counts)
        _lend_runs(heap, crews["planned_rides"], map(self._planned_rides, self._crews))
        is_limited = [bool(self._roster.rules_of(crew.name).cumulative) for crew in self._crews]
        limited = list(zip(self._cumulative, is_limited, strict=True))
        _lend_runs(heap, crews["duty_left"], (table.duty_left if has else () for table, has in limited))
        _lend_runs(heap, crews["flying_left"], (table.flying_left if has else () for table, has in limited))
        for code, index in problem.airports.items():
            local_minutes = self._tables.local_minutes[self._tables.zone_of[code]]
            lend(airports["local_minutes"][index : index + 1], local_minutes)
        for index, family in enumerate(self._families):
            if family is not None and family in self._roster.data.rules:
                row, limits = families[index : index + 1], self._tables.limits[family]
                overnight = self._roster.data.rules[family].overnight
                lend(row["duty_limits"], limits.duty.ravel())
                lend(row["flying_limits"], limits.flying)
                lend(row["overnight"], np.array([code in overnight for code in problem.airports]))
                own = [place for place, crew in enumerate(self._crews) if crew.family == family]
                lend(row["crews"], tables[rows.Crew].addresses(own))
                lend(
                    row["reserves"],
                    tables[rows.Crew].addresses([at for at in own if self._crews[at].is_reserve]),
                )
        return tables[rows.FlightCrew].rows

    def _family(self, index: int, family: str | None) -> dict[str, float]:
        rules, weight = self._roster.data.rules.get(family or "", DutyRules()), self._weight
        same = ("briefing", "rest", "rest_at_base", "rest_as_long_as_duty", "extension", "short_extension")
        costs = ("deadhead_cost", "send_home_cost", "extension_cost", "extension_minute_cost")
        return {
            **{name: getattr(rules, name) for name in (*same, "guarantee", "duty_share")},
            **{name: weight * getattr(rules, name) for name in costs},
            "index": index,
            "size": rules.crew_size,
            "sit": rules.sit_time,
            "minute_pay": weight * rules.hourly_pay / HOUR,
        }

    def _crew(self, index: int, crew: Crew) -> dict[str, Any]:
        problem, rules = self._problem, self._roster.rules_of(crew.name)
        status, planned = self._roster.status(crew.name), self._rules.planned(crew.name)
        return {
            **{f"start.{name}": value for name, value in self._start(crew).items()},
            "rules": self._families.index(crew.family),
            "closed": crew.name in self._roster.kept,
            "base": problem.airports[crew.base],
            "planned_end": problem.airports[planned.airport],
            "planned_pay": duties.paid_minutes(rules, planned.duties),
            "call_cost": self._weight * rules.reserve_cost * crew.is_reserve,
            "earliest_report": problem.time(status.earliest_report),
            "called": NEVER if status.called is None else problem.time(status.called),
            "rested": problem.time(status.rested),
            "last_report": problem.time(self._cumulative[index].last_report),
        }

    def _start(self, crew: Crew) -> dict[str, Any]:
        """Return the fields of the crew's ``Progress`` after the flights that have left."""
        problem, state, rules = self._problem, self._rules.start(crew.name), self._roster.rules_of(crew.name)
        duty = state.duty or duties.OpenDuty(0, 0, 0)
        extensions = [duties.extension_of(rules, each) for each in state.finished]
        return {
            "airport": problem.airports[state.airport],
            "last": problem.flights[state.last.key] if state.last else rows.NOWHERE,
            "landed": problem.time(duty.end),
            "has_duty": state.duty is not None,
            "has_extended": crew.has_extended or max(extensions, default=0) > rules.short_extension,
            "report": problem.time(duty.report),
            **{name: getattr(duty, name) for name in ("minute", "flying", "sectors", "outside")},
            "extension": duties.extension_of(rules, duty),
            "paid": duties.paid_minutes(rules, state.finished),
            "fees": self._weight * duties.extension_fees(rules, state.finished),
        }

    def _planned_rides(self, crew: Crew) -> list[int]:
        flights = self._problem.flights
        return sorted(
            flights[key] for key in duties.deadheads(self._rules.planned(crew.name)) if key in flights
        )

    def _flight_crews(self, count: int) -> Columns:
        problem, roster = self._problem, self._roster
        own, only, briefing = np.full((3, count), NULL)
        outside, needs_crew = np.zeros(count, dtype=np.int32), np.ones(count, dtype=bool)
        pinned, fleet = dict(roster.pinned), problem.situation.instance.fleet
        unplanned = DutyRules(briefing=NULL)
        for key, row in problem.flights.items():
            aircraft = fleet.get(problem.statuses[key].reference.aircraft or "")
            needs_crew[row] = not (roster.has_left(key) or (aircraft and aircraft.is_shuttle))
            own[row] = problem.crews.get(roster.crew_of.get(key, ""), NULL)
            only[row] = problem.crews.get(pinned.get(key, ""), NULL)
            briefing[row], outside[row] = roster.briefing(unplanned, key), roster.outside.get(key, 0)
        columns = {"own": own, "only": only, "briefing": briefing, "outside": outside}
        return columns | {"needs_crew": needs_crew, "index": np.arange(count)}


def _lend_runs(heap: Heap, vectors: Rows, runs: Iterable[Sequence[int] | Rows]) -> None:
    arrays = [np.asarray(run, dtype=np.int32) for run in runs]
    heap.lend(vectors, np.concatenate([np.zeros(0, np.int32), *arrays]), list(map(len, arrays)))
