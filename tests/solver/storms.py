"""Small synthetic airlines with further seeded trouble of every kind, some of it awkward."""

import random
from dataclasses import replace

from hypothesis import strategies as st

from solver.generate import generate_instance
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.instance import Weights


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


storms = st.builds(storm, st.integers(2, 16), st.integers(0, 10_000))
profiles = st.sampled_from(["operations", "challenge"])
readings = st.sampled_from(["roadef", "plain"])
