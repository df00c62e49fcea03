"""Cruise data in a run: the paper's model, or the usual stages first without cuts and then with them."""

from dataclasses import replace
from math import inf

from solver.engine.main_method import improve
from solver.engine.run import Recovery, Run
from solver.methods.cruise.paper import WITHOUT_CUTS, push_back_plan, solve_model
from solver.model.flights import Flight
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.problem.planned_speed import cost_at_planned_speed
from solver.rules import Report, check_plan

STAGE = "cruise"
_SHARE_AT_PLANNED_SPEED = 0.5
_SHARE_FOR_THE_MODEL = 0.9
_SHARE_BEFORE_MENDING = 0.4
_OWN_OBJECTIVE = "The figures are those of the paper's objective, in continuous time."


def prepare() -> None:
    """This method has no kernels of its own."""


def recover(run: Run, rest: Recovery) -> Conflict | None:
    if run.options.method == "cruise":
        return _solve_papers_model(run, rest)
    if run.options.method == "auto" and "speed" not in run.options.without:
        return _use_speed(run, rest)
    return _at_planned_speed(run, rest, run.start)


def _use_speed(run: Run, rest: Recovery) -> Conflict | None:
    seconds = _SHARE_AT_PLANNED_SPEED * run.budget(STAGE).seconds_left
    if conflict := _at_planned_speed(run, rest, run.start, seconds):
        return _rescue(run, rest, conflict)
    run.take_up_fallback()
    planned = run.report.cost.total
    if run.start is not None:
        report = check_plan(run.situation, run.start)
        if report.valid and report.cost.total <= planned:
            run.consider(run.start)
    _improve_within(run, planned)
    _end_with_saving(run, planned)
    return None


def _end_with_saving(run: Run, planned: float) -> None:
    """The search has also improved much that speed has no part in, and slowing its plan down keeps that."""
    cost = run.report.cost.total
    slowed = cost_at_planned_speed(run.situation, run.plan, cost)
    if slowed is None:
        run.end_stage(STAGE, note="At planned speed this plan would break a rule, so no saving is given.")
    else:
        planned = min(planned, slowed)
        run.end_stage(STAGE, planned_speed_cost=planned, saving=round(planned - cost, 2))


def _improve_within(run: Run, most: float) -> None:
    """In ``operations`` the search may give up official cost for fewer changes, but not beyond ``most``."""

    def pass_on(plan: Plan, report: Report) -> None:
        if report.cost.total <= most:
            run.offer(plan)

    if run.is_beyond_improvement or run.is_stopped():
        return
    part = run.part(run.situation, inf)
    part.offer(run.plan)
    part.handover_seconds, part.on_plan = run.handover_seconds, pass_on
    improve(part)


def _rescue(run: Run, rest: Recovery, conflict: Conflict) -> Conflict | None:
    """The first stage knows nothing of speed, which may be what meets a pin or the end of the window."""
    if run.is_stopped():
        return conflict
    plan = solve_model(run.situation, None, run.budget(STAGE).share(_SHARE_BEFORE_MENDING)).plan
    if check_plan(run.situation, plan).valid:
        run.offer(plan)
        improve(run)
        run.end_stage(STAGE, note="No valid plan was found at planned speed, so there is none to compare.")
        return None
    if not conflict.proved:
        return _at_planned_speed(run, rest, run.start)
    caveat = "This is proved at planned speed. Flying faster was tried and gave no valid plan."
    return replace(conflict, message=f"{conflict.message} {caveat}")


def _at_planned_speed(run: Run, rest: Recovery, start: Plan | None, seconds: float = inf) -> Conflict | None:
    situation = _without_new_cuts(run.situation)
    if start is not None and situation.instance.cruise is None:
        start = replace(start, flights=tuple(_uncut(situation, flight) for flight in start.flights))
    return _through(rest, run, run.part(situation, seconds, start))


def _through(rest: Recovery, run: Run, part: Run) -> Conflict | None:
    part.on_plan = run.pass_on
    return rest(part)


def _without_new_cuts(situation: Situation) -> Situation:
    """The flights that a parent plan speeds up keep their data, or that plan could not be kept."""
    instance, parent = situation.instance, situation.parent
    cut = {f.key.number for f in parent.flights if f != _uncut(situation, f)} if parent else set()
    data = None
    if cut and instance.cruise:
        flights = {number: cruise for number, cruise in instance.cruise.flights.items() if number in cut}
        data = replace(instance.cruise, flights=flights)
    return replace(situation, instance=replace(instance, cruise=data))


def _uncut(situation: Situation, flight: Flight) -> Flight:
    planned = situation.instance.schedule.get(flight.key, flight)
    if flight.duration >= planned.duration:
        return flight
    return replace(flight, arrival=flight.departure + planned.duration)


def _solve_papers_model(run: Run, rest: Recovery) -> Conflict | None:
    situation, variant = run.situation, run.options.variant
    run.keep_going(STAGE)
    has_visits_to_plan = situation.instance.maintenance is not None
    may_stand = not has_visits_to_plan and check_plan(situation, push_back_plan(situation)).valid
    budget = run.budget(STAGE).share(_SHARE_FOR_THE_MODEL if may_stand else _SHARE_BEFORE_MENDING)
    solution = solve_model(situation, variant, budget)
    violations = check_plan(situation, solution.plan).violations
    if not (violations or has_visits_to_plan):
        run.offer(solution.plan)
        run.end_stage(STAGE, None, _OWN_OBJECTIVE, **solution.figures())
        return None
    rules = ", ".join(sorted({violation.rule for violation in violations}))
    fault = f"breaks rules that the model lacks ({rules})" if violations else "has no maintenance visits"
    note = f"{_OWN_OBJECTIVE} Its plan {fault}, so the stages that follow mend it, by any kind of change."
    run.end_stage(STAGE, None, note, **solution.figures())
    if variant in WITHOUT_CUTS:
        return _at_planned_speed(run, rest, solution.plan)
    return _through(rest, run, run.part(situation, inf, solution.plan))
