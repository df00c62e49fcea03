"""What each profile minimises: the official cost, and what ``operations`` adds to it, part by part."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.model.clock import HOUR
from solver.model.default_prices import objective_terms
from solver.model.flights import CABINS, Flight, Leg
from solver.model.objective_terms import (
    DELAY_DOUBLES_AFTER,
    NOT_CARRIED_COUNTS_AS,
    ObjectiveTerms,
)
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.changes import is_new
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.findings import Violation, breach
from solver.rules.operating_cost import operating_charges
from solver.rules.own_trips import OwnTrips
from solver.rules.passenger_cost import passenger_delays
from solver.rules.report import Report
from solver.rules.wording import counted


class Part(NamedTuple):
    """One line of an objective."""

    name: str
    """A key that never changes. A part that has a price is named after that field of ``Prices``."""
    label: str
    quantity: float | None
    """The flights, minutes, hours or passengers that the label names. None for a sum of costs."""
    amount: float


@dataclass(frozen=True)
class Objective:
    """The objective of one valid plan. ``report`` is the checker's on that plan."""

    situation: Situation
    plan: Plan
    report: Report
    options: Options

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The parts of the objective that the options charge, with the official cost first."""
        official = Part("official", "Official cost", None, self.report.cost.total)
        if self._terms.credits:
            return (official,)
        parts = [official, *self._operating(), *self._changes()]
        if not self.options.prices.flights_only:
            parts += [*self._flights(), *self._passengers()]
        return tuple(parts)

    @property
    def total(self) -> float:
        return sum(part.amount for part in self.parts)

    def lost_seats(self) -> list[Violation]:
        """Returns a violation for each group that is moved although the options forbid it."""
        violations = []
        for booking, party, passengers, _ in self._own_trips.bumped(True) if self._terms.keeps_seats else ():
            moved = counted(passengers, "passenger")
            message = f"Booking {booking.id} has {moved} moved off flights that still work."
            flights = [leg.flight for leg in party.ahead]
            violations.append(breach("confirmed_seat", None, message, flights=flights).violation)
        return violations

    @cached_property
    def _terms(self) -> ObjectiveTerms:
        return objective_terms(self.situation, self.options)

    @cached_property
    def _context(self) -> CheckContext:
        return CheckContext(self.situation, self.plan)

    @cached_property
    def _own_trips(self) -> OwnTrips:
        return OwnTrips(self._context)

    def _operating(self) -> Iterator[Part]:
        """Yields the parts that take back the official credits, and that return a share for cancellations."""
        weight, forgone, saved = self.situation.instance.costs.weights.operating, 0.0, 0.0
        for charge in operating_charges(self._context):
            if charge.component == "operating_swap":
                forgone += weight * max(0.0, -charge.amount)
            elif self._is_chosen_cancellation(charge):
                forgone += weight * charge.amount
                saved += min(weight * charge.amount, self._terms.most_saved)
        yield Part("credits", "Official credits that are not counted", None, forgone)
        if not self.options.prices.flights_only:
            yield Part("saved", "Cost of flying saved by cancellations", None, -saved)

    def _is_chosen_cancellation(self, charge: Charge) -> bool:
        if charge.component != "operating_decrease" or charge.flight is None:
            return False
        return self.situation.opening.statuses[charge.flight].reference.aircraft is not None

    def _changes(self) -> Iterator[Part]:
        changes = self.report.changes
        yield self._priced("cancel", "Flights cancelled", changes.cancelled)
        yield self._priced("create", "Flights created", changes.created)
        yield self._priced("swap", "Flights swapped", changes.swapped)
        yield self._priced("retime", "Flights retimed", changes.retimed)

    def _flights(self) -> Iterator[Part]:
        schedule, flown = self.situation.instance.schedule, self._context.flown
        delays = [
            max(0, f.departure - schedule[key].departure) for key, f in flown.items() if key in schedule
        ]
        weighted = sum(delay * (1 + delay / DELAY_DOUBLES_AFTER) for delay in delays)
        yield Part(
            "flight_delay", "Minutes of flight delay", sum(delays), self._terms.flight_delay * weighted
        )
        yield self._priced("positioning", "Booked flights flown empty", len(self._emptied_flights()))
        extra = sum(is_new(self.situation, flight) for flight in flown.values())
        yield self._priced("extra_flight", "Flights outside the timetable", extra)
        yield self._priced("tail_change", "Flights moved to another aircraft", self.report.changes.swapped)
        if self.situation.instance.family_changes:
            changed = sum(map(self._has_other_family, flown.values()))
            yield self._priced("type_change", "Flights flown by another family of aircraft", changed)

    def _has_other_family(self, flight: Flight) -> bool:
        fleet, scheduled = self.situation.instance.fleet, self.situation.instance.rotations.get(flight.key)
        return scheduled is not None and fleet[scheduled].family != fleet[flight.aircraft or ""].family

    def _emptied_flights(self) -> list[Flight]:
        used = {key for trip in self.plan.trips if trip.count for key, _ in trip.legs}
        fleet = self.situation.instance.fleet
        return [
            flight
            for key, flight in self._context.flown.items()
            if key not in used and flight.departure >= self.situation.clock
            if not fleet[flight.aircraft or ""].is_shuttle
            and any(self._own_trips.expected[Leg(key, cabin)] for cabin in CABINS)
        ]

    def _passengers(self) -> Iterator[Part]:
        minutes = sum(
            passengers * (NOT_CARRIED_COUNTS_AS if delay is None else delay)
            for passengers, delay in passenger_delays(self._context)
        )
        yield self._priced("passenger_delay", "Hours of passenger delay", minutes / HOUR)
        moved = sum(moved.passengers for moved in self._own_trips.moved)
        yield self._priced("rebook", "Passengers taken off their trips", moved)
        if not self._terms.keeps_seats:
            bumped = sum(moved.passengers for moved in self._own_trips.bumped())
            yield self._priced("bump", "Passengers moved to make room", bumped)

    def _priced(self, name: str, label: str, quantity: float) -> Part:
        return Part(name, label, quantity, quantity * getattr(self._terms, name))


def objective(situation: Situation, plan: Plan, report: Report, options: Options) -> float:
    """Returns the figure that a run with these options minimises."""
    return Objective(situation, plan, report, options).total
