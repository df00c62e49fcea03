"""An airline's schedule, bookings, costs and disruptions, as plain immutable data."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from solver.model.airline import AirlineData
from solver.model.clock import DAY, HOUR, Day, Moment, started_hours
from solver.model.crew import CrewData
from solver.model.cruise import CruiseData
from solver.model.disruptions import Disruptions
from solver.model.flights import MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.maintenance import MaintenanceData
from solver.model.naming import Naming, naming_of
from solver.model.options import Options, Prices, Reading
from solver.model.rights import ROADEF_RIGHTS, Entitlement

SHUTTLE_FAMILY = "TranspCom"


class Period(NamedTuple):
    start: Moment
    end: Moment


class Seats(NamedTuple):
    """The seats in each cabin, in the order of ``CABINS``. A shuttle has -1 in each."""

    first: int
    business: int
    economy: int


class Weights(NamedTuple):
    """The weights alpha, beta and gamma of the official cost."""

    operating: float
    passenger: float
    position: float


class PositionPenalties(NamedTuple):
    """The price of a wanted aircraft that is missing, of another model, or with other seats."""

    family: float
    model: float
    configuration: float


@dataclass(frozen=True, slots=True)
class CostTables:
    """The prices and weights of the official cost.

    The tables give amounts for one passenger by (cabin, leg type), and for downgrading by (from cabin, to
    cabin, leg type).
    """

    delay_per_minute: Mapping[tuple[str, str], float]
    outbound_cancellation: Mapping[tuple[str, str], float]
    inbound_cancellation: Mapping[tuple[str, str], float]
    downgrading: Mapping[tuple[str, str, str], float]
    position: PositionPenalties
    weights: Weights
    rights: tuple[Entitlement, ...] = ROADEF_RIGHTS
    currency: str = ""
    """The ISO code of the currency of all amounts. A ROADEF instance names none."""


@dataclass(frozen=True, slots=True)
class CapacityBand:
    """Movements allowed per clock hour, every day, from ``start`` to ``end`` minutes after midnight."""

    departures: int
    arrivals: int
    start: int
    end: int


class Position(NamedTuple):
    """A place on the earth, in degrees north and east."""

    latitude: float
    longitude: float


class Curfew(NamedTuple):
    """The part of every day in which nothing takes off or lands, in minutes after local midnight.

    It includes its start and not its end. It runs over midnight if it ends before it starts.
    """

    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Airport:
    """An airport with its usual limits. Without bands, it takes any number of movements."""

    code: str
    bands: tuple[CapacityBand, ...]
    connection: int = MIN_CONNECTION
    """The minutes that a passenger needs here between two flights."""
    zone: str = ""
    """The IANA name of its time zone. Without one, its local time is the instance's own clock."""
    position: Position | None = None
    country: str = ""
    """The two-letter ISO code of its country."""
    curfew: Curfew | None = None


class Distance(NamedTuple):
    """The flying time between two airports, and the type of that leg."""

    minutes: int
    leg_type: str


@dataclass(frozen=True, slots=True)
class TimetableLine:
    """A flight number's route and times, in minutes after the midnight of the day in its ``FlightKey``.

    On an airline's day every dated leg has a line of its own, under a number that users never see.
    """

    number: int
    origin: str
    destination: str
    departure: int
    arrival: int
    previous_leg: int
    designator: str = ""
    """The airline's own name for the flight, such as ``B6 98``."""
    date: Day | None = None
    """The local date of the scheduled departure, on an airline's day."""


@dataclass(frozen=True, slots=True)
class Visit:
    """A maintenance visit, and the flying minutes allowed before it."""

    airport: str
    start: Moment
    end: Moment
    minutes_left: int


@dataclass(frozen=True, slots=True)
class Aircraft:
    """An aircraft or a ground shuttle. Its turn-round and transit times are in minutes."""

    name: str
    model: str
    family: str
    seats: Seats
    range: int
    """The longest flight that it can fly, in minutes."""
    hourly_cost: float
    turn_round: int
    transit: int
    start_airport: str
    maintenance: Visit | None
    barred_airports: frozenset[str] = frozenset()
    """The airports that it may not use."""

    @property
    def is_shuttle(self) -> bool:
        return self.family == SHUTTLE_FAMILY

    def may_use(self, origin: str, destination: str) -> bool:
        """Says whether neither airport of a flight is barred to this aircraft."""
        return origin not in self.barred_airports and destination not in self.barred_airports


