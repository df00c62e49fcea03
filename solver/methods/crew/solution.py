"""Turns an integer solution of the model back into a plan."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.labels import DEADHEAD, NEW_DUTY, STEP
from solver.methods.crew.model import Model, nodes_of
from solver.methods.crew.rows import Name
from solver.model.crew import CrewLeg, Duty
from solver.model.flights import CABINS, Flight, FlightKey, Leg


def rewritten(model: Model, values: Mapping[Name, float]) -> CrewPlan:
    """Returns the plan with the new flights and duties. Its passengers have not been moved."""
    crew_plan = model.network.crew_plan
    flights = _flights(model, values)
    crews = set(model.network.scope.crews)
    others = [duty for duty in crew_plan.duties if duty.crew not in crews]
    places = {name: place for place, name in enumerate(crew_plan.problem.roster.data.crews)}
    duties = sorted([*others, *_Rostering(model, flights).duties(values)], key=lambda duty: places[duty.crew])
    return replace(crew_plan, flights=flights, duties=tuple(duties))


def _flights(model: Model, values: Mapping[Name, float]) -> dict[FlightKey, Flight]:
    network, schedule = model.network, model.network.problem.instance.schedule
    flights = dict(network.crew_plan.flights)
    for key in network.open.keys() & schedule.keys():
        flights[key] = replace(schedule[key], aircraft=None)
    for name in (name for name in values if name.kind == "route"):
        for node in (network.nodes[index] for index in nodes_of(name)):
            flights[node.key] = replace(node, aircraft=model.routes.fleet[name.owner].name)
    for name in (name for name in values if name.kind == "cancel"):
        if (key := model.cancellations.keys[name.owner]) not in schedule:
            flights.pop(key, None)
    return flights


class _Rostering:
    def __init__(self, model: Model, flights: Mapping[FlightKey, Flight]) -> None:
        self._model, self._network, self._flights = model, model.network, flights
        self._taken: Counter[Leg] = Counter()

    def duties(self, values: Mapping[Name, float]) -> Iterator[Duty]:
        unnamed = [iter(team.names) for team in self._model.duties.teams]
        for name in sorted((name for name in values if name.kind == "duty"), key=lambda name: not name.parts):
            for _ in range(round(values[name])):
                yield from self._duties_of(next(unnamed[name.owner]), name.parts)

    def _duties_of(self, crew: str, steps: Sequence[int]) -> Iterator[Duty]:
        rules = self._network.problem.crew_rules
        state = rules.start(crew)
        for step in steps:
            flight = self._flights[self._network.nodes[step // STEP].key]
            leg = CrewLeg(flight.key, self._cabin(crew, flight.key) if step & DEADHEAD else None)
            state = rules.moved(
                state, leg, flight, rules.new_report(state, flight) if step & NEW_DUTY else None
            )
        return iter(rules.duties(state, self._flights))

    def _cabin(self, crew: str, key: FlightKey) -> str:
        """Returns the cabin that the crew had, else the lowest with room, else the largest."""
        network, size = self._network, self._network.rules.crew_size
        aircraft = network.problem.aircraft(self._flights[key])
        seats = dict(zip(CABINS, aircraft.seats, strict=True))
        had = [cabin for flight, cabin in network.crew_plan.legs[crew] if flight == key and cabin]
        legs = [Leg(key, cabin) for cabin in (*had, *reversed(CABINS))]
        roomy = (
            leg for leg in legs if seats[leg.cabin] - network.loads.taken[leg] - self._taken[leg] >= size
        )
        leg = legs[0] if aircraft.is_shuttle else next(roomy, max(legs, key=lambda leg: seats[leg.cabin]))
        self._taken[leg] += size
        return leg.cabin
