"""Says in a controller's words why some aircraft have no route."""

from collections.abc import Sequence
from copy import copy
from functools import partial
from math import inf

from solver.methods.feasibility.moves import Price, Route, if_alone, quotas_of
from solver.methods.feasibility.neighbourhood import Unroutable
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.reach import ways_to_stops
from solver.methods.feasibility.tail import Tail
from solver.methods.feasibility.wording import show_slot, show_stop
from solver.model.flights import Flight, FlightKey
from solver.model.naming import Naming
from solver.model.result import Conflict
from solver.problem.slots import Quota, SlotQuota
from solver.rules.wording import SHOWN, counted, listed
from solver.stopping.budget import Budget, OutOfTime


def explain(network: Network, failure: Unroutable, budget: Budget) -> Conflict:
    """Return the conflict that names the aircraft, their required stops and what they lack."""
    tails, quotas = failure.tails, failure.quotas
    if failure.proved and not quotas:
        return _out_of_reach(network, tails, budget)
    needs = _needs(network, tails)
    if not quotas:
        message = f"No route that the official maintenance test accepts was found for {needs}."
    elif failure.proved:
        message = (
            f"These aircraft cannot all get where they must, even with every other flight cancelled: "
            f"{needs}. Every way there needs one of these, and there are too few: {_supply(network, quotas)}."
        )
    else:
        message = f"No way was found to route all of {needs}. They compete for {_supply(network, quotas)}."
    return _conflict(network, failure.proved, message, tails, quotas)


def out_of_time(network: Network, tails: Sequence[Tail], stopped: bool) -> Conflict:
    """Return the conflict for a search that ended before these aircraft had routes."""
    ending = "The run was stopped" if stopped else "Time ran out"
    return _conflict(
        network, False, f"{ending} before a route was found for {_needs(network, tails)}.", tails, []
    )


def _out_of_reach(network: Network, tails: Sequence[Tail], budget: Budget) -> Conflict:
    naming = network.instance.naming
    sentences, lacking = [], []
    for tail in tails[:SHOWN]:
        try:
            cause, closed = _cause(network, tail, budget)
        except OutOfTime:
            cause, closed = "", []
        since = f" from {naming.time(tail.start.landed, tail.start.airport)}" if tail.past else ""
        sentences.append(
            f"{tail.name}, at {tail.start.airport}{since}, cannot reach {_required_stops(network, tail)}, "
            f"even by ferry and with every other flight cancelled{cause}."
        )
        lacking += closed
    if len(tails) > SHOWN:
        sentences.append(f"Nor can {len(tails) - SHOWN} more aircraft get where they must.")
    return _conflict(network, True, " ".join(sentences), tails, lacking)


def _cause(network: Network, tail: Tail, budget: Budget) -> tuple[str, list[Quota]]:
    """Lift one rule at a time until the aircraft has a route. Return the cause and the slots it lacks."""

    def way(variant: Tail, price: Price) -> Route | None:
        return next(ways_to_stops(network, variant, price, budget), None)

    by_clock, unbroken, unlimited = copy(tail), copy(tail), copy(tail)
    by_clock.periods = tuple(period for period in tail.periods if period.kind != "outage_by_date")
    unbroken.periods = tuple(period for period in tail.periods if period.kind == "visit")
    outages = network.situation.outages[tail.name]
    unlimited.sections = [section._replace(allowance=inf) for section in tail.sections]
    if outages and way(unbroken, lambda quota: 0.0) is not None:
        show = partial(network.instance.naming.time, airport=tail.start.airport)
        periods = [f"from {show(outage.start)} to {show(outage.end)}" for outage in outages]
        if by_clock.periods != tail.periods and way(by_clock, if_alone) is not None:
            return f": the official checker bars flights by their date for its outage {listed(periods)}", []
        if way(tail, lambda quota: 0.0) is None or way(unbroken, if_alone) is not None:
            return f": it is out of service {listed(periods)}", []
    if (route := way(tail, lambda quota: float(not quota.room))) is not None:
        closed = [quota for quota in quotas_of(route) if not quota.room]
        return f": it would need a slot that is not there, such as {_supply(network, closed)}", closed
    if tail.fixed_visit and way(unlimited, lambda quota: 0.0) is not None:
        left = int(tail.sections[0].allowance) - tail.start.minutes
        return f": it may fly only {counted(left, 'more minute')} before the visit", []
    return ": no flights within its range get it there in the time that it has", []


def _required_stops(network: Network, tail: Tail) -> str:
    return listed([show_stop(network.instance, stop) for stop in tail.required_stops])


def _needs(network: Network, tails: Sequence[Tail]) -> str:
    return listed(
        [f"{t.name} (to reach {_required_stops(network, t)})" if t.required_stops else t.name for t in tails]
    )


def _supply(network: Network, quotas: Sequence[Quota]) -> str:
    naming = network.instance.naming
    return listed(
        [
            f"{show_slot(network.instance, quota)} (room for {quota.room})"
            if isinstance(quota, SlotQuota)
            else f"flight {_show_subject(naming, quota)}"
            for quota in quotas
        ]
    )


def _show_subject(naming: Naming, quota: Quota) -> str:
    return naming.flight(quota.subject) if isinstance(quota.subject, FlightKey) else str(quota.subject)


def _conflict(
    network: Network, proved: bool, message: str, tails: Sequence[Tail], quotas: Sequence[Quota]
) -> Conflict:
    naming = network.instance.naming
    flights = [
        naming.flight(stop.key) for tail in tails for stop in tail.required_stops if isinstance(stop, Flight)
    ]
    flights += [_show_subject(naming, quota) for quota in quotas if not isinstance(quota, SlotQuota)]
    hours = dict.fromkeys(
        show_slot(network.instance, quota) for quota in quotas if isinstance(quota, SlotQuota)
    )
    return Conflict(proved, message, tuple(flights), tuple(tail.name for tail in tails), tuple(hours))
