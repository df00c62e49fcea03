"""The rows that the search works on. Times are minutes from the midnight before the window.

Cache misses limit the speed, so the rows that moves visit most fill whole cache lines, with the
fields that are read together side by side.
"""

from __future__ import annotations

from typing import Annotated

from solver.methods.kernel_prices import FlightPrices, PassengerPrices
from solver.methods.oscillation.crews.rows import Crews
from solver.methods.oscillation.tuning import Tuning
from solver.methods.oscillation.visits.rows import Upkeep, Visits
from solver.native import Byte, Float32, Inline, Int64, Row, Short

MAX_LEGS = 6
ECONOMY = 2
NEVER = 1 << 28
"""A time after every window."""
IMPOSSIBLE = 1e30
"""A cost above every limit."""
UNTIMED = -NEVER
ANY_FAMILY = -1

# ---------------------------------------------------------------- aircraft


class FlightDetails(Row):
    """What few moves need of a flight. Without ``Flight.special``, no pin, parent plan or cut applies."""

    only_tail: Tail
    paid_rate: float
    """The hourly cost of its tail in the timetable."""
    cruise: float
    """The minutes that can be flown faster."""
    fuel_cost: float
    index: int
    block: int
    """Its duration at the planned speed."""
    first_duration: int
    not_after: int
    due: int
    """The timetable's departure, from which its delay counts."""
    family: int
    """The family of its aircraft in the timetable, or ``ANY_FAMILY`` if the timetable lacks the flight."""
    expected: Annotated[list[int], 3]
    """The passengers in each cabin whose own trip it is part of, with the crews that deadhead."""
    crew_seats: int
    """The seats that deadheading crews take."""
    moved: list[Group]
    """The groups whose own trip it is part of, but who are on another or on none."""
    is_positioning: bool
    """Whether it pays for flying empty although passengers expected it."""
    must_fly: bool
    was_cancelled: bool
    """By the parent plan, so that flying it is the change."""
    fixed: bool
    """Whether it is frozen for every thread, and not only because it is in another thread's part."""


class Flight(Row, alignment=64):
    room: Annotated[list[int], 3]
    """Free seats in each cabin."""
    departure: int
    duration: int
    bump_loss: Annotated[list[Float32], 3]
    """In each cabin, the most that dropping its cheapest passenger can cost."""
    tail: Tail
    """Null while it is cancelled, or a created flight waits in the pool."""
    origin: Airport
    destination: Airport
    hold: int
    """The departure asked for."""
    leg_type: Byte
    created: bool
    frozen: bool
    shuttle: bool

    groups: list[Group]
    home: Tail
    """With ``planned``, what its changes are counted against."""
    planned: int
    not_before: int
    earliest: int
    """The first possible departure when ``departure`` was chosen; ``UNTIMED`` forces a new choice."""
    touched_at: int
    number: int
    previous_leg: int
    day: Short
    special: bool
    foreign: bool
    """It leaves in another thread's part of the day."""
    # Sums over its passengers, as of the last accepted move.
    minute_cost: Float32
    aboard_cost: Float32
    aboard: Short
    premium_aboard: Short

    details: Inline[FlightDetails]


class GroundPeriod(Row):
    """The moments of a ``solver.problem.ground_periods.GroundPeriod``."""

    start: int
    end: int
    dated_from: int
    dated_until: int


class Visit(Row):
    """An aircraft's fixed maintenance visit."""

    airport: Airport
    """Null when the aircraft has no visit to keep."""
    start: int
    end: int
    minutes_left: int
    """The minutes that the aircraft may fly before the visit, less the shares of other threads."""
    whole_minutes: int
    """The same minutes before they are shared out."""
    by_date: bool
    """Whether the official test by date column applies too."""


class Tail(Row, alignment=64):
    route: list[Flight]
    first_free: int
    """The flights before this place in the route have left, or are about to."""
    turn_round: int
    transit: int
    range: int
    seats: Annotated[list[int], 3]
    stand_indexes: Annotated[list[int], 3]
    """Its family, model and seat layout, as indexes of an airport's stands."""
    rate: float
    ground_periods: list[Inline[GroundPeriod]]
    start: Airport
    end: Airport
    visit: Inline[Visit]
    fault: int
    """How badly it misses its visit, in tenths of a missed one."""
    fault_weight: float
    edited_at: int
    fault_before: int
    end_before: Airport
    route_before: list[Flight]
    crossings: list[Airport]
    """The airport where it must be at each boundary between the threads' parts of the day."""
    largest_cut: float
    fuel_exponent: float
    closed: bool
    """It takes no flight but its own."""
    barred: list[Airport]
    """The airports that it may not use."""
    stands_in_for: list[int]
    """The other families whose flights it may take."""
    upkeep: Inline[Upkeep]


# ---------------------------------------------------------------- airports


