"""The master problem that decides how many passengers of each journey take each trip found so far."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import floor, inf
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.methods.large_steps.trip_pricer import SeatNumbers, TripPricer
from solver.mip.column_generation import Column, Master, is_fractional
from solver.mip.highs import INTEGER_TOLERANCE
from solver.model.flights import Leg
from solver.model.objective_terms import LEAST_GAIN
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.trips import Service, can_travel, legs_of, own_arrival, trip_cost
from solver.stopping.budget import Budget

Choice: TypeAlias = tuple[int, SeatNumbers]
"""The name of a column: the index of a journey, and a trip for it."""

_REBOOKING_TIE_BREAK = 1e-4
"""These money units are added for each leg of a new trip, so that nobody is moved for nothing."""
_CONFIRMED_SEAT = 0.01
"""Where nobody may be bumped, the LP charges this share of the prohibitive price for it."""
_NOT_FLOWN = -1
"""The seat number of a leg whose flight is not flown."""


class SeatingMaster(Master[int, Choice]):
    """A master with a row for each journey, and after those a row for each cabin of each flight.

    Passengers on no trip are lost, so a column costs what its trip costs less the cost of a lost passenger.
    """

    def __init__(self, situation: Situation, demand: Demand, plan: Plan, reserved: Mapping[Leg, int]) -> None:
        self._demand, fleet = demand, situation.instance.fleet
        flights = (flight for flight in plan.flown.values() if flight.departure >= situation.clock)
        services = [Service(demand, flight, fleet[flight.aircraft or ""]) for flight in flights]
        self.pricer = TripPricer(situation, demand, demand.journeys, services)
        terms, by_key = demand.terms, {service.flight.key: service for service in services}
        self._bump = _CONFIRMED_SEAT * demand.prohibitive if terms.keeps_seats else terms.bump
        arrivals = (own_arrival(journey, by_key) if self._bump else None for journey in demand.journeys)
        self._bumped_after = [inf if own is None else own - LEAST_GAIN for own in arrivals]
        """For each journey, the last arrival on another trip that is no bump."""
        self.pricer.charge_for_bumps(self._bump, self._bumped_after)
        self._legs = legs_of(tuple(self.pricer.seats))
        self._numbers = {leg: number for number, leg in enumerate(self._legs)}
        for leg in reserved.keys() & self._numbers.keys():
            self.pricer.capacity[self._numbers[leg]] -= reserved[leg]
        self.booked = [self.seat_numbers(journey.booked) for journey in demand.journeys]
        """The booked trip of each journey."""
        self.passengers = np.array([journey.passengers for journey in demand.journeys], dtype=np.int64)
        self._lost_costs = [
            journey.loss + self._bump * (after < inf)
            for journey, after in zip(demand.journeys, self._bumped_after, strict=True)
        ]
        self.all_lost_cost = float(self.passengers @ self._lost_costs)
        """The constant that the master's objective leaves out."""
        self._capacities: list[int] = [*self.passengers.tolist(), *self.pricer.capacity.tolist()]
        super().__init__(lambda row: (-inf, self._capacities[row]))
        self.require(range(len(self._capacities)))

    def seat_numbers(self, legs: Sequence[Leg]) -> SeatNumbers:
        """Return a trip in the form that names its column."""
        return tuple([self._numbers.get(leg, _NOT_FLOWN) for leg in legs])

    def columns_for(self, choices: Iterable[Choice]) -> list[Column[int, Choice]]:
        """Return a column for each of these trips that is new and that the times of the flights allow."""
        columns, first_seat = [], len(self._lost_costs)
        for index, numbers in choices:
            if (index, numbers) in self.columns or _NOT_FLOWN in numbers:
                continue
            journey, path = self._demand.journeys[index], self.pricer.path(numbers)
            if can_travel(journey, path):
                cost = trip_cost(self._demand, journey, path) - self._lost_costs[index]
                cost += self._tie_break(index, numbers)
                if path and path[-1][0].arrival > self._bumped_after[index] and numbers != self.booked[index]:
                    cost += self._bump
                rows = dict.fromkeys([index, *[first_seat + seat for seat in numbers]], 1.0)
                columns.append(Column((index, numbers), cost, rows))
        return columns

    def cost(self, counts: Mapping[Choice, float]) -> float:
        """Return what all passengers cost with these numbers on the trips."""
        costs = [(self.columns[name].cost - self._tie_break(*name)) * count for name, count in counts.items()]
        return self.all_lost_cost + sum(costs)

    def prices(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the last LP's price of each seat, and each journey's lowest price on its known trips."""
        duals = np.fromiter(self.duals.values(), np.float64)
        journeys, seats = np.split(duals, [len(self._lost_costs)])
        # Rounding noise would otherwise start a search for each journey that already costs nothing.
        return np.maximum(0.0, -seats), (self._lost_costs + journeys).round(7)

    def round_solution(self, budget: Budget) -> dict[Choice, int]:
        """Round the last LP down and fill the free seats. A MIP then improves on that near the fractions."""
        counts = {name: floor(self.values.get(name, 0.0) + INTEGER_TOLERANCE) for name in self.columns}
        self._fill(counts)
        fractional = (name for name, value in self.values.items() if is_fractional(value))
        contested = {row for name in fractional for row in self.columns[name].rows}
        journeys = {name[0] for name in self.values if not contested.isdisjoint(self.columns[name].rows)}
        if journeys and budget.seconds_left > 0:
            self._improve(
                counts, {name: count for name, count in counts.items() if name[0] in journeys}, budget
            )
        return {name: count for name, count in counts.items() if count}

    def groups(self, counts: Mapping[Choice, int]) -> Iterator[PassengerGroup]:
        """Yield the passengers on each trip, and then those who are lost."""
        for (journey, path), count in counts.items():
            yield PassengerGroup(journey, count, tuple([self._legs[seat] for seat in path]))
        for journey, lost in enumerate(self._slack(counts)[: len(self._lost_costs)]):
            if lost:
                yield PassengerGroup(journey, lost, ())

    def _tie_break(self, journey: int, path: SeatNumbers) -> float:
        return (path != self.booked[journey]) * len(path) * _REBOOKING_TIE_BREAK * self._demand.money_unit

    def _slack(self, counts: Mapping[Choice, int]) -> list[int]:
        slack = self._capacities.copy()
        for name, count in counts.items():
            for row in self.columns[name].rows if count else ():
                slack[row] -= count
        return slack

    def _fill(self, counts: dict[Choice, int]) -> None:
        """Seat the passengers who are left, first on the trips with the largest fractions in the LP."""
        slack = self._slack(counts)

        def rank(column: Column[int, Choice]) -> tuple[float, float]:
            return round(counts[column.name] - self.values.get(column.name, 0.0), 2), column.cost

        wanted = [column for column in self.columns.values() if slack[column.name[0]] and column.cost < 0]
        for column in sorted(wanted, key=rank):
            room = min([slack[row] for row in column.rows])
            counts[column.name] += room
            for row in column.rows:
                slack[row] -= room

    def _improve(self, counts: dict[Choice, int], free: Mapping[Choice, int], budget: Budget) -> None:
        slack = self._slack(counts | dict.fromkeys(free, 0))
        part = Master[int, Choice](lambda row: (-inf, slack[row]))
        part.add(self.columns[name] for name in free)
        found = part.solve_integer(budget, free, mip_rel_gap=0.0, mip_abs_gap=0.01)
        if found and found.cost < sum(self.columns[name].cost * count for name, count in free.items()):
            counts |= {name: round(found.values.get(name, 0.0)) for name in free}
