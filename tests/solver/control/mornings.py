"""Seeded situations and plans, first runs and later ones, for the controller's tools."""

import random
from dataclasses import replace

from solver.control.damage import damage
from solver.control.edits import Add, Cancel, Restore, Retime, Swap, apply_edits
from solver.model.disruptions import FlightDisruption
from solver.model.situation import Situation
from tests.solver.storms import storm


def morning(seed):
    """Every third is two hours on, with a plan being flown and one more delay."""
    situation = Situation(storm(4 + seed % 13, seed), ("roadef", "plain")[seed % 2])
    if seed % 3:
        return situation
    instance, parent = situation.instance, damage(situation).plan
    now = instance.window.start + 120
    named = {entry.flight for entry in instance.disruptions.flights}
    ahead = [key for key, line in parent.flown.items() if line.departure > now and key not in named]
    news = tuple(FlightDisruption(key, 50) for key in ahead[:1])
    disruptions = replace(instance.disruptions, flights=instance.disruptions.flights + news)
    return Situation(replace(instance, disruptions=disruptions), "plain", parent=parent, now=now)


def random_edits(situation, plan, seed, tries=8):
    """Those of some random edits that make sense."""
    draw, instance, edits = random.Random(seed), situation.instance, []
    for _ in range(tries):
        flight = draw.choice(plan.flights)
        aircraft, time = draw.choice(list(instance.fleet)), flight.departure + draw.randrange(0, 200, 5)
        edit = draw.choice(
            [
                Retime(flight.key, time),
                Swap(flight.key, aircraft),
                Swap(flight.key, aircraft, rest=True),
                Cancel(flight.key) if flight.aircraft else Restore(flight.key),
                Add(flight.origin, flight.destination, time, aircraft),
            ]
        )
        try:
            apply_edits(situation, plan, [*edits, edit])
        except ValueError:
            continue
        edits.append(edit)
    return edits
