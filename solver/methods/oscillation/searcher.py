"""One thread's search, as Python drives it."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from solver.methods.kernel_loading import load_passenger_prices
from solver.methods.oscillation.annealing import MOVES, run_search
from solver.methods.oscillation.crews.rows import FlightCrew, LegRecord
from solver.methods.oscillation.kernels import state
from solver.methods.oscillation.loading import load_records
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.saving import save_records
from solver.methods.oscillation.snapshots import Snapshot
from solver.methods.oscillation.tables import SearchTables
from solver.methods.oscillation.tuning import Tuning
from solver.methods.oscillation.visits.rows import VisitRecord
from solver.methods.oscillation.visits.tables import link_visits
from solver.model.clock import HOUR
from solver.native import Heap, Row, Rows, Table
from solver.problem.pricing import FlightPricing

_MIX_SIZE = 400
"""The length of the table from which the kind of each move is drawn."""
_COURSE = (
    "tick",
    "hot",
    "temperature",
    "first_excess",
    "base_weight",
    "slots_are_hard",
    "first_gaps",
    "gap_weight",
)


class Course(NamedTuple):
    """The temperature, the weights and the progress of a round."""

    fields: Mapping[str, Any]
    slot_weights: Rows
    fault_weights: Rows
    crew_weights: Rows
    maintenance_weights: Rows


class Division(NamedTuple):
    """A division of the day among threads, with one part for each."""

    threads: int
    cuts: tuple[int, ...]
    patience: int


class Searcher:
    """Owns the native state of one thread's search, and calls the kernels on it."""

    def __init__(
        self,
        problem: Problem,
        empty: SearchTables,
        settings: Mapping[str, float],
        start: Snapshot | None,
        seed: int = 0,
    ) -> None:
        self._heap = Heap()
        self._root = self._heap.table(state.Search, 1)
        self._search = self._root.rows
        self._settings = settings
        tables = self._heap.tables(empty.contents)
        self._slots, self._tails = tables[state.Slot].rows, tables[state.Tail].rows
        self._link_airports(tables, empty)
        self._link_root(tables, problem)
        self._link_crews_and_visits(problem, empty)
        self._set_prices(problem, empty)
        self._set_tuning(settings, seed)
        self.heat(settings["hot"], 0.0, 0)
        if start is not None:
            self.load(start)

    @property
    def cost(self) -> float:
        return float(self._search["now"]["cost"][0])

    @property
    def excess(self) -> int:
        """The number of movements beyond the limits of their slots."""
        return int(self._search["now"]["excess"][0])

    @property
    def faults(self) -> int:
        return int(self._search["now"]["faults"][0])

    @property
    def faulty_tails(self) -> set[int]:
        """The indexes of the aircraft that miss their fixed visit."""
        return set(np.flatnonzero(self._tails["fault"]).tolist())

    @property
    def gaps(self) -> int:
        """The flights with no crew, and the breaches of the limits of maintenance."""
        return int(self._search["now"]["gaps"][0])

    @property
    def tails_in_breach(self) -> list[int]:
        """The indexes of the aircraft that exceed a limit between maintenance visits."""
        return np.flatnonzero(self._tails["maintenance"]["breaches"]).tolist()

    @property
    def is_valid(self) -> bool:
        return self.excess == 0 and self.faults == 0 and self.gaps == 0

    @property
    def base_weight(self) -> float:
        return float(self._search["base_weight"][0])

    @property
    def course(self) -> Course:
        fields = {name: self._search[name][0] for name in _COURSE}
        return Course(fields, *(weights.copy() for weights in self._weights))

    @property
    def _weights(self) -> tuple[Rows, Rows, Rows, Rows]:
        tails = self._tails
        return (
            self._slots["weight"],
            tails["fault_weight"],
            self._flight_crews["weight"],
            tails["maintenance"]["weight"],
        )

    def follow(self, course: Course) -> None:
        """Adopts a temperature and weights. Call this before ``load``, which lists the weighted slots."""
        for name, value in course.fields.items():
            self._search[name] = value
        for own, weights in zip(self._weights, course[1:], strict=True):
            own[:] = weights

    def heat(
        self,
        hot: float,
        base_weight: float,
        allowance: int,
        slot_growth: float = Tuning.slot_growth,
        gaps: int = 0,
    ) -> None:
        """Set a round's first temperature and weights, and the excess and gaps that it puts up with."""
        fields = {"tick": 0, "hot": hot, "temperature": hot, "slots_are_hard": False}
        fields |= {"base_weight": base_weight, "first_excess": allowance}
        fields |= {"gap_weight": self._settings["gap_weight"], "first_gaps": gaps}
        faults = np.full(len(self._tails), self._settings["fault_weight"])
        self.follow(
            Course(
                fields,
                np.zeros(len(self._slots)),
                faults,
                np.zeros(len(self._flight_crews)),
                np.zeros(len(faults)),
            )
        )
        for name in ("hard_from", "base_floor", "gap_share", "cancel_in_gap"):
            self._search["tuning"][name] = self._settings[name]
        self._search["tuning"]["slot_growth"] = slot_growth

    def heat_within_slots(self, hot: float) -> None:
        """Starts a round in which no move may overfill a slot. The state must be valid."""
        self.heat(hot, self._settings["fault_weight"], 0)
        self._search["slots_are_hard"] = True
        self._search["tuning"]["hard_from"] = 0
        self._search["tuning"]["base_floor"] = self._settings["fault_weight"]

    def heat_to_close_gaps(self) -> None:
        """Make the next round a cold one that keeps the slots, if they are kept now."""
        self.heat_within_slots(self._settings["cold"])
        self._search["slots_are_hard"] = self.excess == 0

    def aim_at_gaps(self, may_cancel: bool) -> None:
        """Give most moves to the gaps until the next round, or all if no flight may be cancelled yet."""
        tuning, settings = self._search["tuning"], self._settings
        tuning["gap_share"] = settings["gap_share_at_first"] if may_cancel else 1.0
        tuning["cancel_in_gap"] = settings["cancel_in_gap"] if may_cancel else 0.0

    def mix(self, shares: Rows) -> None:
        """Sets how often each of ``MOVES`` is drawn."""
        places = (np.arange(_MIX_SIZE) + 0.5) / _MIX_SIZE * shares.sum()
        self._mix[:] = np.searchsorted(np.cumsum(shares), places)

    def anneal(self, moves: int, progress: float) -> None:
        run_search(self._root.handle(), moves, progress, False)

    def take_back(self) -> None:
        run_search(self._root.handle(), 0, 0.0, True)

    def load(self, start: Snapshot, division: Division | None = None, thread: int = 0) -> None:
        self._set_partition(division or Division(1, (), 0), thread)
        lent, search = self._heap.lent, self._search
        with (
            lent(search["flight_records"], start.flights),
            lent(search["group_records"], start.groups),
            lent(search["crews"]["records"], start.legs),
            lent(search["visits"]["records"], start.visits),
        ):
            load_records(self._root.handle())

    def snapshot(self, own_part: bool = False) -> Snapshot:
        save_records(self._root.handle(), own_part)
        search = self._search
        flights = self._heap.copy_of(search["flight_records"], state.FlightRecord)
        groups = self._heap.copy_of(search["group_records"], state.GroupRecord)
        counts = int(search["saved_unhappy"][0]), int(search["saved_changes"][0])
        legs = self._heap.copy_of(search["crews"]["records"], LegRecord)
        visits = self._heap.copy_of(search["visits"]["records"], VisitRecord)
        costs = self.cost, self.cost - float(search["surcharge"][0])
        return Snapshot(flights, groups, legs, visits, *costs, *counts, self.is_valid)

    def _set_partition(self, division: Division, thread: int) -> None:
        partition, cuts = self._search["partition"], np.array(division.cuts, dtype=np.int32)
        partition["threads"], partition["thread"], partition["patience"] = (
            division.threads,
            thread,
            division.patience,
        )
        parts = np.searchsorted(cuts, np.arange(len(self._part_ends)) * HOUR, side="right")
        self._part_ends[:] = np.where(parts == thread, np.append(cuts, state.NEVER)[parts], 0)
        self._cuts[: len(cuts)] = cuts
        partition["cuts"]["size"] = len(cuts)

    def _link_airports(self, tables: Mapping[type[Row], Table[Any]], empty: SearchTables) -> None:
        lend, airports = self._heap.lend, tables[state.Airport].rows
        words = len(airports) // 64 + 1
        lend(airports["pairs"], tables[state.Pair].rows)
        lend(airports["slots"], tables[state.Slot].rows[: empty.hour_slots])
        lend(airports["stands"], tables[state.Stand].rows)
        lend(airports["serves"], np.zeros(len(airports) * words, dtype=np.int64))
        lend(airports["served_by"], np.zeros(len(airports) * words, dtype=np.int64))
        lend(self._search["query"]["gateways"], np.zeros(words, dtype=np.int64))
        timetable = tables[state.Flight].addresses(empty.timetable)
        lend(tables[state.Pair].rows["timetable"], timetable, empty.timetable_counts)
        lend(self._tails["ground_periods"], tables[state.GroundPeriod].rows, empty.period_counts)
        barred = tables[state.Airport].addresses(list(chain(*empty.barred)))
        lend(self._tails["barred"], barred, list(map(len, empty.barred)))
        families = np.array(list(chain(*empty.stands_in_for)), dtype=np.int32)
        lend(self._tails["stands_in_for"], families, list(map(len, empty.stands_in_for)))
        self._search["changes_types"] = len(families) > 0

    def _link_root(self, tables: Mapping[type[Row], Table[Any]], problem: Problem) -> None:
        lend, search, window = self._heap.lend, self._search, problem.situation.instance.window
        lend(search["airports"], tables[state.Airport].rows)
        lend(search["tails"], tables[state.Tail].rows[: problem.working_tails])
        lend(search["flights"], tables[state.Flight].rows)
        lend(search["bookings"], tables[state.Booking].rows)
        search["scheduled"] = len(problem.flights)
        search["passengers"] = tables[state.Booking].rows["count"].sum()
        search["window_start"] = problem.situation.clock - problem.midnight
        search["window_end"] = window.end - problem.midnight
        self._part_ends, self._cuts = np.zeros((2, (window.end - problem.midnight) // HOUR + 1), np.int32)
        lend(search["partition"]["ends"], self._part_ends)
        lend(search["partition"]["cuts"], self._cuts)

    def _link_crews_and_visits(self, problem: Problem, empty: SearchTables) -> None:
        heap, search = self._heap, self._search
        search["has_gaps_to_mind"] = problem.has_gaps_to_mind
        self._flight_crews = (
            empty.crews.link(heap, search["crews"]) if empty.crews else heap.table(FlightCrew, 0).rows
        )
        if problem.has_maintenance:
            link_visits(problem, empty.families, heap, search["visits"], self._tails)

    def _set_prices(self, problem: Problem, empty: SearchTables) -> None:
        prices, pricing = self._search["prices"], FlightPricing(problem.situation, problem.options)
        for name, price in asdict(pricing.terms).items():
            prices["flights"][name] = price
        prices["minds_own_trips"] = pricing.terms.minds_own_trips
        prices["rounds_hours_up"] = problem.situation.instance.airline is None
        prices["confirmed_seat"] = (
            pricing.prohibitive / 10 if pricing.terms.keeps_seats else pricing.terms.bump
        )
        load_passenger_prices(self._heap, prices["passengers"], problem.demand)
        prices["highest_weight"] = 100 * pricing.prohibitive
        most = problem.constraints.most_changes
        prices["most_changes"] = (
            state.NEVER if most is None else min(most, state.NEVER) - problem.pinned_changes
        )
        self._heap.lend(prices["stand_rewards"], np.array(empty.stand_rewards, dtype=np.float64))

    def _set_tuning(self, settings: Mapping[str, float], seed: int) -> None:
        for name in Tuning.__annotations__:
            self._search["tuning"][name] = settings[name]
        self._mix = np.zeros(_MIX_SIZE, dtype=np.int32)
        self._heap.lend(self._search["move_mix"], self._mix)
        self.mix(usual_shares(settings))
        self.tallies = self._heap.table(state.Tally, len(MOVES)).rows
        self._heap.lend(self._search["tallies"], self.tallies)
        self._search["random_state"] = np.random.default_rng(seed).integers(2**63)


def usual_shares(settings: Mapping[str, float]) -> Rows:
    """Returns the weight of each of ``MOVES`` before any adaptation."""
    return np.array([settings.get(f"{move}_moves", 0) for move in MOVES], dtype=np.float64)


def load_moves() -> None:
    """Compiles the search's moves, or reads them from the cache, by running them on nothing."""
    nothing = Heap().table(state.Search, 1)
    run_search(nothing.handle(), 0, 0.0, False)


def load_snapshots() -> None:
    """Compiles the kernels that load and save a plan, or reads them from the cache."""
    nothing = Heap().table(state.Search, 1)
    load_records(nothing.handle())
    save_records(nothing.handle(), False)
