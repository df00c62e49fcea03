"""The fleet, from the schedule and whatever a fleet file adds. What neither gives is assumed by type."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any

from solver.formats.airline import costs
from solver.formats.airline.aircraft_types import aircraft_type
from solver.formats.airline.assumptions import Assumptions
from solver.formats.airline.fleet_file import Described, tail_spelling
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.rotations import Rotations, Tail, likely_turn
from solver.formats.airline.settings import DaySettings
from solver.formats.airline.tail_types import TailTypes, commonest, grouped
from solver.formats.problems import Warn
from solver.model.instance import Aircraft, Seats


class FleetBuilder:
    """Makes the fleet, and gives each of the schedule's legs an aircraft of it."""

    def __init__(
        self,
        schedule: Schedule,
        own: dict[str, Described],
        carried: dict[str, Described],
        settings: DaySettings,
        assumptions: Assumptions,
        warn: Warn,
    ) -> None:
        """
        Args:
            schedule: The legs, in order of departure.
            own: The day's fleet file. All its aircraft are in the fleet.
            carried: Another day's fleet file, which only describes tails and types that fly on this one.
            settings: The day's currency.
            assumptions: The list to which assumed values are added.
            warn: Takes a line of the day's fleet file and a message.
        """
        self._schedule, self._legs, self._own = schedule, schedule.legs, own
        self._settings, self._assumptions, self._warn = settings, assumptions, warn
        self._as_flown = schedule.kind == "bts"
        self._carried = {tail_spelling(name): self._shortened(row) for name, row in carried.items()}
        types = TailTypes(schedule, own, self._carried, assumptions)
        self._types, self._by_type, self._likely_type = types.of_tail, types.legs, types.likely
        self._of_type = cache(self._commonest_of_type)
        self._assumed_turn = cache(self._likely_turn)
        self._assumed_seats, self._assumed_range = cache(self._likely_seats), cache(self._likely_range)

    def build(self) -> dict[str, Aircraft]:
        """Returns the aircraft by name. Raises ``LineError`` if there are too many."""
        tails = {name: self._tail(name, model) for name, model in self._types.items()}
        self._place(tails)
        rotations = Rotations(tails, self._as_flown, self._tail, self._schedule.table.warn_at)
        rotations.build(self._legs, self._likely_type)
        self._note_rotations(rotations.built, sum(tail.is_added for tail in tails.values()))
        routes = grouped((leg.aircraft, leg) for leg in self._legs)
        self._by_type = grouped((tails[leg.aircraft].type, leg) for leg in self._legs)
        kept = (tail for tail in tails.values() if tail.last or tail.name in self._own)
        return {
            tail.name: self._aircraft(tail, routes[tail.name])
            for tail in sorted(kept, key=lambda tail: tail.name)
        }

    def _shortened(self, row: Described) -> Described:
        """Returns the row with a register's model, such as ``A320-232``, as its type's code on a BTS day."""
        is_of_a_register = self._as_flown and row.type and not row.seats
        return replace(row, type=aircraft_type(row.type).code) if is_of_a_register else row

    def _given(self, name: str, model: str, field: str) -> Any:
        """Returns what the files say of this aircraft, or else of most others of its type, or else None."""
        carried = self._carried.get(tail_spelling(name))
        for row in (self._own.get(name), carried if carried and carried.type in ("", model) else None):
            if row and getattr(row, field) not in (None, ""):
                return getattr(row, field)
        value = self._of_type(model, field)
        if value is not None and name in self._types:
            what = field.replace("_", " ")
            self._assumptions.add(field, name, f"{name} is given the {what} of most other {model} aircraft.")
        return value

    def _commonest_of_type(self, model: str, field: str) -> Any:
        own = [row for name, row in self._own.items() if self._types[name] == model]
        for rows in (own, [row for row in self._carried.values() if row.type == model]):
            if given := Counter(value for row in rows if (value := getattr(row, field)) not in (None, "")):
                return given.most_common(1)[0][0]
        return None

    def _tail(self, name: str, model: str) -> Tail:
        turn = self._given(name, model, "turn")
        group = self._family(model) if self._as_flown else model
        return Tail(name, model, group, self._assumed_turn(model) if turn is None else turn)

    def _family(self, model: str) -> str:
        """Returns a type's family. It has only one, since aircraft are matched by type at the day's end."""
        return self._of_type(model, "family") or aircraft_type(model).family

    def _likely_turn(self, model: str) -> int:
        usual = aircraft_type(model).turn
        turn = likely_turn(self._by_type[model], usual)
        reason = "as is usual for the type" if turn == usual else "as the timetable's own turns show"
        self._assumptions.add("turn", model, f"Each {model} needs {turn} minutes on the ground, {reason}.")
        return turn

    def _place(self, tails: dict[str, Tail]) -> None:
        """Starts each aircraft where its first flight leaves, or else where the fleet file has it."""
        firsts = {leg.aircraft: leg for leg in reversed(self._legs)}
        for name, tail in tails.items():
            row, first = self._own.get(name, Described()), firsts.get(name)
            tail.start = first.origin if first else row.start
            if first and row.start not in ("", first.origin):
                fault = f"{name} is taken to start at {first.origin}, where {first} leaves"
                self._warn(row.line, f"{fault}, and not at {row.start}")
            elif first and not row.start:
                self._assumptions.add("start", "", "Aircraft start where their first flights leave.")
            if row.family not in ("", family := self._family(tail.type)):
                self._warn(
                    row.line, f"{name} is put in the family {family}, like the other {tail.type} aircraft"
                )

    def _note_rotations(self, built: int, added: int) -> None:
        if self._as_flown:
            text = "The rotations are reconstructed from the timetable, along the tails that really flew"
        elif built == len(self._legs):
            text = "The rotations are reconstructed from the timetable"
        elif built:
            text = f"The rotations of {built:,} of the {len(self._legs):,} flights are reconstructed"
        else:
            return
        subject = "" if self._as_flown or built == len(self._legs) else "some flights"
        self._assumptions.add(
            "rotations", subject, f"{text}, with {added:,} added aircraft." if added else f"{text}."
        )

    def _aircraft(self, tail: Tail, route: list[ScheduledLeg]) -> Aircraft:
        name, model = tail.name, tail.type
        turn = min([tail.turn, *(after.departure - before.arrival for before, after in pairwise(route))])
        seats = self._seats(name, model, route)
        if (hourly_cost := self._given(name, model, "hourly_cost")) is None:
            hourly_cost = costs.hourly_cost(
                sum(seats) or aircraft_type(model).seats, self._settings.euro_rate
            )
            amount = f"{hourly_cost:,.0f} {self._settings.currency}"
            self._assumptions.add("hourly_cost", model, f"Each {model} costs {amount} an hour, by its size.")
        if not tail.start:
            tail.start = commonest(leg.origin for leg in self._by_type[model] or self._legs)
            self._assumptions.add("start", name, f"{name} has no flights, and stands by at {tail.start}.")
        row = self._own.get(name) or self._carried.get(tail_spelling(name), Described())
        reach = self._range(name, model, route)
        return Aircraft(
            name,
            model,
            self._family(model),
            seats,
            reach,
            hourly_cost,
            turn,
            turn,
            tail.start,
            None,
            row.barred,
        )

    def _seats(self, name: str, model: str, route: list[ScheduledLeg]) -> Seats:
        given = self._given(name, model, "seats")
        if isinstance(given, Seats):
            return given
        return self._assumed_seats(model) if given is None else _with_cabins(given, route)

    def _likely_seats(self, model: str) -> Seats:
        legs = self._by_type[model]
        if on_sale := Counter(leg.seats for leg in legs if leg.seats):
            seats, reason = on_sale.most_common(1)[0][0], "as on most of its flights"
        else:
            loads = [
                leg.passengers if isinstance(leg.passengers, int) else sum(leg.passengers or ())
                for leg in legs
            ]
            usual = aircraft_type(model).seats
            seats = _with_cabins(max([usual, *loads]), legs)
            reason = "as is usual for the type" if sum(seats) == usual else "as its fullest flight needs"
        self._assumptions.add("seats", model, f"Each {model} has {sum(seats)} seats, {reason}.")
        return seats

    def _range(self, name: str, model: str, route: list[ScheduledLeg]) -> int:
        given = self._given(name, model, "range")
        if given is None:
            return self._assumed_range(model)
        longest = max(route, key=_block_time, default=None)
        if longest and _block_time(longest) > given:
            fault = f"{longest} takes {_block_time(longest)} minutes, so that is taken as the range of {name}"
            self._schedule.table.warn_at(longest.line, f"{fault}, and not {given}")
            return _block_time(longest)
        return int(given)

    def _likely_range(self, model: str) -> int:
        minutes = max([aircraft_type(model).range, *map(_block_time, self._by_type[model])])
        self._assumptions.add("range", model, f"Each {model} can fly for {minutes} minutes.")
        return minutes


def _block_time(leg: ScheduledLeg) -> int:
    return leg.arrival - leg.departure


def _with_cabins(total: int, legs: list[ScheduledLeg]) -> Seats:
    """Shares out a number of seats so that the better cabins hold their passengers on all these legs."""
    loads = [leg.passengers for leg in legs if isinstance(leg.passengers, Seats)]
    first = min(total, max((load.first for load in loads), default=0))
    business = min(total - first, max((load.business for load in loads), default=0))
    return Seats(first, business, total - first - business)
