"""Finds the pins that cannot hold, as far as that can be seen without a search.

It is quick enough to run whenever a pin is typed. Pins that pass may still conflict in a run.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from solver.methods.feasibility.intentions import planned_minutes
from solver.methods.feasibility.pin_contradictions import contradictions
from solver.methods.feasibility.pin_terms import Claim, Clash, PinTerms
from solver.methods.feasibility.pin_visits import visit_clashes
from solver.model.capacity import ARRIVALS
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.pins import KeepCrew, KeepDuties, KeepVisit
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.model.timing import ground_time, leaving_at
from solver.problem.obstacles import Obstacle, Obstacles


def clashes(situation: Situation) -> Iterator[Clash]:
    """Yields the sets of the situation's pins that cannot hold together, each with its cause."""
    terms = PinTerms(situation)
    return chain(
        contradictions(terms), visit_clashes(situation), _Timing(terms).clashes(), _of_crews(situation)
    )


class _Hindrance(NamedTuple):
    cause: str
    retry: Moment | None
    """The first departure that is clear of it, if any is."""
    places: tuple[int, ...] = ()
    """The pins that put it in the way."""


class _Timing:
    """Looks for a minute at which each flight that must fly could leave."""

    def __init__(self, terms: PinTerms) -> None:
        self._terms, self._situation, self._instance = terms, terms.situation, terms.situation.instance
        pins = enumerate(self._situation.pins)
        self._visits = {pin.visit: place for place, pin in pins if isinstance(pin, KeepVisit)}
        self._obstacles = Obstacles(self._situation, self._visits)
        self._open = dict(self._flights_that_must_fly())
        self._fixed = {name: list(route) for name, route in self._situation.frozen_routes.items()}
        """Each aircraft's flights whose aircraft and time are both settled."""
        for route in self._situation.frozen_routes.values():
            for flight in route:
                self._take_slots(flight)
        for key, flight in self._open.items():
            self._fix(flight, terms.claims[key])

    def clashes(self) -> Iterator[Clash]:
        for key, flight in self._open.items():
            claims = self._terms.claims[key]
            if not (hindrances := self._in_the_way(flight, claims)):
                continue
            for claim in claims:
                fewer = [other for other in claims if other is not claim]
                if any(other.flies for other in fewer) and (found := self._in_the_way(flight, fewer)):
                    claims, hindrances = fewer, found
            places = {claim.place for claim in claims}.union(*(one.places for one in hindrances))
            causes = dict.fromkeys(one.cause for one in hindrances)
            name = self._instance.naming.flight(key)
            yield Clash(tuple(sorted(places)), cause=f"Flight {name} cannot be flown so. {' '.join(causes)}")

    def _flights_that_must_fly(self) -> Iterator[tuple[FlightKey, Flight]]:
        added = {line.key: line for line in self._terms.added.values()}
        for key, claims in self._terms.claims.items():
            status = self._situation.statuses.get(key)
            flight = status.reference if status else added.get(key)
            if flight and not self._situation.is_frozen(key) and any(claim.flies for claim in claims):
                minutes = planned_minutes(self._instance, flight) if status else flight.duration
                yield key, replace(flight, arrival=flight.departure + minutes)

    def _fix(self, flight: Flight, claims: Sequence[Claim]) -> None:
        first, last = self._departures(flight, claims)
        if first != last:
            return
        name = _aircraft(claims)
        flight = replace(
            leaving_at(flight, first),
            aircraft=name or flight.aircraft or self._instance.rotations[flight.key],
        )
        self._take_slots(flight)
        if name:
            self._fixed[name].append(flight)

    def _take_slots(self, flight: Flight) -> None:
        """Takes the flight's slots, unless it may yet be sped up and so land in another hour."""
        if self._shortest(flight) == flight.duration:
            self._obstacles.take_slots(flight)

    def _departures(self, flight: Flight, claims: Sequence[Claim]) -> tuple[Moment, Moment]:
        """Returns the first and the last departure that the rules and these claims allow."""
        status = self._situation.statuses.get(flight.key)
        first = status.earliest if status else max(self._situation.clock, flight.key.day * DAY)
        return (
            max([first, *(claim.earliest for claim in claims if claim.earliest is not None)]),
            min([self._instance.window.end, *(claim.latest for claim in claims if claim.latest is not None)]),
        )

    def _shortest(self, flight: Flight) -> int:
        cruise = self._instance.cruise
        if cruise is None or self._situation.has_left(flight.key):
            return flight.duration
        cuts = (cruise.largest_whole_cut(flight.key.number, name) for name in cruise.aircraft)
        return flight.duration - max(cuts, default=0)

    def _in_the_way(self, flight: Flight, claims: Sequence[Claim]) -> list[_Hindrance]:
        """Returns all that bars the flight from its first departure to its last, or nothing if it can fly."""
        met: list[_Hindrance] = []
        for minutes in range(flight.duration, self._shortest(flight) - 1, -1):
            line = replace(flight, arrival=flight.departure + minutes, aircraft=_aircraft(claims))
            departure: Moment | None
            departure, last = self._departures(flight, claims)
            while departure is not None and departure <= last:
                if (hindrance := self._hindrance(leaving_at(line, departure))) is None:
                    return []
                met.append(hindrance)
                departure = hindrance.retry
        return met

    def _hindrance(self, flight: Flight) -> _Hindrance | None:
        if flight.arrival > (end := self._instance.window.end):
            closes = self._instance.naming.time(end, flight.destination)
            return _Hindrance(f"It would land after the recovery window closes at {closes}.", None)
        if flight.aircraft and (grounding := self._obstacles.grounding(flight, flight.departure)):
            return self._of_grounding(flight, grounding)
        if full := self._obstacles.lack_of_slot(flight, flight.departure):
            return self._of_slot(full)
        return self._of_other_flight(flight)

    def _of_grounding(self, flight: Flight, grounding: Obstacle) -> _Hindrance:
        state = "out of service" if grounding.kind == "outage" else "in maintenance"
        period = self._instance.naming.period(grounding.start, grounding.end, flight.origin)
        cause = f"{flight.aircraft} is {state} {period}"
        if not (flight.departure < grounding.end and flight.arrival > grounding.start):
            cause += ", which under the roadef rules bars it from flights of that date"
        places = tuple(
            place
            for visit, place in self._visits.items()
            if (visit.aircraft, visit.start, visit.end) == (flight.aircraft, grounding.start, grounding.end)
        )
        return _Hindrance(f"{cause}.", grounding.retry, places)

    def _of_slot(self, full: Obstacle) -> _Hindrance:
        movements = "arrivals" if full.direction == ARRIVALS else "departures"
        state = "has no slot left for" if full.holders else "is closed to"
        places = tuple(place for key in full.holders for place in self._fixing(key))
        period = self._instance.naming.period(full.start, full.end, full.airport)
        why = " by its curfew" if full.kind == "curfew" else ""
        return _Hindrance(f"{full.airport} {state} {movements}{why} {period}.", full.retry, places)

    def _of_other_flight(self, flight: Flight) -> _Hindrance | None:
        for other in self._fixed.get(flight.aircraft or "", ()):
            aircraft = self._instance.fleet[other.aircraft or ""]
            free = other.departure + self._shortest(other) + ground_time(aircraft, other, flight)
            is_before = flight.arrival + ground_time(aircraft, flight, other) <= other.departure
            if other.key != flight.key and flight.departure < free and not is_before:
                naming = self._instance.naming
                cause = f"{aircraft.name} flies {naming.flight(other.key)} {naming.airborne(other)}."
                return _Hindrance(cause, free, self._fixing(other.key))
        return None

    def _fixing(self, key: FlightKey) -> tuple[int, ...]:
        """Returns the places of the pins that settle a flight's time or aircraft."""
        claims = self._terms.claims[key] if key in self._open else ()
        return tuple(claim.place for claim in claims if claim.aircraft or claim.latest is not None)


