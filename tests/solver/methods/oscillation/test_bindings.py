"""The search keeps pins, a parent plan's past, cruise limits and counters in every state it passes."""

from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solver import Options, solve
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.methods.oscillation.snapshots import plan_of
from solver.model import pins
from solver.model.plan import Plan
from solver.rules import check_plan
from tests.solver.methods.oscillation.bench import Bench
from tests.solver.small_airline import airline, booking, flight
from tests.solver.storms import profiles, readings, storms


def some_valid_plan(bench):
    searcher = bench.oscillation.searcher(bench.oscillation.best)
    searcher.heat_within_slots(2000)
    searcher.anneal(3000, 0.1)
    return plan_of(bench.problem, searcher.snapshot())


def pins_kept_by(situation, plan):
    """Of every kind that the search has to mind."""
    changes = check_plan(situation, plan).changes
    yield pins.MostChanges(changes.cancelled + changes.created + changes.swapped + changes.retimed)
    lines = [line for line in plan.flights if line.key in situation.statuses]
    references = {line.key: situation.statuses[line.key].reference for line in lines}
    yield pins.LongestDelay(max([0, *(line.departure - references[line.key].departure for line in lines)]))
    if not changes.swapped:
        yield pins.NoSwaps()
    if not changes.created:
        yield pins.NoCreatedFlights()
    for line in plan.flights:
        if line.key not in references:
            yield pins.AddFlight(line)
        elif line.aircraft is None:
            yield pins.Cancel(line.key)
        elif not situation.is_frozen(line.key):
            yield pins.KeepAircraft(line.key, line.aircraft)
            yield pins.KeepTime(line.key, line.departure)
            yield pins.NeverCancel(line.key)
    for name, route in plan.routes.items():
        if {line.key for line in route} == {key for key, line in references.items() if line.aircraft == name}:
            yield pins.KeepRoute(name)
    for trip in plan.trips[:20]:
        booking = situation.instance.bookings[trip.booking]
        if (trip.legs, trip.count) == (booking.legs, booking.count):
            yield pins.ProtectBooking(booking.id)


@settings(max_examples=40)
@given(storms, profiles, readings, st.randoms(use_true_random=False), st.booleans())
def test_every_state_keeps_the_pins(instance, profile, rules, random, from_first):
    free = Bench(instance, profile, rules)
    assume(free.has_plan)
    plan = plan_of(free.problem, free.oscillation.best) if from_first else some_valid_plan(free)
    kept = list(pins_kept_by(free.situation, plan))
    chosen = [pin for pin in kept[:4] if random.random() < 0.5] + random.sample(kept, min(8, len(kept)))
    Bench(instance, profile, rules, first=plan, pins=tuple(chosen)).follow(2000)


@settings(max_examples=40)
@given(storms, profiles, readings, st.integers(0, 600))
def test_the_books_hold_against_a_parent_plan(instance, profile, rules, minutes):
    earlier = Bench(instance, profile, rules)
    assume(earlier.has_plan)
    parent = some_valid_plan(earlier)
    Bench(instance, profile, rules, first=parent, parent=parent, now=instance.window.start + minutes).follow(
        2000
    )


@settings(max_examples=25)
@given(storms, profiles, readings)
def test_the_books_hold_with_cuts(instance, profile, rules):
    bench = Bench(augmented(instance, ["cruise"]), profile, rules)
    assume(bench.has_plan)
    bench.follow(3000)


def test_the_last_pass_takes_back_a_cut_that_gains_nothing():
    instance = augmented(airline(flight(1, "ORY-NCE", "11:00"), bookings=[booking("1E")]), ["cruise"])
    (planned,) = instance.schedule.values()
    bench = Bench(instance, "operations", first=Plan((replace(planned, arrival=planned.arrival - 2),), ()))
    search = bench.oscillation
    assert bench.recount(search.best)[1].cost.fuel > 0
    search.take_back(search.best)
    assert bench.recount(search.best)[0].flights == (planned,)


def test_every_state_keeps_the_counters_between_visits():
    instance = augmented(generate_instance(12, 1), ["maintenance"])
    plan = solve(instance, Options(work_limit=1, time_limit=600, threads=1)).plan
    assert plan.visits
    searcher = Bench(instance, first=plan).follow(5000)
    assert searcher.snapshot().changes > 10
