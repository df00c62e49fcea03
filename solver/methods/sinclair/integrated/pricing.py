"""The pricing of passengers' trips over the plan's flights and the subproblem's arcs."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from solver.methods.large_steps.assignment import Name
from solver.methods.large_steps.linked import LinkedMaster
from solver.methods.large_steps.trip_pricer import TripPricer
from solver.mip.column_generation import Priced
from solver.model.flights import CABINS
from solver.problem.trips import Path, can_travel
from solver.stopping.budget import Budget, OutOfTime

_LEAST_GAIN = 1e-3
"""A trip becomes a column only if it saves each passenger more than this."""


class TripPricing:
    """The search for trips that would lower a master's LP."""

    def __init__(self, master: LinkedMaster, budget: Budget) -> None:
        model, working = master.model, master.model.working
        self._master, self._model, self._budget = master, model, budget
        self._commodities = [commodity for commodity in model.commodities if not commodity.journey.protected]
        journeys = [commodity.journey for commodity in self._commodities]
        flown = (service for service in working.services.values() if service.aircraft)
        first = min((journey.ready for journey in journeys), default=0)
        services = [s for s in dict.fromkeys((*model.most_seats, *flown)) if s.departure >= first]
        self._pricer = TripPricer(working.situation, working.demand, journeys, services)
        self._pricer.capacity[:] = [max(0, model.room(*seat)) for seat in self._pricer.seats]
        self._places = {("seat", *seat): place for place, seat in enumerate(self._pricer.seats)}
        self._numbers = {commodity: number for number, commodity in enumerate(self._commodities)}

    def price(self) -> Priced[Name, Name]:
        """Return the cheapest trips and the Lagrangian bound.

        A commodity whose link rows have a price sees seat prices of its own, so it is searched again by
        itself.
        """
        duals = self._master.duals
        prices, links = np.zeros(len(self._places)), defaultdict[int, list[tuple[int, float]]](list)
        for row, dual in duals.items():
            if dual < 0 and row in self._places:
                prices[self._places[row]] = -dual
            elif dual < 0 and row[0] == "link" and row[1] in self._numbers:
                links[self._numbers[row[1]]].append((self._places["seat", row[2], 0], -dual))
        to_beat = np.array([duals["commodity", commodity] for commodity in self._commodities])
        found = self._search(prices, to_beat) if self._commodities else {}
        for index in [index for index in found if index in links]:
            own_prices, alone = prices.copy(), np.zeros_like(to_beat)
            for place, price in links[index]:
                own_prices[place : place + len(CABINS)] += price
            alone[index] = to_beat[index]
            del found[index]
            found |= self._search(own_prices, alone)
        columns = [
            self._model.trip(self._commodities[index], path)
            for index, (saving, path) in found.items()
            if saving > _LEAST_GAIN and can_travel(self._commodities[index].journey, path)
        ]
        most_saved = sum(saving * self._commodities[index].count for index, (saving, _) in found.items())
        return Priced(columns, self._master.value - most_saved)

    def _search(
        self, prices: NDArray[np.float64], to_beat: NDArray[np.float64]
    ) -> dict[int, tuple[float, Path]]:
        """Return the saving for one passenger and the trip of each commodity that can do better."""
        priced = self._pricer.cheapest_trips(prices, to_beat, self._budget.is_spent)
        if priced is None:
            raise OutOfTime
        lowest, trips = priced
        return {
            index: (float(to_beat[index] - lowest[index]), self._pricer.path(seats))
            for index, seats in trips.items()
        }
