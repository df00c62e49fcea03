"""The rows of movable maintenance. Airports are given by index, and times on the search's clock."""

from __future__ import annotations

from solver.native import Inline, Row


class Period(Row):
    start: int
    end: int


class Station(Row):
    """An airport's maintenance station. An airport with none has no bays."""

    opens: int
    hours: int
    """The minutes for which it stays open each day."""
    minutes: int
    """The length of a visit."""
    bays: int
    cost: float
    serves: list[bool]
    """Whether it serves each family."""
    closures: list[Inline[Period]]
    booked: list[Inline[Period]]


class PlacedVisit(Row):
    airport: int
    start: int
    end: int
    is_kept: bool
    """Whether it has begun or is pinned, so that the search may not move it."""


class Allowance(Row):
    """Flying minutes, cycles and calendar minutes between maintenance visits."""

    minutes: int
    cycles: int
    calendar: int


class TailMaintenance(Row):
    """An aircraft's counters and visits."""

    is_watched: bool
    """Whether it has any limit, check or kept visit."""
    breaches: int
    """The flights beyond a limit, plus one for a missed reserve and one for each misplaced visit."""
    breaches_before: int
    edited_at: int
    weight: float
    """The aircraft's own penalty for each breach, which is added to ``Search.gap_weight``."""
    limit: Inline[Allowance]
    reserve: Inline[Allowance]
    minutes_used: int
    cycles_used: int
    last_visit: int
    fixed: Inline[Period]
    """Its fixed visit, which no other may overlap."""
    checks: list[int]
    visits: list[Inline[PlacedVisit]]
    visits_before: list[Inline[PlacedVisit]]


class VisitRecord(Row):
    """A visit, in the form in which Python passes it to the search and gets it back."""

    tail: int
    airport: int
    start: int
    end: int
    is_kept: bool


class Visits(Row):
    """All that a search holds of movable maintenance. It has no stations on a day without such data."""

    stations: list[Inline[Station]]
    edited: list[TailMaintenance]
    records: list[Inline[VisitRecord]]
    breach_place: int
    """The place in the route of the first breach that was last counted."""
    breach_from: int
    """The first start of a visit that could mend that breach."""
