"""The rows of crews. Flights and airports are given by index, and times on the search's clock."""

from __future__ import annotations

from typing import Annotated

from solver.native import Inline, Row

WORKS = -1
"""The value of ``cabin`` for a crew that works the flight. A deadheading crew has a real cabin."""
NOWHERE = -1
"""The index of no flight."""


class FamilyRules(Row):
    """The ``DutyRules`` of one family, with their money weighted, and the crews that they apply to."""

    index: int
    size: int
    sit: int
    briefing: int
    rest: int
    rest_at_base: int
    rest_as_long_as_duty: bool
    extension: int
    short_extension: int
    guarantee: int
    duty_share: float
    minute_pay: float
    deadhead_cost: float
    send_home_cost: float
    extension_cost: float
    extension_minute_cost: float
    duty_limits: list[int]
    """The longest duty in minutes, by the local minute of report and then by the number of sectors."""
    flying_limits: list[int]
    overnight: list[bool]
    crews: list[Crew]
    reserves: list[Crew]


class Progress(Row):
    """Where a crew stands after some of its legs, and all that its next leg and its cost depend on."""

    airport: int
    last: int
    """The last flight that it was on, or ``NOWHERE``."""
    landed: int
    has_duty: bool
    has_reported: bool
    """Whether it has begun a duty since the clock."""
    has_extended: bool
    """Whether a finished duty had a long extension."""
    # The open duty.
    report: int
    minute: int
    """The local time of the report, in minutes after midnight."""
    flying: int
    sectors: int
    outside: int
    """The flying minutes allowed if the duty has a flight that the rules do not cover, or else 0."""
    extension: int
    # The finished duties, and the whole line.
    duty_done: int
    flying_done: int
    changes: int
    """The flights that it works in place of their own crew."""
    paid: float
    """The minutes that the finished duties are paid for."""
    fees: float


class CrewLeg(Row):
    """A flight that a crew works or deadheads on, with the crew's state after it."""

    flight: int
    cabin: int
    ready: int
    """The first departure that the leg before it allows."""
    after: Inline[Progress]


class Absence(Row):
    start: int
    end: int


class Crew(Row):
    """One crew, with its legs, its cost and the limits on its work."""

    legs: list[Inline[CrewLeg]]
    """The legs that have not left, in order."""
    rules: FamilyRules
    cost: float
    changes: int
    edited_at: int
    seen_at: int
    is_unsettled: bool
    closed: bool
    """Whether a pin keeps it to its own flights."""
    base: int
    planned_end: int
    planned_pay: float
    """The minutes that its planned duties are paid for."""
    call_cost: float
    """What it costs to use it at all, which is nothing unless it is a reserve."""
    # These fields hold its ``CrewStatus``. ``called`` is ``NEVER`` if it has not set out for a report.
    earliest_report: int
    called: int
    rested: int
    last_report: int
    start: Inline[Progress]
    absences: list[Inline[Absence]]
    planned_rides: list[int]
    duty_left: list[int]
    """The duty minutes left under cumulative limits, by the hour of the duty's end. Empty if none apply."""
    flying_left: list[int]
    legs_before: list[Inline[CrewLeg]]
    cost_before: float
    changes_before: int


class FlightCrew(Row):
    """The crews aboard one flight."""

    crew: Crew
    own: Crew
    """The crew that works it in the plan being flown."""
    only: Crew
    """The crew that a pin gives it."""
    weight: float
    """The flight's own penalty for having no crew, which is added to ``Search.gap_weight``."""
    index: int
    briefing: int
    """The minutes of its planned briefing, or -1 if the family's rules give them."""
    outside: int
    needs_crew: bool
    is_uncrewed: bool
    seats: Annotated[list[int], 3]
    """The seats that deadheading crews take in each cabin."""
    riders: list[Crew]


class CrewStay(Row):
    """A crew on the ground between two legs."""

    crew: Crew
    family: int
    ready: int
    until: int


class CrewAirport(Row):
    """The local time, the uncrewed flights and the waiting crews at one airport."""

    local_minutes: list[int]
    """The local time of day, by the minute after ``Crews.origin``."""
    uncrewed: list[FlightCrew]
    stays: list[Inline[CrewStay]]
    """The crews on the ground here. The list is rebuilt only now and then, so it may be out of date."""


class LegRecord(Row):
    """A crew's leg, in the form in which Python passes it to the search and gets it back."""

    crew: int
    flight: int
    cabin: int


class Crews(Row):
    """All that a search holds of crews. It has no ``flights`` on a day without crew data."""

    flights: list[Inline[FlightCrew]]
    all: list[Inline[Crew]]
    airports: list[Inline[CrewAirport]]
    families: list[Inline[FamilyRules]]
    origin: int
    """The moment from which the tables of local times and cumulative limits count."""
    records: list[Inline[LegRecord]]
    uncrewed: list[int]
    """The indexes of the flights with no crew. Moves are aimed at these and at the ``changed`` crews."""
    changed: list[Crew]

    # The journal of one move.
    edited: list[Crew]
    switched: list[int]
    """The flights whose ``is_uncrewed`` has been switched."""
    seats_changed: bool

    # How this move treats crews.
    patience: int
    """The most minutes that a flight waits for its crew."""
    drops_circuits: bool
    is_eager: bool
    """Whether a crew takes uncrewed flights even at the expense of its own."""
    asked: int
    """The flight whose crew is changed on purpose, or ``NOWHERE``."""
    relieved: Crew
    suggested: Crew

    # Scratch space of one move.
    retimings: int
    drafts: int
    search: int
    unsettled: list[Crew]
    to_cover: list[int]
    candidates: list[Crew]
    draft: list[Inline[CrewLeg]]
    best_draft: list[Inline[CrewLeg]]
    replaced: list[Inline[CrewLeg]]
    trial: Inline[CrewLeg]


NO_CREW = Crew()
