"""Two flights in opposite directions are cancelled or restored together, so that no flight is created."""

from dataclasses import replace

from solver.methods.oscillation.annealing import MOVES
from solver.methods.oscillation.searcher import usual_shares
from solver.model.plan import Plan
from tests.solver.methods.oscillation.bench import Bench
from tests.solver.small_airline import airline, booking, cancelled, flight, limit, on, tail

DOWN, UP = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "11:00", "b")
AFTER_DOWN, AFTER_UP = flight(3, "NCE-TLS", "14:00"), flight(4, "ORY-TLS", "14:00", "b")
EXCHANGED = cancelled(DOWN), cancelled(UP), on(AFTER_DOWN, "b"), on(AFTER_UP, "a")


def day(**changes):
    bookings = [booking(f"{n}E", number=n, count=20) for n in range(1, 5)]
    fleet = tail("a", "ORY"), tail("b", "NCE")
    return replace(
        airline(DOWN, UP, AFTER_DOWN, AFTER_UP, fleet=fleet, bookings=bookings, **changes), distances={}
    )


def after_moves(bench, searcher, kind):
    """The aircraft of each flight that is flown, after moves of that one kind."""
    searcher.mix(usual_shares({f"{move}_moves": move == kind for move in MOVES}))
    searcher.anneal(2000, 1.0)
    return {key.number: line.aircraft for key, line in bench.hold_against_recount(searcher).flown.items()}


def test_one_move_cancels_both_and_exchanges_the_later_flights():
    bench = Bench(day(limits=[limit("NCE", "10:00", "14:00")]), "operations", "plain")
    assert after_moves(bench, bench.hot_searcher(hot=1), "cut") == {3: "b", 4: "a"}


def test_one_move_restores_both():
    bench = Bench(day(), "operations", "plain", first=Plan(EXCHANGED, ()))
    searcher = bench.oscillation.searcher(bench.oscillation.best)
    searcher.heat_within_slots(1)
    assert after_moves(bench, searcher, "revive") == {1: "a", 2: "b", 3: "a", 4: "b"}
