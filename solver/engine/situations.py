"""Removes from a situation the data that a method cannot handle."""

from dataclasses import replace

from solver.methods.cruise.paper import WITHOUT_CUTS
from solver.model.options import Options
from solver.model.pins import KeepVisit
from solver.model.result import Conflict
from solver.model.situation import Situation


def without_crews(situation: Situation) -> Situation:
    """Returns the situation in which flights need no crew."""
    instance = situation.instance
    if instance.crew is None:
        return situation
    disruptions = replace(instance.disruptions, crew_absences=())
    return replace(situation, instance=replace(instance, crew=None, disruptions=disruptions))


def without_maintenance(situation: Situation) -> Situation:
    """Returns the situation with no counters, checks or movable visits, and no pins on visits."""
    instance, parent = situation.instance, situation.parent
    if instance.maintenance is None:
        return situation
    disruptions = replace(instance.disruptions, checks_due=(), station_closures=())
    return replace(
        situation,
        instance=replace(instance, maintenance=None, disruptions=disruptions),
        pins=tuple(pin for pin in situation.pins if not isinstance(pin, KeepVisit)),
        parent=parent and replace(parent, visits=()),
    )


def among_all_pins(conflict: Conflict, situation: Situation) -> Conflict:
    """Renumbers the pins of a conflict found ``without_maintenance`` to match the whole situation."""
    if situation.instance.maintenance is None:
        return conflict
    places = [place for place, pin in enumerate(situation.pins) if not isinstance(pin, KeepVisit)]
    return replace(conflict, pins=tuple(places[place] for place in conflict.pins))


def may_speed_up(options: Options) -> bool:
    """Says whether the search may cut cruises. The other papers' methods and two baselines do not."""
    has_cuts = options.method in ("auto", "cruise") and options.variant not in WITHOUT_CUTS
    return has_cuts and "speed" not in options.without
