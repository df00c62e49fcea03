"""What it costs when the aircraft wanted at an airport are not there as the window closes."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from solver.model.instance import Aircraft, WantedAircraft
from solver.rules.context import CheckContext
from solver.rules.cost import Charge


def position_charges(context: CheckContext) -> Iterator[Charge]:
    """Yields the penalties, pairing wanted and present aircraft in passes with the closest match first."""
    penalties = context.instance.costs.position
    families = {aircraft.model: aircraft.family for aircraft in context.instance.fleet.values()}
    passes: list[tuple[float, Callable[[WantedAircraft, Aircraft], bool]]] = [
        (0.0, lambda wanted, found: (wanted.model, wanted.seats) == (found.model, found.seats)),
        (penalties.configuration, lambda wanted, found: wanted.model == found.model),
        (penalties.model, lambda wanted, found: families.get(wanted.model) == found.family),
    ]
    parked = _final_positions(context)
    for airport, wishes in context.instance.positions.items():
        missing = [wanted.count for wanted in wishes]
        for penalty, is_like in passes:
            for place, wanted in enumerate(wishes):
                paired = [found for found in parked[airport] if is_like(wanted, found)][: missing[place]]
                parked[airport] = _without(parked[airport], paired)
                missing[place] -= len(paired)
                yield from _charges(airport, wanted, len(paired) * penalty)
        for wanted, count in zip(wishes, missing, strict=True):
            yield from _charges(airport, wanted, count * penalties.family)


def _final_positions(context: CheckContext) -> defaultdict[str, list[Aircraft]]:
    """Returns the aircraft at each airport when the window closes. One that is in the air is at none."""
    parked = defaultdict(list)
    for name, route in context.routes.items():
        aircraft = context.instance.fleet[name]
        if not route:
            parked[aircraft.start_airport].append(aircraft)
        elif route[-1].arrival <= context.instance.window.end:
            parked[route[-1].destination].append(aircraft)
    return parked


def _without(present: Sequence[Aircraft], paired: Sequence[Aircraft]) -> list[Aircraft]:
    taken = {aircraft.name for aircraft in paired}
    return [aircraft for aircraft in present if aircraft.name not in taken]


def _charges(airport: str, wanted: WantedAircraft, amount: float) -> Iterator[Charge]:
    if amount:
        yield Charge("position_penalty", amount, airport=airport, model=wanted.model)
