"""The prices of the problem layer as rows in the kernels' memory, with the functions that read them."""

from typing import TYPE_CHECKING, Annotated

from solver.model.objective_terms import ObjectiveTerms
from solver.native import Inline, Row, kernel
from solver.problem import flight_prices, passenger_prices

aircraft_price = kernel(flight_prices.aircraft_price)
cancellation_price = kernel(flight_prices.cancellation_price)
departure_price = kernel(flight_prices.departure_price)
longest_delay = kernel(passenger_prices.longest_delay)
_delay_price = kernel(passenger_prices.delay_price)


if TYPE_CHECKING:
    FlightPrices = ObjectiveTerms
else:

    class FlightPrices(Row):
        """A row with the fields of ``ObjectiveTerms``, so that a new price reaches the kernels by itself."""

        __annotations__ = dict(ObjectiveTerms.__annotations__)


class DelayStep(Row):
    """An amount that each passenger is owed on arriving more than ``after`` minutes late."""

    after: int
    amount: float


class Band(Row):
    """The steps of one entitlement, shortest delay first."""

    steps: list[Inline[DelayStep]]


class PassengerPrices(Row):
    """The weighted amounts for one passenger that all bookings share."""

    bands: list[Inline[Band]]
    downgrades: Annotated[list[float], 36]
    """The fees by booked cabin, cabin given and leg type."""


@kernel
def delay_price(prices: PassengerPrices, band: int, per_minute: float, delay: int) -> float:
    """Returns the cost of one passenger arriving this many minutes late."""
    return _delay_price(delay, per_minute, prices.bands[band].steps)


@kernel
def downgrade_fee(prices: PassengerPrices, booked: int, given: int, leg_type: int) -> float:
    """Returns the fee for seating one passenger in another cabin than the one booked."""
    return prices.downgrades[(booked * 3 + given) * 4 + leg_type]