@dataclass(frozen=True, slots=True)
class Booking:
    """A group of passengers on one itinerary."""

    id: int
    kind: str
    """The direction of the trip, which is ``OUTBOUND`` or ``INBOUND``."""
    price: float
    count: int
    legs: tuple[Leg, ...]


@dataclass(frozen=True, slots=True)
class WantedAircraft:
    """A number of aircraft of one model and seating that an airport needs when the window closes."""

    model: str
    seats: Seats
    count: int


class Settings(NamedTuple):
    """What a scenario has beyond the ROADEF files."""

    rules: Reading = "roadef"
    prices: Prices = Prices()
    pins: int = 0
    """How many pins the scenario had. They are in a file of their own."""
    clock: Moment | None = None


@dataclass(frozen=True)
class Instance:
    """A recovery problem: the schedule, fleet, bookings, costs and disruptions.

    Mappings keep the order of the files. Use ``dataclasses.replace`` to make a variant, such as one with
    other disruptions.
    """

    window: Period
    costs: CostTables
    airports: Mapping[str, Airport]
    distances: Mapping[tuple[str, str], Distance]
    timetable: Mapping[int, TimetableLine]
    fleet: Mapping[str, Aircraft]
    rotations: Mapping[FlightKey, str]
    """The scheduled aircraft of each flight."""
    bookings: Mapping[int, Booking]
    positions: Mapping[str, tuple[WantedAircraft, ...]]
    """The aircraft wanted at each airport when the window closes."""
    disruptions: Disruptions
    cruise: CruiseData | None = None
    maintenance: MaintenanceData | None = None
    crew: CrewData | None = None
    settings: Settings = field(default=Settings(), compare=False)
    """The rules and prices that came with the files. The site and the command start from them."""
    airline: AirlineData | None = None
    """The extra data of an airline's own day. It is None for a ROADEF instance."""
    family_changes: frozenset[tuple[str, str]] = frozenset()
    """The allowed changes of type, each as the scheduled family and a family that may fly in its place."""
    shows_utc: bool = field(default=False, compare=False)
    """Whether messages give the times of an airline's day in UTC, and not in local time."""

    def __repr__(self) -> str:
        sizes = f"{len(self.rotations):,} flights, {len(self.fleet):,} aircraft"
        return f"<Instance: {sizes}, {len(self.bookings):,} bookings, {len(self.disruptions):,} disruptions>"

    @cached_property
    def naming(self) -> Naming:
        """The way in which messages name this instance's flights and show its times."""
        return naming_of(self, self.shows_utc)

    @cached_property
    def schedule(self) -> Mapping[FlightKey, Flight]:
        """Every flight as planned, before any disruption."""
        flights = {}
        for key, aircraft in self.rotations.items():
            line, midnight = self.timetable[key.number], key.day * DAY
            flights[key] = Flight(
                key,
                line.origin,
                line.destination,
                midnight + line.departure,
                midnight + line.arrival,
                line.previous_leg,
                aircraft,
            )
        return flights

    @cached_property
    def connections(self) -> Mapping[str, int]:
        """Each airport's connection time in minutes. One that only a faulty plan names has the usual time."""
        own = {code: airport.connection for code, airport in self.airports.items()}
        return defaultdict(_usual_connection, own)

    @cached_property
    def highest_fare(self) -> float:
        return max((booking.price for booking in self.bookings.values()), default=0.0)

    def allows_family(self, scheduled: str, given: str) -> bool:
        """Says whether a flight scheduled for one family may be flown by an aircraft of the given one."""
        return given == scheduled or (scheduled, given) in self.family_changes

    def charged_hours(self, minutes: int) -> float:
        """Returns the hours that a flight pays for. ROADEF charges each started hour in full."""
        return started_hours(minutes) if self.airline is None else minutes / HOUR

    def leg_type(self, origin: str, destination: str) -> str | None:
        """Returns the type of the leg between two airports, or None if the instance has no such distance."""
        distance = self.distances.get((origin, destination))
        return distance.leg_type if distance else None


def _usual_connection() -> int:
    return MIN_CONNECTION


def require_data(instance: Instance, options: Options) -> None:
    """Raises ``ValueError`` if the chosen method needs data that the instance lacks."""
    method = options.method
    if method in ("cruise", "maintenance", "crew") and getattr(instance, method) is None:
        raise ValueError(
            f"the method {method} needs {method} data, which this instance lacks; "
            f"skymend augment --with {method} makes synthetic values"
        )
