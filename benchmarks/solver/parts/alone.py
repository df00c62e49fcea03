"""The targets that Skymend meets or misses on its own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from benchmarks.solver.cases import QUIET_INSTANCE, QUIET_TIME_LIMIT, Case
from benchmarks.solver.instances import LARGE_AIRLINE
from benchmarks.solver.markdown import figure, table
from benchmarks.solver.parts.part import (
    SEVERE,
    Findings,
    Outcome,
    Part,
    Sample,
    Settings,
    challenge,
    side_by_side,
    totals,
)
from benchmarks.solver.results import Row
from benchmarks.solver.table import render
from benchmarks.solver.targets import missed_targets, overrun

LARGE_MEGABYTES = 6000
_QUIET_DAY = Case(QUIET_INSTANCE, "operations", QUIET_TIME_LIMIT, quiet=True)


def _overruns(sample: Sample) -> list[str]:
    return [
        f"{row.case.name}: {late}" for runs in sample.values() for row in runs.rows for late in overrun(row)
    ]


class Records(Part):
    name = "records"

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {"Cost": challenge(10.0)}

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        records = settings.material.records()
        beaten = [
            name for name, runs in sample.items() if name in records and runs.score("Cost") < records[name]
        ]
        lines = [
            {
                "Instance": name,
                "Cost": figure(runs.score("Cost")),
                "Best published": figure(records.get(name)),
                "Wall time, s": figure(max(row.seconds for row in runs.rows), 1),
            }
            for name, runs in sample.items()
        ]
        missed = [f"{name}: not below the best published cost" for name in sample if name not in beaten]
        finding = f"Below the best published cost on {len(beaten)} of {len(sample)}."
        return Findings(finding, [table(lines)], missed + _overruns(sample))


class Stopped(Part):
    name = "stop"

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {"Stopped at 30 s of 60": replace(challenge(60.0), stop_after=30.0), "10 s": challenge(10.0)}

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        first, second = self.arms(settings)
        stopped, whole = totals(sample.values(), first, second)
        longest = max(row.seconds for runs in sample.values() for row in runs[first])
        finding = (
            f"In total {figure(stopped)} against {figure(whole)}; the slowest stop ended at {longest:.1f} s."
        )
        missed = ["the stopped runs cost more in total"] if stopped > whole else []
        return Findings(finding, [side_by_side(sample, first, second)], missed)


class LongRuns(Part):
    name = "long"

    def instances(self, settings: Settings) -> Sequence[str]:
        return [name for name in SEVERE if name in settings.material.instance_names()]

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {"600 s": challenge(600.0), "60 s": challenge(60.0)}

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        long, short = totals(sample.values(), "600 s", "60 s")
        missed = [] if long < short else ["ten times the time is no cheaper in total"]
        finding = f"The long runs cost {figure(long)} against {figure(short)}."
        return Findings(finding, [side_by_side(sample, "600 s", "60 s")], missed + _overruns(sample))


class LargeAirline(Part):
    name = "large"

    def instances(self, settings: Settings) -> Sequence[str]:
        return [LARGE_AIRLINE]

    def is_chosen(self, settings: Settings, instance: str) -> bool:
        return True

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {"run": Case("", "operations", 60.0)}

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        rows = sample[LARGE_AIRLINE].rows
        lines = [
            {
                "Flights": figure(row.flights),
                "Cost": figure(row.cost),
                "First valid, s": figure(row.first_valid_seconds, 1),
                "Wall time, s": figure(row.seconds, 1),
                "Memory, MB": figure(row.peak_megabytes),
            }
            for row in rows
        ]
        peak = max(row.peak_megabytes for row in rows)
        missed = [f"used {peak:,.0f} MB, not under {LARGE_MEGABYTES:,} MB"] if peak >= LARGE_MEGABYTES else []
        return Findings("", [table(lines)], missed + _overruns(sample))


class MainTable(Part):
    """One run of each instance and profile, with every figure, and a day with no disruption."""

    name = "table"
    marker = "solver"

    def arms(self, settings: Settings) -> Mapping[str, Case]:
        return {profile: Case("", profile, settings.time_limit) for profile in settings.profiles}

    def groups(self, settings: Settings, seed: int) -> Iterator[list[Case]]:
        if seed == 0:
            yield from super().groups(settings, seed)
            if self._has_quiet_day(settings) and self.is_chosen(settings, QUIET_INSTANCE):
                yield [_QUIET_DAY]

    def _has_quiet_day(self, settings: Settings) -> bool:
        return "operations" in settings.profiles and QUIET_INSTANCE in self.instances(settings)

    def findings(self, settings: Settings, sample: Sample) -> Findings:
        return self._of_rows(settings, [row for runs in sample.values() for row in runs.rows])

    def outcome(self, settings: Settings, rows: Mapping[Case, Row]) -> Outcome:
        outcome = super().outcome(settings, {case: row for case, row in rows.items() if case.seed == 0})
        if not outcome.rows or not self._has_quiet_day(settings):
            return outcome
        if _QUIET_DAY not in rows:
            return replace(outcome, finding="The day with no disruption is not measured.")
        quiet = self._of_rows(settings, [rows[_QUIET_DAY]])
        return replace(
            outcome,
            rows=[*outcome.rows, rows[_QUIET_DAY]],
            tables=[*outcome.tables, *quiet.tables],
            missed=[*outcome.missed, *quiet.missed],
        )

    def _of_rows(self, settings: Settings, rows: Sequence[Row]) -> Findings:
        records = settings.material.records()
        missed = [
            f"{row.case.label}: {target}"
            for row in rows
            for target in missed_targets(row, records)
            if target not in row.faults
        ]
        return Findings("", [render(rows, records)], missed)
