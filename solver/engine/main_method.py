"""The main method: a first valid plan, and then its improvement."""

from dataclasses import replace

from solver.engine.improvement import Improvement
from solver.engine.run import Run
from solver.engine.time_sharing import use_the_time
from solver.methods.feasibility import find_routes
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.searcher import Searcher
from solver.methods.oscillation.settings import settings_for
from solver.methods.oscillation.snapshots import snapshot_of, trips_on_first_flights
from solver.methods.oscillation.tables import SearchTables
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.problem.demand import Demand


def run_stages(run: Run) -> Conflict | None:
    run.keep_going("feasibility")
    routing = find_routes(run.situation, run.options, run.deadline, run.is_stopped, run.start)
    if isinstance(routing, Conflict):
        run.end_stage("feasibility")
        return routing
    improvement = Improvement(run, Plan(routing.flights, run.start.trips if run.start else ()))
    conflict = run.begin_with(improvement.best_plan)
    run.end_stage("feasibility", note=routing.note)
    if run.after_first_plan:
        run.after_first_plan(improvement.demand)
    # Passengers who must be carried may need flights that only the search adds.
    if (conflict is None and not run.is_beyond_improvement) or (conflict and improvement.has_obligations):
        use_the_time(run, improvement)
    return None if run.has_plan else conflict


def improve(run: Run) -> None:
    """Spends the run's time on its valid plan. The visits stay where they are."""
    if not run.is_beyond_improvement:
        use_the_time(run, Improvement(run, run.plan))


def seated(situation: Situation, options: Options, plan: Plan) -> Plan:
    """The same valid flights. Passengers keep their trip or booking, or take the cheapest free seats."""
    problem = Problem(situation, options, Demand(situation, options), plan)
    searcher = Searcher(problem, SearchTables(problem), settings_for(problem), snapshot_of(problem, plan))
    return replace(plan, trips=trips_on_first_flights(problem, searcher.snapshot()))
