"""The prices of ``flight_prices``, applied to the flights of one situation."""

from solver.model.clock import Moment
from solver.model.default_prices import objective_terms
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft
from solver.model.options import Options
from solver.model.situation import Situation
from solver.problem.flight_prices import aircraft_price, cancellation_price, departure_price
from solver.problem.money import money_unit, prohibitive_price


class FlightPricing:
    """Prices each decision on a flight under a run's profile. All amounts are weighted."""

    def __init__(self, situation: Situation, options: Options) -> None:
        instance = self._instance = situation.instance
        self.terms = objective_terms(situation, options)
        self.unit = money_unit(instance, options.prices)
        self.prohibitive = prohibitive_price(instance, options.prices)
        self._statuses = situation.statuses
        self._weight = instance.costs.weights.operating

    def is_new(self, key: FlightKey) -> bool:
        """Says whether flying the flight counts as creating it, since it would not fly otherwise."""
        return self._reference(key) is None

    def cancelling(self, flight: Flight) -> float:
        """Returns the price of not flying the flight."""
        return cancellation_price(self.terms, self.is_new(flight.key), self._scheduled_cost(flight))

    def assigning(self, flight: Flight, aircraft: Aircraft) -> float:
        """Returns the price of flying the flight with this aircraft, at whatever time."""
        reference = self._reference(flight.key)
        is_swap = reference is not None and reference.aircraft != aircraft.name
        extra = self._operating_cost(flight, aircraft) - self._scheduled_cost(flight)
        price = aircraft_price(self.terms, reference is None, is_swap, extra)
        scheduled = self._instance.rotations.get(flight.key)
        if scheduled and self._instance.fleet[scheduled].family != aircraft.family:
            price += self.terms.type_change
        return price if flight.key in self._statuses else price + self.terms.extra_flight

    def timing(self, flight: Flight, departure: Moment) -> float:
        """Returns the price of flying the flight at this time, with whatever aircraft."""
        reference, planned = self._reference(flight.key), self._instance.schedule.get(flight.key)
        is_retimed = reference is not None and departure != reference.departure
        return departure_price(self.terms, is_retimed, departure - planned.departure if planned else 0)

    def flying(self, flight: Flight, aircraft: Aircraft) -> float:
        """Returns what flying the flight at its time with this aircraft costs more than cancelling it."""
        flown = self.assigning(flight, aircraft) + self.timing(flight, flight.departure)
        return flown - self.cancelling(flight)

    def changes(self, flight: Flight, aircraft: str) -> int:
        """Returns how many more changes flying it makes than cancelling it: -1 if it flies as it stands."""
        reference = self._reference(flight.key)
        if reference is None:
            return 1
        return (aircraft != reference.aircraft) + (flight.departure != reference.departure) - 1

    def _reference(self, key: FlightKey) -> Flight | None:
        status = self._statuses.get(key)
        return status.reference if status and status.reference.aircraft is not None else None

    def _operating_cost(self, flight: Flight, aircraft: Aircraft) -> float:
        """Returns the weighted operating cost. A sped-up flight still pays for the timetable's hours."""
        minutes = self._instance.schedule.get(flight.key, flight).duration
        return self._weight * self._instance.charged_hours(minutes) * aircraft.hourly_cost

    def _scheduled_cost(self, flight: Flight) -> float:
        name = self._instance.rotations.get(flight.key)
        return self._operating_cost(flight, self._instance.fleet[name]) if name else 0.0
