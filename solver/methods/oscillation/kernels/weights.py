"""Strategic oscillation: penalties rise while limits stay broken, and fall while they are kept."""

from solver.methods.oscillation.kernels.state import Search
from solver.native import kernel

_DEAREST_TOLL = 100.0
"""The highest toll on an extra leg of a trip."""


@kernel
def _adjust_base_weight(s: Search, progress: float) -> None:
    """Adjusts the weight that every overfull slot pays, so that the excess follows a falling target."""
    tuning = s.tuning
    allowance = s.first_excess * max(0.0, 1 - progress / tuning.allowance_end) ** tuning.allowance_power
    if s.now.excess <= allowance:
        s.base_weight = max(tuning.base_floor, s.base_weight * (1 - tuning.base_rate))
    else:
        rate = 10 * tuning.base_rate if progress > tuning.allowance_end else tuning.base_rate
        s.base_weight = min(s.prices.highest_weight, s.base_weight * (1 + rate))


@kernel
def _adjust_slot_weights(s: Search) -> None:
    place = len(s.weighted_slots)
    while place > 0:
        place -= 1
        slot = s.weighted_slots[place]
        if slot.room < 0:
            slot.weight = min(
                s.prices.highest_weight, slot.weight + s.tuning.slot_growth * (s.base_weight + slot.weight)
            )
            continue
        slot.weight *= 1 - s.tuning.slot_decay
        if slot.weight < s.tuning.slot_growth * s.tuning.base_floor:
            slot.weight = 0.0
            s.weighted_slots[place] = s.weighted_slots[len(s.weighted_slots) - 1]
            s.weighted_slots.pop()


@kernel
def _adjust_toll(s: Search) -> None:
    """Sets the toll on an extra leg. It rises with the passengers' cost, a sign that seats are scarce."""
    cost = 0.0
    for airport in s.airports:
        cost += airport.cost_leaving
    cost *= s.partition.threads
    s.query.toll = min(_DEAREST_TOLL, max(0.0, s.tuning.toll_share * cost / max(1.0, s.passengers)))


@kernel
def _cool(s: Search, progress: float) -> None:
    """Lowers the temperature, sharply at the end, since even ``cold`` leaves flights off their best."""
    tuning = s.tuning
    quenched = min(1.0, max(0.0, (progress - tuning.hard_from) / (1 - tuning.hard_from)))
    s.temperature = s.hot * (tuning.cold / s.hot) ** progress * tuning.quench**quenched


@kernel
def tick(s: Search) -> None:
    """Advances the round by one step, and updates the temperature and the weights."""
    s.tick += 1
    progress = s.tick / s.tuning.ticks
    _cool(s, progress)
    _adjust_base_weight(s, progress)
    _adjust_slot_weights(s)
    for tail in s.targets.faulty:
        tail.fault_weight = min(
            100 * s.prices.highest_weight, tail.fault_weight * (1 + s.tuning.fault_growth)
        )
    _adjust_toll(s)
    is_valid = s.now.excess == 0 and s.now.faults == 0 and (s.now.gaps == 0 or s.tuning.hard_from == 0)
    s.slots_are_hard = progress > s.tuning.hard_from and is_valid
