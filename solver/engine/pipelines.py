"""The whole pipelines of Mansi's and Sinclair's papers, which run in place of our own search."""

from solver.engine.improvement import Improvement
from solver.engine.run import Run

PIPELINES: dict[str, tuple[tuple[str, float], ...]] = {
    "mansi": (("mansi", 1.0),),
    "sinclair": (("rebuilding", 0.35), ("columns", 0.3), ("integrated", 1.0)),
}
"""The stages of each method in order, with the share of the time left that each may take."""

_LEAST_HANDOVERS = 4
"""A stage is started only if it has this many times the time that checking a plan takes."""
_PATIENCE = 20
"""A run ends early after this many passes in a row that gain nothing, as on a tiny day."""


def follow_the_paper(run: Run, improvement: Improvement) -> None:
    """Goes through the method's stages, and through them again with new random choices while time is left."""
    meter, pipeline = improvement.meter, PIPELINES[run.options.method]
    shortest = max(_LEAST_HANDOVERS * improvement.handover_seconds, 0.05)
    idle_passes = 0
    while run.has_plan and idle_passes < _PATIENCE:
        before = run.objective
        for name, share in pipeline:
            seconds = share * meter.left()
            if seconds < shortest or run.is_stopped() or name in {*run.options.without, *improvement.failed}:
                continue
            with improvement.attempt(name):
                if name == "columns":
                    improvement.generate_columns(seconds)
                else:
                    improvement.take_step(name, seconds)
        idle_passes = 0 if run.objective < before else idle_passes + 1
