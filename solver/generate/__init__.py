"""Synthetic disrupted airlines, for the demo, tests and benchmarks."""

from solver.generate.airline import DEMO_AIRCRAFT, MAX_AIRCRAFT, MIN_AIRCRAFT, generate_instance

__all__ = ["DEMO_AIRCRAFT", "MAX_AIRCRAFT", "MIN_AIRCRAFT", "generate_instance"]
