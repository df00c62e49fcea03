"""An edit in a controller's words."""

from typing import assert_never

from recovery_site.instances import display
from recovery_site.instances.display import Display
from solver.control import Add, Cancel, Edit, Restore, Retime, Swap


def describe_edit(edit: Edit, shown: Display | None = None) -> str:
    """Returns the edit as a sentence. ``shown`` is needed only outside a request."""
    shown = shown or display.current()
    match edit:
        case Retime(key, departure):
            return f"Flight {shown.flight(key)} leaves at {shown.time(departure, shown.naming.origin(key))}."
        case Swap(key, aircraft, rest):
            exchange = ", and the two aircraft exchange the rest of their routes" if rest else ""
            return f"Flight {shown.flight(key)} goes to {aircraft}{exchange}."
        case Cancel(key):
            return f"Flight {shown.flight(key)} is cancelled."
        case Restore(key, aircraft, leaves):
            on = f" on {aircraft}" if aircraft else ""
            at = f" at {shown.time(leaves, shown.naming.origin(key))}" if leaves else ""
            return f"Flight {shown.flight(key)} is restored{on}{at}."
        case Add(origin, destination, departure, aircraft):
            when = shown.time(departure, origin)
            return f"A flight from {origin} to {destination} is added, on {aircraft} at {when}."
    assert_never(edit)
