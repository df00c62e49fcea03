"""Decides when a run makes its fallback, which on a large day takes as long as the first plan does."""

from solver.engine.fallback import hold_fallback
from solver.engine.run import Run
from solver.engine.settings import RUN
from solver.engine.stages import paper_stages
from solver.problem.demand import Demand


class FallbackTiming:
    """A small day gets its fallback at once, and a large one after the search's first plan.

    A large day of the challenge is an exception, since its short runs need every second. Its first plan is
    the timetable with its delays rolled, as the fallback is. So the fallback is made only at the end, and
    only if the search has not got far below that plan.
    """

    def __init__(self, run: Run) -> None:
        self._run, self._is_due = run, not run.has_fallback
        self._first_objective: float | None = None
        instance = run.situation.instance
        is_led = any(stage.name == run.options.method for stage in paper_stages(instance))
        if is_led or len(instance.schedule) <= RUN.small_day:
            self._hold()
        run.after_first_plan = self._after_first_plan

    def catch_up(self) -> None:
        """Makes the fallback after the search, if it is still wanted."""
        run, first = self._run, self._first_objective
        if first is None or run.objective > first - RUN.gain_beyond_fallback * abs(first):
            self._hold()

    def _after_first_plan(self, demand: Demand) -> None:
        run = self._run
        is_from_timetable = not (run.start or run.situation.pins or paper_stages(run.situation.instance))
        if run.options.profile == "challenge" and is_from_timetable and run.has_plan:
            self._first_objective = run.objective
        else:
            self._hold(demand)

    def _hold(self, demand: Demand | None = None) -> None:
        if self._is_due:
            self._is_due = False
            hold_fallback(self._run, demand)
