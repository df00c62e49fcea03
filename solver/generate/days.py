"""The dates and times of the synthetic airline, which flies one daily timetable on two days."""

from datetime import date

from solver.model.clock import DAY, HOUR, day_from
from solver.model.instance import Period

FIRST_DAY = day_from(date(2025, 3, 10))
DAYS = (FIRST_DAY, FIRST_DAY + 1)

WINDOW = Period(FIRST_DAY * DAY + 10 * HOUR, (FIRST_DAY + 2) * DAY + 6 * HOUR)
"""The recovery window, which ends once the last long-haul flight is home."""

CLOSURE = Period(FIRST_DAY * DAY + 14 * HOUR, FIRST_DAY * DAY + 16 * HOUR)
"""The closure of the main hub. Every short-haul flight that left before the window has landed by then."""
