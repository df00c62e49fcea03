"""Updates crews and visits after a move, and sets the penalties for the gaps that are left.

A gap is a flight with no crew, or one beyond a maintenance limit. Like an overfull slot, it is tolerated
while the temperature is high, and its penalty grows for as long as it lasts.
"""

from solver.methods.oscillation.crews.covering import cover_flights
from solver.methods.oscillation.crews.following import crew_cost_at_stake, follow_flights, gaps_to_cover
from solver.methods.oscillation.crews.settling import list_crews, reseat_around_crews
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.state import Search
from solver.methods.oscillation.visits.fitting import fit_visits
from solver.native import kernel

_PATIENCES = (0, 0, 20, 45, 90, 180, 360, 900)
"""The most minutes that a flight may wait for its crew or a visit. Each move draws one."""
_TICKS_BETWEEN_DECAYS = 20
"""The weights of the flights that have a crew are lowered once in this many ticks."""


@kernel
def draw_patience(s: Search) -> None:
    """Choose how this move treats a flight whose crew or aircraft is not ready."""
    s.crews.patience = _PATIENCES[below(s, len(_PATIENCES))]
    s.crews.drops_circuits = chance(s, 0.3)


@kernel
def follow_routes(s: Search) -> bool:
    """Fit visits and crews to the edited routes. Return False if that cannot be done."""
    has_visits = len(s.visits.stations) > 0
    if has_visits and not fit_visits(s, s.crews.patience):
        return False
    if len(s.crews.flights) == 0:
        return True
    return follow_flights(s) and (not has_visits or s.crews.retimings == 0 or fit_visits(s, 0))


@kernel
def expected_crew_saving(s: Search) -> float:
    """Return the most that finding crews for the move's flights is expected to take off its cost."""
    return gaps_to_cover(s) + crew_cost_at_stake(s)


@kernel
def close_move(s: Search, limit: float) -> bool:
    """Find crews for the move's flights, once its passengers are seated. Return False if it is too dear."""
    if len(s.crews.flights) > 0:
        s.crews.seats_changed = False
        if not cover_flights(s, limit + crew_cost_at_stake(s)):
            return False
        if s.crews.seats_changed and not reseat_around_crews(s, limit):
            return False
    return not (s.slots_are_hard and s.journal.before.gaps == 0 and s.now.gaps > 0)


@kernel
def list_gaps(s: Search) -> None:
    """Add the gaps to what moves are aimed at."""
    list_crews(s)
    s.targets.in_breach.clear()
    for tail in s.tails:
        if tail.maintenance.breaches > 0:
            s.targets.in_breach.append(tail)
            for flight in tail.route:
                if not flight.frozen:
                    s.targets.in_conflict.append(flight)


@kernel
def _grown(s: Search, weight: float) -> float:
    return min(s.prices.highest_weight, weight + s.tuning.gap_growth * (s.gap_weight + weight))


@kernel
def adjust_gap_weights(s: Search) -> None:
    """Adjusts the common weight so that gaps follow a falling target, and raises that of each open gap."""
    tuning = s.tuning
    left = max(0.0, 1 - s.tick / tuning.ticks / tuning.allowance_end)
    if s.now.gaps <= s.first_gaps * left**tuning.allowance_power:
        s.gap_weight = max(tuning.gap_floor, s.gap_weight * (1 - tuning.gap_rate))
    else:
        s.gap_weight = min(s.prices.highest_weight, s.gap_weight * (1 + tuning.gap_rate))
    for index in s.crews.uncrewed:
        flight_crew = s.crews.flights[index]
        flight_crew.weight = _grown(s, flight_crew.weight) if flight_crew.is_uncrewed else flight_crew.weight
    for tail in s.targets.in_breach:
        tail.maintenance.weight = _grown(s, tail.maintenance.weight)
    if s.tick % _TICKS_BETWEEN_DECAYS == 0:
        kept = (1 - tuning.gap_decay) ** _TICKS_BETWEEN_DECAYS
        for flight_crew in s.crews.flights:
            flight_crew.weight *= 1.0 if flight_crew.is_uncrewed else kept
