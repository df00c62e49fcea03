"""The model's LP with every row and column, made without the pricing and with the checker's duty rules."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise, product
from math import inf

from solver.mip.column_generation import Column, Master
from solver.model.crew import CrewLeg, Duty
from solver.model.flights import FlightKey
from solver.model.roster import Roster
from solver.rules.duties import extra_hours, last_airport, may_rest_at, timed_duties_of
from solver.rules.duty_faults import duty_faults
from solver.stopping.budget import Budget


class WrittenOut:
    """For one day of one fleet, with one booking on each flight and none that has left."""

    def __init__(self, situation, copies):
        self.instance, self.copies, self.roster = situation.instance, copies, Roster(situation)
        (self.rules,) = self.instance.crew.rules.values()
        self.situation, self.seats = situation, next(iter(self.instance.fleet.values())).seats.economy
        self.bookings = {one.legs[0].flight: one for one in self.instance.bookings.values()}
        self.limits = defaultdict(lambda: (-inf, 0))

    def value(self):
        master = Master(self.limits.__getitem__)
        columns = [*self._flights(), *self._cancellations(), *self._routes(), *self._duties()]
        master.add(Column(place, cost, rows) for place, (cost, rows) in enumerate(columns))
        return master.relax(Budget(inf, lambda: False))

    def _row(self, lower, upper, *name):
        self.limits[name] = lower, upper
        return name

    def _free(self, copy):
        return self.seats - self.bookings[copy.key].count

    def _delay(self, key, copy):
        """For one passenger. Every flight is short, so a meal is due after two hours."""
        minutes = copy.arrival - self.instance.schedule[key].arrival
        return (
            minutes * self.instance.costs.delay_per_minute["E", "D"]
            + 15 * (minutes > 120)
            + 60 * (minutes > 300)
        )

    def _flights(self):
        for copy in self.copies:
            rows = {self._row(1, 1, "cover", copy.key): 1, ("seats", copy): -1, ("rides", copy): -2}
            rows |= {self._row(0, 0, kind, copy): -1 for kind in ("aircraft", "crew")}
            yield self.bookings[copy.key].count * self._delay(copy.key, copy), rows

    def _cancellations(self):
        """Every vertex of the knapsack: other flights that are filled, and one that takes the rest."""
        for key, booked in self.bookings.items():
            planned, options = self.instance.schedule[key], defaultdict(list)
            stranding = booked.price + 250 + self.instance.costs.outbound_cancellation["E", "D"]
            for copy in self.copies:
                is_alike = (copy.origin, copy.destination) == (planned.origin, planned.destination)
                if is_alike and copy.key != key and copy.departure >= planned.departure and self._free(copy):
                    options[copy.key].append(copy)
            for choice in product(*([None, *some] for some in options.values())):
                chosen = list(filter(None, choice))
                for last in range(max(1, len(chosen))):
                    left, cost, rows = booked.count, 0, {self._row(1, 1, "cover", key): 1}
                    for copy in chosen[:last] + chosen[last + 1 :] + chosen[last : last + 1]:
                        moved = min(left, self._free(copy))
                        left, cost = left - moved, cost + moved * max(0, self._delay(key, copy))
                        rows["seats", copy] = moved / self._free(copy)
                    yield cost + left * stranding, rows

    def _paths(self, airport, ready, turn):
        yield ()
        for copy in self.copies:
            if copy.origin == airport and copy.departure >= ready:
                yield from (
                    (copy, *rest) for rest in self._paths(copy.destination, copy.arrival + turn, turn)
                )

    def _short(self, path):
        return [("short", a, b) for a, b in pairwise(path) if b.departure - a.arrival < self.rules.sit_time]

    def _routes(self):
        for code, (wanted,) in self.instance.positions.items():
            yield self.instance.costs.position.family, {self._row(wanted.count, inf, "end", code): 1}
        for name, aircraft in self.instance.fleet.items():
            for path in self._paths(aircraft.start_airport, 0, aircraft.turn_round):
                rows = {self._row(1, 1, "tail", name): 1} | dict.fromkeys(self._short(path), -1)
                end = path[-1].destination if path else aircraft.start_airport
                rows |= {("end", end): 1} if end in self.instance.positions else {}
                yield 0, rows | {("aircraft", copy): 1 for copy in path}

    def _duties(self):
        turn = min(aircraft.turn_round for aircraft in self.instance.fleet.values())
        for name, crew in self.instance.crew.crews.items():
            ready = self.roster.status(name).earliest_report + self.rules.briefing
            for path in self._paths(crew.start_airport, ready, turn):
                for cabins in product((None, "E"), repeat=len(path)):
                    yield from self._duty(crew, path, cabins)

    def _duty(self, crew, path, cabins):
        """All legs are put on one aircraft, as the rows of the short connections see to that."""
        rules = self.rules
        flown = {FlightKey(place, 0): replace(copy, aircraft="any") for place, copy in enumerate(path)}
        timed_duties = timed_duties_of(
            self.roster, crew, [Duty(crew.name, tuple(map(CrewLeg, flown, cabins)))], flown
        )
        if any(duty_faults(self.roster, crew, timed_duties)):
            return
        planned = timed_duties_of(
            self.roster, crew, self.roster.reference.get(crew.name, ()), self.instance.schedule
        )
        end = last_airport(crew, timed_duties)
        cost = rules.hourly_pay * extra_hours(
            rules, timed_duties, planned
        ) + rules.deadhead_cost * cabins.count("E")
        cost += rules.reserve_cost * (crew.is_reserve and bool(path))
        cost += rules.send_home_cost * (
            not may_rest_at(crew, rules, end) and end != last_airport(crew, planned)
        )
        rows = {self._row(1, 1, "team", crew.name): 1} | dict.fromkeys(self._short(path), 1)
        for copy, cabin in zip(path, cabins, strict=True):
            seat = {("seats", copy): rules.crew_size / self._free(copy)} if cabin else {}
            rows |= {("rides" if cabin else "crew", copy): 1, **seat}
        yield cost, rows
