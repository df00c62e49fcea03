"""Each commodity's cheapest trip at the master's seat prices, over the plan's flights and the part's arcs."""

from collections import defaultdict
from copy import copy
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.methods.columns.seats import Seats
from solver.methods.draft.assignment import Name
from solver.methods.draft.commodities import lower_legs
from solver.methods.draft.linked import LinkedMaster
from solver.mip.column_generation import Priced
from solver.model.flights import CABINS, FlightKey, Leg
from solver.model.plan import Plan
from solver.problem.demand import Journey
from solver.problem.trips import Path, can_travel
from solver.stopping.budget import Budget, OutOfTime

_LEAST_GAIN = 1e-3


class Pricing:
    """Stage 3's shortest paths, on a timetable in which each service is a flight of its own number."""

    def __init__(self, master: LinkedMaster, budget: Budget) -> None:
        model, draft = master.model, master.model.draft
        self._master, self._model, self._budget = master, model, budget
        self._commodities = [commodity for commodity in model.commodities if not commodity.journey.protected]
        flown = (service for service in draft.services.values() if service.aircraft)
        first = min((commodity.journey.ready for commodity in self._commodities), default=0)
        self._services = [s for s in dict.fromkeys((*model.most_seats, *flown)) if s.departure >= first]
        self._copies: defaultdict[FlightKey, list[FlightKey]] = defaultdict(list)
        lines, anybody = [], next(iter(draft.situation.instance.fleet), None)
        for number, service in enumerate(self._services):
            lines.append(replace(service.flight, key=FlightKey(number, 0), aircraft=anybody))
            self._copies[service.flight.key].append(lines[-1].key)
        demand = copy(draft.demand)
        demand.journeys = [self._renumbered(commodity.journey) for commodity in self._commodities]
        self._seats = Seats(draft.situation, demand, Plan(tuple(lines), ()))
        seats = [(service, cabin) for service in self._services for cabin in range(len(CABINS))]
        self._seats.capacity[:] = [max(0, model.room(*seat)) for seat in seats]
        self._places = {("seat", *seat): place for place, seat in enumerate(seats)}
        self._numbers = {commodity: number for number, commodity in enumerate(self._commodities)}

    def _renumbered(self, journey: Journey) -> Journey:
        """The search reads a booking's legs only to spare them the fee for a downgrade."""
        legs = tuple(Leg(key, leg.cabin) for leg in lower_legs(journey) for key in self._copies[leg.flight])
        return journey._replace(booking=replace(journey.booking, legs=legs), booked=legs, must_arrive=False)

    def price(self) -> Priced[Name, Name]:
        """A commodity whose links have a price sees its own seat prices, and needs its own search."""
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
        """For the commodities that can do better: by how much for each passenger, and on which trip."""
        priced = self._seats.cheapest_trips(prices, to_beat, self._budget.is_spent)
        if priced is None:
            raise OutOfTime
        lowest, trips = priced
        return {
            index: (float(to_beat[index] - lowest[index]), self._path(seats))
            for index, seats in trips.items()
        }

    def _path(self, seats: tuple[int, ...]) -> Path:
        return tuple(
            (self._services[key.number], CABINS.index(cabin)) for key, cabin in self._seats.legs(seats)
        )
