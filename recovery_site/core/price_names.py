"""What each field of ``Prices`` is called, for the command, the pages and the API alike."""

from typing import NamedTuple


class PriceName(NamedTuple):
    label: str
    charged_for: str
    """The end of the sentence "It is charged for ..."."""


_NAMES = {
    "cancel": PriceName("Price of a cancellation", "each cancelled flight"),
    "create": PriceName("Price of a created flight", "each created flight"),
    "swap": PriceName("Price of a swap", "each swapped flight"),
    "retime": PriceName("Price of a retiming", "each retimed flight"),
    "flight_delay": PriceName(
        "Price of a flight's minute", "a flight's first minute of delay. Each later minute costs more"
    ),
    "passenger_delay": PriceName("Price of a passenger's hour", "each hour of a passenger's delay"),
    "rebook": PriceName("Price of a rebooking", "each passenger who is taken off the booked trip"),
    "positioning": PriceName("Price of flying empty", "each booked flight that is flown empty"),
    "extra_flight": PriceName(
        "Price of an extra flight", "each flight outside the timetable, on top of the price of creating it"
    ),
    "tail_change": PriceName("Price of a tail change", "each swapped flight, on top of the price of a swap"),
    "type_change": PriceName(
        "Price of a change of type", "each flight that is flown by another family of aircraft"
    ),
    "bump": PriceName("Price of taking a seat away", "each passenger who is moved to make room"),
}


def price_name(field: str) -> PriceName:
    """Returns the words for one of ``solver.model.AMOUNTS``."""
    words = field.replace("_", " ")
    return _NAMES.get(field, PriceName(f"Price of {words}", f"each {words}"))