class Slot(Row):
    """A limit on an airport's movements in one direction, in a clock hour or in a part of it."""

    room: int
    """The movements that it has left. This is below zero when it is overfull."""
    start: Byte
    end: Byte
    """With ``start``, the minutes of the hour that it covers."""
    next_part: Slot
    """The whole hour leads a chain of the limits on its parts, in order of start. Most hours have none."""
    weight: float
    listed_at: int
    whole_room: int
    users: list[Flight]


class Stop(Row):
    """A tail on the ground, before the flight at ``place`` in its route."""

    tail: Tail
    place: int
    ready: int
    until: int


class Stand(Row):
    """One group of aircraft at one airport."""

    missing: int
    """Wanted at the end of the window, less those that will be there."""
    stops: list[Inline[Stop]]


class Departure(Row):
    time: int
    arrival: int
    flight: Flight


class Pair(Row, alignment=64):
    """From one airport to another."""

    departures: list[Inline[Departure]]
    """What passengers can board, in order."""
    fastest: int
    minutes: int
    """Of a created flight; 0 if there can be none."""
    leg_type: Byte
    barred: bool
    """By a pin, for further created flights."""
    unhappy: list[Inline[UnhappyBooking]]
    timetable: list[Flight]


class Airport(Row, alignment=64):
    pairs: list[Inline[Pair]]
    index: Short
    connection: Short
    """The minutes that a passenger needs here between two flights."""
    # The trip search's best way here.
    reached_in: int
    reached_at: int
    reached_for: Float32
    serves: list[Int64]
    """With ``served_by``, a bit for each airport that has a direct flight."""
    served_by: list[Int64]
    slots: list[Inline[Slot]]
    unhappy_leaving: list[Inline[UnhappyBooking]]
    unhappy_coming: list[Inline[UnhappyBooking]]
    cost_leaving: float
    cost_coming: float
    stops: list[Inline[Stop]]
    stands: list[Inline[Stand]]


# ---------------------------------------------------------------- passengers


class Trip(Row):
    size: Byte
    turn_place: Byte
    """The leg that leaves a round trip's turning point; 0 if there is none to keep."""
    cabins: Annotated[list[Byte], MAX_LEGS]
    legs: Annotated[list[Flight], MAX_LEGS]


class Terms(Row):
    """What prices a booking's trips. It is copied wherever that saves a cache miss."""

    booking: Booking
    delay_rate: float
    lost_cost: float
    ready: int
    due: int
    band: int
    cabin: Byte
    limited: bool
    mixed_cabins: bool


class Booking(Row, alignment=64):
    terms: Inline[Terms]
    origin: Airport
    destination: Airport
    turn: Airport
    groups: list[Group]
    cost: float
    """As of the last accepted move."""
    count: int
    turn_ready: int
    """The first minute at which a round trip may leave ``turn``."""
    refreshed_at: int
    index: int
    places: Annotated[list[int], 4]
    """Where it stands in each list of the unhappy."""
    protected: bool
    must_travel: bool
    booked: Inline[Trip]
    ticketed: Inline[Trip]
    """As first sold, which is never a downgrade."""


class Group(Row, alignment=64):
    """Passengers of one booking on one trip, or on none. The trip never changes."""

    terms: Inline[Terms]
    unit_cost: float
    fees: float
    """What each passenger costs for downgrades and for being rebooked."""
    count: int
    seen_at: int
    trip: Inline[Trip]
    is_moved: bool
    """Whether the trip is not their own. It is kept up only where ``minds_own_trips`` holds."""


class UnhappyBooking(Row):
    """A booking that costs something, by its dearest group."""

    terms: Inline[Terms]
    origin: Airport
    destination: Airport
    unit_cost: Float32
    count: int


class Waiting(Row):
    """Passengers who have lost their seats in this move."""

    booking: Booking
    priority: float
    old_unit_cost: float
    count: int
    bumps: int
    """How long a chain of ejections they may start."""


class Offer(Row):
    booking: Booking
    flight: Flight
    gain: float
    unit_cost: float
    count: int


class Query(Row):
    """One search for a trip."""

    id: int
    terms: Inline[Terms]
    origin: Airport
    destination: Airport
    limit: float
    bump_share: float
    chain_share: float
    """The ``bump_share`` of passengers who have been ejected themselves."""
    toll: float
    three_legs_above: float
    gateways: list[Int64]
    path: Inline[Trip]
    best: Inline[Trip]


# ---------------------------------------------------------------- the search


class Totals(Row):
    cost: float
    penalty: float
    excess: int
    faults: int
    gaps: int
    """The flights with no crew, and the breaches of the limits of maintenance."""
    changes: int
    """Kept up only under a limit on them."""


