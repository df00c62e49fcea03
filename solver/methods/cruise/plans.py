"""A schedule in whole minutes as a plan. As in the paper, nobody who is spilled is rebooked."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.methods.cruise.building import trips_of
from solver.methods.cruise.network import Network
from solver.methods.cruise.schedule import Schedule
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.problem.lines import plan_lines


def plan_from(situation: Situation, network: Network, schedule: Schedule) -> Plan:
    """Returns the plan of a schedule whose times are whole minutes."""
    zero = situation.instance.window.start
    flown = {
        sector.key: replace(
            situation.statuses[sector.key].reference,
            departure=zero + round(operation.departure),
            arrival=zero + round(operation.arrival),
            aircraft=operation.airframe.name,
        )
        for sector, operation in zip(network.sectors, schedule.operations, strict=True)
    }
    spilled = {network.parties[number].trip: count for number, count in schedule.spilled.items()}
    spilled |= {party.trip: party.size for party in network.lost}
    # Officially, a cancelled line that follows a stranded one is charged as inbound.
    trips = sorted(_trips(situation, spilled), key=lambda trip: trip.cancelled and bool(trip.legs))
    visits = situation.parent.visits if situation.parent else ()
    return Plan(plan_lines(situation, flown.values()), tuple(trips), visits)


def _trips(situation: Situation, spilled: Mapping[int, int]) -> Iterator[Trip]:
    for place, (trip, boarded) in enumerate(trips_of(situation)):
        count = spilled.get(place, 0)
        if count < trip.count or not count:
            yield replace(trip, count=trip.count - count)
        if count:
            yield replace(trip, count=count, legs=boarded, cancelled=True)
