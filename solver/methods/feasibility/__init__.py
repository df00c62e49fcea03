"""Stage 1: aircraft routes that keep maintenance, outages and slots, or the reason why there are none."""

from solver.methods.feasibility.lines import Routing
from solver.methods.feasibility.method import find_routes

__all__ = ["Routing", "find_routes"]
