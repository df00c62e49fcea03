"""This has moved to ``solver.problem.rolling``."""

from solver.problem.rolling import Rolling, plan_lines

__all__ = ["Rolling", "plan_lines"]
