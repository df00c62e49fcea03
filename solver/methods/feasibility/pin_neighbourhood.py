"""Chooses the aircraft to reroute for a broken pin: those that it names, and those that could help."""

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random

from solver.methods.feasibility.intentions import may_fly
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_terms import Fault, Flown, PinTerms
from solver.methods.feasibility.sat_scope import home
from solver.methods.feasibility.settings import SETTINGS
from solver.model.clock import HOUR
from solver.model.flights import Flight, FlightKey


def neighbourhood(
    network: Network, terms: PinTerms, flown: Flown, faults: Sequence[Fault], size: int, random: Random
) -> set[str]:
    """Return about ``size`` aircraft around one of the faults. A limit on changes is mended last."""
    urgent = [fault for fault in faults if not fault.excess]
    if urgent:
        fault = random.choice(urgent)
        keys = list(fault.flights)
        keys += [key for other in urgent if other.place == fault.place for key in other.flights][: size - 1]
    else:
        keys = random.sample(faults[0].flights, len(faults[0].flights))
    names: set[str] = set()
    taken = []
    for key in keys:
        if urgent or len(names) < size:
            names.update(_involved(terms, flown, key))
            taken.append(key)
    scores = _scores(network, terms, flown, taken[:size])
    working = [name for name, tail in network.tails.items() if not tail.aircraft.is_shuttle]
    ranked = sorted(
        working, key=lambda name: (name not in names, -(scores[name] + 0.1) * (1 + random.random()))
    )
    return set(ranked[: max(size, len(names.intersection(working)), 1)])


def _involved(terms: PinTerms, flown: Flown, key: FlightKey) -> Iterator[str]:
    names = [home(terms.situation, key), flown[key].aircraft if key in flown else None]
    names += [claim.aircraft for claim in terms.claims.get(key, ())]
    return (name for name in names if name)


def _scores(
    network: Network, terms: PinTerms, flown: Flown, keys: Sequence[FlightKey]
) -> Counter[str | None]:
    situation, scores = network.situation, Counter[str | None]()
    added = {line.key: line for line in terms.added.values()}
    free = [line for key, line in flown.items() if not situation.is_frozen(key)]
    linked = {(before, after) for _, before, after in terms.connections}
    for key in keys:
        flight = flown.get(key) or added.get(key) or situation.statuses[key].reference
        times = [claim.earliest for claim in terms.claims.get(key, ()) if claim.earliest is not None]
        departure = max([situation.clock, *(times or [flight.departure])])
        able = {name for name in network.tails if may_fly(network.instance, name, flight)}
        for name in able:
            scores[name] += 1 + 2 * (network.tails[name].start.airport == flight.origin)
        for other in free:
            is_pinned = any(claim.flies for claim in terms.claims.get(other.key, ()))
            could_help = other.aircraft in able and other.destination == flight.origin
            scores[other.aircraft] += 3 * (
                could_help and -SETTINGS.near_minutes < departure - other.arrival < 2 * SETTINGS.near_minutes
            )
            scores[other.aircraft] += _shares_an_hour(flight, departure, other) * (
                1 + SETTINGS.pinned_weight * is_pinned
            )
            scores[other.aircraft] += 10 * ((key, other.key) in linked or (other.key, key) in linked)
    return scores


def _shares_an_hour(flight: Flight, departure: int, other: Flight) -> int:
    leaves = other.origin == flight.origin and other.departure // HOUR == departure // HOUR
    lands = (
        other.destination == flight.destination
        and other.arrival // HOUR == (departure + flight.duration) // HOUR
    )
    return 2 * (leaves + lands)
