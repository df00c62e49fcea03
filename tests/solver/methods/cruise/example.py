"""The example of section 2 of Arikan, Gürel and Aktürk (2013)."""

from itertools import permutations

from solver.model.clock import DAY
from solver.model.cruise import ByCabin, Cruise, CruiseData, Engines, ModelCosts
from solver.model.instance import Airport, CapacityBand, Distance, Period, Seats
from tests.solver.small_airline import airline, at, booking, flight, tail

# Number, route, departure, minutes of cruise, miles.
_ROUTES = {
    "N322AA": [
        (1, "DCA-ORD", "07:50", 80, 610),
        (2, "ORD-DFW", "10:00", 120, 800),
        (3, "DFW-ORD", "13:00", 120, 800),
        (4, "ORD-DCA", "16:30", 80, 610),
    ],
    "N345AA": [
        (5, "LAX-ORD", "06:00", 200, 1745),
        (6, "ORD-MSP", "12:00", 50, 335),
        (7, "MSP-ORD", "14:00", 50, 335),
        (8, "ORD-LAX", "16:00", 200, 1745),
    ],
    "N5FCAA": [(9, "HNL-DFW", "05:30", 420, 3780), (10, "DFW-HNL", "14:00", 420, 3780)],
}
_AIRCRAFT = {
    "N322AA": ("DCA", Seats(0, 30, 270), 0.06),
    "N345AA": ("LAX", Seats(0, 27, 243), 0.10),
    "N5FCAA": ("HNL", Seats(0, 26, 234), 0.09),
}
_ITINERARIES = ["1", "1 2", "1 2 10", "1 6", "2", "2 10", "3", "3 4", "3 8"]
_ITINERARIES += ["4", "5", "5 6", "6", "7", "7 8", "8", "9", "10"]
_PASSENGERS = {
    "E": [183, 33, 12, 42, 153, 72, 67, 137, 3, 113, 65, 90, 57, 130, 113, 51, 234, 103],
    "B": [19, 4, 2, 5, 18, 6, 7, 13, 0, 15, 13, 8, 6, 16, 11, 5, 26, 10],
}
_CODES = ("DCA", "ORD", "DFW", "LAX", "MSP", "HNL")


def papers_example(opens="05:00"):
    lines = [(name, *line) for name, route in _ROUTES.items() for line in route]
    parties = [
        (" ".join(number + cabin for number in itinerary.split()), count)
        for cabin, counts in _PASSENGERS.items()
        for itinerary, count in zip(_ITINERARIES, counts, strict=True)
        if count
    ]
    cruise = CruiseData(
        {
            number: Cruise(minutes, 0.25 * miles**2.5 / minutes**1.5)
            for _, number, _, _, minutes, miles in lines
        },
        {name: Engines(cut, 1.5) for name, (_, _, cut) in _AIRCRAFT.items()},
        ModelCosts(20.0, ByCabin(2.0, 2.0, 0.05), ByCabin(200.0, 200.0, 50.0), 5000.0),
    )
    return airline(
        *(
            flight(n, route, leaves, name, minutes=minutes + 20)
            for name, n, route, leaves, minutes, _ in lines
        ),
        fleet=[
            tail(name, start, seats=seats, turn_round=30) for name, (start, seats, _) in _AIRCRAFT.items()
        ],
        bookings=[booking(legs, number, count) for number, (legs, count) in enumerate(parties, 1)],
        delays={1: 120},
        window=Period(at(opens), at("06:00+1")),
        airports={code: Airport(code, (CapacityBand(9, 9, 0, DAY),)) for code in _CODES},
        distances=dict.fromkeys(permutations(_CODES, 2), Distance(240, "D")),
        cruise=cruise,
    )
