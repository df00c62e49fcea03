"""Stage 1: aircraft routes that keep maintenance, outages and slots, or the reason why there are none."""

from solver.feasibility.method import Routing, find_routes

__all__ = ["Routing", "find_routes"]
