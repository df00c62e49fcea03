"""Giving every leg an aircraft that can fly it, while keeping the tails that the schedule names.

The legs are taken in order of departure. A leg goes to its own tail if that is at the airport in time, else
to an aircraft that is waiting there, and only else to a new one. So the result can always be flown.
"""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from solver.formats.airline.fleet_file import tail_spelling
from solver.formats.airline.legs import ScheduledLeg
from solver.formats.limits import MAX_AIRCRAFT
from solver.formats.problems import LineError, Warn
from solver.model.clock import Moment

LEAST_TURN = 10
"""A tail's flights that are fewer minutes apart than this are taken as a mistake in its rotation."""
_QUICKEST_ASSUMED = 20
_SPARE_SHARE = 0.04
"""A turn time is too long for a timetable if it needs this many more aircraft than the quickest does."""


@dataclass(slots=True, eq=False)
class Tail:
    """An aircraft while its rotation is being built."""

    name: str
    type: str
    group: str
    """Only an aircraft of the same group takes over one of its flights."""
    turn: int
    start: str = ""
    """The airport at which it starts. Without one, it starts wherever it is first needed."""
    last: ScheduledLeg | None = None
    follows: str = ""
    """The tail whose listed flights it is flying at present."""
    is_added: bool = False

    def can_fly(self, leg: ScheduledLeg, turn: int) -> bool:
        if self.last is None:
            return self.start in ("", leg.origin)
        return self.last.destination == leg.origin and self.last.arrival + turn <= leg.departure


