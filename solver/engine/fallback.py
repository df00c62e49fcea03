"""The fallback of a run: a valid plan that is held from early on, in case the search finds nothing better."""

from solver.engine.run import Run
from solver.methods.fallback import Fallback
from solver.model.plan import Plan
from solver.model.result import FALLBACK
from solver.problem.demand import Demand

_NOBODY_ACTS = "the plan in which nobody acts"
_CUT_BACK = "a plan that cancels the flights which it could not make valid"
_LEAST_FLYING = "a plan that cancels every flight that it may"


def hold_fallback(run: Run, demand: Demand | None = None) -> None:
    """Holds the plan in which nobody acts. If that is invalid and the run has no plan, it cancels more."""
    with run.attempt(FALLBACK):
        fallback = Fallback(run.situation, demand if run.options.profile == "operations" else None)
        if run.hold(fallback.nobody_acts(), _NOBODY_ACTS) or run.has_plan:
            return
        if not run.hold(fallback.timetable_cut_back(), _CUT_BACK):
            run.hold(fallback.least_flying(), _LEAST_FLYING)


def hold_cut_back(run: Run, plan: Plan) -> None:
    """Saves what is valid of a plan that a stage could not finish."""
    with run.attempt(FALLBACK):
        run.hold(Fallback(run.situation).cut_back(plan), _CUT_BACK)
