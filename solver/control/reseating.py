"""This has moved to ``solver.problem.reseating``."""

from solver.problem.reseating import Reseating

__all__ = ["Reseating"]
