"""The tuning of Mansi's strategic oscillation."""

from dataclasses import dataclass

from solver.model.clock import HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class MansiSettings:
    """The sizes and limits of the oscillation, of its search for routes, and of the recombination."""

    patience: int = 60
    """The stage ends after this many iterations in a row without a gain."""
    most_crossings: int = 3
    """The most tries to get beyond a local optimum that follow one iteration without a gain."""
    forced_deletions: int = 4
    """The most circuits that such a try deletes by force."""
    depth: int = 2
    """The most constructive phases that follow, before a return to the best plan."""
    least_harm: float = 1000.0
    """The money units added to each circuit's cost of passengers, when one is drawn to be deleted."""
    groups_drawn: int = 6
    """The costly groups of passengers whose airport pairs get new flights in one constructive phase."""
    groups_drawn_after_deleting: int = 2
    """The same number in a phase that follows a forced deletion, whose own airport pairs come first."""
    groups_reseated: int = 60
    """The further costly groups that one constructive phase may seat again."""
    requests_per_pair: int = 40
    """The most groups that count towards the worth of a flight between two airports."""
    intervals_per_pair: int = 2
    """The idle intervals that are searched for each airport pair."""
    intervals_at_random: int = 3
    """The idle intervals that are searched besides, for the sake of end positions."""
    equal_wait: int = 3 * HOUR
    """Idle intervals are ranked by how long passengers would wait, in steps of this many minutes."""
    shortest_flight: int = 30
    """The minutes of the shortest flight for which an idle interval is worth searching."""
    most_expansions: int = 8
    """The partial routes that the search extends in one interval."""
    most_flights: int = 4
    """The most flights in a new route."""
    most_routes: int = 3
    """The new routes that one interval offers to the MIP."""
    aircraft_sampled: int = 30
    """The aircraft whose circuits one destructive phase looks at."""
    circuits_offered: int = 6
    """The emptiest circuits that the MIP may then delete."""
    trips_per_group: int = 3
    """The new trips that the MIP of a phase is offered for each group."""
    phase_nodes: int = 20
    """The most branch-and-bound nodes in the MIP of a phase."""
    phase_seconds: float = 1.0
    """The most seconds for the MIP of a phase."""
    recombination_share: float = 0.3
    """The share of the stage's time that recombining other plans may take."""
    batch_flights: int = 60
    """Recombination puts differences into one MIP until they involve this many flights."""
    largest_component: int = 400
    """A set of connected differences with more flights than this is left out."""
    recombination_nodes: int = 100
    """The most branch-and-bound nodes in one MIP of the recombination."""
    recombination_seconds: float = 2.0
    """The most seconds for one MIP of the recombination."""
