"""Holds each stated cause against the plan by brute force, with none of the code that states it."""

from solver.model.capacity import DIRECTIONS, Slot
from solver.model.clock import DAY, HOUR
from solver.model.flights import CABINS


class Truth:
    """One method for each kind of cause."""

    def __init__(self, situation, plan):
        self.situation, self.instance, self.plan, self.flown = situation, situation.instance, plan, plan.flown
        self.expected = situation.parent.flown if situation.parent else self.instance.schedule

    def holds(self, cause):
        return getattr(self, cause.kind)(cause)

    def _reference(self, cause):
        status = self.situation.statuses.get(cause.flight)
        return status.reference if status else self.flown[cause.flight]

    def _times(self, cause):
        """From its own time to the minute before it leaves."""
        reference = self._reference(cause)
        leaves = self.flown.get(cause.flight, reference).departure
        return range(reference.departure, max(leaves, reference.departure + 1))

    def _route(self, cause):
        return self.plan.routes.get(cause.aircraft, ())

    def _place(self, cause):
        place = self.instance.fleet[cause.aircraft].start_airport
        for line in self._route(cause):
            if line.departure < self._reference(cause).departure:
                place = line.destination
        return place

    def _aboard(self, cause):
        return [
            (trip, place)
            for trip in self.plan.trips
            for place, leg in enumerate(trip.legs)
            if leg.flight == cause.flight
        ]

    def _ready_after(self, cause):
        aircraft, inbound = self.instance.fleet[cause.aircraft], self.flown[cause.flights[0]]
        goes_on = self._reference(cause).previous_leg == inbound.key.number
        return inbound.arrival + (aircraft.transit if goes_on else aircraft.turn_round)

    def _disruption(self, cause):
        return {entry.flight: entry.delay for entry in self.instance.disruptions.flights}[cause.flight]

    def _has_visit(self, cause):
        visits = [each for each in self.plan.visits if each.aircraft == cause.aircraft]
        visits += filter(None, [self.instance.fleet[cause.aircraft].maintenance])
        return (cause.airport, cause.start, cause.end) in [(v.airport, v.start, v.end) for v in visits]

    def _meets_period(self, cause):
        minutes = self._reference(cause).duration
        return any(time < cause.end and time + minutes > cause.start for time in self._times(cause))

    def imposed_delay(self, cause):
        leaves = self.instance.schedule[cause.flight].departure + self._disruption(cause)
        return (
            self.flown[cause.flight].departure
            >= leaves
            == self.expected[cause.flight].departure + cause.minutes
        )

    def imposed_cancellation(self, cause):
        return self._disruption(cause) is None

    def outage(self, cause):
        periods = [(each.aircraft, each.start, each.end) for each in self.instance.disruptions.outages]
        on_its_date = cause.flight.day in (cause.start // DAY, cause.end // DAY)
        bars = self._meets_period(cause) or (self.situation.reading == "roadef" and on_its_date)
        return (cause.aircraft, cause.start, cause.end) in periods and bars

    def visit(self, cause):
        return self._has_visit(cause) and self._meets_period(cause)

    def full_slot(self, cause):
        leaving = cause.direction == "departures"

        def movement(line):
            return (line.origin, line.departure) if leaving else (line.destination, line.arrival)

        others = {
            key
            for key, line in self.flown.items()
            if key != cause.flight and not self.instance.fleet[line.aircraft].is_shuttle
            if movement(line)[0] == cause.airport and cause.start <= movement(line)[1] < cause.end
        }
        slot = Slot(cause.airport, cause.start // HOUR, DIRECTIONS.index(cause.direction))
        is_full = any(
            limit[1:] == (cause.start, cause.end) and limit.movements <= len(others)
            for limit in self.situation.capacity.limits(slot)
        )
        own = self.flown.get(cause.flight, self._reference(cause))
        offset = 0 if leaving else own.duration
        needs_it = any(cause.start <= time + offset < cause.end for time in self._times(cause))
        return is_full and needs_it and movement(own)[0] == cause.airport and others == set(cause.flights)

    def reduced_capacity(self, cause):
        changes = self.instance.disruptions.capacity_changes
        return self.full_slot(cause) and any(change.airport == cause.airport for change in changes)

    def closure(self, cause):
        changes = [
            each for each in self.instance.disruptions.capacity_changes if each.airport == cause.airport
        ]
        return self.full_slot(cause) and any(getattr(each, cause.direction) == 0 for each in changes)

    def clock(self, cause):
        return self._reference(cause).departure < self.situation.clock == cause.start

    def awaited_aircraft(self, cause):
        is_its_own = self.flown[cause.flights[0]].aircraft == cause.aircraft
        return is_its_own and self._ready_after(cause) > self._reference(cause).departure

    def late_aircraft(self, cause):
        late = self.flown[cause.flights[0]].arrival - self.expected[cause.flights[0]].arrival
        return self.awaited_aircraft(cause) and cause.minutes == late > 0

    def _was_to_bring_it(self, cause):
        inbound = self.expected[cause.flights[0]]
        is_missing = self._place(cause) != cause.airport == self._reference(cause).origin
        return is_missing and (inbound.aircraft, inbound.destination) == (cause.aircraft, cause.airport)

    def inbound_cancelled(self, cause):
        return self._was_to_bring_it(cause) and cause.flights[0] not in self.flown

    def inbound_swapped(self, cause):
        return self._was_to_bring_it(cause) and self.flown[cause.flights[0]].aircraft != cause.aircraft

    def onward_cancelled(self, cause):
        onward = self.expected[cause.flights[0]]
        follows = onward.aircraft == cause.aircraft and onward.origin == cause.airport
        return follows and onward.key not in self.flown

    def onward_swapped(self, cause):
        onward = self.expected[cause.flights[0]]
        follows = (onward.aircraft, onward.origin) == (cause.aircraft, cause.airport)
        return follows and self.flown[onward.key].aircraft != cause.aircraft

    def replaces(self, cause):
        lost, taken = self.expected[cause.flights[0]], self.flown[cause.flight]
        alike = {(each.aircraft, each.origin) for each in (lost, taken)} == {(cause.aircraft, cause.airport)}
        return alike and lost.key not in [line.key for line in self._route(cause)]

    def aircraft_elsewhere(self, cause):
        return self._place(cause) == cause.airport != self._reference(cause).origin

    def aircraft_taken(self, cause):
        other, own = self.flown[cause.flights[0]], self._reference(cause)
        gap = max(other.departure - own.arrival, own.departure - other.arrival)
        return (
            other.aircraft == own.aircraft == cause.aircraft
            and gap < self.instance.fleet[own.aircraft].turn_round
        )

    def allowance(self, cause):
        visit = self.instance.fleet[cause.aircraft].maintenance
        used = sum(line.duration for line in self._route(cause) if line.departure < visit.start)
        return max(0, visit.minutes_left - used) == cause.minutes < self._reference(cause).duration

    def stays_for_visit(self, cause):
        leaves = [line.departure for line in self._route(cause)]
        is_idle = not any(self._reference(cause).departure <= time < cause.start for time in leaves)
        return self._has_visit(cause) and self._place(cause) == cause.airport and is_idle

    def _would_miss(self, cause, readiness):
        """For some departure that is ``minutes`` too soon for the last of them, just these would miss it."""
        return any(
            sum(count for ready, count in readiness if ready > time) == cause.passengers > 0
            and max(ready for ready, _ in readiness) <= time + cause.minutes
            for time in range(
                self._reference(cause).departure, self.flown[cause.flight].departure - cause.minutes + 1
            )
        )

    def connections(self, cause):
        inbound = [(trip.legs[place - 1].flight, trip.count) for trip, place in self._aboard(cause) if place]
        readiness = [(self.flown[key].arrival + 30, count) for key, count in inbound]
        return set(cause.flights) <= dict(inbound).keys() and self._would_miss(cause, readiness)

    def rebooked(self, cause):
        starting = [
            (self.instance.bookings[trip.booking], trip.count)
            for trip, place in self._aboard(cause)
            if not place
        ]
        schedule = self.instance.schedule
        return self._would_miss(cause, [(schedule[each.legs[0].flight].departure, n) for each, n in starting])

    def carries(self, cause):
        trips = [trip for trip, _ in self._aboard(cause)]
        booked = {leg.flight for trip in trips for leg in self.instance.bookings[trip.booking].legs}
        lost = booked - self.flown.keys()
        return sum(trip.count for trip in trips) == cause.passengers and set(cause.flights) <= lost

    def earlier(self, cause):
        gained = self._reference(cause).arrival - self.flown[cause.flight].arrival
        return self.carries(cause) and gained == cause.minutes

    def seats(self, cause):
        loads = [
            sum(trip.count for trip, place in self._aboard(cause) if trip.legs[place].cabin == cabin)
            for cabin in CABINS
        ]
        own = self.instance.fleet[self._reference(cause).aircraft].seats
        return sum(max(0, load - seats) for load, seats in zip(loads, own, strict=True)) == cause.passengers

    def cheaper(self, cause):
        new, old = self.flown[cause.flight].aircraft, self._reference(cause).aircraft
        return self.instance.fleet[new].hourly_cost < self.instance.fleet[old].hourly_cost

    def empty(self, cause):
        groups = self.situation.parent.trips if self.situation.parent else self.instance.bookings.values()
        return not any(group.count and leg.flight == cause.flight for group in groups for leg in group.legs)

    def _next(self, cause):
        route = self._route(cause)
        return route[route.index(self.flown[cause.flight]) + 1 :][:1]

    def positions(self, cause):
        onward = self.flown[cause.flights[0]]
        return (
            self._next(cause) == (onward,)
            and onward.origin == cause.airport == self.flown[cause.flight].destination
        )

    def to_visit(self, cause):
        line = self.flown[cause.flight]
        stays = all(onward.departure >= cause.end for onward in self._next(cause))
        return (
            self._has_visit(cause)
            and line.destination == cause.airport
            and line.arrival <= cause.start
            and stays
        )

    def wanted_there(self, cause):
        lands_there = self.flown[cause.flight].destination == cause.airport
        return lands_there and not self._next(cause) and bool(self.instance.positions[cause.airport])

    def unknown(self, cause):
        return not cause.flights
