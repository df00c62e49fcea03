"""What the messages about one flight add up to, in whatever order they came."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from solver.model.clock import Moment
from solver.model.disruptions import FlightDisruption, Movement
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance

_OF_ONE_DEPARTURE = ("estimate", "off_block", "arrival_estimate", "on_block", "diversion")
"""The kinds of message that a later return to the gate makes void."""


@dataclass(frozen=True, slots=True)
class FlightNews:
    """The messages that count for one flight. A time is None where no message gives it."""

    estimate: Moment | None = None
    """The earliest departure, from an estimate or from the turn after a return to the gate."""
    held: Moment | None = None
    off_block: Moment | None = None
    aircraft: str = ""
    """The aircraft that it left with, if the message named one."""
    arrival: Moment | None = None
    """The most recently reported arrival time, estimated or actual."""
    on_block: Moment | None = None
    diverted_to: str = ""
    cause: str = ""

    @property
    def has_left(self) -> bool:
        """Whether a message proves that the flight has left."""
        return self.off_block is not None or self.on_block is not None or bool(self.diverted_to)

    def as_flown(self, expected: Flight, clock: Moment) -> Flight:
        """Returns a flight that has left, with its reported times and the rest as ``expected``."""
        departure = self._departure(expected, clock)
        arrival = departure + expected.duration
        if self.arrival is not None and self._is_credible(self.arrival - departure, expected.duration):
            arrival = self.arrival
        destination, aircraft = self.diverted_to or expected.destination, self.aircraft or expected.aircraft
        return Flight(
            expected.key, expected.origin, destination, departure, arrival, expected.previous_leg, aircraft
        )

    def _departure(self, expected: Flight, clock: Moment) -> Moment:
        if self.off_block is not None:
            return self.off_block
        departure = min(expected.departure, clock - 1)
        if self.diverted_to and self.arrival is not None:
            return min(departure, self.arrival - 1)
        if self.on_block is not None and 2 * (self.on_block - departure) < expected.duration:
            return self.on_block - expected.duration
        return departure

    def _is_credible(self, minutes: int, usual: int) -> bool:
        """Says whether a reported duration is usable. An estimate under half the usual time is stale."""
        return minutes > 0 if self.on_block is not None or self.diverted_to else 2 * minutes >= usual


def flight_news(instance: Instance) -> dict[FlightKey, FlightNews]:
    """Returns the news of each flight that has any. Of two messages of one kind, the later entry counts."""
    by_flight = defaultdict(list)
    for movement in instance.disruptions.movements:
        by_flight[movement.flight].append(movement)
    return {key: _added_up(movements, _turn_round(instance, key)) for key, movements in by_flight.items()}


def earliest_clock(instance: Instance) -> Moment | None:
    """Returns the first moment at which all the messages could be known, or None if none reports a fact."""
    moments = []
    for movement in instance.disruptions.movements:
        if movement.kind == "off_block":
            moments.append(movement.time + 1)
        elif movement.kind in ("on_block", "return_to_gate", "held"):
            moments.append(movement.time)
        elif movement.kind == "diversion" and movement.flight in instance.schedule:
            moments.append(min(movement.time, instance.schedule[movement.flight].departure + 1))
    return max(moments, default=None)


def with_estimates_as_delays(instance: Instance, news: Mapping[FlightKey, FlightNews]) -> Instance:
    """Returns the instance without its messages, and with each estimate as a delay of its flight."""
    given, schedule = instance.disruptions, instance.schedule
    delays = {entry.flight: entry.delay for entry in given.flights}
    added = []
    for key, known in news.items():
        if key not in schedule or (delay := delays.get(key, 0)) is None:
            continue
        if known.estimate is not None:
            added.append(FlightDisruption(key, max(0, known.estimate - schedule[key].departure), known.cause))
        elif known.diverted_to:
            # This delays nothing further, but the passengers' rights depend on its cause.
            added.append(FlightDisruption(key, delay, known.cause))
    return replace(instance, disruptions=replace(given, flights=(*given.flights, *added), movements=()))


def _turn_round(instance: Instance, key: FlightKey) -> int:
    name = instance.rotations.get(key)
    return instance.fleet[name].turn_round if name else 0


def _added_up(movements: Iterable[Movement], turn_round: int) -> FlightNews:
    movements = list(movements)
    back = max((each.time for each in movements if each.kind == "return_to_gate"), default=None)
    if back is not None:
        movements = [each for each in movements if each.kind not in _OF_ONE_DEPARTURE or each.time > back]
    last = {movement.kind: movement for movement in movements}
    times = {kind: movement.time for kind, movement in last.items()}
    arrivals = [each.time for each in movements if each.kind in ("arrival_estimate", "diversion")]
    return FlightNews(
        estimate=times.get("estimate", None if back is None else back + turn_round),
        held=times.get("held"),
        off_block=times.get("off_block"),
        aircraft=last["off_block"].aircraft if "off_block" in last else "",
        arrival=times.get("on_block", arrivals[-1] if arrivals else None),
        on_block=times.get("on_block"),
        diverted_to=last["diversion"].airport if "diversion" in last else "",
        cause=next((each.cause for each in reversed(movements) if each.cause), ""),
    )
