"""The amounts and limits of a run's objective, with every default filled in.

The checker and the methods both read these data, and each applies them with its own code.
"""

from dataclasses import dataclass

from solver.model.clock import HOUR

DELAY_DOUBLES_AFTER = 4 * HOUR
"""A delay of so many minutes costs twice what it would at the price of its first minute."""
NOT_CARRIED_COUNTS_AS = 12 * HOUR
"""A passenger who is not carried counts as so many minutes late."""
LEAST_GAIN = 30
"""A passenger whose own trip works is moved only to arrive at least so many minutes sooner."""


@dataclass(frozen=True, slots=True)
class ObjectiveTerms:
    """The amounts of ``Prices`` under the same names, and what else the profile decides."""

    credits: bool = False
    """Whether cancelling a flight, or giving it a cheaper aircraft, earns all the operating cost saved."""
    most_saved: float = 0.0
    """Without ``credits``, the most operating cost that one cancellation saves."""
    keeps_seats: bool = False
    """Whether it is forbidden to move a passenger whose own flights still work."""
    cancel: float = 0.0
    create: float = 0.0
    swap: float = 0.0
    retime: float = 0.0
    flight_delay: float = 0.0
    passenger_delay: float = 0.0
    rebook: float = 0.0
    positioning: float = 0.0
    extra_flight: float = 0.0
    tail_change: float = 0.0
    type_change: float = 0.0
    bump: float = 0.0

    @property
    def minds_own_trips(self) -> bool:
        """Whether it matters if a passenger is on the booked trip or on another that is as good."""
        return self.keeps_seats or self.bump > 0 or self.rebook > 0
