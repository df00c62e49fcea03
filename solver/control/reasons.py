"""A reason for each change, worked out from the plan alone, so for anybody's plan."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from solver.analysis.flights import flight_id
from solver.control.causes import Cause, Change, Lead, sentence
from solver.control.delay_leads import delay_leads
from solver.control.evidence import Evidence
from solver.control.route_leads import cancellation_leads, creation_leads, swap_leads
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import ChangeKind

_LEADS: dict[ChangeKind, Callable[[Evidence, Flight], Iterable[Lead]]] = {
    "retimed": delay_leads,
    "cancelled": cancellation_leads,
    "swapped": swap_leads,
    "created": creation_leads,
}


@dataclass(frozen=True, slots=True)
class Reason:
    flight: FlightKey
    kind: ChangeKind
    text: str
    """Such as "aircraft arrives 85 minutes late from flight 4302, held by the closure of ORY"."""
    chain: tuple[Cause, ...]
    """From the nearest cause back as far as the plan shows: at best to a disruption, a pin or a gain."""
    unexplained: int = 0
    """Minutes of a delay that the chain does not account for."""

    @property
    def cause(self) -> Cause:
        return self.chain[0]

    @property
    def root(self) -> Cause:
        return self.chain[-1]

    @property
    def is_known(self) -> bool:
        return self.cause.kind != "unknown"

    def as_dict(self) -> dict[str, Any]:
        """Flights are named by their ids, and moments stay numbers, as in the tables of a plan."""
        return {
            "flight": flight_id(self.flight),
            "kind": self.kind,
            "text": self.text,
            "cause": _facts(self.cause),
            "root": _facts(self.root),
            "unexplained": self.unexplained,
        }


def _facts(cause: Cause) -> dict[str, Any]:
    names = {"flight": flight_id(cause.flight), "flights": [flight_id(key) for key in cause.flights]}
    return asdict(cause) | names


def reasons(situation: Situation, plan: Plan) -> list[Reason]:
    """One for each change that the checker counts, in order of departure."""
    evidence = Evidence(situation, plan)
    leads = {change: list(_LEADS[change[1]](evidence, line)) for change, line in evidence.changes.items()}
    traced, has_parent = _traced(leads), situation.parent is not None
    return [
        Reason(
            key,
            kind,
            sentence(lead.causes, kind, lead.unexplained, has_parent),
            lead.causes,
            lead.unexplained,
        )
        for key, kind in leads
        for lead in [traced.get((key, kind)) or _untraced(key, leads[key, kind])]
    ]


def _traced(leads: Mapping[Change, list[Lead]]) -> dict[Change, Lead]:
    """Whole chains, grown outward from their roots, since changes often explain each other in a ring.

    A change falls back on a weaker lead only when no change's stronger ones can be traced any further.
    """
    traced: dict[Change, Lead] = {}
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
                rest = traced[lead.behind].causes if lead.behind else ()
                traced[change] = Lead(lead.causes + rest, unexplained=lead.unexplained)
                ready += waiting.pop(change, ())
    return traced


def _untraced(key: FlightKey, own: list[Lead]) -> Lead:
    """What is known of a change none of whose leads comes to an end."""
    if not own or own[0].behind is None:
        return Lead((Cause("unknown", key),))
    return Lead((*own[0].causes, Cause("unknown", own[0].behind[0])), unexplained=own[0].unexplained)
