"""The pins as constraints of a CP-SAT model, each under a literal that says whether it holds."""

from collections.abc import Callable
from typing import TypeAlias

from ortools.sat.python.cp_model import IntVar, LinearExpr

from solver.methods.feasibility.pin_terms import Claim, PinTerms
from solver.methods.feasibility.sat_model import Choice, RoutingProgram
from solver.model.flights import FlightKey
from solver.problem.lines import UNNUMBERED

Holds: TypeAlias = Callable[[int], IntVar]
"""A function that gives the literal for one condition of the pin at a place."""


def bind(program: RoutingProgram, terms: PinTerms, holds: Holds) -> None:
    """Add the constraints of every pin but the limits on changes."""
    for choice in program.choices:
        for claim in terms.claims.get(choice.flight.key, ()):
            _bind_claim(program, choice, claim, holds(claim.place))
        _bind_route(program, terms, choice, holds)
    by_key = {choice.flight.key: choice for choice in program.choices}
    _bind_connections(program, terms, by_key, holds)
    _bind_loads(program, terms, by_key, holds)


def changes(program: RoutingProgram, choice: Choice) -> dict[str, LinearExpr]:
    """Return an expression for each kind of change, named like its price, that is 1 if it is made."""
    status = program.network.situation.statuses.get(choice.flight.key)
    if status is None or status.reference.aircraft is None:
        return {"create": choice.flies}
    reference, is_retimed = status.reference, program.model.new_bool_var("")
    program.model.add(choice.departure == reference.departure).only_enforce_if(choice.flies, ~is_retimed)
    is_swapped = program.model.new_bool_var("")
    program.model.add(is_swapped == choice.flies - choice.on.get(reference.aircraft or "", 0))
    return {"cancel": 1 - choice.flies, "swap": is_swapped, "retime": is_retimed}


def _bind_claim(program: RoutingProgram, choice: Choice, claim: Claim, holds: IntVar) -> None:
    model, if_flown = program.model, (holds, choice.flies)
    if claim.flies is not None:
        model.add(choice.flies == claim.flies).only_enforce_if(holds)
    if claim.aircraft is not None:
        if claim.aircraft in program.tails:
            ways = [choice.on[claim.aircraft]] if claim.aircraft in choice.on else []
        else:
            ways = choice.outside
        model.add_bool_or([~holds, ~choice.flies, *ways])
    if claim.earliest is not None:
        model.add(choice.departure >= claim.earliest).only_enforce_if(if_flown)
    if claim.latest is not None:
        model.add(choice.departure <= claim.latest).only_enforce_if(if_flown)
    if claim.lands_by is not None:
        model.add(choice.arrival <= claim.lands_by).only_enforce_if(if_flown)
    if claim.minutes is not None:
        model.add(choice.arrival - choice.departure == claim.minutes).only_enforce_if(if_flown)


def _bind_route(program: RoutingProgram, terms: PinTerms, choice: Choice, holds: Holds) -> None:
    flight, key = choice.flight, choice.flight.key
    for name, is_on in choice.on.items():
        for place in terms.closing(name, None if key == UNNUMBERED else key):
            program.model.add_implication(holds(place), ~is_on)
    if key not in terms.situation.statuses and flight not in terms.added.values():
        for place in terms.barring(flight.origin, flight.destination):
            program.model.add_implication(holds(place), ~choice.flies)


def _bind_connections(
    program: RoutingProgram, terms: PinTerms, by_key: dict[FlightKey, Choice], holds: Holds
) -> None:
    fixed = program.scope.fixed
    for place, *keys in terms.connections:
        before, after = (by_key.get(key) or fixed.get(key) for key in keys)
        if before and after and (free := [end.flies for end in (before, after) if isinstance(end, Choice)]):
            airport = (after.flight if isinstance(after, Choice) else after).origin
            in_time = after.departure >= before.arrival + terms.situation.instance.connections[airport]
            program.model.add(in_time).only_enforce_if(holds(place), *free)


def _bind_loads(
    program: RoutingProgram, terms: PinTerms, by_key: dict[FlightKey, Choice], holds: Holds
) -> None:
    fleet = program.network.instance.fleet
    for (key, cabin), loads in terms.loads.items():
        room: LinearExpr | int
        everybody = sum(load.passengers for load in loads)
        if choice := by_key.get(key):
            seats = sum(int(terms.seats(name, cabin)) * is_on for name, is_on in choice.on.items())
            most = max(
                terms.seats(name, cabin) for name, aircraft in fleet.items() if not aircraft.is_shuttle
            )
            room = seats + int(most) * sum(choice.outside) + everybody * (1 - choice.flies)
        elif flight := program.scope.fixed.get(key):
            room = int(min(everybody, terms.seats(flight.aircraft, cabin)))
        else:
            continue
        program.model.add(sum(load.passengers * holds(load.place) for load in loads) <= room)
