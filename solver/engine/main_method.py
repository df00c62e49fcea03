"""The main method: a first valid plan, and then its improvement."""

from dataclasses import replace

from solver.engine.improvement import Improvement
from solver.engine.pipelines import PIPELINES, follow_the_paper
from solver.engine.run import Run
from solver.engine.situations import among_all_pins, may_speed_up, without_crews, without_maintenance
from solver.engine.time_sharing import use_the_time
from solver.methods.feasibility.method import find_routes
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.searcher import Searcher
from solver.methods.oscillation.settings import settings_for
from solver.methods.oscillation.snapshots import snapshot_of, trips_on_first_flights
from solver.methods.oscillation.tables import SearchTables
from solver.model.flights import Flight
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.problem.demand import Demand

STAGE = "feasibility"


def run_stages(run: Run) -> Conflict | None:
    """Finds routes for the aircraft, gives their flights crews and visits, and improves the plan."""
    run.keep_going(STAGE)
    situation, start = run.situation, _start_of(run)
    bare = without_maintenance(without_crews(situation))
    if bare is not situation and start and run.consider(start).valid:
        return search_from(run, run.plan)
    routing = find_routes(
        bare, run.options, run.deadline, run.is_stopped, start and replace(start, visits=())
    )
    if isinstance(routing, Conflict):
        run.end_stage(STAGE)
        return among_all_pins(routing, situation)
    return search_from(run, replace(start or Plan((), ()), flights=routing.flights), routing.note)


def search_from(run: Run, first: Plan, note: str = "", keeps_visits: bool = False) -> Conflict | None:
    """Makes a valid plan of one whose routes are valid, and improves it.

    With ``keeps_visits``, the plan's visits are valid too, and stay as they are.
    """
    improvement = Improvement(run, first, keeps_visits)
    run.unfinished = improvement.close_gaps(STAGE)
    if run.unfinished:
        run.end_stage(STAGE, note=note)
        message = "No valid plan was found, though one may exist. Some flights lack a crew or maintenance."
        return None if run.has_plan else Conflict(False, message)
    conflict = run.begin_with(improvement.best_plan)
    run.end_stage(STAGE, note=note)
    if run.after_first_plan:
        run.after_first_plan(improvement.demand)
    # Passengers who must be carried may need flights that only the search adds.
    if (conflict is None and not run.is_beyond_improvement) or (conflict and improvement.has_obligations):
        is_papers = run.options.method in PIPELINES and not run.options.stages
        (follow_the_paper if is_papers else use_the_time)(run, improvement)
    return None if run.has_plan else conflict


def improve(run: Run, keeps_visits: bool = False) -> None:
    """Spends the run's time on its valid plan."""
    if not (run.is_beyond_improvement or run.budget(STAGE).is_spent()):
        improvement = Improvement(run, run.plan, keeps_visits)
        if not improvement.close_gaps(STAGE):
            use_the_time(run, improvement)


def seated(situation: Situation, options: Options, plan: Plan) -> Plan:
    """Seats a plan's passengers on their trip or booking, or else on the cheapest free seats."""
    problem = Problem(situation, options, Demand(situation, options), plan, keeps_visits=True)
    searcher = Searcher(problem, SearchTables(problem), settings_for(problem), snapshot_of(problem, plan))
    return replace(plan, trips=trips_on_first_flights(problem, searcher.snapshot()))


def _start_of(run: Run) -> Plan | None:
    """Returns the plan to search from. A run that may not speed up keeps only the parent plan's cuts."""
    situation, start = run.situation, run.start
    if start is None or start is situation.parent or may_speed_up(run.options):
        return start
    return replace(start, flights=tuple(_uncut(situation, flight) for flight in start.flights))


def _uncut(situation: Situation, flight: Flight) -> Flight:
    status = situation.statuses.get(flight.key)
    if status is None or flight.duration >= status.reference.duration:
        return flight
    return replace(flight, arrival=flight.departure + status.reference.duration)
