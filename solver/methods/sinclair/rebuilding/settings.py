"""The tuning of Sinclair's large neighbourhood search."""

from dataclasses import dataclass

from solver.model.clock import HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class RebuildingSettings:
    """How many candidates each step of the search tries, and how far it may delay a flight."""

    patience: int = 50
    """The stage ends after this many iterations without a gain, plus two for each aircraft."""
    groups_per_iteration: int = 4
    """The costly groups of passengers that one iteration works on."""
    loops_tried: int = 8
    """The loops that construction tries to leave out of a rotation that does not fit."""
    ground_times_tried: int = 6
    """The ground times of aircraft in which a new flight is timed."""
    onward_flights_tried: int = 6
    """The cancelled flights that are tried as the next one of a sequence."""
    longest_sequence: int = 6
    """The most cancelled flights that are put back together."""
    repairs_tried: int = 2
    """The most promising repairs that are carried out, to see whether they lower the cost."""
    longest_push: int = HOUR
    """The minutes by which new flights may delay the next flight of their aircraft."""
    longest_wait: int = 3 * HOUR
    """The minutes that a flight may wait for passengers who would miss it."""
    cut_rest_chance: float = 0.1
    """The probability that the whole rest of a rotation is deleted, and not one loop."""
    groups_served_again: int = 2
    """The groups that are offered a new flight after a deletion has stranded them."""
    flights_tried: int = 3
    """The flights on which a group tries to take the seats of others."""
    airports_tried: int = 3
    """The airports to which an aircraft tries a ferry flight for its end position."""
    most_refusals: int = 6
    """A new flight is offered to no more groups once this many in a row have gained nothing from it."""
