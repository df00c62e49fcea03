"""The stage that runs Sinclair's large neighbourhood search around costly passengers."""

from contextlib import suppress

from solver.methods.large_steps.step import StepResult
from solver.methods.large_steps.step_run import StepRun, large_step
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.sinclair.rebuilding.construction import Construction
from solver.methods.sinclair.rebuilding.editor import PlanEditor
from solver.methods.sinclair.rebuilding.improvement import (
    delay_for,
    destroy_and_create,
    go_via,
    reposition,
    shift_later,
)
from solver.methods.sinclair.rebuilding.repair import create_for, reinsert
from solver.methods.sinclair.rebuilding.settings import RebuildingSettings
from solver.model.flights import Flight
from solver.problem.departures import eager
from solver.stopping.budget import OutOfTime

_DEFAULTS = RebuildingSettings()


@large_step
def improve(run: StepRun, settings: RebuildingSettings = _DEFAULTS) -> StepResult:
    """Improve the task's plan.

    One iteration takes a few groups and their aircraft through the three phases.
    """
    with suppress(OutOfTime):
        run.budget.check()
        search = _NeighbourhoodSearch(PlanEditor(run, settings))
        for _ in run.rounds(settings.patience + 2 * len(run.working.routing.routes)):
            search.iterate()
            run.keep_if_best()
    run.keep_if_best()
    return run.result()


class _NeighbourhoodSearch:
    """The construction, repair and improvement phases, in their order."""

    def __init__(self, editor: PlanEditor) -> None:
        self._editor, self._routing, self._construction = editor, editor.routing, Construction(editor)

    def iterate(self) -> None:
        """Draw some costly groups, and take them and their aircraft through the three phases."""
        editor, routes = self._editor, self._routing.routes
        groups = list(
            dict.fromkeys(editor.working.draw_costly(editor.rng, editor.settings.groups_per_iteration))
        )
        booked = self._booked_flights(groups)
        names = [flight.aircraft for flight in booked[:1] if flight.aircraft in routes]
        names = [
            name
            for name in dict.fromkeys(names + editor.rng.sample(list(routes), min(1, len(routes))))
            if name
        ]
        for name in names:
            editor.attempt(self._construct_and_repair, name, groups)
        self._repair(booked, groups)
        self._improve(groups, names)

    def _booked_flights(self, groups: list[SeatedGroup]) -> list[Flight]:
        statuses = self._routing.situation.statuses
        keys = dict.fromkeys(leg.flight for group in groups for leg in group.journey.booked)
        return [statuses[key].reference for key in keys if not statuses[key].frozen]

    def _construct_and_repair(self, name: str, groups: list[SeatedGroup]) -> None:
        """Rebuild a rotation, and seat the passengers and place the aircraft before it is judged."""
        self._construction.rebuild(name)
        self._editor.reseat(groups)
        reposition(self._editor, name)

    def _repair(self, booked: list[Flight], groups: list[SeatedGroup]) -> None:
        editor = self._editor
        for reference in booked:
            flight = self._routing.flown.get(reference.key)
            if flight is None:
                reinsert(editor, editor.instance.schedule.get(reference.key, reference))
            elif flight.aircraft in self._routing.routes and eager(self._routing, [flight]) != [flight]:
                self._construction.hand_over(flight)
        editor.reseat(groups)
        for group in groups:
            if group.count:
                create_for(editor, group)

    def _improve(self, groups: list[SeatedGroup], names: list[str]) -> None:
        editor = self._editor
        for step in (delay_for, go_via, shift_later):
            for group in groups:
                if group.count:
                    step(editor, group)
        for name in names:
            editor.attempt(destroy_and_create, editor, name)
            reposition(editor, name)
