"""What flying, changing or cancelling a flight adds to the objective, for every method.

A flown flight has a price for its aircraft and a price for its departure, so that a method can choose the
two apart. The kernels compile these same functions, and give them a copy of the terms.
"""

from solver.model.objective_terms import DELAY_DOUBLES_AFTER, ObjectiveTerms


def cancellation_price(terms: ObjectiveTerms, is_new: bool, saving: float) -> float:
    """Returns the price of not flying a flight, whose operating cost in the timetable is ``saving``.

    A flight is new if nothing would fly it without this plan: the timetable lacks it, or the plan that is
    being flown has cancelled it.
    """
    price = -saving if terms.credits else -min(saving, terms.most_saved)
    return price if is_new else price + terms.cancel


def aircraft_price(terms: ObjectiveTerms, is_new: bool, is_swap: bool, extra: float) -> float:
    """Returns the price of an aircraft whose operating cost is ``extra`` above that of the timetable."""
    price = extra if terms.credits else max(extra, 0.0)
    if is_new:
        return price + terms.create
    return price + terms.swap + terms.tail_change if is_swap else price


def departure_price(terms: ObjectiveTerms, is_retimed: bool, delay: int) -> float:
    """Returns the price of a departure that is ``delay`` minutes behind the timetable."""
    price = terms.retime if is_retimed else 0.0
    if delay > 0:
        price += terms.flight_delay * delay * (1 + delay / DELAY_DOUBLES_AFTER)
    return price
