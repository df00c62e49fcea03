"""Which flight gets a scarce slot from which other, against the day on which nobody acts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.model.flights import FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.slots import SlotQuota, Slots


class SlotTrade(NamedTuple):
    """A flight that goes sooner in a slot that would have been full, and the flights that leave that slot."""

    taker: FlightKey
    givers: tuple[FlightKey, ...]
    """Any one of them makes the room."""
    quota: SlotQuota


def slot_trades(situation: Situation, plan: Plan, unattended: Plan) -> Iterator[SlotTrade]:
    """Yields a trade for each flight that gains time by a slot which another flight gives up."""
    slots = Slots(situation, ())
    before, after = (_users(situation, slots, each) for each in (unattended, plan))
    for quota, users in after.items():
        had = before.get(quota, [])
        givers = tuple(key for key in had if key not in users)
        takers = [key for key in users if key not in had and _is_sooner(plan, unattended, key)]
        for taker in takers[max(0, quota.room - len(had)) :] if givers else ():
            yield SlotTrade(taker, givers, quota)


def _users(situation: Situation, slots: Slots, plan: Plan) -> dict[SlotQuota, list[FlightKey]]:
    users: defaultdict[SlotQuota, list[FlightKey]] = defaultdict(list)
    for key, flight in sorted(plan.flown.items()):
        aircraft = situation.instance.fleet.get(flight.aircraft or "")
        if aircraft and not aircraft.is_shuttle:
            for quota in slots.used_by(flight, flight.departure):
                users[quota].append(key)
    return users


def _is_sooner(plan: Plan, unattended: Plan, key: FlightKey) -> bool:
    otherwise = unattended.flown.get(key)
    return otherwise is None or plan.flown[key].departure < otherwise.departure
