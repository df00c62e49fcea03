"""This has moved to ``solver.problem.obstacles``."""

from solver.problem.obstacles import Obstacle

__all__ = ["Obstacle"]
