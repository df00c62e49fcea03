"""Flights for which no crew is found: how to steer the aircraft's plan away from them, or say so."""

from collections.abc import Sequence

from solver.methods.crew.problem import CrewProblem
from solver.model import pins
from solver.model.flights import Flight
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.rules.wording import listed


def steering_pins(problem: CrewProblem, uncrewed: Sequence[Flight]) -> list[pins.Pin]:
    """Returns pins that cancel these flights or bar creating them, except for those that must fly."""
    free = (flight for flight in uncrewed if not problem.freedom(flight).must_fly)
    return [
        pins.Cancel(flight.key)
        if flight.key in problem.situation.statuses
        else pins.NoCreatedBetween(flight.origin, flight.destination)
        for flight in free
    ]


def pinned_too_late(problem: CrewProblem) -> Conflict | None:
    """Returns a conflict if a pin gives another crew to a flight that has left."""
    situation = problem.situation
    for place, pin in enumerate(situation.pins):
        if isinstance(pin, pins.KeepCrew) and situation.has_left(pin.flight):
            if problem.roster.crew_of.get(pin.flight) == pin.crew:
                continue
            flight = _named(situation, situation.statuses[pin.flight].reference)
            message = (
                f"No valid plan exists. A pin gives crew {pin.crew} {flight}, which has left without it."
            )
            return Conflict(True, message, (situation.instance.naming.flight(pin.flight),), pins=(place,))
    return None


def no_crew(problem: CrewProblem, uncrewed: Sequence[Flight], out_of_time: bool) -> Conflict:
    """Returns the conflict that names the flights without a crew, and the pins in the way."""
    situation = problem.situation
    bound = [flight for flight in uncrewed if problem.freedom(flight).must_fly]
    flights = uncrewed if out_of_time else bound or uncrewed
    keys = {flight.key for flight in flights}
    crews = {problem.roster.crew_of.get(key) for key in keys}
    is_fixed = situation.reading == "roadef" and any(map(situation.is_frozen, keys))
    sentences = ["No valid plan was found, though one may exist."]
    if flights:
        lack = "Time ran out with no" if out_of_time else "There is no"
        sentences.append(
            f"{lack} legal crew for {listed([_named(situation, flight) for flight in flights])}."
        )
    if bound and not out_of_time:
        cause = "The official rules fix a delayed flight" if is_fixed else "A pin keeps a flight"
        sentences.append(f"{cause}, so it cannot be cancelled.")
    if is_fixed and not out_of_time:
        sentences.append("Under the plain reading of the rules (--rules plain) it can wait or be cancelled.")
    in_the_way = tuple(
        place
        for place, pin in enumerate(situation.pins)
        if getattr(pin, "flight", None) in keys or (isinstance(pin, pins.KeepDuties) and pin.crew in crews)
    )
    return Conflict(
        False,
        " ".join(sentences),
        tuple(situation.instance.naming.flight(flight.key) for flight in flights),
        plain_helps=is_fixed and not out_of_time,
        pins=in_the_way,
    )


def _named(situation: Situation, flight: Flight) -> str:
    naming = situation.instance.naming
    leaves = naming.departure(flight)
    return f"flight {naming.short(flight.key.number)} ({flight.origin}-{flight.destination}, {leaves})"
