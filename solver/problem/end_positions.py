"""The aircraft that are wanted at each airport when the window closes, and the cost of each shortage.

The official penalty is split over three nested groups: the family, the model, and the model with its
seats. An aircraft that is missing from a wider group is missing from the narrower ones too, so each
group's price is what its penalty adds to that of the next narrower one.
"""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model.instance import Aircraft, Instance, Seats, WantedAircraft


class AircraftGroup(NamedTuple):
    """The aircraft of a family, of one model in it, or of that model with certain seats."""

    family: str | None
    """The family, or None for a wanted model that the fleet lacks."""
    model: str | None = None
    seats: Seats | None = None


@dataclass(eq=False, slots=True)
class PositionTarget:
    """A number of aircraft of one group that are wanted at an airport, and how many will be there."""

    airport: str
    group: AircraftGroup
    price: float
    """The weighted cost of each aircraft that is missing."""
    wanted: int = 0
    present: int = 0

    @property
    def cost(self) -> float:
        """The weighted cost of the present shortage."""
        return self.price * max(0, self.wanted - self.present)


class EndPositions:
    """All position targets of an instance. They start with no aircraft present."""

    def __init__(self, instance: Instance) -> None:
        self._costs = instance.costs
        self._families = {aircraft.model: aircraft.family for aircraft in instance.fleet.values()}
        self.targets: dict[tuple[str, AircraftGroup], PositionTarget] = {}
        for airport, entries in instance.positions.items():
            for entry in entries:
                for group in self.groups_of(entry):
                    target = PositionTarget(airport, group, self.price(group))
                    self.targets.setdefault((airport, group), target).wanted += entry.count

    def groups_of(self, aircraft: Aircraft | WantedAircraft) -> tuple[AircraftGroup, ...]:
        """Returns the three groups that the aircraft belongs to, the widest first."""
        fields = self._families.get(aircraft.model), aircraft.model, aircraft.seats
        return AircraftGroup(fields[0]), AircraftGroup(*fields[:2]), AircraftGroup(*fields)

    def price(self, group: AircraftGroup) -> float:
        """Returns the weighted cost of one aircraft of the group that is missing at an airport."""
        family, model, seats = self._costs.position
        step = seats if group.seats else model - seats if group.model else family - model
        return self._costs.weights.position * step

    def met_by(self, aircraft: Aircraft, airport: str) -> list[PositionTarget]:
        """Returns the targets towards which the aircraft counts if it ends at this airport."""
        targets = (self.targets.get((airport, group)) for group in self.groups_of(aircraft))
        return [target for target in targets if target]

    def park(self, aircraft: Aircraft, airport: str, count: int = 1) -> float:
        """Adds the aircraft there, or with a count of -1 take it away. Returns the change in cost."""
        change = 0.0
        for target in self.met_by(aircraft, airport):
            change -= target.cost
            target.present += count
            change += target.cost
        return change

    def saving(self, aircraft: Aircraft, airport: str) -> float:
        """Returns how much the cost would fall with one more such aircraft at the airport."""
        return sum(each.price for each in self.met_by(aircraft, airport) if each.present < each.wanted)