class FlightChange(Row):
    """A flight as it was before this move."""

    flight: Flight
    tail: Tail
    hold: int
    earliest: int
    departure: int
    duration: int


class GroupChange(Row):
    group: Group
    unit_cost: float
    count: int


class Journal(Row):
    move: int
    before: Inline[Totals]
    flights: list[Inline[FlightChange]]
    tails: list[Tail]
    groups: list[Inline[GroupChange]]
    new_flights: list[Flight]
    new_groups: list[Group]
    positioning: list[Flight]
    """The flights whose ``is_positioning`` this move has switched."""
    published: bool
    """The departure lists and the free seats already show this move."""


class Style(Row):
    """How this move times the flights that it disturbs."""

    seeks_slots: bool
    pulls_forward: bool
    minute_cost: float
    """What a minute of waiting for a slot is taken to cost."""
    asked: Flight
    """The flight that is retimed on purpose."""
    insists: bool
    """That flight leaves as asked, even into a full slot."""


class Targets(Row):
    """What moves are aimed at. It is rebuilt now and then, so check an entry before using it."""

    version: int
    moves_left: int
    focus: Flight
    movable: list[Flight]
    in_conflict: list[Flight]
    changed: list[Flight]
    cancelled: list[Flight]
    faulty: list[Tail]
    in_breach: list[Tail]
    home_stop: Inline[Stop]


class Partition(Row):
    """The parts of the day that are this thread's, while others work on the rest."""

    up: bool
    threads: int
    thread: int
    patience: int
    """A booking belongs to the thread that has the moment so long after it is ready."""
    ends: list[int]
    """For each hour: when the part that it lies in ends, or 0 for another thread's."""
    cuts: list[int]


class Tally(Row):
    """Of one kind of move."""

    tried: Int64
    accepted: Int64
    work: float
    gain: float


class SearchPrices(Row):
    """The prices of the profile, weighted."""

    flights: Inline[FlightPrices]
    passengers: Inline[PassengerPrices]
    minds_own_trips: bool
    rounds_hours_up: bool
    """Whether a flight pays for each started hour in full, as in ROADEF."""
    confirmed_seat: float
    """What taking the seat of a passenger on their own trip is expected to add."""
    most_changes: int
    highest_weight: float
    stand_rewards: list[float]


class FlightRecord(Row):
    """A flown flight, by indexes, on its way in from Python or out to it."""

    flight: int
    tail: int
    origin: int
    destination: int
    hold: int
    departure: int
    duration: int


class GroupRecord(Row):
    booking: int
    count: int
    size: int
    turn_place: int
    legs: Annotated[list[int], MAX_LEGS]
    cabins: Annotated[list[int], MAX_LEGS]


class Search(Row):
    now: Inline[Totals]
    random_state: Int64
    window_start: int
    window_end: int
    journal: Inline[Journal]
    style: Inline[Style]
    query: Inline[Query]
    prices: Inline[SearchPrices]
    tuning: Inline[Tuning]
    targets: Inline[Targets]
    partition: Inline[Partition]

    airports: list[Inline[Airport]]
    tails: list[Inline[Tail]]
    flights: list[Inline[Flight]]
    """The scheduled ones, then the pool for created ones."""
    scheduled: int
    spare_flights: list[Flight]
    bookings: list[Inline[Booking]]
    passengers: float
    unhappy: list[Inline[UnhappyBooking]]
    group_store: list[Inline[Group]]
    spare_groups: list[Group]
    changes_types: bool
    """Whether any aircraft may take the flights of another family."""
    has_gaps_to_mind: bool
    """Whether the day has crews or movable maintenance. Without them, moves skip all that concerns either."""

    # Scratch space of one move.
    segment: list[Flight]
    other_segment: list[Flight]
    opened: list[Flight]
    rethink: list[Group]
    victims: Annotated[list[Group], MAX_LEGS]
    offers: list[Inline[Offer]]
    waiting: list[Inline[Waiting]]
    waiting_cost: float
    """What those waiting cost before they lost their seats."""
    noisy_victims: bool

    # The course of the round.
    tick: int
    hot: float
    temperature: float
    first_excess: int
    base_weight: float
    first_gaps: int
    gap_weight: float
    slots_are_hard: bool
    weighted_slots: list[Slot]
    move_mix: list[int]
    tallies: list[Inline[Tally]]

    flight_records: list[Inline[FlightRecord]]
    group_records: list[Inline[GroupRecord]]
    surcharge: float
    """Of the saved state: how much the profile's cost lies above the official one."""
    saved_changes: int
    saved_unhappy: int

    crews: Inline[Crews]
    visits: Inline[Visits]


NO_AIRPORT = Airport()
NO_BOOKING = Booking()
NO_FLIGHT = Flight()
NO_GROUP = Group()
NO_SLOT = Slot()
NO_STOP = Stop()
NO_TAIL = Tail()
