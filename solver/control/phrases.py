"""The words for the causes of a change."""

from collections.abc import Sequence

from solver.control.causes import Cause, CauseKind, DelayPart
from solver.model.situation import Situation
from solver.rules import ChangeKind
from solver.rules.wording import counted

_PHRASES: dict[CauseKind, str] = {
    "imposed_delay": "delayed {minutes} by the disruption",
    "imposed_cancellation": "cancelled by the disruption",
    "departure_slot": "{stopped} by its departure slot at {start}",
    "outage": "{stopped} by the outage of {aircraft}",
    "closure": "{stopped} by the closure of {airport}",
    "curfew": "{stopped} by the curfew at {airport}",
    "reduced_capacity": "{stopped} by the reduced capacity of {airport}",
    "spread_capacity": "{stopped} by the spacing of {direction} at {airport}",
    "visit": "{stopped} by the maintenance of {aircraft} at {airport}",
    "clock": "still on the ground at {start}",
    "pin": "pinned by the controller",
    "full_slot": "{stopped} for want of a slot for {direction} at {airport} before {end}",
    "late_aircraft": "aircraft arrives {minutes} late from flight {other}",
    "awaited_aircraft": "waits for {aircraft} to come in from flight {other}",
    "inbound_cancelled": "{aircraft} does not come to {airport} without flight {other}",
    "onward_cancelled": "{aircraft} could not go on from {airport} with flight {other}",
    "inbound_swapped": "{aircraft} does not come to {airport}, as another aircraft takes flight {other}",
    "onward_swapped": "{aircraft} is not needed at {airport}, as another aircraft takes flight {other}",
    "replaces": "takes {aircraft} on from {airport} in place of flight {other}",
    "aircraft_elsewhere": "{aircraft} is at {airport} at that time",
    "aircraft_taken": "{aircraft} is needed for flight {other}",
    "allowance": "{aircraft} has only {minutes} of flying to spare before its maintenance",
    "stays_for_visit": "{aircraft} stays at {airport} for its maintenance",
    "crew_connection": "waits for crew {crew} to come from flight {other}",
    "crew_rest": "crew {crew} must rest after flight {other}",
    "crew_report": "crew {crew} cannot report before {start}",
    "crew_absence": "{stopped} by the absence of crew {crew}",
    "crew_limit": "{stopped} by the duty limit of crew {crew}",
    "crew_not_there": "crew {crew} does not come to {airport} without flight {other}",
    "connections": "held {minutes} for {connecting} from flight {other}",
    "rebooked": "held {minutes} for {rebooked}",
    "earlier": "brings {passengers} in {minutes} sooner",
    "seats": "carries {passengers} for whom {aircraft} has no seat in their cabin",
    "cheaper": "{aircraft} costs less to fly",
    "empty": "nobody is booked on it",
    "carries": "carries {passengers}",
    "positions": "brings {aircraft} to {airport} for flight {other}",
    "to_visit": "brings {aircraft} to {airport} for its maintenance",
    "wanted_there": "leaves {aircraft} at {airport}, where its family is wanted when the window closes",
    "unknown": "the cause is not known",
}
_AFTER_A_PLAN: dict[CauseKind, str] = {
    "imposed_delay": "delayed by the disruption to {minutes} later than in the last plan",
    "late_aircraft": "aircraft arrives {minutes} later than in the last plan, from flight {other}",
    "earlier": "brings {passengers} in {minutes} sooner than the last plan",
}
"""The phrases for when a plan is being flown, so that minutes count from it and not from the timetable."""
_AFTER_ITS_MINUTES: dict[CauseKind, str] = {
    "imposed_delay": "delayed by the disruption",
    "connections": "held for {connecting} from flight {other}",
    "rebooked": "held for {rebooked}",
}
"""A part of a delay starts with its minutes, so these phrases do not repeat them."""
_EVENTS: dict[CauseKind, str] = {
    "imposed_delay": "the delay of flight {flight}",
    "imposed_cancellation": "the cancellation of flight {flight}",
    "departure_slot": "the departure slot of flight {flight}",
    "outage": "the outage of {aircraft}",
    "closure": "the closure of {airport}",
    "curfew": "the curfew at {airport}",
    "reduced_capacity": "the reduced capacity of {airport}",
    "spread_capacity": "the spacing of movements at {airport}",
    "visit": "the maintenance of {aircraft}",
    "stays_for_visit": "the maintenance of {aircraft}",
    "to_visit": "the maintenance of {aircraft}",
    "allowance": "the maintenance of {aircraft}",
    "clock": "departure times that have passed",
    "pin": "the pin on flight {flight}",
    "full_slot": "the lack of slots at {airport}",
    "crew_absence": "the absence of crew {crew}",
    "crew_limit": "the duty limit of crew {crew}",
    "connections": "passengers who connect to flight {flight}",
    "rebooked": "passengers who are rebooked on flight {flight}",
    "seats": "the need for more seats on flight {flight}",
}
"""The phrases that name a cause as the event that a decision responds to."""
_AFTER_A_CANCELLATION = ("inbound_cancelled", "onward_cancelled", "crew_not_there", "carries", "replaces")
_PARTICIPLES = ("{stopped}", "delayed", "cancelled", "held", "pinned", "still")


