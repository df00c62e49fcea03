"""Protects departed flights, which change only by a confirmed correction.

Every change to a scenario that could move a departed flight is made inside ``keeping_the_past``, which
compares the past before and after it.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import transaction

from recovery_site.instances import display
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import without_pins
from solver.model import Flight, FlightKey, Situation
from solver.rules import counted

CONFIRMATION = "correct_past"
"""The field with which a page or a call confirms a correction."""

_Aboard = Mapping[FlightKey, Counter[Hashable]]


class PastWouldChange(ValidationError):
    """A refusal with a sentence for each departed flight that would change."""

    def __init__(self, changes: list[str], objections: Mapping[str, str]) -> None:
        self.changes, self.objections = changes, list(objections.values())
        self.headline = f"This would change the past of {counted(len(changes), 'flight')}."
        advice = f"{self.headline} If that is a correction, send it again with {CONFIRMATION} set to true."
        super().__init__({**objections, CONFIRMATION: [advice, *changes]})


@contextmanager
def keeping_the_past(scenario: Scenario, correct_past: bool = False) -> Iterator[dict[str, str]]:
    """Locks the scenario in a transaction, and undoes it if the past changes without ``correct_past``.

    The block may add its own objections to the dictionary, by field. A correction overrides those too.
    """
    objections: dict[str, str] = {}
    if not correct_past:
        # Reading the files is slow, so it is done before the lock is taken. They stay parsed.
        _as_it_stands(scenario)
    try:
        with transaction.atomic():
            scenario.lock()
            before = None if correct_past else _as_it_stands(scenario)
            yield objections
            if before and (changes := changes_to_the_past(before, _situation(scenario))):
                raise PastWouldChange(changes, objections)
            if objections and not correct_past:
                raise ValidationError(objections)
    except ValidationError:
        scenario.refresh_from_db()
        raise


def changes_to_the_past(before: Situation, after: Situation) -> list[str]:
    """Returns a sentence for each changed flight that leaves before the clock of ``before`` in either."""
    old, new = _departed(before, before), _departed(after, before)
    changes = {
        key: _difference(old.get(key), after, key)
        for key in old.keys() | new.keys()
        if old.get(key) != new.get(key)
    }
    if before.parent and after.parent and before.parent != after.parent:
        for who, aboard in (("other passengers", _passengers), ("another crew", _crews)):
            was, will_be = aboard(before), aboard(after)
            for key, flight in old.items():
                if was and will_be and was.get(key) != will_be.get(key):
                    changes.setdefault(key, f"left {_flown(flight)}, and would have had {who}")
    flights, name = new | old, display.of(before.instance).flight
    return [
        f"Flight {name(key)}, {flights[key].origin}\N{EN DASH}{flights[key].destination}, {changes[key]}."
        for key in sorted(changes, key=lambda key: (flights[key].departure, key))
    ]


def _as_it_stands(scenario: Scenario) -> Situation | None:
    """Returns the scenario's situation, or None if its clock is not set and so it has no past to protect."""
    return None if scenario.now is None else _situation(scenario)


def _situation(scenario: Scenario) -> Situation:
    return situation_of(scenario, without_pins(scenario.snapshot()))


def _departed(situation: Situation, before: Situation) -> dict[FlightKey, Flight]:
    return {
        key: status.reference
        for key, status in situation.statuses.items()
        if situation.has_left(key) and status.reference.departure < before.clock
    }


def _difference(old: Flight | None, after: Situation, key: FlightKey) -> str:
    was = f"left {_flown(old)}" if old else "has not flown"
    status = after.statuses.get(key)
    if status is None or status.reference.aircraft is None:
        return f"{was}, and would not have flown"
    if not after.has_left(key):
        return f"{was}, and would not have left yet"
    new = status.reference
    if old and (old.origin, old.destination) != (new.origin, new.destination):
        return f"{was}, and would have flown from {new.origin} to {new.destination}"
    if old and _flown(old) == _flown(new):
        landed, would_land = (display.current().time(each.arrival, each.destination) for each in (old, new))
        return f"landed at {landed}, and would have landed at {would_land}"
    return f"{was}, and would have left {_flown(new)}"


def _flown(flight: Flight) -> str:
    return f"at {display.current().time(flight.departure, flight.origin)} with {flight.aircraft}"


def _passengers(situation: Situation) -> _Aboard:
    aboard: defaultdict[FlightKey, Counter[Hashable]] = defaultdict(Counter)
    for booking, parties in situation.parties.items():
        for party in parties:
            for leg in party.flown:
                aboard[leg.flight][booking, leg.cabin] += party.count
    return aboard


def _crews(situation: Situation) -> _Aboard:
    aboard: defaultdict[FlightKey, Counter[Hashable]] = defaultdict(Counter)
    for duty in situation.parent.duties if situation.parent else ():
        for leg in duty.legs:
            aboard[leg.flight][duty.crew, leg.cabin] += 1
    return aboard
