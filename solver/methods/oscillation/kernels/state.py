"""The rows that the search works on. Times are minutes from the midnight before the window.

Cache misses limit the speed, so the rows that moves visit most fill whole cache lines, with the
fields that are read together side by side.
"""

from __future__ import annotations

from typing import Annotated

from solver.methods.kernel_prices import FlightPrices, PassengerPrices
from solver.methods.oscillation.crews.rows import Crews
from solver.methods.oscillation.tuning import Tuning
from solver.methods.oscillation.visits.rows import TailMaintenance, Visits
from solver.native import Byte, Float32, Inline, Int64, Row, Short

MAX_LEGS = 6
ECONOMY = 2
NEVER = 1 << 28
"""A time after every window."""
IMPOSSIBLE = 1e30
"""A cost above every limit."""
UNTIMED = -NEVER
"""A time before every window, which stands for no time at all."""
ANY_FAMILY = -1

# ---------------------------------------------------------------- aircraft


class FlightDetails(Row):
    """The fields that few moves read. Pins, parent plans and cuts apply only if ``Flight.special``."""

    only_tail: Tail
    paid_rate: float
    """The hourly cost of its tail in the timetable."""
    cruise: float
    """The minutes of cruise, which is the part of the flight that can be flown faster."""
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
    """Whether the parent plan cancelled it, so that flying it counts as a change."""
    fixed: bool
    """Whether it is frozen for every thread, and not only because it is in another thread's part."""


class Flight(Row, alignment=64):
    """A scheduled or created flight."""

    room: Annotated[list[int], 3]
    """Free seats in each cabin."""
    departure: int
    duration: int
    bump_loss: Annotated[list[Float32], 3]
    """The most that ejecting the cheapest passenger of each cabin can cost."""
    tail: Tail
    """Its aircraft, which is null while the flight is cancelled or unused in the pool."""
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
    """The aircraft against which its changes are counted. ``planned`` is the same for its departure."""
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
    """Whether it leaves in another thread's part of the day."""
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
    """The airport of the visit, or null if the aircraft has no visit to keep."""
    start: int
    end: int
    minutes_left: int
    """The minutes that the aircraft may fly before the visit, less the shares of other threads."""
    whole_minutes: int
    """The same minutes before they are shared out."""
    by_date: bool
    """Whether the official test by date column applies too."""


class Tail(Row, alignment=64):
    """One aircraft and its route."""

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
    """Whether a pin keeps it to its own flights."""
    barred: list[Airport]
    """The airports that it may not use."""
    stands_in_for: list[int]
    """The other families whose flights it may take."""
    maintenance: Inline[TailMaintenance]
    """Its maintenance counters and movable visits."""


# ---------------------------------------------------------------- airports


class Slot(Row):
    """A limit on an airport's movements in one direction, in a clock hour or in a part of it."""

    room: int
    """The movements that it has left. This is below zero when it is overfull."""
    start: Byte
    end: Byte
    """The minute of the hour at which the limit ends. It begins at ``start``."""
    next_part: Slot
    """The next limit on a part of the same hour, in order of start. Most hours have none."""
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
    """The aircraft of one family, model or seat layout at one airport."""

    missing: int
    """The aircraft wanted here at the end of the window, less those that will be here."""
    stops: list[Inline[Stop]]


class Departure(Row):
    time: int
    arrival: int
    flight: Flight


class Pair(Row, alignment=64):
    """The flights and passengers from one airport to another."""

    departures: list[Inline[Departure]]
    """The flights that passengers can board, in order of departure."""
    fastest: int
    minutes: int
    """The duration of a created flight, or 0 if none can be created."""
    leg_type: Byte
    barred: bool
    """Whether a pin forbids creating more flights between these airports."""
    unhappy: list[Inline[UnhappyBooking]]
    timetable: list[Flight]


class Airport(Row, alignment=64):
    pairs: list[Inline[Pair]]
    index: Short
    connection: Short
    """The minutes that a passenger needs here between two flights."""
    # These fields hold the best way to this airport that the trip search has found.
    reached_in: int
    reached_at: int
    reached_for: Float32
    serves: list[Int64]
    """One bit for each airport with a direct flight from here. ``served_by`` is for flights to here."""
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
    """The index of the leg that leaves a round trip's turning point, or 0 if there is none to keep."""
    cabins: Annotated[list[Byte], MAX_LEGS]
    legs: Annotated[list[Flight], MAX_LEGS]


class Terms(Row):
    """The data that prices a booking's trips. It is copied wherever that saves a cache miss."""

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
    """The cost of its passengers as of the last accepted move."""
    count: int
    turn_ready: int
    """The first minute at which a round trip may leave ``turn``."""
    refreshed_at: int
    index: int
    places: Annotated[list[int], 4]
    """Its index in each of the four lists of unhappy bookings."""
    protected: bool
    must_travel: bool
    booked: Inline[Trip]
    ticketed: Inline[Trip]
    """The trip as it was first sold, whose seats never count as a downgrade."""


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
    """A booking whose cost is above zero, with the cost and the size of its dearest group."""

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
    """Free seats on a flight from which a booking could gain."""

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
    """The running cost and penalties, and the counts of broken limits."""

    cost: float
    penalty: float
    excess: int
    faults: int
    gaps: int
    """The flights with no crew, and the breaches of the limits of maintenance."""
    changes: int
    """The number of changes, which is updated only when there is a limit on them."""


class FlightChange(Row):
    """A flight as it was before this move."""

    flight: Flight
    tail: Tail
    hold: int
    earliest: int
    departure: int
    duration: int


class GroupChange(Row):
    """A group as it was before one change in this move."""

    group: Group
    unit_cost: float
    count: int


class Journal(Row):
    """The record of what this move has changed, from which it can be undone."""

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
    """Whether the departure lists and the free seats already show this move."""


class Style(Row):
    """How this move times the flights that it disturbs."""

    seeks_slots: bool
    pulls_forward: bool
    minute_cost: float
    """What a minute of waiting for a slot is taken to cost."""
    asked: Flight
    """The flight that is retimed on purpose."""
    insists: bool
    """Whether that flight leaves as asked, even if its slot is full."""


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
    """A booking belongs to the thread whose part holds the time this many minutes after it is ready."""
    ends: list[int]
    """The end of the part that each hour lies in, or 0 if that part is another thread's."""
    cuts: list[int]


class Tally(Row):
    """The statistics of one kind of move."""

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
    """A flown flight, given by indexes, as Python passes it to the search and gets it back."""

    flight: int
    tail: int
    origin: int
    destination: int
    hold: int
    departure: int
    duration: int


class GroupRecord(Row):
    """A group of passengers, given by indexes, as Python passes it to the search and gets it back."""

    booking: int
    count: int
    size: int
    turn_place: int
    legs: Annotated[list[int], MAX_LEGS]
    cabins: Annotated[list[int], MAX_LEGS]


class Search(Row):
    """The whole state of one thread's search."""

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
    """The scheduled flights, followed by the pool of rows for created flights."""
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
    """How much the saved state's cost under the profile lies above its official cost."""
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
