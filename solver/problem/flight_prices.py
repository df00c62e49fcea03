"""What flying, changing or cancelling a flight adds to the objective, for every method.

A flown flight has a price for its aircraft and a price for its departure, so that a method can choose the
two apart. The kernels compile the three functions, and read a copy of ``FlightPrices``.
"""

from dataclasses import dataclass


@dataclass
class FlightPrices:
    """The prices that the profile charges. Each field of ``Prices`` is copied to the one of its name."""

    credits: bool = False
    """Whether cancelling a flight, or giving it a cheaper aircraft, earns the operating cost saved."""
    cancel: float = 0.0
    create: float = 0.0
    swap: float = 0.0
    retime: float = 0.0


def cancellation_price(prices: FlightPrices, is_new: bool, saving: float) -> float:
    """Returns the price of not flying a flight, whose operating cost in the timetable is ``saving``.

    A flight is new if the timetable lacks it, or if the plan that is being flown has cancelled it.
    """
    price = -saving if prices.credits else 0.0
    return price if is_new else price + prices.cancel


def aircraft_price(prices: FlightPrices, is_new: bool, is_swap: bool, extra: float) -> float:
    """Returns the price of an aircraft whose operating cost is ``extra`` above that of the timetable."""
    price = extra if prices.credits else max(extra, 0.0)
    if is_new:
        return price + prices.create
    return price + prices.swap if is_swap else price


def departure_price(prices: FlightPrices, is_new: bool, shift: int) -> float:
    """Returns the price of leaving ``shift`` minutes later than the flight stands, or earlier if negative."""
    return 0.0 if is_new or shift == 0 else prices.retime
