"""Finds contradictions that need no search: between pins on one flight, or with what cannot change."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from solver.methods.feasibility.intentions import may_fly
from solver.methods.feasibility.pin_terms import Claim, Clash, PinTerms, connects
from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.situation import Situation

_LARGEST_SET = 3
"""A contradiction needs at most one pin to have the flight flown, and two that leave it no way."""


def contradictions(terms: PinTerms) -> Iterator[Clash]:
    """Yield sets of pins that contradict each other. For each flight, the smallest sets come first."""
    return chain(_of_added_flights(terms), _of_claims(terms), _of_connections(terms))


def _of_added_flights(terms: PinTerms) -> Iterator[Clash]:
    situation, instance = terms.situation, terms.situation.instance
    taken = {key.number: _airports(status.reference) for key, status in situation.statuses.items()}
    first: dict[int, int] = {}
    for place, line in terms.added.items():
        number, distance = line.key.number, instance.distances.get(_airports(line))
        other = first.setdefault(number, place)
        if number in instance.timetable or taken.get(number, _airports(line)) != _airports(line):
            yield Clash((place,), cause=f"Another flight has the number {instance.naming.short(number)}.")
        elif _airports(terms.added[other]) != _airports(line):
            yield Clash((other, place), cause="A flight number serves one route.")
        elif distance is None or distance.minutes != line.duration or line.previous_leg:
            yield Clash((place,), cause="A created flight is one leg, as long as the distance table says.")


def _of_claims(terms: PinTerms) -> Iterator[Clash]:
    added = {line.key: line for line in terms.added.values()}
    for key, claims in terms.claims.items():
        if all(claim.flies is None for claim in claims) and not terms.situation.has_left(key):
            continue
        status = terms.situation.statuses.get(key)
        flight = status.reference if status else added.get(key)
        # Many protected bookings may ask the same of one flight, and any one of them will do.
        distinct = list({claim[1:]: claim for claim in reversed(claims)}.values())[::-1]
        for size in range(1, _LARGEST_SET + 1):
            for some in combinations(distinct, size):
                if (cause := _cause(terms.situation, key, flight, some)) is not None:
                    yield Clash(tuple(sorted({claim.place for claim in some})), cause=cause)
        for claim in claims:
            for place in terms.closing(claim.aircraft, key) if claim.flies else ():
                yield Clash(tuple(sorted((claim.place, place))))


def _cause(
    situation: Situation, key: FlightKey, flight: Flight | None, claims: Sequence[Claim]
) -> str | None:
    """Say why no flight can keep these claims, or return None. The text is empty if the pins say it all."""
    naming = situation.instance.naming
    is_wanted = any(claim.flies for claim in claims)
    if flight is None:
        return f"There is no flight {naming.flight(key)}." if is_wanted else None
    if situation.is_frozen(key):
        is_kept = all(claim.is_kept_by(flight if flight.aircraft else None) for claim in claims)
        return None if is_kept else _why_frozen(situation, flight)
    if not is_wanted:
        return None
    names = {claim.aircraft for claim in claims if claim.aircraft}
    if len(names) > 1 or any(claim.flies is False for claim in claims):
        return ""
    for name in names:
        aircraft = situation.instance.fleet.get(name)
        if aircraft and (barred := sorted(aircraft.barred_airports & {flight.origin, flight.destination})):
            return f"{name} may not use {' or '.join(barred)}."
        if not may_fly(situation.instance, name, flight):
            return f"{name} is not an aircraft of the family and range that the flight needs."
    return _why_untimely(situation, flight, claims)


def _why_untimely(situation: Situation, flight: Flight, claims: Sequence[Claim]) -> str | None:
    naming = situation.instance.naming
    status, instance = situation.statuses.get(flight.key), situation.instance
    first = status.earliest if status else max(situation.clock, flight.key.day * DAY)
    earliest = max([first, *(claim.earliest for claim in claims if claim.earliest is not None)])
    for claim in claims:
        if claim.latest is not None and claim.latest < earliest:
            return (
                f"The flight cannot leave before {naming.time(first, flight.origin)}."
                if claim.latest < first
                else ""
            )
    if earliest + (0 if instance.cruise else flight.duration) > instance.window.end:
        return (
            "The flight would land after the recovery window closes at "
            f"{naming.time(instance.window.end, flight.destination)}."
        )
    return None


def _why_frozen(situation: Situation, flight: Flight) -> str:
    naming = situation.instance.naming
    if flight.aircraft is None:
        return f"The disruption cancels flight {naming.flight(flight.key)}."
    how = f"at {naming.departure(flight)} on {flight.aircraft}"
    if situation.has_left(flight.key):
        return f"Flight {naming.flight(flight.key)} left {how}."
    if situation.instance.fleet[flight.aircraft].is_shuttle:
        return f"Flight {naming.flight(flight.key)} is a shuttle, which leaves {how} in every plan."
    return f"Flight {naming.flight(flight.key)} has a delay, so the roadef rule set fixes it {how}."


def _of_connections(terms: PinTerms) -> Iterator[Clash]:
    naming = terms.situation.instance.naming
    for place, *keys in terms.connections:
        before, after = (terms.situation.statuses[key] for key in keys)
        is_apart = before.reference.destination != after.reference.origin
        if is_apart or (
            before.frozen
            and after.frozen
            and not connects(terms.situation.instance, before.reference, after.reference)
        ):
            first, second = map(naming.flight, keys)
            yield Clash((place,), cause=f"Flights {first} and {second} cannot be made to connect.")


def _airports(flight: Flight) -> tuple[str, str]:
    return flight.origin, flight.destination
