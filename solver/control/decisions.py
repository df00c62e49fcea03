"""A plan as decisions: sets of changes that stand or fall together, each with its cause and its gain."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, get_args

from solver.analysis.flights import flight_id
from solver.analysis.trips import parse_legs
from solver.control.action import CREW, MAINTENANCE, Action, Task
from solver.control.actions import flight_tasks, in_order, passenger_actions
from solver.control.causes import Cause
from solver.control.gains import Saved, savings
from solver.control.grouping import slots_given_up, tied_tasks, with_trades
from solver.control.reasons import Reason, reasons
from solver.control.rebookings import SOONER, Rebooking, rebookings
from solver.control.refusals import refusing, within_longest_delay
from solver.control.slot_trades import slot_trades
from solver.control.steps import Step, steps_of
from solver.control.titles import Titles
from solver.model import pins
from solver.model.clock import Moment
from solver.model.flights import FlightKey
from solver.model.naming import Naming
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.nobody_acts import nobody_acts
from solver.rules.changes import ChangeKind, is_new
from solver.rules.wording import counted

DecisionKind: TypeAlias = Literal["flights", "passengers", "crews", "maintenance", "speed", "imposed"]

_CHANGES = get_args(ChangeKind)
_NO_GAIN: dict[DecisionKind, str] = {
    "imposed": "None: this happens even if nobody acts.",
    "passengers": "They get the next free seats.",
    "crews": "Every flight has a legal crew.",
    "maintenance": "The aircraft get their maintenance in time.",
}


@dataclass(frozen=True, kw_only=True)
class Decision:
    """Changes that are accepted or rejected as one."""

    key: str
    """An identifier that is the same, in any plan, for the same kinds of change to the same flights."""
    kind: DecisionKind
    """What it mainly changes. It is ``imposed`` where its flights would be no sooner if nobody acted."""
    title: str
    cause: str
    gain: str
    saved: Saved
    """The gain in figures, against the day on which nobody acts."""
    due: Moment
    """The deadline of its first action."""
    flights: tuple[FlightKey, ...]
    actions: tuple[Action, ...]
    keep: tuple[Pin, ...]
    """The pins that hold it as it is."""
    forbid: tuple[Pin, ...]
    """The pins that rule it out. There are none if it leaves nothing to refuse."""

    @property
    def steps(self) -> list[Step]:
        """Its actions divided by their deadlines. A small decision has no steps."""
        return steps_of(self.actions)

    def as_dict(self, naming: Naming) -> dict[str, Any]:
        """Returns it as ``report.json`` has it, with times in ISO 8601."""
        return {
            **{name: getattr(self, name) for name in ("key", "kind", "title", "cause", "gain")},
            "saved": self.saved._asdict(),
            "due": naming.iso(self.due, self.actions[0].airport),
            "flights": [naming.flight(key) for key in self.flights],
            "actions": [
                {
                    "due": naming.iso(due, airport),
                    "desk": desk,
                    "airport": airport,
                    "text": text,
                    "reason": why,
                }
                for due, desk, airport, _, _, text, why in self.actions
            ],
        }


@dataclass(frozen=True)
class Explanation:
    """Everything that is said about a plan's changes. Every action is in exactly one of the decisions."""

    reasons: list[Reason]
    rebookings: list[Rebooking]
    decisions: list[Decision]


def decisions(situation: Situation, plan: Plan) -> list[Decision]:
    """Returns the plan's decisions in order of their deadlines.

    Args:
        situation: The situation that the plan was made for.
        plan: Anybody's plan, valid or not.
    """
    return explain(situation, plan).decisions


def explain(situation: Situation, plan: Plan, unattended: Plan | None = None) -> Explanation:
    """Works out the reasons, the rebookings and the decisions in one pass.

    Args:
        situation: What the plan answers. Changes count from its parent plan, or else from the timetable.
        plan: Anybody's plan, valid or not.
        unattended: The plan of ``damage(situation)``, if the caller already has it.
    """
    demand = None
    if unattended is None:
        unattended, _, demand, _ = nobody_acts(replace(situation, pins=()) if situation.pins else situation)
    found, moved = reasons(situation, plan), rebookings(situation, plan, demand)
    sorter = _Sorter(situation, plan, unattended, found)
    sorter.add_tasks(flight_tasks(situation, plan, found))
    sorter.add_passengers(moved)
    return Explanation(found, moved, sorted(sorter.decisions(), key=lambda each: (each.due, each.key)))


