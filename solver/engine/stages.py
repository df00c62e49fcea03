"""Which stages a run goes through.

One search plans aircraft, passengers, crews, visits and cruise cuts together. Each paper's model leads a run
that names it as the method, and is tried in any run for which the search finds no valid plan.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from solver.engine import crew, cruise, maintenance
from solver.engine.main_method import run_stages
from solver.engine.run import Recovery, Run, attempted
from solver.methods.crew.graph import load_searches
from solver.methods.maintenance.pricer import load_pricing
from solver.model.instance import Instance
from solver.model.result import Conflict


class PaperStage(NamedTuple):
    """One paper's model, as a stage of a run."""

    name: str
    """The name of its ``--method``, and of its stage in reports."""
    has_data: Callable[[Instance], bool]
    lead: Recovery
    """Makes the plan of a run that names this method."""
    rescue: Callable[[Conflict, Run], Conflict | None]
    """Looks for a plan where the search has found none. It returns None, or why there is no plan."""
    clash: Recovery = lambda _: None
    """Finds a pin on this kind of data that no plan can keep."""
    prepare: Callable[[], None] = lambda: None
    """Compiles or loads its kernels."""


_PAPER_STAGES = (
    PaperStage(
        maintenance.STAGE,
        lambda instance: instance.maintenance is not None,
        maintenance.lead,
        maintenance.rescue,
        maintenance.clash,
        load_pricing,
    ),
    PaperStage(cruise.STAGE, lambda instance: instance.cruise is not None, cruise.lead, cruise.rescue),
    PaperStage(
        crew.STAGE,
        lambda instance: instance.crew is not None,
        crew.lead,
        crew.rescue,
        crew.clash,
        load_searches,
    ),
)


def paper_stages(instance: Instance | None) -> list[PaperStage]:
    """Returns the stages for which the instance has data, or all of them."""
    return [stage for stage in _PAPER_STAGES if instance is None or stage.has_data(instance)]


def recover(run: Run) -> Conflict | None:
    """Leaves a valid plan in the run, or says why there is none."""
    stages = paper_stages(run.situation.instance)
    for stage in stages:
        if clash := stage.clash(run):
            return clash
    run.unfinished = None
    leader = next((stage for stage in stages if stage.name == run.options.method), None)
    conflict = (
        attempted(leader.name, leader.lead, run) if leader else attempted("feasibility", run_stages, run)
    )
    for stage in stages:
        if conflict and not run.has_plan:
            conflict = attempted(stage.name, partial(stage.rescue, conflict), run)
    return conflict
