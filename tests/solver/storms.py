"""Small synthetic airlines with further seeded trouble of every kind, some of it awkward."""

import random
from dataclasses import replace
from itertools import permutations

from hypothesis import strategies as st

from solver.generate import generate_instance
from solver.model.airline import AirlineData
from solver.model.disruptions import (
    UNCHANGED,
    CapacityChange,
    DepartureSlot,
    Disruptions,
    FlightDisruption,
    Outage,
)
from solver.model.instance import Curfew, Position, Weights
from solver.model.rights import RIGHTS


def storm(aircraft, seed):
    instance = generate_instance(aircraft, seed)
    draw = random.Random(seed)
    start, end = instance.window

    def period():
        opens = draw.randrange(start, end - 60) // 30 * 30
        return opens, opens + 30 * draw.randint(1, 12)

    ahead = [flight.key for flight in instance.schedule.values() if start <= flight.departure < end - 300]
    hit = draw.sample(ahead, min(len(ahead), draw.randint(0, 2)))
    given = instance.disruptions
    disruptions = Disruptions(
        given.flights + tuple(FlightDisruption(key, draw.choice([None, 10, 45])) for key in hit),
        given.outages
        + tuple(Outage(draw.choice(list(instance.fleet)), *period()) for _ in range(draw.randint(0, 1))),
        given.capacity_changes
        + tuple(
            CapacityChange(draw.choice(list(instance.airports)), *period(), 0, 0)
            for _ in range(draw.randint(0, 2))
        ),
    )
    weights = draw.choice([Weights(1, 1, 1), Weights(2, 0.3, 0.5)])
    return replace(instance, disruptions=disruptions, costs=replace(instance.costs, weights=weights))


def airline_storm(aircraft, seed):
    """The same trouble on an airline's own day, which has every rule that ROADEF lacks."""
    instance, draw = storm(aircraft, seed), random.Random(seed + 1)
    start, end = instance.window
    codes, keys = (
        list(instance.airports),
        [key for key, f in instance.schedule.items() if f.departure > start],
    )
    busy = [flight.origin for flight in instance.schedule.values()]

    def restriction():
        opens, percent = draw.randrange(start, end - 60), draw.random() < 0.4
        rates = [draw.choice([UNCHANGED, 0, 50 if percent else 1, 30 if percent else 3]) for _ in range(2)]
        closes, cause = opens + draw.randint(20, 400), draw.choice(["weather", "technical"])
        return CapacityChange(draw.choice(busy), opens, closes, *rates, percent, draw.random() < 0.5, cause)

    airports = {
        code: replace(
            airport,
            position=Position(draw.uniform(30, 60), draw.uniform(-20, 40)),
            country=draw.choice(["FR", "US"]),
            connection=draw.choice([20, 30]),
            curfew=draw.choice([None, Curfew(draw.randint(21 * 60, 23 * 60), draw.randint(5 * 60, 7 * 60))]),
        )
        for code, airport in instance.airports.items()
    }
    fleet = {
        name: replace(each, barred_airports=frozenset(draw.sample(codes, draw.choice([0, 0, 1]))))
        for name, each in instance.fleet.items()
    }
    like = draw.choice([each for each in fleet.values() if not each.is_shuttle])
    fleet["standby"] = replace(like, name="standby", model="Other", family="Other", maintenance=None)
    families = sorted({each.family for each in fleet.values() if not each.is_shuttle})
    slots = [
        DepartureSlot(key, instance.schedule[key].departure + draw.randint(-30, 120))
        for key in draw.sample(keys, min(len(keys), 2))
    ]
    changes = instance.disruptions.capacity_changes + tuple(restriction() for _ in range(4))
    return replace(
        instance,
        airline=AirlineData(),
        airports=airports,
        fleet=fleet,
        timetable={n: replace(line, designator=f"XY{n}") for n, line in instance.timetable.items()},
        bookings={n: replace(each, price=each.price + n / 7) for n, each in instance.bookings.items()},
        costs=replace(instance.costs, rights=RIGHTS[draw.choice(["eu261", "us", "none"])]),
        family_changes=frozenset(pair for pair in permutations(families, 2) if draw.random() < 0.6),
        disruptions=replace(instance.disruptions, capacity_changes=changes, departure_slots=tuple(slots)),
    )


airline_storms = st.builds(airline_storm, st.integers(2, 16), st.integers(0, 10_000))
storms = st.builds(storm, st.integers(2, 16), st.integers(0, 10_000))
profiles = st.sampled_from(["operations", "challenge"])
readings = st.sampled_from(["roadef", "plain"])