@dataclass
class _Group:
    """A decision that is still being collected."""

    kind: DecisionKind
    tasks: list[Task] = field(default_factory=list)
    rebooking_actions: list[Action] = field(default_factory=list)
    moved: list[Rebooking] = field(default_factory=list)


class _Sorter:
    """Sorts a plan's tasks and rebookings into decisions."""

    def __init__(self, situation: Situation, plan: Plan, unattended: Plan, found: Sequence[Reason]) -> None:
        self._situation, self._plan, self._unattended, self._found = situation, plan, unattended, found
        self._titles = Titles(situation, plan)
        self._in_time = within_longest_delay(situation, unattended)
        self._takers = slots_given_up(situation, plan, unattended, found)
        self._givers: dict[FlightKey, FlightKey] = {}
        """For a flight that takes a slot from another decision's flight, that flight."""
        self._groups: dict[object, _Group] = {}
        self._reasons: defaultdict[str, list[Reason]] = defaultdict(list)
        self._waited_for: Counter[FlightKey] = Counter()
        for reason in found:
            self._reasons[flight_id(reason.flight)].append(reason)
            for cause in reason.nearest_causes:
                if cause.kind in ("connections", "rebooked", "carries"):
                    self._waited_for[reason.flight] += cause.passengers or 0

    def add_tasks(self, tasks: Sequence[Task]) -> None:
        """Groups the tasks. Imposed changes go by their cause, and visits that touch no flight by station."""
        groups = tied_tasks(self._situation, self._plan, self._found, self._takers, tasks)
        groups, self._givers = with_trades(groups, slot_trades(self._situation, self._plan, self._unattended))
        self._takers |= {giver: taker for taker, giver in self._givers.items()}
        for place, tied in enumerate(groups):
            kind = self._kind(tied)
            label: object = place
            if kind == "imposed":
                roots = Counter(reason.root for reason in self._reasons_of(tied))
                label = _event(max(roots, key=roots.__getitem__, default=None))
            elif kind == "maintenance" and not any(task.forbid for task in tied):
                label = tied[0].action.airport
            self._groups.setdefault((kind, label), _Group(kind)).tasks += tied

    def add_passengers(self, moved: Sequence[Rebooking]) -> None:
        """Passengers follow the decision that changes their flights. The rest either must move or may.

        A move that is a choice never follows an imposed change, since it could not be refused there.
        """
        by_flight = {task.action.flight: group for group in self._groups.values() for task in group.tasks}
        for action, party in passenger_actions(self._situation, moved):
            concerned = (by_flight[name] for name in self._flights_of(party) if name in by_flight)
            is_optional = all(each.reason == SOONER for each in party)
            chosen = (each for each in concerned if not (is_optional and each.kind == "imposed"))
            group = next(chosen, None) or self._groups.setdefault(is_optional, _Group("passengers"))
            group.rebooking_actions.append(action)
            group.moved += party

    def decisions(self) -> Iterator[Decision]:
        groups = list(self._groups.values())
        changed = [_flights(self._titles, (task.action for task in group.tasks)) for group in groups]
        of_flight = {key: place for place, keys in enumerate(changed) for key in keys}
        for taker, giver in self._givers.items():
            if giver in of_flight and (taker not in of_flight or groups[of_flight[taker]].kind == "imposed"):
                of_flight[taker] = of_flight[giver]
        of_booking = {each.booking: place for place, group in enumerate(groups) for each in group.moved}
        saved = savings(
            self._situation, self._plan, self._unattended, of_flight, of_booking, self._waited_for.keys()
        )
        for place, group in enumerate(groups):
            actions = in_order([*(task.action for task in group.tasks), *group.rebooking_actions])
            gained = saved.get(place, Saved())
            yield Decision(
                key=self._key(group),
                kind=group.kind,
                title=self._titles.title(actions, sum(each.passengers for each in group.moved)),
                cause=self._titles.cause(self._reasons_of(group.tasks), actions),
                gain=self._gain(group, gained),
                saved=gained,
                due=actions[0].due,
                flights=changed[place] or _flights(self._titles, actions),
                actions=actions,
                keep=tuple(dict.fromkeys(pin for task in group.tasks for pin in task.keep)),
                forbid=self._forbid(group),
            )

    def _gain(self, group: _Group, saved: Saved) -> str:
        if group.kind == "imposed" and str(saved):
            by_others = str(saved).lower()
            return (
                f"None of its own: it cannot be avoided. On these flights, the rest of the plan {by_others}"
            )
        flights, told = _flights(self._titles, (task.action for task in group.tasks)), []
        if waited_for := sum(self._waited_for[key] for key in flights):
            told.append(f"Takes {counted(waited_for, 'passenger')} who would be left waiting.")
        takers = [self._takers[key] for key in flights if key in self._takers]
        if elsewhere := [key for key in takers if key not in flights]:
            told.append(
                f"Frees a slot for flight {self._situation.instance.naming.short(elsewhere[0].number)}."
            )
        givers = [self._givers[key] for key in flights if key in self._givers]
        if group.kind == "flights" and (elsewhere := [key for key in givers if key not in flights]):
            name = self._situation.instance.naming.short(elsewhere[0].number)
            told.append(f"Needs the slot that flight {name} gives up.")
        if group.kind == "passengers" and not str(saved) and self._forbid(group):
            told.append("They arrive sooner than on their own flights.")
        return " ".join([*told, str(saved)]).strip() or _NO_GAIN.get(
            group.kind, "None on these flights alone."
        )

    def _kind(self, tied: Sequence[Task]) -> DecisionKind:
        if self._refusing(tied):
            return "flights"
        kinds, desks = {task.action.kind for task in tied}, {task.action.desk for task in tied}
        if CREW in desks:
            return "crews"
        if "sped up" in kinds:
            return "speed"
        return "maintenance" if MAINTENANCE in desks else "imposed"

    def _forbid(self, group: _Group) -> tuple[Pin, ...]:
        if group.kind == "flights":
            return self._refusing(group.tasks)
        found = [pin for task in group.tasks if task.action.kind not in _CHANGES for pin in task.forbid]
        if group.kind == "passengers":
            found = [pins.ProtectBooking(each.booking) for each in group.moved if each.reason == SOONER]
        return tuple(dict.fromkeys(found))

    def _refusing(self, tasks: Sequence[Task]) -> tuple[Pin, ...]:
        undoing = (pin for task in tasks if task.action.kind in _CHANGES for pin in task.forbid)
        empty = (pin for task in tasks if task.action.kind == "positioning" for pin in task.forbid)
        return refusing(self._situation, self._plan, self._unattended, self._in_time, undoing) or tuple(empty)

    def _key(self, group: _Group) -> str:
        """Returns the decision's key. A created flight counts by aircraft, airports and time, not number."""
        names = []
        for task in group.tasks:
            line = self._titles.lines.get(task.action.flight or "")
            subjects = task.subjects
            if line and is_new(self._situation, line):
                subjects = (
                    *subjects[:-1],
                    f"{line.aircraft} {line.origin} {line.destination} {line.departure}",
                )
            names.append(f"{task.action.kind} {' '.join(subjects)}")
        names = names or [f"rebooked {each.airport} {each.flight}" for each in group.rebooking_actions]
        return hashlib.sha256("\n".join(sorted(names)).encode()).hexdigest()[:12]

    def _reasons_of(self, tasks: Sequence[Task]) -> list[Reason]:
        names = dict.fromkeys(task.action.flight for task in tasks)
        return [reason for name in names for reason in self._reasons.get(name or "", ())]

    def _flights_of(self, party: Sequence[Rebooking]) -> Iterator[str]:
        """Yields the flights that may lie behind the rebooking, the likeliest first."""
        bookings = self._situation.instance.bookings
        yield from filter(None, [party[0].flight])
        for each in sorted(party, key=lambda each: -each.passengers):
            yield from (seat.flight for seat in parse_legs(each.booked_legs))
            yield from (flight_id(leg.flight) for leg in bookings[each.booking].legs)
        yield from (seat.flight for each in party for seat in parse_legs(each.legs))


def _flights(titles: Titles, actions: Iterable[Action]) -> tuple[FlightKey, ...]:
    names = dict.fromkeys(action.flight for action in in_order(actions))
    return tuple(titles.lines[name].key for name in names if name)


def _event(root: Cause | None) -> tuple[str | None, ...]:
    """Returns what imposed changes are gathered by. All entered delays and full slots count as one event."""
    if root is None or root.kind in ("imposed_delay", "departure_slot", "full_slot", "clock", "unknown"):
        return ()
    return root.aircraft, root.airport, root.crew
