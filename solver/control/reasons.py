"""Finds a reason for each change. It needs only the plan, so it works for anybody's plan."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, TypeAlias

from solver.analysis.flights import flight_id
from solver.control.causes import Cause, Change, DelayPart, Lead
from solver.control.crew_leads import CrewLeads
from solver.control.delay_leads import delay_leads
from solver.control.evidence import Evidence
from solver.control.phrases import Phrases
from solver.control.route_leads import cancellation_leads, creation_leads, swap_leads
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import ChangeKind

Chain: TypeAlias = tuple[Cause, ...]


@dataclass(frozen=True, slots=True)
class Reason:
    """Why the plan makes one change to one flight."""

    flight: FlightKey
    kind: ChangeKind
    text: str
    """The reason in words, such as "aircraft arrives 85 minutes late from flight 4302"."""
    chain: tuple[Cause, ...]
    """The causes, from the nearest back as far as the plan shows: at best a disruption, a pin or a gain."""
    unexplained: int = 0
    """The minutes of a delay whose cause is not known."""
    parts: tuple[DelayPart, ...] = ()
    """The parts of a delay, the largest first. They add up to the delay since the flight was expected."""

    @property
    def cause(self) -> Cause:
        return self.chain[0]

    @property
    def root(self) -> Cause:
        return self.chain[-1]

    @property
    def nearest_causes(self) -> list[Cause]:
        """The nearest cause of each part of a delay, or the one of any other change."""
        return [part.chain[0] for part in self.parts] or [self.cause]

    @property
    def is_known(self) -> bool:
        return self.cause.kind != "unknown"

    def as_dict(self) -> dict[str, Any]:
        """Returns the reason as JSON values, with flights as ids and moments as numbers."""
        return {
            "flight": flight_id(self.flight),
            "kind": self.kind,
            "text": self.text,
            "cause": _facts(self.cause),
            "root": _facts(self.root),
            "unexplained": self.unexplained,
            "parts": [
                {"minutes": minutes, "cause": _facts(chain[0]), "root": _facts(chain[-1])}
                for minutes, chain in self.parts
            ],
        }


def _facts(cause: Cause) -> dict[str, Any]:
    names = {"flight": flight_id(cause.flight), "flights": [flight_id(key) for key in cause.flights]}
    return asdict(cause) | names


def reasons(situation: Situation, plan: Plan) -> list[Reason]:
    """Returns a reason for each change that the checker counts, in order of departure.

    Args:
        situation: The situation that the plan was made for.
        plan: Anybody's plan, valid or not.
    """
    evidence, phrases = Evidence(situation, plan), Phrases(situation)
    crews = CrewLeads(evidence)
    finders: dict[ChangeKind, Callable[[Flight], Iterable[Lead]]] = {
        "retimed": partial(delay_leads, evidence, crews),
        "cancelled": partial(cancellation_leads, evidence, crews),
        "swapped": partial(swap_leads, evidence),
        "created": partial(creation_leads, evidence),
    }
    leads = {change: list(finders[change[1]](line)) for change, line in evidence.changes.items()}
    traced = _traced(leads)
    return [_reason(phrases, change, own, traced) for change, own in leads.items()]


def _reason(phrases: Phrases, change: Change, leads: list[Lead], traced: Mapping[Change, Chain]) -> Reason:
    key, kind = change
    parts = tuple(DelayPart(lead.minutes, _followed(lead, traced)) for lead in leads if lead.minutes)
    if parts:
        unexplained = sum(part.minutes for part in parts if part.chain[0].kind == "unknown")
        return Reason(key, kind, phrases.of_delay(parts), parts[0].chain, unexplained, parts)
    chain = traced.get(change) or (_followed(leads[0], traced) if leads else (Cause("unknown", key),))
    return Reason(key, kind, phrases.of_chain(chain, kind), chain)


def _traced(leads: Mapping[Change, list[Lead]]) -> dict[Change, Chain]:
    """Grows whole chains outward from their roots, since changes often explain each other in a ring.

    A change falls back on a weaker lead only when no change's stronger ones can be traced any further.
    """
    traced: dict[Change, Chain] = {}
    waiting: defaultdict[Change, list[tuple[Change, Lead]]] = defaultdict(list)
    for rank in range(max(map(len, leads.values()), default=0)):
        ready: deque[tuple[Change, Lead]] = deque()
        for change, own in leads.items():
            if change not in traced and rank < len(own):
                behind = own[rank].behind
                (ready if behind is None or behind in traced else waiting[behind]).append((change, own[rank]))
        while ready:
            change, lead = ready.popleft()
            if change not in traced:
                traced[change] = _followed(lead, traced)
                ready += waiting.pop(change, ())
    return traced


def _followed(lead: Lead, traced: Mapping[Change, Chain]) -> Chain:
    """Returns the lead's causes, and then those of the change behind it as far as they are known."""
    if lead.behind is None:
        return lead.causes
    return lead.causes + traced.get(lead.behind, (Cause("unknown", lead.behind[0]),))
