"""What each decision gains over the day on which nobody acts."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from typing import NamedTuple

from solver.analysis.baseline import expected_flights
from solver.control.grouping import routes_of
from solver.model.clock import HOUR
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import trip_outcomes
from solver.rules.wording import counted


class Saved(NamedTuple):
    """What a decision avoids. A figure is below zero where the decision makes that thing worse."""

    cancellations: int = 0
    flight_minutes: int = 0
    """The minutes of delay saved, on the flights that fly with or without the decision."""
    passengers_not_carried: int = 0
    passenger_minutes: int = 0
    """The minutes of delay saved, for the passengers who arrive with or without the decision."""

    def __str__(self) -> str:
        hours = round(self.passenger_minutes / HOUR)
        figures = (
            (self.passengers_not_carried, "carries {}", "leaves behind {}", "more passenger"),
            (self.cancellations, "avoids {}", "adds {}", "cancellation"),
            (self.flight_minutes, "saves {} of flight delay", "adds {} of flight delay", "minute"),
            (hours, "saves {} of passenger delay", "adds {} of passenger delay", "hour"),
        )
        better = [words.format(counted(figure, noun)) for figure, words, _, noun in figures if figure > 0]
        worse = [words.format(counted(-figure, noun)) for figure, _, words, noun in figures if figure < 0]
        told = ", but ".join(
            filter(None, (joined(_without_repeats(better)), joined(_without_repeats(worse))))
        )
        return f"{told[0].upper()}{told[1:]}." if told else ""


def joined(phrases: list[str]) -> str:
    """Returns all the phrases, with commas between them and "and" before the last."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def _without_repeats(phrases: list[str]) -> list[str]:
    """Leaves out the verb of a phrase if the one before has the same."""
    return [
        phrase.removeprefix(before.split()[0] + " ") if before else phrase
        for before, phrase in zip(["", *phrases], phrases, strict=False)
    ]


def savings(
    situation: Situation,
    plan: Plan,
    unattended: Plan,
    of_flight: Mapping[FlightKey, int],
    of_booking: Mapping[int, int],
    waiting: Set[FlightKey],
) -> dict[int, Saved]:
    """Shares out the differences between the plan and the day on which nobody acts.

    Args:
        situation: What both plans answer.
        plan: The plan that the decisions make.
        unattended: The day on which nobody acts.
        of_flight: The number of the decision that changes each flight.
        of_booking: The number of the decision that rebooks each booking.
        waiting: The flights that are held or added for passengers. They get the credit for all aboard.
    """
    totals: defaultdict[int, Counter[str]] = defaultdict(Counter)
    credited = _credited(situation, plan, unattended, of_flight)
    for key, number in credited.items():
        flown, otherwise = plan.flown.get(key), unattended.flown.get(key)
        if flown and otherwise:
            totals[number]["flight_minutes"] += otherwise.departure - flown.departure
        elif key in situation.statuses:
            totals[number]["cancellations"] += (otherwise is None) - (flown is None)
    ours, theirs = _arrivals(situation.instance, plan), _arrivals(situation.instance, unattended)
    helped = {trip.booking: of_flight[key] for trip in plan.trips for key, _ in trip.legs if key in waiting}
    for booking in situation.instance.bookings.values():
        if (now := ours[booking.id]) == (before := theirs[booking.id]):
            continue
        own = (credited[leg.flight] for leg in booking.legs if leg.flight in credited)
        if (credit := helped.get(booking.id, next(own, of_booking.get(booking.id)))) is not None:
            both = min(now.total(), before.total())
            totals[credit]["passengers_not_carried"] += now.total() - before.total()
            totals[credit]["passenger_minutes"] += _least_delay(before, both) - _least_delay(now, both)
    return {number: Saved(**total) for number, total in totals.items()}


def _credited(
    situation: Situation, plan: Plan, unattended: Plan, of_flight: Mapping[FlightKey, int]
) -> dict[FlightKey, int]:
    """Returns the decision behind each flight that goes differently from the day on which nobody acts.

    A flight that stays as it was expected is put down to the nearest earlier decision on its aircraft's
    route, which spared it, or else to the first one on that route.
    """
    credited = dict(of_flight)
    for route in routes_of(expected_flights(situation).values()).values():
        number = next((of_flight[flight.key] for flight in route if flight.key in of_flight), None)
        for flight in route:
            number = of_flight.get(flight.key, number)
            if number is not None:
                credited[flight.key] = number
    return {
        key: number for key, number in credited.items() if plan.flown.get(key) != unattended.flown.get(key)
    }


def _arrivals(instance: Instance, plan: Plan) -> Mapping[int, Counter[int]]:
    """Returns, for each booking, how many of its passengers arrive with each delay."""
    arrivals: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for trip, outcome in zip(plan.trips, trip_outcomes(instance, plan), strict=True):
        if outcome.status == "arrives" and trip.count > 0:
            arrivals[trip.booking][max(0, outcome.delay or 0)] += trip.count
    return arrivals


def _least_delay(arrivals: Counter[int], passengers: int) -> int:
    """Returns the total delay of so many passengers, taking those who arrive first."""
    minutes = 0
    for delay, count in sorted(arrivals.items()):
        minutes += delay * min(count, passengers)
        passengers -= min(count, passengers)
    return minutes