class Rotations:
    """Builds the rotations, and reports where they differ from the schedule's own."""

    def __init__(
        self, tails: dict[str, Tail], as_flown: bool, new_tail: Callable[[str, str], Tail], warn: Warn
    ) -> None:
        """
        Args:
            tails: The aircraft that are known, by name. Those that have to be added are put here too.
            as_flown: Whether the legs' tails are those that really flew, and so only hint at the plan.
            new_tail: Makes an aircraft from a name and a type.
            warn: Takes a line of the schedule and a message.
        """
        self._tails, self._as_flown, self._new_tail, self._warn = tails, as_flown, new_tail, warn
        self._waiting: defaultdict[str, dict[Tail, None]] = defaultdict(dict)
        self._ahead: defaultdict[str, deque[ScheduledLeg]] = defaultdict(deque)
        self._listed_before: dict[str, ScheduledLeg] = {}
        self._follower = dict(tails)
        self._numbers, self._taken = count(1), set(map(tail_spelling, tails))
        self.built = 0
        """The number of legs that had no tail, or that got another."""

    def build(self, legs: Sequence[ScheduledLeg], likely_type: Callable[[ScheduledLeg], str]) -> None:
        """Sets each leg's aircraft. ``likely_type`` guesses the type of a leg that has none."""
        for leg in legs:
            self._ahead[leg.aircraft].append(leg)
        for known in self._tails.values():
            known.follows = known.name
            self._waiting[known.start][known] = None
        for leg in legs:
            self._ahead[leg.aircraft].popleft()
            own = self._tails.get(leg.aircraft)
            tail = self._usual(own, leg) if own else None
            if tail is None:
                model = own.type if own else leg.type or likely_type(leg)
                tail = self._substitute(leg, model, is_guess=not (own or leg.type)) or self._added(model, leg)
            if own:
                self._report(own, tail, leg)
                self._follow(tail, own.name)
            self.built += tail is not own
            self._fly(tail, leg)

    def _usual(self, own: Tail, leg: ScheduledLeg) -> Tail | None:
        """Returns the leg's own tail, or the aircraft that took over its flights, if either can fly it."""
        turn = own.turn if self._as_flown else min(own.turn, LEAST_TURN)
        if own.can_fly(leg, turn):
            return own
        follower = self._follower.get(own.name, own)
        return (
            follower if follower.can_fly(leg, turn) and not self._is_needed(follower, follower.name) else None
        )

    def _substitute(self, leg: ScheduledLeg, model: str, is_guess: bool) -> Tail | None:
        group = self._new_tail("", model).group

        def preference(tail: Tail) -> tuple[bool, bool, bool, bool, Moment]:
            last, due = (
                tail.last,
                self._ahead[tail.follows][0] if tail.follows and self._ahead[tail.follows] else None,
            )
            continues = last is not None and leg.flight in (last.flight, last.onward)
            leads_home = due is not None and due.origin == leg.destination
            is_free = not self._is_needed(tail, tail.follows)
            # Of free aircraft the last one in goes first, which leaves the others long stays to spare.
            order = (last.arrival if last else 0) if is_free or due is None else due.departure
            return tail.group == group, is_free, continues, leads_home, order

        able = [
            tail
            for place in (leg.origin, "")
            for tail in self._waiting[place]
            if (is_guess or tail.group == group) and tail.can_fly(leg, tail.turn)
            if self._as_flown or not (self._is_needed(tail, tail.name) or self._is_needed(tail, tail.follows))
        ]
        return max(able, key=preference, default=None)

    def _is_needed(self, tail: Tail, listed: str) -> bool:
        """Says whether the aircraft is in place for the next flight of a listed tail."""
        return bool(listed and self._ahead[listed]) and tail.can_fly(self._ahead[listed][0], 0)

    def _added(self, model: str, leg: ScheduledLeg) -> Tail:
        if len(self._tails) >= MAX_AIRCRAFT:
            raise LineError(
                f"the flights need more than {MAX_AIRCRAFT:,} aircraft, which is the limit", leg.line
            )
        name = next(name for name in self._names(leg) if tail_spelling(name) not in self._taken)
        self._taken.add(tail_spelling(name))
        self._tails[name] = tail = self._new_tail(name, model)
        tail.is_added = True
        return tail

    def _names(self, leg: ScheduledLeg) -> Iterator[str]:
        if leg.aircraft and not self._as_flown:
            yield from (f"{leg.aircraft[:56]}-{number}" for number in range(2, 10))
        yield from (f"R{number:03}" for number in self._numbers)

    def _follow(self, tail: Tail, listed: str) -> None:
        """Gives a listed tail's flights to this aircraft, in exchange with the one that flew them so far."""
        other = self._follower[listed]
        other.follows, tail.follows = tail.follows, listed
        self._follower[other.follows], self._follower[listed] = other, tail

    def _fly(self, tail: Tail, leg: ScheduledLeg) -> None:
        self._waiting[tail.last.destination if tail.last else tail.start].pop(tail, None)
        self._waiting[leg.destination][tail] = None
        if tail.last and (ground := leg.departure - tail.last.arrival) < tail.turn:
            self._warn(
                leg.line,
                f"{leg} leaves {ground} minutes after {tail.name} lands from line {tail.last.line}, "
                f"so its turn time is taken as {ground} minutes and not {tail.turn}",
            )
        tail.start, tail.last, leg.aircraft = tail.start or leg.origin, leg, tail.name

    def _report(self, own: Tail, tail: Tail, leg: ScheduledLeg) -> None:
        before, self._listed_before[own.name] = self._listed_before.get(own.name), leg
        if tail is own:
            return
        if before and before.destination != leg.origin:
            fault = f"{own.name} is at {before.destination} after line {before.line}"
        elif before and (ground := leg.departure - before.arrival) < own.turn:
            when = f"only {ground} minutes before" if ground >= 0 else f"{-ground} minutes after"
            fault = f"{own.name} lands from line {before.line} {when} it leaves"
        elif self._as_flown:
            return
        else:
            fault = f"{own.name} is elsewhere since its rotation broke"
        kind = "the added aircraft " * tail.is_added
        self._warn(leg.line, f"{leg} is given to {kind}{tail.name}, as {fault}")


def likely_turn(legs: Sequence[ScheduledLeg], usual: int) -> int:
    """Returns the usual turn time, or a shorter one if the timetable is plainly built for that."""
    landings, take_offs = defaultdict(list), defaultdict(list)
    for leg in legs:
        landings[leg.destination].append(leg.arrival)
        take_offs[leg.origin].append(leg.departure)
    for times in landings.values():
        times.sort()

    def aircraft_needed(turn: int) -> int:
        return sum(
            max(
                0,
                *(gone - bisect_right(landings[airport], time - turn) for gone, time in enumerate(times, 1)),
            )
            for airport, times in take_offs.items()
        )

    enough = aircraft_needed(min(usual, _QUICKEST_ASSUMED)) * (1 + _SPARE_SHARE)
    turns = range(usual, _QUICKEST_ASSUMED, -5)
    return next((turn for turn in turns if aircraft_needed(turn) <= enough), min(usual, _QUICKEST_ASSUMED))
