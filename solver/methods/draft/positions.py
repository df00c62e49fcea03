"""The aircraft wanted at the end of the window, as three nested shortages at each airport.

An aircraft that is missing from its family is also missing from its model and its configuration, so
each level's price is what its penalty adds to the one below.
"""

from collections.abc import Hashable
from dataclasses import dataclass

from solver.model.instance import Aircraft, Instance, Seats


@dataclass(eq=False, slots=True)
class Wish:
    price: float
    wanted: int = 0
    present: int = 0

    @property
    def cost(self) -> float:
        return self.price * max(0, self.wanted - self.present)


class Positions:
    def __init__(self, instance: Instance) -> None:
        family, model, configuration = instance.costs.position
        steps = configuration, model - configuration, family - model
        self._families = {aircraft.model: aircraft.family for aircraft in instance.fleet.values()}
        self.wishes: dict[Hashable, Wish] = {}
        for airport, entries in instance.positions.items():
            for entry in entries:
                for kind, step in zip(self._kinds(airport, entry.model, entry.seats), steps, strict=True):
                    wish = Wish(instance.costs.weights.position * step)
                    self.wishes.setdefault(kind, wish).wanted += entry.count

    def _kinds(self, airport: str, model: str, seats: Seats) -> tuple[Hashable, ...]:
        return (airport, model, seats), (airport, model), (airport, None, self._families.get(model))

    def met_by(self, aircraft: Aircraft, airport: str) -> list[Wish]:
        kinds = self._kinds(airport, aircraft.model, aircraft.seats)
        return [self.wishes[kind] for kind in kinds if kind in self.wishes]

    def park(self, aircraft: Aircraft, airport: str, count: int) -> float:
        """Adds the aircraft or, with -1, takes it away. Answers with the change in cost."""
        change = 0.0
        for wish in self.met_by(aircraft, airport):
            change -= wish.cost
            wish.present += count
            change += wish.cost
        return change

    def saving(self, aircraft: Aircraft, airport: str) -> float:
        """Of one more such aircraft there."""
        return sum(wish.price for wish in self.met_by(aircraft, airport) if wish.present < wish.wanted)
