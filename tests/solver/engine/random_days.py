"""Tiny synthetic days with every mix of further data, pins, rules and profiles, some of them solved again."""

from dataclasses import replace
from itertools import chain, combinations
from random import Random

from solver import Options, solve
from solver.generate.augmenting import KINDS, augmented
from solver.model import pins
from solver.model.clock import as_datetime
from solver.model.crew import CrewAbsence, Duty
from solver.model.disruptions import CapacityChange, FlightDisruption, Outage
from solver.model.maintenance import CheckDue
from solver.model.plan import Plan
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.lines import plan_lines
from solver.problem.nobody_acts import nobody_acts
from tests.solver.methods.feasibility.drawn_pins import any_pin
from tests.solver.storms import storm

MIXES = [mix for size in range(len(KINDS) + 1) for mix in combinations(KINDS, size)]


def random_day(seed):
    """Any eight seeds in a row have every mix of further data."""
    random = Random(seed)
    instance = augmented(storm(random.choice([2, 2, 3]), random.randrange(10_000)), MIXES[seed % len(MIXES)])
    options = Options(
        time_limit=20,
        work_limit=3_000,
        threads=1,
        seed=seed,
        rules=random.choice(["roadef", "plain", "plain"]),
        profile=random.choice(["operations", "challenge"]),
    )
    situation = Situation(with_news(instance, instance.window.start - 240, random), options.rules)
    if random.random() < 0.4:
        earlier = replace(options, profile=random.choice(["operations", "challenge"]))
        parent = solved(Situation(instance, options.rules), earlier).plan
        now = instance.window.start + 30 * random.randint(0, 50)
        situation = Situation(with_news(instance, now - 60, random), options.rules, (), parent, now)
    if random.random() < 0.4:
        drawn = (any_kind_of_pin(situation, random) for _ in range(random.randint(1, 3)))
        situation = replace(situation, pins=tuple(drawn))
    return situation, options


def solved(situation, options, **keywords):
    now = None if situation.now is None else as_datetime(situation.now)
    given = {"pins": situation.pins, "parent": situation.parent, "now": now}
    return solve(situation.instance, options, **given, **keywords)


def with_news(instance, since, random):
    start = since + 30 * random.randint(0, 12)
    end = start + 60 * random.choice([1, 3, 8, 24])
    flights = [key for key, flight in instance.schedule.items() if since <= flight.departure < since + 480]
    aircraft = random.choice([name for name, one in instance.fleet.items() if not one.is_shuttle])
    news = [
        ("outages", Outage(aircraft, start, end)),
        ("capacity_changes", CapacityChange(random.choice(list(instance.airports)), start, end, 0, 0)),
    ]
    if flights:
        news += [("flights", FlightDisruption(random.choice(flights), delay)) for delay in (None, 20, 120)]
    if instance.crew:
        news.append(("crew_absences", CrewAbsence(random.choice(list(instance.crew.crews)), start, end)))
    if instance.maintenance:
        news.append(("checks_due", CheckDue(aircraft, start)))
    disruptions = instance.disruptions
    for kind, entry in random.sample(news, random.randint(0, 2)):
        disruptions = replace(disruptions, **{kind: (*getattr(disruptions, kind), entry)})
    return replace(instance, disruptions=disruptions)


def any_kind_of_pin(situation, random):
    key, crews = random.choice(list(situation.statuses)), situation.instance.crew
    further = [pins.KeepSpeed(key)] if situation.instance.cruise else []
    further += [pins.KeepVisit(visit) for visit in situation.parent.visits[:1]] if situation.parent else []
    if crews:
        name = random.choice(list(crews.crews))
        further += [pins.KeepDuties(name), pins.KeepCrew(key, name)]
    return random.choice(further) if further and random.random() < 0.3 else any_pin(situation, random)


def trivial_plans(situation):
    """The plan in which nobody acts, and one that flies only the frozen flights. Either may be invalid."""
    yield nobody_acts(replace(situation, pins=())).plan
    flights = Plan(plan_lines(situation, chain(*situation.frozen_routes.values())), ())
    demand = Demand(situation, Options())
    nobody_flies = [
        PassengerGroup(place, journey.passengers, ()) for place, journey in enumerate(demand.journeys)
    ]
    visits = situation.parent.visits if situation.parent else ()
    duties = Roster(situation).duties if situation.instance.crew else ()
    flown = (Duty(one.crew, tuple(leg for leg in one.legs if leg.flight in flights.flown)) for one in duties)
    yield Plan(
        flights.flights,
        demand.trips(nobody_flies),
        tuple(visit for visit in visits if visit.start < situation.clock),
        tuple(duty for duty in flown if duty.legs),
    )
