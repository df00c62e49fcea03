"""The paper's two baselines, which only postpone flights."""

from math import inf

from solver.methods.cruise.network import Network
from solver.methods.cruise.schedule import Schedule, Wishes, broken_connections, operate, realise


def waiting_for_aircraft(network: Network) -> Schedule:
    """Returns the paper's baseline PB1. With cuts, flights speed up where that pays or a limit needs it."""
    flat_out = Wishes(cuts=dict.fromkeys(range(len(network.sectors)), inf))
    schedule = realise(network, Wishes()) or realise(network, flat_out)
    assert schedule is not None, "the network's limits give way to full speed"
    return schedule


def waiting_for_passengers(network: Network) -> Schedule:
    """Returns the paper's baseline PB2, without cuts. No flight waits beyond its own or a later limit."""
    last = _last_departures(network)
    held: dict[int, float] = {}
    while True:
        operations = operate(network, Wishes(departures=held))
        waits = sorted(
            (ready, leaving)
            for landing, leaving in broken_connections(network, operations)
            if (ready := operations[landing].arrival + network.sectors[leaving].connection) <= last[leaving]
        )
        if not waits:
            break
        held |= {leaving: ready for ready, leaving in waits}
    schedule = realise(network, Wishes(departures=held))
    assert schedule is not None, "no flight is held beyond its last departure"
    return schedule


def _last_departures(network: Network) -> dict[int, float]:
    last = {}
    for airframe, sectors in network.routes:
        needed_by = inf
        for number in reversed(sectors):
            sector = network.sectors[number]
            last[number] = min(sector.latest, min(sector.land_by, needed_by) - sector.duration)
            needed_by = last[number] - sector.turn(airframe)
    return last