def is_event(cause: Cause) -> bool:
    """Says whether the cause is something that happened, and not just where an aircraft is or goes."""
    return cause.kind in _EVENTS


class Phrases:
    """Puts causes into words, with the instance's own names for flights and times."""

    def __init__(self, situation: Situation) -> None:
        self._naming = situation.instance.naming
        self._phrases = _PHRASES | (_AFTER_A_PLAN if situation.parent else {})

    def of_delay(self, parts: Sequence[DelayPart]) -> str:
        """Returns each part with its minutes, or just the cause if there is only one part."""
        if len(parts) == 1:
            return self.of_chain(parts[0].chain, "retimed")
        return "; ".join(
            f"{counted(part.minutes, 'minute')}: {self.of_chain(part.chain, 'retimed', True)}"
            for part in parts
        )

    def of_chain(self, chain: Sequence[Cause], kind: ChangeKind, after_minutes: bool = False) -> str:
        """Returns the nearest cause and the farthest, without the flights that only pass the trouble on."""
        near = chain[0]
        template = _AFTER_ITS_MINUTES.get(near.kind) if after_minutes else None
        verb = {"retimed": "held", "swapped": "moved"}.get(kind, "stopped")
        text = self._fill(template or self._phrases[near.kind], near, verb)
        return text if len(chain) == 1 else text + self._origin(near, chain[-1], chain[-2])

    def of_event(self, root: Cause) -> str:
        """Returns the root cause of a chain, worded as the event that a decision responds to."""
        if root.kind in _EVENTS:
            return self._fill(_EVENTS[root.kind], root)
        return self._fill(f"flight {{flight}} ({self._phrases[root.kind]})", root)

    def _origin(self, near: Cause, root: Cause, before_root: Cause) -> str:
        if root.kind == "unknown":
            return ", and what lies behind that is not known"
        verb = "held"
        if before_root.kind in _AFTER_A_CANCELLATION:
            verb = "stopped"
        elif before_root.kind in ("inbound_swapped", "onward_swapped", "aircraft_taken", "positions"):
            verb = "moved"
        template = self._phrases[root.kind]
        phrase, is_participle = self._fill(template, root, verb), template.startswith(_PARTICIPLES)
        if root.flight not in near.flights[:1]:
            name = self._naming.short(root.flight.number)
            return f", which goes back to flight {name}{',' if is_participle else ':'} {phrase}"
        return f", {phrase}" if is_participle else f" ({phrase})"

    def _fill(self, template: str, cause: Cause, stopped: str = "held") -> str:
        naming, passengers = self._naming, cause.passengers or 0
        other = naming.short(cause.flights[0].number) if cause.flights else None
        if cause.kind == "connections" and len(cause.flights) > 1:
            template = template.replace(" from flight ", ", the last from flight ")
        if cause.kind == "carries" and cause.flights:
            template += ", among them some from flight {other}"
        return template.format(
            stopped=stopped,
            flight=naming.short(cause.flight.number),
            other=other,
            aircraft=cause.aircraft,
            airport=cause.airport,
            crew=cause.crew,
            direction=cause.direction,
            minutes=counted(cause.minutes or 0, "minute"),
            passengers=counted(passengers, "passenger"),
            connecting=counted(passengers, "connecting passenger"),
            rebooked=counted(passengers, "rebooked passenger"),
            start=naming.clock(cause.start, cause.airport) if cause.start and "{start}" in template else "",
            end=naming.clock(cause.end, cause.airport) if cause.end and "{end}" in template else "",
        )
