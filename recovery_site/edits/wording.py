"""An edit in a controller's words."""

from typing import assert_never

from solver.control import Add, Cancel, Edit, Restore, Retime, Swap
from solver.model import show_moment


def describe_edit(edit: Edit) -> str:
    match edit:
        case Retime(flight, departure):
            return f"Flight {flight} leaves at {show_moment(departure)}."
        case Swap(flight, aircraft, rest):
            exchange = ", and the two aircraft exchange the rest of their routes" if rest else ""
            return f"Flight {flight} goes to {aircraft}{exchange}."
        case Cancel(flight):
            return f"Flight {flight} is cancelled."
        case Restore(flight, aircraft, leaves):
            how = (f" on {aircraft}" if aircraft else "") + (f" at {show_moment(leaves)}" if leaves else "")
            return f"Flight {flight} is restored{how}."
        case Add(origin, destination, departure, aircraft):
            when = show_moment(departure)
            return f"A flight from {origin} to {destination} is added, on {aircraft} at {when}."
    assert_never(edit)
