"""The one model that every method, the checker and the site share.

The names here are those that the site and the command use. The solver's own modules import from the modules
below instead, because a kernel is compiled again whenever anything that it imports changes.
"""

from solver.model.clock import (
    DAY,
    HOUR,
    Day,
    Moment,
    as_datetime,
    day_from,
    moment_from,
    show_day,
    show_moment,
    show_time,
)
from solver.model.crew import Crew, CrewAbsence, working_crews
from solver.model.cruise import MAX_CUT, MAX_EXPONENT, ByCabin, ModelCosts
from solver.model.disruptions import (
    ARRIVAL_KINDS,
    CAUSES,
    MOVEMENT_KINDS,
    UNCHANGED,
    CapacityChange,
    DepartureSlot,
    Disruptions,
    FlightDisruption,
    Movement,
    Outage,
    OutageEnd,
)
from solver.model.diversions import known_airport, with_diversion_airports
from solver.model.duty_rules import DUTY_RULE_SETS, RULE_SET_TITLES, with_duty_rules
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft, Airport, Instance, Period, Settings, Weights, require_data
from solver.model.maintenance import CheckDue, PlannedVisit, StationClosure
from solver.model.naming import ROADEF_NAMING, AirlineNaming, Naming, naming_of
from solver.model.options import (
    AMOUNTS,
    CHANGE_PRICES,
    FLIGHTS_ONLY_NAME,
    METHODS,
    MOVE_FAMILIES,
    PRICE_SETS,
    PROFILES,
    READINGS,
    STAGES,
    VARIANTS,
    Options,
    Prices,
    Profile,
    Reading,
)
from solver.model.pins import AddFlight, KeepDuties, KeepSpeed, KeepVisit, NoCreatedBetween, Pin
from solver.model.plan import Plan
from solver.model.result import Conflict, Progress, Result, Stage
from solver.model.rights import RIGHTS
from solver.model.situation import Situation
from solver.model.strictest import LimitPeriod, hourly_lines, raised_limits, show_limits, strictest_lines
from solver.model.zones import offset_periods, to_local, utc_moment

__all__ = [
    "AMOUNTS",
    "ARRIVAL_KINDS",
    "CAUSES",
    "CHANGE_PRICES",
    "DAY",
    "DUTY_RULE_SETS",
    "FLIGHTS_ONLY_NAME",
    "HOUR",
    "MAX_CUT",
    "MAX_EXPONENT",
    "METHODS",
    "MOVEMENT_KINDS",
    "MOVE_FAMILIES",
    "PRICE_SETS",
    "PROFILES",
    "READINGS",
    "RIGHTS",
    "ROADEF_NAMING",
    "RULE_SET_TITLES",
    "STAGES",
    "UNCHANGED",
    "VARIANTS",
    "AddFlight",
    "Aircraft",
    "AirlineNaming",
    "Airport",
    "ByCabin",
    "CapacityChange",
    "CheckDue",
    "Conflict",
    "Crew",
    "CrewAbsence",
    "Day",
    "DepartureSlot",
    "Disruptions",
    "Flight",
    "FlightDisruption",
    "FlightKey",
    "Instance",
    "KeepDuties",
    "KeepSpeed",
    "KeepVisit",
    "LimitPeriod",
    "ModelCosts",
    "Moment",
    "Movement",
    "Naming",
    "NoCreatedBetween",
    "Options",
    "Outage",
    "OutageEnd",
    "Period",
    "Pin",
    "Plan",
    "PlannedVisit",
    "Prices",
    "Profile",
    "Progress",
    "Reading",
    "Result",
    "Settings",
    "Situation",
    "Stage",
    "StationClosure",
    "Weights",
    "as_datetime",
    "day_from",
    "hourly_lines",
    "known_airport",
    "moment_from",
    "naming_of",
    "offset_periods",
    "raised_limits",
    "require_data",
    "show_day",
    "show_limits",
    "show_moment",
    "show_time",
    "strictest_lines",
    "to_local",
    "utc_moment",
    "with_diversion_airports",
    "with_duty_rules",
    "working_crews",
]
