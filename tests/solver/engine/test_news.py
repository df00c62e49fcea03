"""Whatever is reported of the flights, the day has a valid plan, and that plan keeps the facts.

To try more days, set ``SKYMEND_RANDOM_DAYS`` to a range of seeds such as ``0-200``.
"""

from dataclasses import replace
from random import Random

import pytest

from solver import Options
from solver.analysis import tabulate
from solver.control import action_list, find_damage
from solver.generate.augmenting import augmented
from solver.model.disruptions import MOVEMENT_KINDS, Movement
from solver.model.situation import Situation
from tests.solver.engine.random_days import MIXES, solved
from tests.solver.engine.test_random_days import END, FIRST
from tests.solver.storms import storm


def any_movement(situation, random):
    instance, clock = situation.instance, situation.clock
    flights = sorted(
        (status.reference for status in situation.statuses.values()),
        key=lambda flight: abs(flight.departure + 45 - clock),
    )
    flight, kind = random.choice(flights[:4]), random.choice(MOVEMENT_KINDS)
    if kind == "diversion":
        airport = random.choice(["NEW", flight.origin, random.choice(list(instance.airports))])
        return Movement(flight.key, kind, clock + random.randint(-20, 60), airport)
    if kind.endswith("estimate"):
        return Movement(flight.key, kind, clock + random.randint(-20, 180))
    real = [name for name, aircraft in instance.fleet.items() if not aircraft.is_shuttle]
    aircraft = random.choice(["", "", *real]) if kind == "off_block" else ""
    return Movement(flight.key, kind, clock - random.randint(1, 60), aircraft=aircraft)


@pytest.mark.parametrize("seed", range(FIRST + 1, END, 3))
def test_any_news_leaves_a_valid_plan_that_keeps_the_facts(seed):
    random = Random(seed)
    day = augmented(storm(3, random.randrange(10_000)), MIXES[seed % len(MIXES)])
    options = Options(time_limit=20, work_limit=2_000, threads=1, seed=seed, rules="plain")
    situation, movements = Situation(day, "plain"), []
    now, parent = day.window.start + random.randint(0, 240), None
    for _ in range(3):
        movements += [any_movement(replace(situation, now=now), random) for _ in range(3)]
        if random.random() < 0.4:
            movements.pop(0)
        reported = replace(day, disruptions=replace(day.disruptions, movements=tuple(movements)))
        situation = Situation(reported, "plain", (), parent, now)
        result = solved(situation, options)
        assert [(stage.name, stage.failure) for stage in result.stages if stage.failure] == []
        assert result.plan, result.conflict.message
        for key, news in situation.news.items():
            if news.has_left and key in situation.statuses:
                flown = result.plan.flown[key]
                assert news.off_block in (None, flown.departure)
                assert news.diverted_to in ("", flown.destination)
        assert find_damage(situation).plan.flights and tabulate(situation, result.plan)
        assert all(action.text for action in action_list(situation, result.plan).actions)
        now, parent = situation.clock + random.randint(5, 120), result.plan
