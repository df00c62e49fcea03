"""The crews of a scope, grouped so that reserves that are alike need only one search and one row."""

from typing import NamedTuple

from solver.methods.crew.network import Network
from solver.model.crew import Crew


class CrewGroup(NamedTuple):
    """One crew, or several reserves that are alike."""

    names: list[str]
    crew: Crew
    """The first of them, which stands for all."""


def crew_groups(network: Network) -> list[CrewGroup]:
    """Returns the groups of the network's crews."""
    roster = network.problem.roster
    special = {*roster.absences, *roster.kept, *(crew for _, crew in roster.pinned), *roster.reference}
    found: dict[object, CrewGroup] = {}
    for name in network.scope.crews:
        crew = roster.data.crews[name]
        is_alike = crew.is_reserve and not (name in special or crew.past_work or network.crew_plan.legs[name])
        likeness = (crew.base, crew.start_airport) if is_alike else name
        found.setdefault(likeness, CrewGroup([], crew)).names.append(name)
    return list(found.values())
