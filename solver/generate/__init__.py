"""Synthetic disrupted airlines, for the demo, tests and benchmarks."""

from solver.generate.airline import DEMO_AIRCRAFT, MAX_AIRCRAFT, MIN_AIRCRAFT, generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.generate.cruise import CruiseDefaults, from_defaults

__all__ = [
    "DEMO_AIRCRAFT",
    "KINDS",
    "MAX_AIRCRAFT",
    "MIN_AIRCRAFT",
    "CruiseDefaults",
    "augmented",
    "from_defaults",
    "generate_instance",
]
