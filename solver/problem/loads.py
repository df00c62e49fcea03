"""What a flight's passengers cost if it alone is moved, cancelled or given another aircraft.

The methods that do not plan passengers put these estimates on their flights.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from math import inf

from solver.model.clock import Moment
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.problem.demand import Demand, Journey, PassengerGroup
from solver.problem.passenger_prices import LONGEST_DELAY
from solver.problem.trips import seats_of


class Loads:
    """The passengers aboard each flight of ``priced``, and the seats that are taken on all flights.

    ``line_of`` gives the times of a flight, and ``reserved`` the seats that crews take. A missed connection
    costs ``missed_share`` of not carrying the passenger. One whom a valid plan must carry costs
    ``surcharge`` more to lose.
    """

    def __init__(
        self,
        demand: Demand,
        groups: Iterable[PassengerGroup],
        line_of: Callable[[FlightKey], Flight],
        priced: Container[FlightKey],
        reserved: Mapping[Leg, int] | None = None,
        missed_share: float = 1.0,
        surcharge: float = 0.0,
    ) -> None:
        self._demand, self._line_of, self._missed_share = demand, line_of, missed_share
        self.taken: Counter[Leg] = Counter(reserved)
        self._counts: Counter[FlightKey] = Counter()
        self._losses: defaultdict[FlightKey, float] = defaultdict(float)
        self._aboard: defaultdict[FlightKey, list[tuple[Journey, int, float, float, float, bool]]]
        self._aboard = defaultdict(list)
        self._fee = max(demand.downgrade_fees[1][2])
        for index, size, legs in groups:
            journey = demand.journeys[index]
            loss = journey.lost_cost + surcharge * journey.must_travel
            for place, leg in enumerate(legs):
                self.taken[leg] += size
                if (key := leg.flight) in priced:
                    self._counts[key] += size
                    self._losses[key] += size * loss
                    ready, land_by = self._slack(journey, legs, place)
                    self._aboard[key].append((journey, size, loss, ready, land_by, place + 1 == len(legs)))

    def count(self, key: FlightKey) -> int:
        return self._counts[key]

    def loss(self, key: FlightKey) -> float:
        """Returns the cost if none of the flight's passengers is carried."""
        return self._losses[key]

    def cost_at(self, key: FlightKey, departure: Moment, arrival: Moment) -> float:
        """Returns the cost if the flight's passengers all travel at these times instead."""
        cost = 0.0
        for journey, size, loss, ready, land_by, is_last in self._aboard[key]:
            if departure < ready or arrival > land_by:
                cost += size * loss * self._missed_share
            elif is_last and arrival > journey.due:
                is_too_late = journey.limited and arrival - journey.due > LONGEST_DELAY
                cost += size * (loss if is_too_late else min(loss, journey.delay_cost(arrival)))
        return cost

    def free_seats(self, key: FlightKey, aircraft: Aircraft) -> int:
        """Returns the free seats in all cabins together, which is below zero if the aircraft is too small."""
        return sum(seats_of(aircraft)) - sum(self.taken[Leg(key, cabin)] for cabin in CABINS)

    def overflow_cost(self, key: FlightKey, aircraft: Aircraft) -> float:
        """Returns the cost of the passengers who get no seat on this aircraft, or none above economy."""
        if not self._counts[key]:
            return 0.0
        downgraded = sum(self.taken[Leg(key, cabin)] for cabin in CABINS[:-1]) - sum(seats_of(aircraft)[:-1])
        unseated = max(0, -self.free_seats(key, aircraft))
        return unseated * self.loss(key) / self.count(key) + max(0, downgraded) * self._fee

    def _slack(self, journey: Journey, legs: tuple[Leg, ...], place: int) -> tuple[float, float]:
        """Returns a leg's first departure and last arrival. A connection already missed sets no limit."""
        own, connections = self._line_of(legs[place].flight), self._demand.connections
        ready, land_by = journey.ready, inf
        if place:
            ready = self._line_of(legs[place - 1].flight).arrival + connections[own.origin]
        if own.origin == journey.turn:
            ready = max(ready, journey.turn_ready)
        if place + 1 < len(legs):
            land_by = self._line_of(legs[place + 1].flight).departure - connections[own.destination]
        return ready if ready <= own.departure else -inf, land_by if land_by >= own.arrival else inf