def _aircraft(claims: Sequence[Claim]) -> str | None:
    return next((claim.aircraft for claim in claims if claim.aircraft), None)


def _of_crews(situation: Situation) -> Iterator[Clash]:
    """Yields the crew pins that a run could keep only by cancelling their flight, which nobody intends."""
    if situation.instance.crew is None:
        return
    roster, pins = Roster(situation), list(enumerate(situation.pins))
    left_alone = {pin.crew: place for place, pin in pins if isinstance(pin, KeepDuties)}
    for place, pin in pins:
        if isinstance(pin, KeepCrew) and pin.flight in situation.statuses:
            if cause := _why_not_this_crew(situation, roster, pin):
                yield Clash((place,), cause=cause)
            yield from _of_crews_left_alone(roster, left_alone, place, pin)


def _of_crews_left_alone(
    roster: Roster, left_alone: Mapping[str, int], place: int, pin: KeepCrew
) -> Iterator[Clash]:
    own = roster.crew_of.get(pin.flight)
    for crew in (own, pin.crew) if own != pin.crew else ():
        if crew and crew in left_alone:
            yield Clash(tuple(sorted((place, left_alone[crew]))))


def _why_not_this_crew(situation: Situation, roster: Roster, pin: KeepCrew) -> str | None:
    instance, key, crew = situation.instance, pin.flight, roster.data.crews[pin.crew]
    status = situation.statuses[key]
    flight, naming = status.reference, instance.naming
    if status.frozen and flight.aircraft is None:
        return f"The disruption cancels flight {naming.flight(key)}."
    if situation.has_left(key):
        is_its_own = roster.crew_of.get(key) == crew.name
        return (
            None
            if is_its_own
            else f"Flight {naming.flight(key)} left at {naming.departure(flight)} with another crew."
        )
    scheduled = instance.rotations.get(key)
    if scheduled and (family := instance.fleet[scheduled].family) != crew.family:
        return f"Crew {crew.name} flies the {crew.family} family, and the flight needs the {family} family."
    departure = status.earliest
    for absence in sorted(roster.absences[crew.name], key=lambda absence: absence.start):
        if departure < absence.end and departure + flight.duration > absence.start:
            departure = absence.end
            if status.frozen or departure + flight.duration > instance.window.end:
                return (
                    f"Crew {crew.name} is unavailable {naming.period(absence.start, absence.end, crew.base)}."
                )
    return None
