"""One thread's search, as Python drives it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solver.native import Heap, Row, Table
from solver.oscillation.annealing import MOVES, anneal
from solver.oscillation.blueprint import Blueprint
from solver.oscillation.kernels import state
from solver.oscillation.problem import Problem, Snapshot
from solver.oscillation.records import load_records, save_records


class Searcher:
    def __init__(
        self,
        problem: Problem,
        blueprint: Blueprint,
        settings: Mapping[str, float],
        start: Snapshot,
        seed: int = 0,
    ) -> None:
        self._heap = Heap()
        self._root = self._heap.table(state.Search, 1)
        self._search = self._root.rows
        tables = self._heap.tables(blueprint.contents)
        tables[state.Tail].rows["fault_weight"] = settings["fault_weight"]
        self._link_airports(tables, blueprint)
        self._link_root(tables, problem)
        self._set_tariff(problem, blueprint)
        self._set_tuning(settings, seed)
        self._load(start)

    @property
    def cost(self) -> float:
        return float(self._search["now"]["cost"][0])

    @property
    def excess(self) -> int:
        """Movements beyond the limits of their slots."""
        return int(self._search["now"]["excess"][0])

    @property
    def is_valid(self) -> bool:
        return self.excess == 0 and not self._search["now"]["faults"][0]

    @property
    def accepted(self) -> dict[str, int]:
        return dict(zip(MOVES, self._search["accepted"][0].tolist(), strict=True))

    def heat(self, hot: float, base_weight: float, allowance: int) -> None:
        """Sets how a round starts: its temperature, the weight of slots, and the excess put up with."""
        self._search["hot"] = self._search["temperature"] = hot
        self._search["base_weight"] = base_weight
        self._search["first_excess"] = allowance

    def heat_within_slots(self, hot: float) -> None:
        """For a valid state: slots are hard from the first move."""
        tuning = self._search["tuning"]
        tuning["hard_from"] = 0
        tuning["base_floor"] = tuning["fault_weight"]
        self.heat(hot, tuning["base_floor"][0], 0)

    def anneal(self, moves: int, progress: float) -> None:
        anneal(self._root.handle(), moves, progress)

    def snapshot(self) -> Snapshot:
        surcharge = save_records(self._root.handle())
        flights = self._heap.copy_of(self._search["flight_records"], state.FlightRecord)
        parcels = self._heap.copy_of(self._search["parcel_records"], state.ParcelRecord)
        return Snapshot(
            flights, parcels, self.cost, self.cost - surcharge, int(self._search["unhappy"]["size"][0])
        )

    def _link_airports(self, tables: Mapping[type[Row], Table[Any]], blueprint: Blueprint) -> None:
        lend, airports = self._heap.lend, tables[state.Airport].rows
        words = len(airports) // 64 + 1
        lend(airports["pairs"], tables[state.Pair].rows)
        lend(airports["slots"], tables[state.Slot].rows)
        lend(airports["stands"], tables[state.Stand].rows)
        lend(airports["serves"], np.zeros(len(airports) * words, dtype=np.int64))
        lend(airports["served_by"], np.zeros(len(airports) * words, dtype=np.int64))
        lend(self._search["query"]["gateways"], np.zeros(words, dtype=np.int64))
        timetable = tables[state.Flight].addresses(blueprint.timetable)
        lend(tables[state.Pair].rows["timetable"], timetable, blueprint.timetable_counts)
        lend(tables[state.Tail].rows["breaks"], blueprint.breaks, blueprint.break_counts)

    def _link_root(self, tables: Mapping[type[Row], Table[Any]], problem: Problem) -> None:
        lend, search, window = self._heap.lend, self._search, problem.situation.instance.window
        lend(search["airports"], tables[state.Airport].rows)
        lend(search["tails"], tables[state.Tail].rows[: problem.working_tails])
        lend(search["flights"], tables[state.Flight].rows)
        lend(search["bookings"], tables[state.Booking].rows)
        search["scheduled"] = search["flights_in_use"] = len(problem.flights)
        search["passengers"] = tables[state.Booking].rows["count"].sum()
        search["window_start"] = window.start - problem.midnight
        search["window_end"] = window.end - problem.midnight

    def _set_tariff(self, problem: Problem, blueprint: Blueprint) -> None:
        tariff, demand = self._search["tariff"], problem.demand
        tariff["credits"] = problem.options.profile == "challenge"
        if problem.options.profile == "operations":
            for change in ("cancel", "create", "swap", "retime"):
                tariff[change] = getattr(problem.options.prices, change)
        tariff["meal"], tariff["hotel"] = demand.meal_cost, demand.hotel_cost
        tariff["downgrades"] = demand.downgrade_fees().ravel()
        self._heap.lend(tariff["stand_rewards"], np.array(blueprint.stand_rewards, dtype=np.float64))

    def _set_tuning(self, settings: Mapping[str, float], seed: int) -> None:
        for name, value in settings.items():
            self._search["tuning"][name] = value
        weights = [int(settings.get(f"{move}_moves", 0)) for move in MOVES]
        self._heap.lend(self._search["move_mix"], np.repeat(np.arange(len(MOVES), dtype=np.int32), weights))
        self._search["random_state"] = np.random.default_rng(seed).integers(2**63)

    def _load(self, start: Snapshot) -> None:
        self._heap.lend(self._search["flight_records"], start.flights)
        self._heap.lend(self._search["parcel_records"], start.parcels)
        load_records(self._root.handle())
        self._heap.empty(self._search["flight_records"])
        self._heap.empty(self._search["parcel_records"])


def load_search() -> None:
    """Compiles the kernels, or reads them from the cache, by running them on nothing."""
    heap = Heap()
    nothing = heap.table(state.Search, 1).handle()
    load_records(nothing)
    save_records(nothing)
    anneal(nothing, 0, 0.0)
