"""The paper's model of cruise speeds as a stage, and the report of what speed has saved."""

from dataclasses import replace

from solver.engine.main_method import run_stages, search_from
from solver.engine.run import Run
from solver.engine.settings import CruiseStageSettings
from solver.engine.situations import may_speed_up, without_crews, without_maintenance
from solver.methods.cruise.paper import push_back_plan, solve_model
from solver.model.result import Conflict
from solver.problem.planned_speed import at_planned_speed, cost_at_planned_speed
from solver.rules import check_plan

STAGE = "cruise"
_SETTINGS = CruiseStageSettings()
_OWN_OBJECTIVE = "The figures are those of the paper's objective, in continuous time."
_PAYS_OTHERWISE = "The saving is of the official cost, which leaves out the prices of delays and changes."


def lead(run: Run) -> Conflict | None:
    """Solves the model. If its plan breaks a rule, the search goes on from it."""
    situation = without_crews(run.situation)
    run.keep_going(STAGE)
    is_whole = situation is run.situation and situation.instance.maintenance is None
    may_stand = is_whole and check_plan(situation, push_back_plan(situation)).valid
    budget = run.budget(STAGE).share(_SETTINGS.share_alone if may_stand else _SETTINGS.share_before_mending)
    solution = solve_model(situation, run.options.variant, budget)
    violations = check_plan(situation, solution.plan).violations
    if is_whole and not violations:
        run.offer(solution.plan)
        run.end_stage(STAGE, None, _OWN_OBJECTIVE, **solution.figures())
        return None
    rules = ", ".join(sorted({violation.rule for violation in violations}))
    fault = f"breaks rules that the model lacks ({rules})" if violations else "has no crews or visits"
    note = f"{_OWN_OBJECTIVE} Its plan {fault}, so the stages that follow mend it, by any kind of change."
    run.end_stage(STAGE, None, note, **solution.figures())
    run.start = solution.plan
    return run_stages(run)


def rescue(conflict: Conflict, run: Run) -> Conflict | None:
    """Tries flying faster, which may meet a pin or the end of the window. The first stage cannot do that."""
    if run.unfinished or run.options.method == STAGE or not may_speed_up(run.options) or run.is_stopped():
        return conflict
    situation = without_crews(run.situation)
    plan = solve_model(situation, None, run.budget(STAGE).share(_SETTINGS.share_before_mending)).plan
    if check_plan(without_maintenance(situation), plan).valid:
        run.end_stage(STAGE, note="No valid plan was found at planned speed, so the model has cut cruises.")
        return search_from(run, plan)
    if not conflict.proved:
        return conflict
    caveat = "This is proved at planned speed. Flying faster was tried and gave no valid plan."
    return replace(conflict, message=f"{conflict.message} {caveat}")


def reports_saving(run: Run) -> bool:
    """Says whether the run ends with ``report_saving``."""
    return (
        run.situation.instance.cruise is not None
        and run.options.method == "auto"
        and may_speed_up(run.options)
    )


def report_saving(run: Run) -> None:
    """Reports what the run's plan would cost at planned speed. In ``challenge``, the cheaper one is kept."""
    with run.attempt(STAGE):
        cost = run.report.cost.total
        slowed = cost_at_planned_speed(run.situation, run.plan, cost)
        if slowed is not None and slowed < cost and run.options.profile == "challenge":
            run.consider(at_planned_speed(run.situation, run.plan))
            cost = run.report.cost.total
        if slowed is None:
            run.end_stage(STAGE, note="At planned speed this plan would break a rule, so no saving is given.")
        else:
            note = _PAYS_OTHERWISE if slowed < cost else ""
            run.end_stage(STAGE, None, note, planned_speed_cost=slowed, saving=round(slowed - cost, 2))
