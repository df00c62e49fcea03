"""What a plan would cost if none of its flights were sped up, which shows what speed itself gains."""

from dataclasses import replace
from itertools import chain

from solver.model.flights import Flight
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.problem.lines import plan_lines
from solver.problem.reseating import Reseating
from solver.problem.rolling import Rolling
from solver.rules import check_plan


def cost_at_planned_speed(situation: Situation, plan: Plan, cost: float) -> float | None:
    """Slow a valid plan's flights down, roll the delays along each route, and reseat whoever misses a flight.

    ``cost`` is the plan's own. Flights that have left stay as they were flown. The answer is None where
    the slower plan breaks a rule and is cheaper, since its cost then says nothing of what speed gains.
    """
    if (slow := at_planned_speed(situation, plan)) is plan:
        return cost
    report = check_plan(situation, slow)
    return report.cost.total if report.valid or report.cost.total >= cost else None


def at_planned_speed(situation: Situation, plan: Plan) -> Plan:
    """Returns the slower plan, which may break a rule, or the plan itself if it has no cut to give back."""
    routes = {name: [_slowed(situation, flight) for flight in route] for name, route in plan.routes.items()}
    untouched = {
        flight.key for route in routes.values() for flight in route if flight == plan.flown[flight.key]
    }
    if len(untouched) == len(plan.flown):
        return plan
    rolled = Rolling(situation, plan.visits, trusted=untouched, cancels=True).fly(routes)
    slow = replace(plan, flights=plan_lines(situation, chain(*rolled.values())))
    demand = Demand(situation, Options(profile="challenge"))
    groups = Reseating(situation.instance, demand, slow).seat(demand.groups(plan))
    return replace(slow, trips=demand.trips(groups))


def _slowed(situation: Situation, flight: Flight) -> Flight:
    planned = situation.instance.schedule.get(flight.key, flight)
    if flight.duration >= planned.duration or situation.has_left(flight.key):
        return flight
    return replace(flight, arrival=flight.departure + planned.duration)
