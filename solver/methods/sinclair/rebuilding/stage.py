"""Sinclair's large neighbourhood search: construction, repair and improvement, around costly passengers."""

from contextlib import suppress

from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.sitting import Sitting, large_step
from solver.methods.sinclair.rebuilding.construction import Construction
from solver.methods.sinclair.rebuilding.improvement import (
    delay_for,
    destroy_and_create,
    go_via,
    reposition,
    shift_later,
)
from solver.methods.sinclair.rebuilding.repair import create_for, reinsert
from solver.methods.sinclair.rebuilding.workshop import Workshop
from solver.methods.step import Step
from solver.model.flights import Flight
from solver.problem.departures import eager
from solver.stopping.budget import OutOfTime

_PARCELS_AN_ITERATION = 4
_LEAST_PATIENCE = 50


@large_step
def improve(sitting: Sitting) -> Step:
    """An iteration takes a few costly groups and their aircraft through the three phases."""
    with suppress(OutOfTime):
        sitting.budget.check()
        search = _Search(Workshop(sitting))
        for _ in sitting.rounds(_LEAST_PATIENCE + 2 * len(sitting.draft.airside.routes)):
            search.iterate()
            sitting.keep_if_best()
    sitting.keep_if_best()
    return sitting.step()


class _Search:
    def __init__(self, shop: Workshop) -> None:
        self._shop, self._airside, self._construction = shop, shop.airside, Construction(shop)

    def iterate(self) -> None:
        shop, routes = self._shop, self._airside.routes
        groups = list(dict.fromkeys(shop.draft.costly(shop.rng, _PARCELS_AN_ITERATION)))
        booked = self._booked_flights(groups)
        names = [flight.aircraft for flight in booked[:1] if flight.aircraft in routes]
        names = [
            name for name in dict.fromkeys(names + shop.rng.sample(list(routes), min(1, len(routes)))) if name
        ]
        for name in names:
            shop.attempt(self._construct_and_repair, name, groups)
        self._repair(booked, groups)
        self._improve(groups, names)

    def _booked_flights(self, groups: list[SeatedGroup]) -> list[Flight]:
        standings = self._airside.situation.standings
        keys = dict.fromkeys(leg.flight for group in groups for leg in group.journey.booked)
        return [standings[key].reference for key in keys if not standings[key].frozen]

    def _construct_and_repair(self, name: str, groups: list[SeatedGroup]) -> None:
        """A new rotation is judged with its passengers seated, and with its aircraft where it is wanted."""
        self._construction.rebuild([name])
        self._shop.reseat(groups)
        reposition(self._shop, name)

    def _repair(self, booked: list[Flight], groups: list[SeatedGroup]) -> None:
        shop = self._shop
        for reference in booked:
            flight = self._airside.flown.get(reference.key)
            if flight is None:
                reinsert(shop, shop.instance.schedule.get(reference.key, reference))
            elif flight.aircraft in self._airside.routes and eager(self._airside, [flight]) != [flight]:
                self._construction.hand_over(flight)
        shop.reseat(groups)
        for group in groups:
            if group.count:
                create_for(shop, group)

    def _improve(self, groups: list[SeatedGroup], names: list[str]) -> None:
        shop = self._shop
        for step in (delay_for, go_via, shift_later):
            for group in groups:
                if group.count:
                    step(shop, group)
        for name in names:
            shop.attempt(destroy_and_create, shop, name)
            reposition(shop, name)
