"""The type of each tail: as the files give it, or else as is likely from its routes."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from solver.formats.airline.aircraft_types import NARROWBODY, REGIONAL, REGIONAL_CARRIERS, aircraft_type
from solver.formats.airline.assumptions import Assumptions
from solver.formats.airline.fleet_file import Described, tail_spelling
from solver.formats.airline.legs import Schedule, ScheduledLeg

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class TailTypes:
    """Settles the types of the named tails. It also gives each tail and type in the legs one spelling."""

    def __init__(
        self,
        schedule: Schedule,
        own: Mapping[str, Described],
        carried: Mapping[str, Described],
        made: Assumptions,
    ) -> None:
        """
        Args:
            schedule: The legs.
            own: The day's fleet file. Its types count before the schedule's.
            carried: Another day's fleet file, by ``tail_spelling``. Its types count after the schedule's.
            made: The list to which guesses are added.
        """
        legs = schedule.legs
        _respell(schedule, own)
        routes = grouped((leg.aircraft, leg) for leg in legs if leg.aircraft)
        self.of_tail: dict[str, str] = {}
        for name in {**own, **routes}:
            given = own.get(name, Described()).type or commonest(leg.type for leg in routes[name])
            self.of_tail[name] = model = given or carried.get(tail_spelling(name), Described()).type
            if other := next((leg for leg in routes[name] if leg.type and _differ(leg.type, model)), None):
                fault = f"{other} is listed for the type {other.type}, but {name} is taken as {model}"
                schedule.table.warn_at(other.line, fault)
        typed = [(leg, model) for leg in legs if (model := self.of_tail.get(leg.aircraft) or leg.type)]
        on_routes = grouped(((leg.origin, leg.destination), model) for leg, model in typed)
        self._of_route = {route: commonest(models) for route, models in on_routes.items()}
        self._usual = commonest(model for _, model in typed) or commonest(self.of_tail.values())
        for name in [name for name, model in self.of_tail.items() if not model]:
            self.of_tail[name] = model = commonest(map(self.likely, routes[name] or legs[:1]))
            if self._usual:
                made.add("type", name, f"{name} is taken as {model}, like others on its routes.")
        self.legs = grouped(
            (self.of_tail.get(leg.aircraft) or leg.type or self.likely(leg), leg) for leg in legs
        )
        """The legs of each type, as far as that can be told before the rotations are built."""
        for model in self.legs:
            if (kind := model.rpartition("/")[2]) in (NARROWBODY, REGIONAL):
                whose = f"{model.partition('/')[0]}'s aircraft" if kind != model else "Aircraft"
                made.add("type", model, f"{whose} of no known type are taken as {kind} jets.")

    def likely(self, leg: ScheduledLeg) -> str:
        """Guesses the type of a leg that has neither a tail nor a type."""
        return self._of_route.get((leg.origin, leg.destination)) or self._usual or _unknown_type(leg)


def _respell(schedule: Schedule, own: Mapping[str, Described]) -> None:
    """Takes the fleet file's spellings, and keeps the types of several carriers apart."""
    tails = {tail_spelling(name): name for name in own}
    models = {row.type for row in own.values() if row.type}
    by_code = grouped((aircraft_type(model).code, model) for model in models)
    has_carriers = schedule.kind != "list" and len({leg.carrier for leg in schedule.legs}) > 1
    for leg in schedule.legs:
        if leg.aircraft:
            leg.aircraft = tails.setdefault(tail_spelling(leg.aircraft), leg.aircraft)
        if has_carriers:
            leg.type = f"{leg.carrier}/{leg.type or _unknown_type(leg)}"
        elif leg.type and leg.type not in models and len(same := by_code[aircraft_type(leg.type).code]) == 1:
            leg.type = same[0]


def _differ(one: str, other: str) -> bool:
    return aircraft_type(one).code != aircraft_type(other).code


def _unknown_type(leg: ScheduledLeg) -> str:
    return REGIONAL if leg.carrier in REGIONAL_CARRIERS else NARROWBODY


def commonest(names: Iterable[str]) -> str:
    """Returns the name that occurs most often, or nothing if all are empty."""
    counts = Counter(filter(None, names))
    return counts.most_common(1)[0][0] if counts else ""


def grouped(pairs: Iterable[tuple[Key, Value]]) -> defaultdict[Key, list[Value]]:
    """Returns the values under each key, in their order."""
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return groups
