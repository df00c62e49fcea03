"""A solution of the paper's model, made so that it keeps every constraint and priced exactly."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import floor, fsum, inf
from typing import NamedTuple

from solver.methods.cruise.fuel import fuel_curve
from solver.methods.cruise.network import Airframe, Connection, Network, Swap
from solver.methods.cruise.tails import TOLERANCE, is_in_time
from solver.mip.linear_model import LinearModel


class CostParts(NamedTuple):
    """The terms of the model's objective."""

    aircraft_delay: float
    passenger_delay: float
    spill: float
    swap: float
    fuel: float


class Operation(NamedTuple):
    """How one sector is flown: its aircraft, its times, and the minutes cut from its cruise."""

    airframe: Airframe
    departure: float
    cut: float
    arrival: float


@dataclass(frozen=True)
class Wishes:
    """Decisions that need not fit together. A sector with no entry leaves as soon as it can."""

    swaps: Collection[Swap] = ()
    departures: Mapping[int, float] = field(default_factory=dict)
    cuts: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Schedule:
    """A feasible solution of the model, with its cost."""

    swaps: tuple[Swap, ...]
    operations: Sequence[Operation]
    """How each sector is flown."""
    spilled: Mapping[int, int]
    """The number of passengers spilled from each party."""
    spilled_passengers: int
    """The number of all spilled passengers, including those whose flights are not flown."""
    parts: CostParts

    @property
    def cost(self) -> float:
        return fsum(self.parts)


def realise(network: Network, wishes: Wishes) -> Schedule | None:
    """Returns the schedule nearest to the wishes that the aircraft allow, or None if it misses a limit."""
    operations = operate(network, wishes)
    if not all(is_in_time(network, n, one.departure, one.arrival) for n, one in enumerate(operations)):
        return None
    spilled = _spilled(network, operations)
    parts = _cost_parts(network, operations, spilled, len(wishes.swaps))
    passengers = sum(spilled.values()) + sum(party.size for party in network.lost)
    return Schedule(tuple(sorted(wishes.swaps)), operations, spilled, passengers, parts)


def operate(network: Network, wishes: Wishes) -> list[Operation]:
    """Returns how each sector is flown, as near to the wishes as its aircraft allows."""
    partners = {one: other for swap in wishes.swaps for one, other in (swap, swap[::-1])}
    operations: dict[int, Operation] = {}
    for airframe, own in network.routes:
        leaves_at = next((number for number in own if number in partners), own.stop)
        taken = network.onward(partners[leaves_at]) if leaves_at < own.stop else ()
        landed = -inf
        for place, number in enumerate([*range(own.start, leaves_at), *taken], own.start):
            sector = network.sectors[number]
            free = network.sectors[place].own_aircraft_from if place <= leaves_at else -inf
            ready = max(sector.earliest, free, landed + sector.turn(airframe))
            operations[number] = _operation(network, number, airframe, ready, wishes)
            landed = operations[number].arrival
    return [operations[number] for number in range(len(network.sectors))]


def broken_connections(network: Network, operations: Sequence[Operation]) -> Iterator[Connection]:
    for landing, leaving in network.connections:
        if (
            operations[landing].arrival + network.sectors[leaving].connection
            > operations[leaving].departure + TOLERANCE
        ):
            yield landing, leaving


def _operation(network: Network, number: int, airframe: Airframe, ready: float, wishes: Wishes) -> Operation:
    """Returns how a sector is flown. A cut that pays is always made, since landing sooner harms nothing."""
    sector, curve = network.sectors[number], fuel_curve(network, number, airframe.engines)
    departure = max(ready, wishes.departures.get(number, ready))
    paying = min(curve.worthwhile_cut, departure + sector.duration - sector.due)
    cut = min(max(wishes.cuts.get(number, 0.0), paying, 0.0), curve.largest_cut)
    if network.whole_minutes:
        departure, cut = round(departure), floor(cut + TOLERANCE)
    return Operation(airframe, departure, cut, departure + sector.duration - cut)


def _spilled(network: Network, operations: Sequence[Operation]) -> dict[int, int]:
    """Returns the spills: those who miss a connection, then the cheapest to leave the others a seat."""
    missing = {party for one in broken_connections(network, operations) for party in network.connections[one]}
    model, spills = LinearModel(), {}
    for (sector, cabin), parties in network.seated.items():
        seats = operations[sector].airframe.seats[cabin]
        if network.loads[sector][cabin] <= seats:
            continue
        staying = {number: network.parties[number] for number in parties if number not in missing}
        for number, party in staying.items():
            if number not in spills:
                # The small extra keeps passengers whose spill is free from being left behind for nothing.
                spills[number] = model.variable(party.spill_cost + 1e-6, upper=party.size, is_integer=True)
        shortage = sum(party.size for party in staying.values()) - seats
        model.at_least(((spills[number], 1) for number in staying), shortage)
    values = model.solve().values
    assert values is not None, "spilling everybody is a solution"
    unseated = {number: count for number, variable in spills.items() if (count := round(values[variable]))}
    return {number: network.parties[number].size for number in missing} | unseated


def _cost_parts(
    network: Network, operations: Sequence[Operation], spilled: Mapping[int, int], swaps: int
) -> CostParts:
    minutes = delay = fuel = 0.0
    for number, (sector, operation) in enumerate(zip(network.sectors, operations, strict=True)):
        late = max(0.0, operation.arrival - sector.due)
        minutes += late
        delay += late * sector.delay_cost
        if operation.cut:
            fuel += fuel_curve(network, number, operation.airframe.engines).cost(operation.cut)
    spill = sum(count * network.parties[number].spill_cost for number, count in spilled.items())
    spill += sum(party.size * party.spill_cost for party in network.lost)
    aircraft_delay = minutes * network.flight_delay_cost
    return CostParts(aircraft_delay, delay - aircraft_delay, spill, swaps * network.swap_cost, fuel)
