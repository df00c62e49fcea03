"""Finds routes that keep all the pins, or a smallest set of pins that cannot hold together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from solver.methods.feasibility.pin_contradictions import contradictions
from solver.methods.feasibility.pin_terms import Clash, PinTerms, badness
from solver.methods.feasibility.pin_visits import visit_clashes
from solver.methods.feasibility.result import Routing
from solver.methods.feasibility.settings import SETTINGS
from solver.model.options import Options
from solver.model.pins import AddFlight, KeepVisit
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.rules.pin_wording import describe_pin
from solver.stopping.budget import Budget

Routings: TypeAlias = Callable[[Situation, Budget], Iterator[Routing | Conflict]]
"""A function that yields routings that keep the rules, or else a conflict that involves no pin."""

_SHOWN = 12
"""The most pins that a message spells out."""


def keep_pins(
    situation: Situation, options: Options, budget: Budget, routings: Routings
) -> Routing | Conflict:
    """Return one of ``routings``, mended if it breaks a pin, or a conflict that names the pins at fault."""
    tester = _PinSetTester(situation, options, budget, routings)
    outcome = tester.decide(situation, budget)
    if not isinstance(outcome, Clash):
        return outcome
    if not outcome.proved:
        ending = (
            "The run was stopped before a plan was found"
            if budget.should_stop()
            else "No plan was found in time"
        )
        return _conflict(situation, outcome, f"{ending}, though one may exist. In the way:", [])
    shrunk = tester.shrink(outcome)
    if isinstance(shrunk, Conflict):
        return shrunk
    clash, is_minimal = shrunk
    remarks = [clash.cause]
    if len(clash.places) > 1:
        remarks.append(
            "Drop any one, and the others can." if is_minimal else "Fewer of them may conflict too."
        )
    if plain_helps := tester.holds_under_plain():
        remarks.append("The plain rule set (--rules plain) has a plan that keeps every pin.")
    conflict = _proved_conflict(situation, clash, remarks)
    return replace(conflict, plain_helps=plain_helps)


def visit_conflict(situation: Situation) -> Conflict | None:
    """Return a conflict that names the pinned visits that no plan can hold, if there are any."""
    clash = next(visit_clashes(situation), None)
    return None if clash is None else _proved_conflict(situation, clash, [clash.cause])


class _PinSetTester:
    """Decides whether a situation's pins, or some of them, can hold together."""

    def __init__(self, situation: Situation, options: Options, budget: Budget, routings: Routings) -> None:
        self._situation, self._options, self._budget, self._routings = situation, options, budget, routings

    def decide(self, situation: Situation, budget: Budget) -> Routing | Conflict | Clash:
        """Decide by the cheapest means that will do. A ``Conflict`` is one in which no pin has a part."""
        terms = PinTerms(situation)
        if clash := next(contradictions(terms), None):
            return clash
        tried = []
        for routing in self._routings(situation, budget):
            if isinstance(routing, Conflict) or not (faults := terms.faults(Plan(routing.flights, ()).flown)):
                return routing
            tried.append((badness(faults), routing))
        _, nearest = min(tried, key=lambda one: one[0])
        # OR-Tools takes a second to load, and most pins do without it.
        from solver.methods.feasibility.pin_search import mend

        return mend(terms, nearest, self._options, budget)

    def shrink(self, clash: Clash) -> tuple[Clash, bool] | Conflict:
        """Try to drop each pin in turn. Return what is left, and whether it is known to be minimal."""
        has_routes: dict[int, bool] = {}
        while untried := [place for place in clash.places if place not in has_routes]:
            rest = [place for place in clash.places if place != untried[0]]
            fewer = replace(self._situation, pins=tuple(self._situation.pins[place] for place in rest))
            outcome = self.decide(
                fewer, self._budget.share(1 / len(untried)).at_most(SETTINGS.seconds_per_pin)
            )
            if isinstance(outcome, Conflict) and outcome.proved:
                return outcome
            if isinstance(outcome, Clash) and outcome.proved:
                clash = outcome._replace(places=tuple(rest[place] for place in outcome.places))
                has_routes = {place: True for place, found in has_routes.items() if found}
            else:
                has_routes[untried[0]] = isinstance(outcome, Routing)
        return clash, all(has_routes[place] for place in clash.places)

    def holds_under_plain(self) -> bool:
        """Try the ``plain`` rule set, so as to suggest it only where it helps."""
        situation = self._situation
        if situation.reading == "plain" or not situation.instance.disruptions or self._budget.is_spent():
            return False
        plain = replace(situation, reading="plain")
        return isinstance(self.decide(plain, self._budget.at_most(SETTINGS.pin_advice_seconds)), Routing)


def _proved_conflict(situation: Situation, clash: Clash, remarks: Sequence[str]) -> Conflict:
    subject = "This pin cannot hold" if len(clash.places) == 1 else "These pins cannot hold together"
    return _conflict(situation, clash, f"No valid plan exists. {subject}:", remarks)


def _conflict(situation: Situation, clash: Clash, opening: str, remarks: Sequence[str]) -> Conflict:
    naming = situation.instance.naming
    named = [situation.pins[place] for place in clash.places]
    sentences = [
        f"({place + 1}) {describe_pin(situation.pins[place], naming)}" for place in clash.places[:_SHOWN]
    ]
    if len(named) > _SHOWN:
        sentences.append(f"And {len(named) - _SHOWN} more.")
    subjects = [
        pin.line if isinstance(pin, AddFlight) else pin.visit if isinstance(pin, KeepVisit) else pin
        for pin in named
    ]
    flights = (getattr(one, "flight", None) or getattr(one, "key", None) for one in subjects)
    aircraft = (getattr(one, "aircraft", None) for one in subjects)
    return Conflict(
        clash.proved,
        " ".join(filter(None, [opening, *sentences, *remarks])),
        tuple(dict.fromkeys(naming.flight(key) for key in flights if key)),
        tuple(dict.fromkeys(filter(None, aircraft))),
        pins=clash.places,
    )
