"""Disrupted airlines for the demos, tests and benchmarks: synthetic ones, and one real day."""

from solver.generate.airline import DEMO_AIRCRAFT, MAX_AIRCRAFT, MIN_AIRCRAFT, generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.generate.cruise import CruiseDefaults, from_defaults
from solver.generate.real_demo import RealDay, real_day

__all__ = [
    "DEMO_AIRCRAFT",
    "KINDS",
    "MAX_AIRCRAFT",
    "MIN_AIRCRAFT",
    "CruiseDefaults",
    "RealDay",
    "augmented",
    "from_defaults",
    "generate_instance",
    "real_day",
]
