"""What outages and maintenance leave one aircraft free to fly. The visits stay where the draft has them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.draft import Draft
from solver.methods.crew.graph import NativeGraph
from solver.methods.maintenance.stints import Stint
from solver.model.clock import DAY
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit
from solver.model.maintenance import PlannedVisit


class Upkeep:
    def __init__(self, draft: Draft, aircraft: Aircraft, stints: Sequence[Stint]) -> None:
        self._situation = situation = draft.terms.situation
        self._aircraft, self._stints = aircraft, stints
        self._by_date = situation.reading == "roadef"
        self._past = [f for f in situation.frozen_routes[aircraft.name] if draft.terms.roster.has_left(f.key)]
        self._fixed = situation.open_visit(aircraft)
        moved = [visit for visit in draft.visits if visit.aircraft == aircraft.name]
        self._visits: list[PlannedVisit | Visit] = [*moved, *filter(None, [aircraft.maintenance])]
        owed: list[PlannedVisit | Visit] = [*moved, *filter(None, [self._fixed])]
        self.stops = sorted((visit.start, visit.airport) for visit in owed if visit.start >= situation.clock)
        self.has_allowances = bool(stints or self._fixed)

    def clear(self, graph: NativeGraph, nodes: Sequence[Flight]) -> NDArray[np.bool_]:
        """The nodes that the aircraft is free for. Nothing bars a frozen flight."""
        outages = self._situation.outages[self._aircraft.name]
        clear = np.ones(len(nodes), dtype=bool)
        if not (outages or self._visits or self._stints):
            return clear
        departure, arrival = graph.nodes["departure"], graph.nodes["arrival"]
        day = np.array([node.key.day for node in nodes])
        for visit in self._visits:
            clear &= graph.outside(visit.start, visit.end)
        for outage in outages:
            clear &= graph.outside(outage.start, outage.end)
            if self._by_date:
                clear &= (day != outage.start // DAY) | (arrival <= outage.start)
                clear &= (day != outage.end // DAY) | (departure >= outage.end)
        if self._by_date and self._fixed:
            clear &= (departure < self._fixed.start) | (day >= self._fixed.start // DAY)
        if self._stints:
            places = np.searchsorted([stint.until for stint in self._stints], departure, side="right")
            clear &= arrival <= np.array([stint.land_by for stint in self._stints])[places]
        return clear | np.array([self._situation.is_frozen(node.key) for node in nodes], dtype=bool)

    def allows(self, ahead: Sequence[Flight]) -> bool:
        """Whether these flights keep the allowances of minutes and cycles."""
        route = [*self._past, *ahead]
        if self._fixed:
            before = [flight for flight in route if flight.departure < self._fixed.start]
            # The official test never takes the first flight for one after the visit.
            counted = before or (route[:1] if self._by_date and len(route) > 1 else [])
            if sum(flight.duration for flight in counted) > self._fixed.minutes_left:
                return False
        for stint in self._stints:
            within = [flight for flight in route if flight.departure < stint.until]
            if len(within) > stint.cycles or sum(flight.duration for flight in within) > stint.minutes:
                return False
            route = route[len(within) :]
        return True
