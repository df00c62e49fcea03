"""The duty rules as arrays of numbers, which a kernel can load."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.clock import DAY, HOUR, Moment
from solver.model.crew import DutyRules
from solver.model.zones import offset_periods
from solver.problem.cumulative import UNLIMITED, last_report, minutes_left
from solver.problem.duties import CrewRules

MOST_SECTORS = 12
"""The last column of a table of duty limits. It holds for any larger number of sectors too."""

_MARGIN = 2 * DAY
"""How far the tables reach before the first departure and after the end of the window."""


class LimitTable(NamedTuple):
    """One family's limits in minutes, by the local time of report in minutes after midnight."""

    duty: NDArray[np.int32]
    """Its second index is the number of sectors, from 0 to ``MOST_SECTORS``."""
    flying: NDArray[np.int32]


class CumulativeTable(NamedTuple):
    """What a crew's finished duties leave of its cumulative limits, for its open duty and all later ones."""

    duty_left: NDArray[np.int32]
    """The minutes of duty, by the hour after ``DutyTables.origin`` in which the last flight lands."""
    flying_left: NDArray[np.int32]
    last_report: Moment
    """After this moment, the crew needs a long rest before it reports."""


class DutyTables:
    """The tables of a situation. They never allow more than ``CrewRules`` does."""

    def __init__(self, rules: CrewRules) -> None:
        self._rules, instance = rules, rules.situation.instance
        self._cumulative: dict[str, CumulativeTable] = {}
        first = min(
            (flight.departure for flight in instance.schedule.values()), default=instance.window.start
        )
        last = max((flight.arrival for flight in instance.schedule.values()), default=instance.window.end)
        self.origin = (min(first, instance.window.start) - _MARGIN) // DAY * DAY
        """The moment from which the tables count their minutes and hours."""
        self.hours = (max(last, instance.window.end) + _MARGIN - self.origin) // HOUR + 1
        self.limits = {family: _limit_table(own) for family, own in rules.roster.data.rules.items()}
        zones = list(dict.fromkeys(airport.zone for airport in instance.airports.values()))
        self.zone_of = {code: zones.index(airport.zone) for code, airport in instance.airports.items()}
        """The row of ``local_minutes`` for each airport."""
        self.local_minutes = np.array([self._local_minutes(zone) for zone in zones], dtype=np.int32)
        """The minutes after local midnight, by zone and by the minute after ``origin``."""

    def cumulative(self, crew: str) -> CumulativeTable:
        """Returns the crew's table. Work that drops out of a period in the course of an hour still counts."""
        if crew not in self._cumulative:
            self._cumulative[crew] = self._cumulative_table(crew)
        return self._cumulative[crew]

    def _cumulative_table(self, crew: str) -> CumulativeTable:
        state, rules = self._rules.start(crew), self._rules.roster.rules_of(crew)
        finished = [*state.crew.history, *(duty.work for duty in state.finished)]
        clock = self._rules.situation.clock
        if rules.cumulative and finished:
            # The periods of the earlier hours are of no interest, as nothing that is planned lands in them.
            ends = [max(clock, self.origin + hour * HOUR) for hour in range(self.hours)]
            by_end = {end: minutes_left(rules, finished, end) for end in set(ends)}
            left = np.array([by_end[end] for end in ends], dtype=np.int32)
        else:
            left = np.tile(np.array(minutes_left(rules, [], clock), dtype=np.int32), (self.hours, 1))
        worked = [*finished, state.duty.work] if state.duty else finished
        free_until = self._rules.roster.status(crew).earliest_report
        latest = last_report(rules, worked, free_until) if worked else UNLIMITED
        return CumulativeTable(left[:, 0].copy(), left[:, 1].copy(), latest)

    def _local_minutes(self, zone: str) -> NDArray[np.int64]:
        periods = offset_periods(zone, self.origin, self.origin + self.hours * HOUR)
        return np.concatenate([(np.arange(start, end) + offset) % DAY for start, end, offset in periods])


def _limit_table(rules: DutyRules) -> LimitTable:
    duty, flying = np.empty((DAY, MOST_SECTORS + 1), dtype=np.int32), np.empty(DAY, dtype=np.int32)
    for start in sorted({0, *(band.start for band in (*rules.duty_table, *rules.flying_table))}):
        duty[start:] = [rules.longest_duty(start, sectors) for sectors in range(MOST_SECTORS + 1)]
        flying[start:] = rules.most_flying(start)
    return LimitTable(duty, flying)
