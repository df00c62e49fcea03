"""A shift of random news and answers: every proposal is valid, and only news changes what has left.

To try more shifts, set ``SKYMEND_RANDOM_SHIFTS`` to their number.
"""

import os
from contextlib import suppress
from random import Random

import pytest
from django.core.exceptions import ValidationError

from recovery_site.desk import deciding, live, news, state
from recovery_site.desk.picture import picture_of
from recovery_site.instances.importing import store_instance
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenario_editing.editing import create_scenario
from solver.control import Cancel, Retime
from solver.generate.augmenting import augmented
from solver.model import CapacityChange, Movement, Outage
from solver.rules import check_plan
from tests.solver.storms import storm


def the_past(day):
    situation = picture_of(day).situation
    return {key: status.reference for key, status in situation.statuses.items() if situation.has_left(key)}


def any_news(day, random):
    picture, now = picture_of(day), day.present()
    flight = random.choice(
        sorted(picture.outlook.flights.values(), key=lambda each: abs(each.departure - now))[:4]
    )
    if picture.situation.has_left(flight.key):
        kind = random.choice(["arrival_estimate", "diversion"])
        return Movement(flight.key, kind, max(now, flight.arrival) + 40, "NEW" * (kind == "diversion"))
    return random.choice(
        [
            Outage(flight.aircraft, now, now + 200),
            CapacityChange(flight.origin, now, now + 120, 0, 0),
            Movement(flight.key, "estimate", flight.departure + 90),
        ]
    )


def answer(day, proposal, random):
    for decision in proposal["decisions"]:
        if (chance := random.random()) < 0.2 and decision["can_reject"]:
            deciding.reject(day, proposal["plan"], decision["key"])
        elif chance < 0.7 and decision["state"] == "open":
            deciding.accept(day, proposal["plan"], [decision["key"]])
    ahead = [each for each in picture_of(day).outlook.flights.values() if each.departure > day.present()]
    if ahead and random.random() < 0.4:
        flight = random.choice(ahead)
        deciding.apply(day, [random.choice([Retime(flight.key, flight.departure + 25), Cancel(flight.key)])])


@pytest.mark.parametrize("seed", range(int(os.environ.get("SKYMEND_RANDOM_SHIFTS", "2"))))
def test_a_random_shift(owner, work, seed):
    random = Random(seed)
    airline = augmented(storm(4, seed), ["crew"] if seed % 2 else [])
    day = live.go_live(create_scenario(store_instance(owner, "Synthetic", airline, []), "A shift"))
    for _ in range(4):
        past = the_past(day)
        live.set_clock(day, day.present() + random.randint(10, 90))
        assert the_past(day).items() >= past.items()
        with suppress(ValidationError):
            news.enter(day, any_news(day, random))
        work()
        if proposal := state.board_state(day)["proposal"]:
            assert proposal["status"] == "ready", proposal["error"]
            plan, past = day.scenario.plans.get(pk=proposal["plan"]), the_past(day)
            assert check_plan(situation_of(day.scenario, plan.snapshot), solution_of(plan)).valid
            with suppress(ValidationError):
                answer(day, proposal, random)
            assert the_past(day) == past
