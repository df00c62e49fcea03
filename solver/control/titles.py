"""A decision's title and its cause, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from solver.analysis.flights import flight_id
from solver.control.action import CREW, MAINTENANCE, PASSENGERS, Action
from solver.control.gains import joined
from solver.control.phrases import Phrases, is_event
from solver.control.reasons import Reason
from solver.model.flights import Flight
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.wording import counted

_NAMED = 2
"""The most flights, aircraft or causes that a title or a cause names. More are only counted."""


class Titles:
    """Sums up the actions and the reasons of one decision after another."""

    def __init__(self, situation: Situation, plan: Plan) -> None:
        self._situation, self._phrases = situation, Phrases(situation)
        known = {key: status.reference for key, status in situation.statuses.items()} | dict(plan.flown)
        self.lines = {flight_id(key): line for key, line in known.items()}
        """Each flight by its id, as the plan flies it, or else as it stood."""

    def title(self, actions: Sequence[Action], rebooked: int) -> str:
        """Returns a title such as "Cancel flights 5 and 6, and rebook 120 passengers"."""
        orders = [action for action in actions if action.desk != PASSENGERS]
        if len(orders) == 1 or len(actions) == 1:
            phrases = [(orders or actions)[0].text]
        else:
            phrases = list(self._summaries(orders))
        if rebooked and len(actions) > 1:
            phrases.append(f"rebook {counted(rebooked, 'passenger')}")
        return _capitalised(", ".join(phrases[:-1]) + ", and " * (len(phrases) > 1) + phrases[-1])

    def cause(self, found: Sequence[Reason], actions: Sequence[Action]) -> str:
        """Returns what most of the changes go back to, or else the reason of the first action."""
        events = self.events(found)
        if found and not events:
            return "The cause is not known."
        if not events:
            told = list(dict.fromkeys(each.reason.removesuffix(".") for each in actions))
            others = f", and {counted(len(told) - 1, 'other reason')}" if len(told) > 1 else ""
            return f"{_capitalised(told[0])}{others}."
        more = [counted(len(events) - _NAMED, "other cause")] if len(events) > _NAMED + 1 else events[_NAMED:]
        return _capitalised(joined(events[:_NAMED] + more)) + "."

    def events(self, found: Sequence[Reason]) -> list[str]:
        """Returns the known root causes of the reasons in words, the most frequent first."""
        roots = [each.root for each in found if each.root.kind != "unknown"]
        telling = [root for root in roots if is_event(root)] or roots[:1]
        return [event for event, _ in Counter(map(self._phrases.of_event, telling)).most_common()]

    def _summaries(self, orders: Sequence[Action]) -> Iterator[str]:
        flights: defaultdict[str, list[Flight]] = defaultdict(list)
        for action in orders:
            if action.flight and action.desk != CREW:
                flights[action.kind].append(self.lines[action.flight])
        if flights["cancelled"]:
            yield f"cancel {self._named(flights['cancelled'])}"
        if flights["created"]:
            yield f"add {counted(len(flights['created']), 'flight')}"
        if flights["swapped"]:
            yield self._swap(flights["swapped"])
        if retimed := flights["retimed"]:
            statuses = self._situation.statuses
            is_earlier = any(each.departure < statuses[each.key].reference.departure for each in retimed)
            yield f"{'retime' if is_earlier else 'delay'} {self._named(retimed)}"
        if flights["positioning"]:
            yield f"fly {self._named(flights['positioning'])} empty"
        if faster := flights["sped up"] + flights["planned speed"]:
            yield f"change the speed of {self._named(faster)}"
        desks = Counter(action.desk for action in orders)
        if desks[MAINTENANCE]:
            yield f"arrange {counted(desks[MAINTENANCE], 'maintenance visit')}"
        if desks[CREW]:
            yield f"make {counted(desks[CREW], 'crew change')}"

    def _swap(self, flights: Sequence[Flight]) -> str:
        taking = sorted({flight.aircraft or "" for flight in flights})
        giving = {self._situation.statuses[flight.key].reference.aircraft or "" for flight in flights}
        if len(taking) == 1:
            return f"put {taking[0]} on {self._named(flights)}"
        if len(involved := giving.union(taking)) == _NAMED:
            return f"swap {joined(taking)} on {self._named(flights)}"
        return f"swap {len(involved)} aircraft on {self._named(flights)}"

    def _named(self, flights: Sequence[Flight]) -> str:
        if len(flights) > _NAMED:
            return counted(len(flights), "flight")
        names = [self._situation.instance.naming.short(flight.key.number) for flight in flights]
        return f"flight{'s' * (len(names) > 1)} {joined(names)}"


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
