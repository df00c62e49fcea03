"""Some aircraft and their flights, with what the rest of the fleet leaves them of slots and bays."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.routes import Route, Service
from solver.methods.maintenance.settings import Settings
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import DAY, Moment
from solver.model.maintenance import PlannedVisit, Station
from solver.problem.end_positions import PositionTarget
from solver.problem.slots import SlotQuota


class Bay(NamedTuple):
    """A station's bays at one moment."""

    airport: str
    moment: Moment

    def holds(self, visit: PlannedVisit) -> bool:
        """Says whether the visit takes one of these bays at this moment."""
        return visit.airport == self.airport and visit.start <= self.moment < visit.end


class Scope:
    """The aircraft that one master decides, and the flights and times that they may take."""

    def __init__(
        self, fleet: FleetRoutes, offered: Mapping[str, Sequence[Service]], settings: Settings
    ) -> None:
        """``offered`` has the flights that each aircraft may take, its present ones among them."""
        self.fleet, self.settings = fleet, settings
        self.offered = {name: tuple(services) for name, services in offered.items()}
        self.services = list(dict.fromkeys(service for each in offered.values() for service in each))
        self._others = [route for name, route in fleet.routes.items() if name not in offered]
        self._other_visits = [*fleet.kept_visits, *(visit for each in self._others for visit in each.visits)]
        self._slots: dict[Route, tuple[SlotQuota, ...]] = {}
        self._rooms: dict[SlotQuota | Bay, int] = {}
        self._can_leave: dict[tuple[Service, Moment], bool] = {}
        self._own_slots = Counter(quota for name in offered for quota in fleet.slots_of(fleet.routes[name]))
        self.wanted: Counter[PositionTarget] = fleet.wanted - Counter(
            state for route in self._others for state in fleet.states_of(route)
        )
        flown = fleet.departures()
        self.latest = {service: self._latest(service, flown.get(service)) for service in self.services}
        self._scarce = self._scarce_slots()
        self.departures = {
            service: self._departures(service, flown.get(service)) for service in self.services
        }
        """The minutes that are worth trying for a flight whose aircraft is already waiting."""
        self._can_start: dict[tuple[str, Moment], bool] = {}
        self.visit_starts = {code: self._visit_starts(station) for code, station in fleet.stations.items()}
        """The minutes that are worth trying for the start of a visit, by station."""

    def room(self, limit: SlotQuota | Bay) -> int:
        """Returns how many of these slots or bays the rest of the fleet leaves free."""
        if (room := self._rooms.get(limit)) is None:
            room = self._rooms[limit] = self._count_room(limit)
        return room

    def _count_room(self, limit: SlotQuota | Bay) -> int:
        if isinstance(limit, Bay):
            taken = sum(map(limit.holds, self._other_visits))
            return max(0, self.fleet.stations[limit.airport].bays - taken)
        return max(0, limit.room - self.fleet.slots_used[limit] + self._own_slots[limit])

    def slots_of(self, route: Route) -> tuple[SlotQuota, ...]:
        """Returns the route's slots. They are cached, since the master asks after each LP and new row."""
        if (slots := self._slots.get(route)) is None:
            slots = self._slots[route] = tuple(self.fleet.slots_of(route))
        return slots

    def changes_left(self) -> int | None:
        """Returns how many changes the pins still allow in this scope, or None if there is no limit."""
        most = self.fleet.costs.constraints.most_changes
        if most is None:
            return None
        cancelled = sum(
            not service.is_new and service not in self.latest for service in self.fleet.cancelled()
        )
        return most - cancelled - sum(route.changes for route in self._others)

    def can_leave(self, service: Service, departure: Moment) -> bool:
        """Says whether the rest of the fleet leaves the flight its slots at this time."""
        if (answer := self._can_leave.get((service, departure))) is None:
            answer = all(map(self.room, self.fleet.slots.used_by(service.line, departure)))
            self._can_leave[service, departure] = answer
        return answer

    def can_start(self, station: Station, start: Moment) -> bool:
        """Says whether the station is open for a whole visit from then, with a bay that others leave."""
        if (station.airport, start) not in self._can_start:
            instance, end = self.fleet.situation.instance, start + station.minutes
            self._can_start[station.airport, start] = (
                end <= instance.window.end
                and station.is_open(start, end)
                and all(
                    closure.airport != station.airport or closure.end <= start or closure.start >= end
                    for closure in instance.disruptions.station_closures
                )
                and all(map(self.room, self._fullest(station.airport, start, end)))
            )
        return self._can_start[station.airport, start]

    def _visit_starts(self, station: Station) -> list[Moment]:
        situation, step = self.fleet.situation, self.settings.visit_step
        first, end = situation.clock, situation.instance.window.end
        disruptions = situation.instance.disruptions
        planned = [
            *self.fleet.known_visits,
            *(v for name in self.offered for v in self.fleet.routes[name].visits),
        ]
        starts = {
            *range(first - first % step, end, step),
            *range(first - first % DAY + station.opens, end, DAY),
            end - station.minutes,
            *(closure.end for closure in disruptions.station_closures if closure.airport == station.airport),
            *(due.start for due in disruptions.checks_due if due.aircraft in self.offered),
            *(visit.end for visit in self._other_visits if visit.airport == station.airport),
            *(visit.start for visit in planned if visit.airport == station.airport),
        }
        return sorted(start for start in starts if start >= first and self.can_start(station, start))

    def overused(self, shares: Mapping[Route, float]) -> list[SlotQuota | Bay]:
        """Returns the slots and bays that these routes, flown in these shares, take too much of."""
        used: dict[SlotQuota | Bay, float] = {}
        visits = [(visit, share) for route, share in shares.items() for visit in route.visits]
        for route, share in shares.items():
            for quota in self.slots_of(route):
                used[quota] = used.get(quota, 0.0) + share
        for visit, _ in visits:
            for bay in self._fullest(visit.airport, visit.start, visit.end):
                if bay not in used:
                    used[bay] = sum(share for other, share in visits if bay.holds(other))
        return [limit for limit, amount in used.items() if amount > self.room(limit) + 1e-6]

    def _fullest(self, airport: str, start: Moment, end: Moment) -> Iterator[Bay]:
        """Yields the bays at each moment of a period at which the number of free ones can fall."""
        yield Bay(airport, start)
        for visit in self._other_visits:
            if visit.airport == airport and start < visit.start < end:
                yield Bay(airport, visit.start)

    def _latest(self, service: Service, flown_at: Moment | None) -> Moment:
        window_end = self.fleet.situation.instance.window.end
        last = min(service.constraints.latest, window_end - service.line.duration)
        openings = (at for at, _ in self._stretches(service, last) if self.can_leave(service, at))
        first, delay = max(next(openings, last), service.line.departure), self.settings.longest_delay
        return min(last, max(first + delay, first if flown_at is None else flown_at + delay // 3))

    def _stretches(self, service: Service, last: Moment) -> Iterator[tuple[Moment, Iterable[SlotQuota]]]:
        """Yields the first minute of each run of departures that use the same slots, with those slots."""
        line, slots, departure = service.line, self.fleet.slots, service.constraints.earliest
        while departure <= last:
            leaving = slots.at(line.origin, DEPARTURES, departure)
            landing = slots.at(line.destination, ARRIVALS, departure + line.duration)
            yield departure, leaving.quotas + landing.quotas
            departure = min(leaving.end, landing.end - line.duration)

    def _scarce_slots(self) -> set[SlotQuota]:
        users: Counter[SlotQuota] = Counter()
        for service, last in self.latest.items():
            users.update({quota for _, quotas in self._stretches(service, last) for quota in quotas})
        return {quota for quota, count in users.items() if count > self.room(quota)}

    def _departures(self, service: Service, flown_at: Moment | None) -> list[Moment]:
        """Returns the departures worth trying. Waiting can only pay if it avoids a scarce slot."""
        departures = {service.line.departure} | (set() if flown_at is None else {flown_at})
        scarce: set[SlotQuota] | None = None
        for departure, quotas in self._stretches(service, self.latest[service]):
            if scarce is None or not scarce.issubset(quotas):
                departures.add(departure)
            scarce = self._scarce.intersection(quotas)
        return sorted(departures)
